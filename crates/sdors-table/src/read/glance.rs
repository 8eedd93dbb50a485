//! A table as it looks, before it is known what its columns mean.

use super::open::text_rows;
use super::workbook;
use crate::fault::Fault;
use crate::grid::Row;
use crate::schema::{HEADER_WITHIN, Schema};
use std::path::Path;

/// So many known headings in a row make it the header.
const TELLING_HEADINGS: usize = 2;

/// A file's likely header, and the rows under it.
#[derive(Debug, Default)]
pub struct Glance {
    /// A workbook's visible sheets.
    pub sheets: Vec<String>,
    /// The one of those that this is of.
    pub sheet: Option<String>,
    /// One for each column; some may be empty.
    pub headings: Vec<String>,
    rows: Vec<Row>,
}

impl Glance {
    /// Of a file's bytes. The schema helps to find the sheet and the header, and need not fit.
    pub fn new(path: &Path, bytes: &[u8], sheet: Option<&str>, schema: &Schema<'_>) -> Result<Self, Fault> {
        let mut glance = Self::default();
        if workbook::is_workbook(bytes) {
            let choice = workbook::choice(path, bytes, sheet, schema)?;
            glance.rows = workbook::read(path, bytes, Some(&choice.likeliest), schema)?.rows;
            glance.sheets = choice.visible;
            glance.sheet = Some(choice.likeliest);
        } else {
            glance.rows = text_rows(path, bytes, schema)?.rows;
        }
        let position = header_position(&glance.rows, schema).ok_or_else(|| Fault::new(path, "is empty"))?;
        let header = glance.rows.drain(..=position).next_back();
        glance.headings = header.into_iter().flat_map(|row| row.cells).map(|cell| cell.text).collect();
        Ok(glance)
    }

    /// The number of each row, as a spreadsheet shows it.
    pub fn row_numbers(&self) -> impl ExactSizeIterator<Item = usize> {
        self.rows.iter().map(|row| row.number)
    }

    /// A text for each heading, if there is such a row.
    pub fn row(&self, number: usize) -> Option<Vec<&str>> {
        let row = &self.rows[self.rows.binary_search_by_key(&number, |row| row.number).ok()?];
        Some((0..self.headings.len()).map(|at| row.text(at)).collect())
    }

    /// The texts under a heading that are not empty.
    pub fn values(&self, at: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row.text(at)).filter(|text| !text.is_empty())
    }
}

/// With no known headings it is the first row that is more than half as full as any, since a title is shorter.
fn header_position(rows: &[Row], schema: &Schema<'_>) -> Option<usize> {
    let known = schema.header(rows);
    if known.known_headings >= TELLING_HEADINGS {
        return Some(known.position);
    }
    let fullest = rows.iter().take(HEADER_WITHIN).map(|row| row.filled().count()).max()?;
    rows.iter().position(|row| 2 * row.filled().count() > fullest)
}
