//! A table and its rows: reading cells as text, numbers, flags and dates, with their place in every message.

mod times;

use crate::fault::Fault;
use crate::grid::{Cell, Row};
use crate::names::{Names, nearest};
use crate::schema::{Column, Fallback, Headings, Locale, LocaleHints, Schema};
use crate::value::date::DateOrder;
use crate::value::number::{DecimalMark, Quantity};
use crate::value::weekday::Languages;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// Words that say that a cell has no value.
const NO_VALUE: [&str; 14] =
    ["-", "--", "–", "—", "n/a", "na", "null", "(null)", "<null>", "\\n", "nan", "none", "(blank)", "any"];
const YES: [&str; 12] = ["yes", "y", "true", "t", "1", "1.0", "1,0", "x", "wahr", "vrai", "ja", "oui"];
const NO: [&str; 11] = ["no", "n", "false", "f", "0", "0.0", "0,0", "falsch", "faux", "nein", "non"];

fn says_no_value(cell: &Cell) -> bool {
    NO_VALUE.iter().any(|word| cell.text.eq_ignore_ascii_case(word))
}

/// `AB` or `A.B.`
fn is_initials(text: &str) -> bool {
    const MOST_LETTERS: usize = 4;
    let letters = || text.chars().filter(|letter| !". ".contains(*letter));
    (1..=MOST_LETTERS).contains(&letters().count()) && letters().all(char::is_uppercase)
}

/// Where a table came from.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Origin {
    Text { delimiter: u8 },
    Workbook { counts_from_1904: bool },
    Held,
}

impl Origin {
    fn delimiter(self) -> Option<u8> {
        if let Self::Text { delimiter } = self { Some(delimiter) } else { None }
    }
}

/// A known column of a table.
#[derive(Debug, Default)]
struct Heading {
    position: usize,
    has_dates: bool,
    // What its values show, each once it has been asked for.
    date_order: OnceCell<Option<DateOrder>>,
    weekday_languages: OnceCell<Languages>,
    has_dotted_times: OnceCell<bool>,
    has_initials: OnceCell<bool>,
}

/// The rows under a header.
#[derive(Debug)]
pub struct Table {
    file: PathBuf,
    pub(crate) header: Row,
    rows: Vec<Row>,
    headings: FxHashMap<String, Heading>,
    defaults: BTreeMap<String, Fallback>,
    locale: Locale,
    origin: Origin,
    /// A note for each row that was left out because it is not data, such as a total.
    pub asides: Vec<Fault>,
    hints: LocaleHints,
}

impl Table {
    pub(crate) fn new(file: &Path, header: Row, rows: Vec<Row>, origin: Origin, schema: &Schema<'_>) -> Self {
        let mut table = Self {
            file: file.into(),
            header,
            rows,
            headings: FxHashMap::default(),
            defaults: BTreeMap::new(),
            locale: schema.locale,
            origin,
            asides: Vec::new(),
            hints: schema.hints,
        };
        table.find_columns(schema);
        table.locale.decimal_mark = schema.locale.decimal_mark.or_else(|| table.shown_decimal_mark(schema));
        table
    }

    /// Looks for a schema's columns in the header. Those found after a table is opened have no say in which rows are
    /// its header or its totals.
    pub fn find_columns(&mut self, schema: &Schema<'_>) {
        let folded = Headings::of(&self.header);
        for &column in schema.columns {
            self.defaults.extend(
                schema.defaults.get_key_value(column.name).map(|(name, value)| (name.clone(), value.clone())),
            );
            if let Some(&position) = schema.positions(&folded, column).first() {
                let heading =
                    Heading { position, has_dates: column.far_days.is_some(), ..Heading::default() };
                self.headings.entry(column.name.to_string()).or_insert(heading);
            }
        }
    }

    /// Leaves a column unread, as if it had not been looked for.
    pub fn forget_column(&mut self, column: Column<'_>) {
        self.headings.remove(column.name);
    }

    fn shown_decimal_mark(&self, schema: &Schema<'_>) -> Option<DecimalMark> {
        let numeric = schema.columns.iter().filter(|column| column.quantity.is_some());
        let cells = self
            .records()
            .flat_map(|record| numeric.clone().filter_map(move |&column| record.own().cell(column)));
        DecimalMark::shown_by(cells.filter(|cell| cell.number.is_none()).map(|cell| cell.text.as_str()))
    }

