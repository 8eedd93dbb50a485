//! Tables as people save them: finding the header and the columns.

mod cells;
mod date;
mod delimited;
mod number;
mod workbook;
pub(crate) mod write;

pub(crate) use cells::Day;
pub use date::DateOrder;
pub(crate) use date::{Moment, Spelling};
pub use number::DecimalMark;
pub(crate) use number::Quantity;

use crate::fault::{Fault, Findings};
use crate::names::{fold, nearest};
use crate::text;
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The most rows and cells in a table, and how far down its header may be.
const MOST_ROWS: usize = 500_000;
const MOST_CELLS: usize = 8_000_000;
const HEADER_WITHIN: usize = 30;

/// Settings that settle what a table leaves ambiguous.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Locale {
    /// For dates such as `03/04/2027`.
    pub date_order: Option<DateOrder>,
    /// For numbers such as `1.250`.
    pub decimal_mark: Option<DecimalMark>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Cell {
    pub text: String,
    /// The value of a workbook's number cell, which no decimal mark can confuse.
    number: Option<f64>,
}

impl Cell {
    fn new(text: &str) -> Self {
        Self {
            text: text.trim_matches(|c: char| c.is_whitespace() || "\u{feff}\u{200b}".contains(c)).into(),
            number: None,
        }
    }
}

/// A row that is not empty.
#[derive(Debug, Clone)]
pub(crate) struct Row {
    /// As a spreadsheet or an editor shows it.
    pub number: usize,
    pub cells: Vec<Cell>,
}

/// The columns that a reader knows.
pub(crate) struct Schema<'a> {
    /// What the table is called, which also picks its sheet.
    pub name: &'a str,
    pub required: &'a [&'a str],
    pub optional: &'a [&'a str],
    /// The columns whose values show which decimal mark the table uses.
    pub numeric: &'a [&'a str],
    /// The user's headings, by our names.
    pub aliases: &'a BTreeMap<String, String>,
    pub locale: Locale,
    /// How messages name the settings for the date order and the decimal mark.
    pub settings: [&'static str; 2],
}

impl Schema<'_> {
    fn known(&self) -> impl Iterator<Item = &str> {
        self.required.iter().chain(self.optional).copied()
    }

    /// The positions of a column in a header. The user's own heading goes before ours.
    fn positions(&self, header: &[Cell], name: &str) -> Vec<usize> {
        let matching = |wanted: &str| -> Vec<usize> {
            let wanted = fold(wanted);
            (0..header.len()).filter(|&at| !wanted.is_empty() && fold(&header[at].text) == wanted).collect()
        };
        self.aliases
            .get(name)
            .map(|alias| matching(alias))
            .filter(|found| !found.is_empty())
            .unwrap_or_else(|| matching(name))
    }

    /// The first row with the most known headings: how many it has, and its position.
    fn header(&self, rows: &[Row]) -> (usize, usize) {
        let score =
            |row: &Row| self.known().filter(|name| !self.positions(&row.cells, name).is_empty()).count();
        rows.iter()
            .take(HEADER_WITHIN)
            .map(score)
            .zip(0..)
            .fold((0, 0), |best, this| if this.0 > best.0 { this } else { best })
    }
}

pub(crate) struct Table {
    pub file: PathBuf,
    pub header: Row,
    pub rows: Vec<Row>,
    columns: BTreeMap<String, (usize, OnceCell<Option<DateOrder>>)>,
    locale: Locale,
    delimiter: Option<u8>,
    settings: [&'static str; 2],
}

impl Table {
    /// Reads a CSV or xlsx file. A missing required column is noted, and its cells then read as faults of the header.
    pub fn read(
        path: &Path,
        sheet: Option<&str>,
        schema: &Schema<'_>,
        findings: &mut Findings,
    ) -> Result<Self, Fault> {
        Self::parse(path, &text::read_bytes(path, text::TABLE_MB)?, sheet, schema, findings)
    }

