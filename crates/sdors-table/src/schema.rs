//! What a reader expects of a table.

use crate::grid::{Cell, Row};
use crate::names::fold;
use crate::value::date::DateOrder;
use crate::value::number::{DecimalMark, Quantity};
use std::collections::BTreeMap;

/// How far down a table's header may be.
pub(crate) const HEADER_WITHIN: usize = 30;
/// In bytes.
pub(crate) const LONGEST_HEADING: usize = 1_000;

/// One column: its heading, whether a table must have it, and the numbers that it may hold.
#[derive(Debug, Clone, Copy)]
pub struct Column<'a> {
    /// Its heading. Case, spacing and punctuation do not matter.
    pub name: &'a str,
    /// Other headings that mean the same.
    pub synonyms: &'a [&'a str],
    pub(crate) required: bool,
    pub(crate) quantity: Option<Quantity>,
    /// If it holds dates, the days between one and all others from which that one looks like a slip.
    pub(crate) far_days: Option<i64>,
}

impl<'a> Column<'a> {
    /// An optional column of names, flags, dates or times.
    pub const fn text(name: &'a str) -> Self {
        Self { name, synonyms: &[], required: false, quantity: None, far_days: None }
    }

    /// An optional column of numbers. These columns show which decimal mark a table uses.
    pub const fn number(name: &'a str, quantity: Quantity) -> Self {
        Self { quantity: Some(quantity), ..Self::text(name) }
    }

    /// An optional column that may hold dates. One that is `far_days` from all others, or more, gets a warning.
    pub const fn dates(name: &'a str, far_days: i64) -> Self {
        Self { far_days: Some(far_days), ..Self::text(name) }
    }

    /// The same column, which may go by these headings too.
    pub const fn also(self, synonyms: &'a [&'a str]) -> Self {
        Self { synonyms, ..self }
    }

    /// The same column, which a table must have, unless it has a default.
    pub const fn required(self) -> Self {
        Self { required: true, ..self }
    }

    /// Whether a table must have it.
    pub const fn is_required(self) -> bool {
        self.required
    }

    /// The same column, which a table may lack.
    pub const fn optional(self) -> Self {
        Self { required: false, ..self }
    }
}

/// Declares a constant for each [`Column`] of a table, and one for the list of them all.
#[macro_export]
macro_rules! columns {
    ($visibility:vis $all:ident: $($name:ident = $column:expr;)*) => {
        $(const $name: $crate::Column<'static> = $column;)*
        $visibility const $all: &[$crate::Column<'static>] = &[$($name),*];
    };
}

/// Settings that settle what a table leaves ambiguous.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Locale {
    /// For dates such as `03/04/2027`.
    pub date_order: Option<DateOrder>,
    /// For numbers such as `1.250`.
    pub decimal_mark: Option<DecimalMark>,
}

/// How messages tell the user to settle each of those.
#[derive(Debug, Clone, Copy)]
pub struct LocaleHints {
    /// Ends "say so with".
    pub date_order: &'static str,
    /// Ends "say which with".
    pub decimal_mark: &'static str,
}

/// A column's default.
#[derive(Debug, Clone)]
pub struct Fallback {
    pub(crate) cell: Cell,
    /// Where it was set, for messages.
    pub(crate) origin: String,
}

impl Fallback {
    /// A default that is read as a cell's text would be.
    pub fn text(text: &str, origin: String) -> Self {
        Self { cell: Cell::new(text), origin }
    }

    /// A default that no decimal mark can confuse.
    pub fn number(value: f64, origin: String) -> Self {
        Self { cell: Cell::of_number(value), origin }
    }
}

/// A table's name and columns, with the user's settings for reading it.
#[derive(Debug, Clone)]
pub struct Schema<'a> {
    /// What the table is called, which also picks its sheet.
    pub name: &'a str,
    /// The tables that may be sheets of the same workbook.
    pub other_tables: Vec<&'a str>,
    /// The columns that the reader knows. The first says what a row is about.
    pub columns: &'a [Column<'a>],
    /// The user's headings, by our names.
    pub aliases: BTreeMap<String, String>,
    /// What stands in for an absent column or an empty cell, by our names.
    pub defaults: BTreeMap<String, Fallback>,
    /// The user's settings.
    pub locale: Locale,
    /// How to name those settings.
    pub hints: LocaleHints,
    /// Whether a heading that looks like a slip gets a warning. A reader may have its own.
    pub warns_of_slips: bool,
}

/// The row that is most like a header.
#[derive(Default)]
pub(crate) struct Header {
    pub position: usize,
    pub known_headings: usize,
}

impl<'a> Schema<'a> {
    /// A schema with no settings.
    pub fn new(name: &'a str, columns: &'a [Column<'a>]) -> Self {
        let hints = LocaleHints { date_order: "dates such as 2027-01-31", decimal_mark: "whole numbers" };
        Self {
            name,
            other_tables: Vec::new(),
            columns,
            aliases: BTreeMap::new(),
            defaults: BTreeMap::new(),
            locale: Locale::default(),
            hints,
            warns_of_slips: true,
        }
    }

    /// The positions of a column in a header. The user's own heading goes before ours.
    pub(crate) fn positions(&self, header: &Headings, column: Column<'_>) -> Vec<usize> {
        let matching = |wanted: &str| -> Vec<usize> {
            let wanted = fold(wanted);
            (0..header.0.len()).filter(|&at| !wanted.is_empty() && header.0[at] == wanted).collect()
        };
        let headings = self
            .aliases
            .get(column.name)
            .map(String::as_str)
            .into_iter()
            .chain([column.name])
            .chain(column.synonyms.iter().copied());
        headings.map(matching).find(|found| !found.is_empty()).unwrap_or_default()
    }

    fn known_columns(&self, header: &Headings) -> usize {
        self.columns.iter().filter(|&&column| !self.positions(header, column).is_empty()).count()
    }

    /// Whether a text is the heading of one of the columns.
    pub(crate) fn knows(&self, text: &str) -> bool {
        self.known_columns(&Headings(vec![as_heading(text)])) > 0
    }

    /// Whether a header has every column that it must have.
    pub(crate) fn is_complete(&self, header: &Row) -> bool {
        let header = Headings::of(header);
        let needed =
            self.columns.iter().filter(|column| column.required && !self.defaults.contains_key(column.name));
        needed.into_iter().all(|&column| !self.positions(&header, column).is_empty())
    }

    /// The first row with the most known headings.
    pub(crate) fn header(&self, rows: &[Row]) -> Header {
        let mut best = Header::default();
        for (position, row) in rows.iter().take(HEADER_WITHIN).enumerate() {
            let known_headings = self.known_columns(&Headings::of(row));
            if known_headings > best.known_headings {
                best = Header { position, known_headings };
            }
        }
        best
    }

    /// The headings that the user has named.
    pub(crate) fn wanted_headings(&self) -> impl Iterator<Item = &str> {
        self.aliases.values().map(String::as_str).chain(self.columns.iter().map(|column| column.name))
    }
}

/// A row's texts, ready to be compared with headings.
pub(crate) struct Headings(Vec<String>);

impl Headings {
    pub fn of(row: &Row) -> Self {
        Self(row.cells.iter().map(|cell| as_heading(&cell.text)).collect())
    }
}

fn as_heading(text: &str) -> String {
    if text.len() <= LONGEST_HEADING { fold(text) } else { String::new() }
}