    /// The file that it came from.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// The rows under the header.
    pub fn records(&self) -> impl ExactSizeIterator<Item = Record<'_>> + Clone {
        self.rows.iter().map(|row| Record { table: self, row, takes_defaults: true })
    }

    /// The header itself, for faults of a whole column.
    pub fn header(&self) -> Record<'_> {
        Record { table: self, row: &self.header, takes_defaults: false }
    }

    /// Whether the header has this column.
    pub fn has(&self, column: Column<'_>) -> bool {
        self.position(column).is_some()
    }

    /// Whether this column has a default.
    pub fn has_default(&self, column: Column<'_>) -> bool {
        self.defaults.contains_key(column.name)
    }

    /// The column's place among a record's [`cells`](Record::cells).
    pub fn position(&self, column: Column<'_>) -> Option<usize> {
        self.headings.get(column.name).map(|heading| heading.position)
    }

    /// The user's own heading of a column, or else ours.
    pub fn heading<'a>(&'a self, column: Column<'a>) -> &'a str {
        self.position(column).map_or(column.name, |at| self.header.text(at))
    }

    /// Whether it is a text file's. Only there does an apostrophe guard what looks like a formula.
    pub fn is_delimited(&self) -> bool {
        self.origin.delimiter().is_some()
    }

    /// The positions of the columns that the reader does not know, with or without a heading.
    pub fn other_positions(&self) -> impl Iterator<Item = usize> {
        let width = self.rows.iter().chain([&self.header]).map(|row| row.cells.len()).max().unwrap_or(0);
        (0..width).filter(|&at| self.headings.values().all(|known| known.position != at))
    }

    /// The headings of those that have one.
    pub fn other_headings(&self) -> impl Iterator<Item = &str> {
        let is_unknown = |&(at, _): &(usize, &str)| self.headings.values().all(|known| known.position != at);
        self.header().cells().enumerate().filter(is_unknown).map(|(_, text)| text)
    }

    /// Whether a column has names, and all of them are initials.
    fn has_initials(&self, column: Column<'_>) -> bool {
        let shown = || {
            let mut names = self.records().filter_map(|record| record.own().given(column)).peekable();
            names.peek().is_some() && names.all(|names| names.split('|').all(is_initials))
        };
        self.headings.get(column.name).is_some_and(|heading| *heading.has_initials.get_or_init(shown))
    }

    /// The fault of a column that the table lacks.
    pub fn missing(&self, column: Column<'_>) -> Fault {
        self.header().fault(column, format!("this column is missing{}", self.near_heading(&[column])))
    }

    /// A hint at an unused heading that is like one of these columns', or nothing.
    pub fn near_heading(&self, columns: &[Column<'_>]) -> String {
        let near = columns.iter().find_map(|column| nearest(column.name, self.other_headings()));
        near.map_or(String::new(), |near| format!("; did you mean the column \"{near}\"?"))
    }
}

/// One row of a table.
#[derive(Debug, Clone, Copy)]
pub struct Record<'t> {
    /// The table that it is in.
    pub table: &'t Table,
    row: &'t Row,
    takes_defaults: bool,
}

impl<'t> Record<'t> {
    /// The same row without the defaults.
    pub fn own(self) -> Self {
        Self { takes_defaults: false, ..self }
    }

    /// The row's number, as a spreadsheet or an editor shows it.
    pub fn row(self) -> usize {
        self.row.number
    }

