//! How large an ods would be in memory. Its rows and cells may each stand for millions, and calamine lays out every
//! sheet in full, so this is asked first.

use super::markup::{attribute, count, scan};
use quick_xml::events::{BytesStart, Event};
use std::error::Error;
use std::io::Cursor;

/// Of all sheets together.
#[derive(Default)]
pub(super) struct Size {
    pub cells: u64,
    pub bytes: u64,
}

/// Nothing at all for any other archive.
pub(super) fn of(bytes: &[u8]) -> Result<Size, Box<dyn Error>> {
    let mut walk = Walk::default();
    if zip::ZipArchive::new(Cursor::new(bytes))?.index_for_name("content.xml").is_some() {
        scan(bytes, "content.xml", |event| walk.visit(&event))?;
    }
    Ok(walk.size)
}

#[derive(Default)]
struct Walk {
    size: Size,
    sheet: Sheet,
}

#[derive(Default)]
struct Sheet {
    /// The rows and columns up to the end of the current ones.
    rows: u64,
    columns: u64,
    /// How many rows the current one stands for, and how many cells.
    row_copies: u64,
    cell_copies: u64,
    /// Up to the furthest cell that has a value.
    height: u64,
    width: u64,
}

impl Walk {
    fn visit(&mut self, event: &Event<'_>) {
        match event {
            Event::Start(element) => match element.local_name().as_ref() {
                "table-row" => self.row(element),
                "table-cell" | "covered-table-cell" => self.cell(element),
                "s" => self.text(count(element, "c").unwrap_or(1)),
                _ => {}
            },
            Event::Text(text) => self.text(text.len()),
            Event::End(element) if element.local_name().as_ref() == "table" => {
                let sheet = std::mem::take(&mut self.sheet);
                self.size.cells = self.size.cells.saturating_add(sheet.height.saturating_mul(sheet.width));
            }
            _ => {}
        }
    }

    fn row(&mut self, element: &BytesStart<'_>) {
        self.sheet.row_copies = count(element, "number-rows-repeated").unwrap_or(1) as u64;
        self.sheet.rows += self.sheet.row_copies;
        self.sheet.columns = 0;
    }

    fn cell(&mut self, element: &BytesStart<'_>) {
        let sheet = &mut self.sheet;
        let copies = count(element, "number-columns-repeated").unwrap_or(1) as u64;
        sheet.columns += copies;
        sheet.cell_copies = 0;
        let marks =
            ["value-type", "value", "string-value", "date-value", "time-value", "boolean-value", "formula"];
        if marks.iter().any(|mark| attribute(element, mark).is_some()) {
            sheet.cell_copies = copies.saturating_mul(sheet.row_copies);
            sheet.height = sheet.rows;
            sheet.width = sheet.width.max(sheet.columns);
            self.text(
                ["string-value", "formula"]
                    .iter()
                    .filter_map(|mark| attribute(element, mark))
                    .map(|text| text.len())
                    .sum(),
            );
        }
    }

    fn text(&mut self, bytes: usize) {
        self.size.bytes = self.size.bytes.saturating_add(self.sheet.cell_copies.saturating_mul(bytes as u64));
    }
}
