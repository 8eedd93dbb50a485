//! What a reader is given: a file's bytes, or rows that a program holds.

use crate::fault::Fault;
use crate::grid::{Cell, Grid, MOST_COLUMNS, Row};
use crate::text;
use std::path::{Path, PathBuf};

/// A cell that a program holds.
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    /// A number, which no decimal mark can confuse.
    Number(f64),
    /// Text, which is read as a file's would be. It is empty where there is no value.
    Text(String),
}

/// What a [`Document`] holds.
#[derive(Debug, Clone)]
pub enum Content {
    /// A file's bytes.
    Bytes {
        /// All of them.
        bytes: Vec<u8>,
        /// The sheet to read, if they are a workbook.
        sheet: Option<String>,
    },
    /// A header, and then the rows.
    Rows(Vec<Vec<Value>>),
}

/// A table or a text, with the name that messages give it.
#[derive(Debug, Clone)]
pub struct Document {
    /// Its path, if it is a file.
    pub name: PathBuf,
    /// Whether it was read from a file.
    pub is_file: bool,
    /// What it holds.
    pub content: Content,
}

impl Document {
    /// Reads a file. `book.xlsx#Sheet` picks a sheet.
    pub fn read(path: &Path) -> Result<Self, Fault> {
        let (name, sheet) = split_sheet(path);
        Self::read_within(name, sheet, text::TABLE_MB)
    }

    /// Reads a file of at most so many megabytes, and names its sheet.
    pub fn read_within(name: PathBuf, sheet: Option<String>, most_mb: u64) -> Result<Self, Fault> {
        let bytes = text::read_bytes(&name, most_mb)?;
        Ok(Self { name, is_file: true, content: Content::Bytes { bytes, sheet } })
    }

    /// What a program holds.
    pub fn held(name: &str, content: Content) -> Self {
        Self { name: name.into(), is_file: false, content }
    }

    /// Its text, unless it is rows or is not text.
    pub fn text(&self) -> Option<String> {
        let Content::Bytes { bytes, .. } = &self.content else { return None };
        Some(text::decode(&self.name, bytes, &[]).ok()?.text)
    }
}

/// Splits `book.xlsx#Sheet`, unless a file has that very name.
pub fn split_sheet(path: &Path) -> (PathBuf, Option<String>) {
    match path.to_str().and_then(|text| text.rsplit_once('#')) {
        Some((file, sheet)) if !path.exists() && Path::new(file).is_file() => {
            (file.into(), Some(sheet.into()))
        }
        _ => (path.into(), None),
    }
}

/// Held rows within a file's limits, numbered from 1 with the header.
pub(crate) fn numbered(name: &Path, rows: &[Vec<Value>]) -> Result<Vec<Row>, Fault> {
    let cell = |value: &Value| match value {
        Value::Number(number) => Cell::of_number(*number),
        Value::Text(text) => Cell::new(text),
    };
    let mut grid = Grid::default();
    for (values, number) in rows.iter().zip(1..) {
        if values.len() > MOST_COLUMNS {
            return Err(Fault::new(name, format!("has more than {MOST_COLUMNS} cells")).at(number));
        }
        grid.push(name, Row { number, cells: values.iter().map(cell).collect() })?;
    }
    Ok(grid.rows)
}