    /// The text of every cell, up to the last that is not empty.
    pub fn cells(self) -> impl ExactSizeIterator<Item = &'t str> {
        self.row.cells.iter().map(|cell| cell.text.as_str())
    }

    /// The text of the cell at a position.
    pub fn text_at(self, position: usize) -> &'t str {
        self.row.cells.get(position).map_or("", |cell| &cell.text)
    }

    /// A fault in a cell, under the user's own heading.
    pub fn fault(self, column: Column<'_>, cause: impl ToString) -> Fault {
        match self.default_in_use(column) {
            // It would be the same in every row.
            Some(default) => {
                Fault::new(&self.table.file, format!("{} (from {})", cause.to_string(), default.origin))
            }
            None => Fault::new(&self.table.file, cause).at(self.row.number),
        }
        .under(self.table.heading(column))
    }

    /// Refuses a delimited row with more cells than headings: its cells have probably shifted.
    pub fn check_width(self) -> Result<(), Fault> {
        let (cells, headings) = (self.row.cells.len(), self.table.header.cells.len());
        if !self.table.is_delimited() || cells <= headings {
            return Ok(());
        }
        let cause = format!(
            "has {cells} cells under {headings} headings; a value with the separator in it needs quotes"
        );
        Err(Fault::new(&self.table.file, cause).at(self.row.number))
    }

    fn own_cell(self, column: Column<'_>) -> Option<&'t Cell> {
        self.row.cells.get(self.table.position(column)?).filter(|cell| !cell.text.is_empty())
    }

    fn default_in_use(self, column: Column<'_>) -> Option<&'t Fallback> {
        let default = self.table.defaults.get(column.name).filter(|_| self.takes_defaults)?;
        self.own_cell(column).is_none_or(says_no_value).then_some(default)
    }

    /// The cell or its default, unless that is empty.
    fn cell(self, column: Column<'_>) -> Option<&'t Cell> {
        self.default_in_use(column)
            .map(|default| &default.cell)
            .or(self.own_cell(column))
            .filter(|cell| !cell.text.is_empty())
    }

    /// The same, unless it says in words that it has no value.
    fn value(self, column: Column<'_>) -> Option<&'t Cell> {
        self.cell(column).filter(|cell| !says_no_value(cell))
    }

    /// The cell's text, unless it is empty.
    pub fn text(self, column: Column<'_>) -> Option<&'t str> {
        self.cell(column).map(|cell| cell.text.as_str())
    }

    /// The cell's text, unless it is empty or says so in words.
    pub fn given(self, column: Column<'_>) -> Option<&'t str> {
        self.value(column).map(|cell| cell.text.as_str())
    }

    /// The same, but a word such as `NA` counts if it is one of the `known` names.
    pub fn given_or_known(self, column: Column<'_>, known: &Names) -> Option<&'t str> {
        self.given(column).or_else(|| self.text(column).filter(|name| known.position(name).is_some()))
    }

    /// Someone's name, if one is [given](Self::given). In a column of initials, `NA` is initials too.
    pub fn name(self, column: Column<'_>) -> Option<&'t str> {
        let own = self.own().text(column).filter(|&text| text == "NA" && self.table.has_initials(column));
        own.or_else(|| self.given(column))
    }

    /// Turns an absent value into a fault.
    pub fn require<T>(self, column: Column<'_>, value: Option<T>) -> Result<T, Fault> {
        value.ok_or_else(|| {
            if self.table.has(column) {
                self.fault(column, "a value is needed here")
            } else {
                self.table.missing(column)
            }
        })
    }

    /// The fault of a row that needs one of these columns: in the first that the table has, or else in the header.
    pub fn lacking(self, columns: &[Column<'_>], need: &str) -> Fault {
        let table = self.table;
        match columns.iter().find(|&&column| table.has(column)) {
            Some(&column) => self.fault(column, need),
            None => table
                .header()
                .fault(columns[0], format!("this column is missing: {need}{}", table.near_heading(columns))),
        }
    }

    /// The cell's text, which must be there.
    pub fn required_text(self, column: Column<'_>) -> Result<&'t str, Fault> {
        self.require(column, self.text(column))
    }

    /// The cell as a number in its column's range.
    pub fn number(self, column: Column<'_>) -> Result<Option<f64>, Fault> {
        self.number_as(column, column.quantity.unwrap_or(Quantity::real(f64::MIN, f64::MAX)))
    }

    /// The cell as a number in this range.
    pub fn number_as(self, column: Column<'_>, quantity: Quantity) -> Result<Option<f64>, Fault> {
        let Table { locale, origin, hints, .. } = self.table;
        let read = |cell: &Cell| match cell.number {
            Some(value) => quantity.check(value),
            None => quantity.parse(&cell.text, locale.decimal_mark, origin.delimiter(), hints.decimal_mark),
        };
        self.value(column).map(read).transpose().map_err(|cause| self.fault(column, cause))
    }

    /// The cell as a number, which must be there.
    pub fn required_number(self, column: Column<'_>) -> Result<f64, Fault> {
        self.require(column, self.number(column)?)
    }

    /// The cell as yes or no.
    pub fn flag(self, column: Column<'_>) -> Result<Option<bool>, Fault> {
        let read = |text: &str| match text.to_lowercase().as_str() {
            word if YES.contains(&word) => Ok(true),
            word if NO.contains(&word) => Ok(false),
            _ => Err(self.fault(column, format!("\"{text}\" is not yes or no"))),
        };
        self.given(column).map(read).transpose()
    }
}
