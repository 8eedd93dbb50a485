//! A schedule as `schedule.xlsx`, in which a spreadsheet cannot change an id.

use rust_xlsxwriter::{Format, Workbook, XlsxError};

/// The columns that hold numbers. All others are text, which is never run as a formula.
const NUMBERS: [&str; 3] = ["day", "order", "cancel_chance"];
/// The most that a cell can hold, in UTF-16 units, of which an emoji takes two.
const LONGEST_TEXT: usize = 32_767;
/// In letters.
const WIDEST_COLUMN: usize = 45;

/// The first row is the header.
pub(super) fn schedule(rows: &[Vec<String>]) -> Result<Vec<u8>, XlsxError> {
    let (as_text, bold) = (Format::new().set_num_format("@"), Format::new().set_bold());
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_name("schedule")?;
    sheet.set_freeze_panes(1, 1)?;
    for (heading, column) in rows[0].iter().zip(0..) {
        let cells = || rows.iter().filter_map(|row| row.get(usize::from(column)));
        let width = cells().map(|text| text.chars().count()).max().unwrap_or(0).min(WIDEST_COLUMN);
        sheet.set_column_width(column, (width + 2) as f64)?;
        for (text, row) in cells().zip(0..).filter(|(text, _)| !text.is_empty()) {
            match text.parse::<f64>() {
                Ok(number) if NUMBERS.contains(&heading.as_str()) => {
                    sheet.write_number(row, column, number)?
                }
                _ => {
                    let format = if row == 0 { &bold } else { &as_text };
                    sheet.write_string_with_format(row, column, what_a_cell_holds(text), format)?
                }
            };
        }
    }
    workbook.save_to_buffer()
}

fn what_a_cell_holds(text: &str) -> &str {
    let mut units = 0;
    let first_too_many = text.char_indices().find(|(_, letter)| {
        units += letter.len_utf16();
        units > LONGEST_TEXT
    });
    first_too_many.map_or(text, |(at, _)| &text[..at])
}
