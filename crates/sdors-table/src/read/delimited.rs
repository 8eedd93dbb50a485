//! CSV with any of the usual separators.

use crate::fault::Fault;
use crate::grid::{Cell, Grid, MOST_COLUMNS, Row};
use crate::schema::{HEADER_WITHIN, Schema};
use std::path::Path;

/// A last line that shows whether the text ended inside quotes.
const SENTINEL: &str = "\0";
/// The bytes of a text's beginning by which its separator is chosen.
const TOP_BYTES: usize = 2_000_000;

/// The rows, and the separator that makes the best header.
pub(super) fn rows(path: &Path, text: &str, schema: &Schema<'_>) -> Result<(Vec<Row>, u8), Fault> {
    let beginning = &text[..text.floor_char_boundary(TOP_BYTES)];
    let score = |&delimiter: &u8| {
        let top = split(path, &tidy(beginning, delimiter).text, delimiter, HEADER_WITHIN).unwrap_or_default();
        let header = schema.header(&top);
        (header.known_headings, top.get(header.position).map_or(0, |header| header.cells.len()))
    };
    let delimiter = [b'|', b'\t', b';', b','].into_iter().max_by_key(score).unwrap_or(b',');
    let Tidy { text, first_too_wide } = tidy(text, delimiter);
    if let Some(line) = first_too_wide {
        return Err(
            Fault::new(path, format!("has more than the limit of {MOST_COLUMNS} cells in a row")).at(line)
        );
    }
    let mut rows = split(path, &format!("{text}\n{SENTINEL}"), delimiter, usize::MAX)?;
    let (_, width) = score(&delimiter);
    let full_rows = || rows.iter().filter(|row| row.cells.len() + 1 >= width);
    let has_figures = |row: &&Row| row.cells.iter().any(|cell| is_a_figure(&cell.text));
    let example = full_rows().find(has_figures);
    let swallows_rows = |cell: &Cell| {
        (cell.text.ends_with(SENTINEL) && cell.text.contains('\n'))
            || cell.text.lines().skip(1).any(|line| is_like_a_row(line, delimiter, width, example))
    };
    if let Some(row) = rows.iter().find(|row| row.cells.iter().any(swallows_rows)) {
        return Err(Fault::new(path, "a quote opens here and is not closed in its cell").at(row.number));
    }
    rows.pop_if(|last| last.cells.len() == 1 && last.cells[0].text == SENTINEL);
    match rows.last().filter(|last| last.cells.iter().any(|cell| cell.text.contains(SENTINEL))) {
        Some(last) => Err(Fault::new(path, "a quote opens here and is not closed").at(last.number)),
        None => Ok((rows, delimiter)),
    }
}

fn is_a_figure(text: &str) -> bool {
    !text.contains(['\n', ' ']) && text.starts_with(|letter: char| letter.is_ascii_digit())
}

/// Whether a line inside quotes is a row that a stray quote has swallowed, and not a note with many commas. Such a
/// row has figures where the `example` has.
fn is_like_a_row(line: &str, delimiter: u8, width: usize, example: Option<&Row>) -> bool {
    let fields: Vec<&str> = line.split(char::from(delimiter)).map(str::trim).collect();
    let shares_a_figure = |example: &Row| {
        example.cells.iter().zip(&fields).any(|(cell, field)| is_a_figure(&cell.text) && is_a_figure(field))
    };
    width > 2 && fields.len() >= width && example.is_none_or(shares_a_figure)
}

fn split(path: &Path, text: &str, delimiter: u8, most: usize) -> Result<Vec<Row>, Fault> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut grid, mut record) = (Grid::default(), csv::StringRecord::new());
    while grid.rows.len() < most
        && reader.read_record(&mut record).map_err(|error| Fault::new(path, error))?
    {
        // The reader places a record at the first of the blank lines before it.
        let (line, byte) = record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let number = line + text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count();
        grid.push(path, Row { number, cells: record.iter().take(MOST_COLUMNS).map(Cell::new).collect() })?;
    }
    Ok(grid.rows)
}

struct Tidy {
    text: String,
    /// The line of the first row with more cells than a spreadsheet has.
    first_too_wide: Option<usize>,
}

/// Drops the separators at the end of each row, which would take memory as cells; and the spaces between a separator
/// and an opening quote, which would make the quote part of the value.
fn tidy(text: &str, delimiter: u8) -> Tidy {
    let delimiter = char::from(delimiter);
    let mut tidy = Tidy { text: String::with_capacity(text.len()), first_too_wide: None };
    let (mut quoted, mut just_closed) = (false, false);
    let (mut line, mut separators) = (1, 0);
    for c in text.chars().chain(['\n']) {
        let closing = c == '"' && quoted;
        if c == '"' && !quoted {
            let unpadded = tidy.text.trim_end_matches(' ');
            let opens = unpadded.is_empty() || unpadded.ends_with([delimiter, '\n']);
            tidy.text.truncate(if opens { unpadded.len() } else { tidy.text.len() });
            quoted = opens || just_closed;
        } else if c == delimiter && !quoted {
            separators += 1;
        } else if c == '\n' && !quoted {
            let filled = tidy.text.trim_end_matches([delimiter, ' ']).len();
            separators -= tidy.text.drain(filled..).filter(|&dropped| dropped == delimiter).count();
            tidy.first_too_wide = tidy.first_too_wide.or((separators >= MOST_COLUMNS).then_some(line));
            separators = 0;
        }
        line += usize::from(c == '\n');
        (quoted, just_closed) = (quoted && !closing, closing);
        tidy.text.push(c);
    }
    tidy
}