    pub fn parse(
        path: &Path,
        bytes: &[u8],
        sheet: Option<&str>,
        schema: &Schema<'_>,
        findings: &mut Findings,
    ) -> Result<Self, Fault> {
        let (mut rows, delimiter) = if bytes.starts_with(b"PK\x03\x04") {
            (workbook::rows(path, bytes, sheet, schema)?, None)
        } else if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            return Err(Fault::new(
                path,
                "is an old or password-protected workbook; save it as plain xlsx or CSV",
            ));
        } else {
            let (text, guessed) = text::decode(path, bytes)?;
            findings
                .warnings
                .extend(guessed.then(|| Fault::new(path, "is not UTF-8, and was read as Windows-1252")));
            delimited::rows(path, &text, schema).map(|(rows, delimiter)| (rows, Some(delimiter)))?
        };
        let (matches, at) = schema.header(&rows);
        if matches == 0 {
            let first = rows.first().map(|row| {
                row.cells
                    .iter()
                    .take(20)
                    .map(|cell| cell.text.chars().take(40).collect())
                    .collect::<Vec<String>>()
            });
            let found = first.map_or("the file is empty".into(), |cells| {
                format!("its first row has: {}", cells.join(", "))
            });
            return Err(Fault::new(
                path,
                format!("has no header row with the columns {}; {found}", schema.required.join(", ")),
            ));
        }
        let header = rows.drain(..=at).next_back().ok_or_else(|| Fault::new(path, "is empty"))?;
        // Printed reports repeat the header on each page.
        rows.retain(|row| {
            !row.cells.iter().map(|cell| &cell.text).eq(header.cells.iter().map(|cell| &cell.text))
        });
        let (file, columns) = (path.into(), BTreeMap::new());
        let mut table =
            Self { file, header, rows, columns, locale: schema.locale, delimiter, settings: schema.settings };
        table.find_columns(schema, findings);
        let numbers =
            table.rows.iter().flat_map(|row| schema.numeric.iter().filter_map(|name| table.cell(row, name)));
        let shown = DecimalMark::shown_by(
            numbers.filter(|cell| cell.number.is_none()).map(|cell| cell.text.as_str()),
        );
        table.locale.decimal_mark = schema.locale.decimal_mark.or(shown);
        Ok(table)
    }

    fn find_columns(&mut self, schema: &Schema<'_>, findings: &mut Findings) {
        for name in schema.known() {
            let positions = schema.positions(&self.header.cells, name);
            self.columns.extend(positions.first().map(|&at| (name.into(), (at, OnceCell::new()))));
            findings.errors.extend(
                (positions.len() > 1)
                    .then(|| self.fault(&self.header, name, "two columns have this heading")),
            );
        }
        findings
            .errors
            .extend(schema.required.iter().filter(|name| !self.has(name)).map(|name| self.missing(name)));
        for heading in self.other_headings() {
            let absent = schema.optional.iter().copied().filter(|name| !self.has(name));
            if let Some(near) = nearest(heading, absent) {
                findings.warnings.push(self.fault(
                    &self.header,
                    heading,
                    format!("this column is not used; did you mean \"{near}\"?"),
                ));
            }
        }
    }

    fn other_headings(&self) -> impl Iterator<Item = &str> {
        let unknown = |&(at, _): &(usize, &Cell)| self.columns.values().all(|column| column.0 != at);
        self.header.cells.iter().enumerate().filter(unknown).map(|(_, cell)| cell.text.as_str())
    }

    fn missing(&self, name: &str) -> Fault {
        self.fault(&self.header, name, format!("this column is missing{}", self.near_heading(&[name])))
    }

    /// A hint at an unused heading that is like one of these names, or nothing.
    pub fn near_heading(&self, names: &[&str]) -> String {
        let near = names.iter().find_map(|name| nearest(name, self.other_headings()));
        near.map_or(String::new(), |near| format!("; did you mean the column \"{near}\"?"))
    }

    pub fn has(&self, name: &str) -> bool {
        self.columns.contains_key(name)
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.columns.get(name).map(|column| column.0)
    }

    /// A fault in a cell, under the user's own heading.
    pub fn fault(&self, row: &Row, name: &str, cause: impl ToString) -> Fault {
        let heading = self.position(name).map_or(name, |at| &self.header.cells[at].text);
        Fault::new(&self.file, cause).at(row.number).under(heading)
    }

    /// Refuses a delimited row with more cells than headings: its cells have probably shifted.
    pub fn check_width(&self, row: &Row) -> Result<(), Fault> {
        let (cells, headings) = (row.cells.len(), self.header.cells.len());
        if self.delimiter.is_none() || cells <= headings {
            return Ok(());
        }
        let cause = format!(
            "has {cells} cells under {headings} headings; a value with the separator in it needs quotes"
        );
        Err(Fault::new(&self.file, cause).at(row.number))
    }
}

/// Splits `book.xlsx#Sheet`, unless a file has that very name.
pub(crate) fn split_sheet(path: &Path) -> (PathBuf, Option<String>) {
    match path.to_str().and_then(|text| text.rsplit_once('#')) {
        Some((file, sheet)) if !path.exists() && Path::new(file).is_file() => {
            (file.into(), Some(sheet.into()))
        }
        _ => (path.into(), None),
    }
}

/// Gathers rows within the limits, without empty rows and empty cells at the end.
#[derive(Default)]
struct Grid {
    rows: Vec<Row>,
    cells: usize,
}

impl Grid {
    fn push(&mut self, path: &Path, mut row: Row) -> Result<(), Fault> {
        row.cells
            .truncate(row.cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1));
        self.cells += row.cells.len();
        if self.rows.len() >= MOST_ROWS || self.cells > MOST_CELLS {
            return Err(Fault::new(
                path,
                format!("is over the limit of {MOST_ROWS} rows or {MOST_CELLS} cells"),
            ));
        }
        self.rows.extend((!row.cells.is_empty()).then_some(row));
        Ok(())
    }
}
