//! Rows of cells, before any meaning is given to them.

use crate::fault::Fault;
use std::path::Path;

/// The most rows and cells in a table.
const MOST_ROWS: usize = 1_000_000;
pub(crate) const MOST_CELLS: usize = 8_000_000;
/// The most cells in one row; a spreadsheet has no more columns.
pub(crate) const MOST_COLUMNS: usize = 16_384;

#[derive(Debug, Clone, Default)]
pub(crate) struct Cell {
    pub text: String,
    /// The value of a workbook's number cell, which no decimal mark can confuse.
    pub number: Option<f64>,
}

impl Cell {
    pub fn of_number(value: f64) -> Self {
        Self { text: value.to_string(), number: Some(value) }
    }

    pub fn new(text: &str) -> Self {
        let is_blank = |c: char| c.is_whitespace() || "\u{feff}\u{200b}".contains(c);
        Self { text: text.trim_matches(is_blank).into(), number: None }
    }
}

/// A row that is not empty.
#[derive(Debug, Clone)]
pub(crate) struct Row {
    /// As a spreadsheet or an editor shows it.
    pub number: usize,
    pub cells: Vec<Cell>,
}

impl Row {
    pub fn new(number: usize) -> Self {
        Self { number, cells: Vec::new() }
    }

    /// Empty past the last cell.
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    pub fn set(&mut self, column: usize, cell: Cell) {
        self.cells.resize(self.cells.len().max(column + 1), Cell::default());
        self.cells[column] = cell;
    }

    /// The texts that are not empty, with their columns.
    pub fn filled(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.cells.iter().map(|cell| cell.text.as_str()).enumerate().filter(|(_, text)| !text.is_empty())
    }
}

/// Gathers rows within the limits, without empty rows and empty cells at the end.
#[derive(Default)]
pub(crate) struct Grid {
    pub rows: Vec<Row>,
    cells: usize,
}

impl Grid {
    pub fn push(&mut self, path: &Path, mut row: Row) -> Result<(), Fault> {
        let width = row.cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1);
        row.cells.truncate(width);
        row.cells.shrink_to_fit();
        self.cells += width;
        if self.rows.len() >= MOST_ROWS || self.cells > MOST_CELLS {
            return Err(Fault::new(
                path,
                format!("is over the limit of {MOST_ROWS} rows or {MOST_CELLS} cells"),
            ));
        }
        if width > 0 {
            self.rows.push(row);
        }
        Ok(())
    }
}
