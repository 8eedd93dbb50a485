//! A log that stands by itself, with options that name its columns.

use super::columns::{Columns, END, LOG, LOG_MB, MINUTES, PROCEDURE, START};
use super::minutes::Unit;
use sdors_table::{
    Column, Document, Fault, Findings, InputError, Locale, LocaleHints, Schema, Table, open_table,
    split_sheet,
};
use std::path::Path;

const HINTS: LocaleHints =
    LocaleHints { date_order: "--date-order dmy or mdy", decimal_mark: "--decimal-mark point or comma" };

/// Where a log has each case's duration.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Durations {
    /// A column of minutes.
    Minutes(String),
    /// A column of start times and one of end times.
    Between(String, String),
    /// The column `minutes` if the log has one, and else `start` and `end`.
    Usual,
}

/// How to read a log. A column that is given no heading here is looked for under its own name.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FitOptions {
    /// The heading of the procedure column.
    pub procedure: String,
    /// The headings that give the duration.
    pub durations: Durations,
    /// For ambiguous dates and numbers.
    pub locale: Locale,
    /// The unit of plain numbers. Without one, durations are minutes, and starts and ends are times of day.
    pub unit: Option<Unit>,
    /// Whether cases that are far from the rest of their procedure are left out, and not only listed.
    pub drop_outliers: bool,
    /// The heading of each case's day, which its start may give too.
    pub date: Option<String>,
    /// That of its room.
    pub room: Option<String>,
    /// That of its surgeon. Only a backtest reads this and the next two.
    pub surgeon: Option<String>,
    /// That of its specialty.
    pub specialty: Option<String>,
    /// That of the minutes that were booked for it.
    pub booked_minutes: Option<String>,
}

impl FitOptions {
    /// Options with no locale set.
    pub fn new(procedure: String, durations: Durations) -> Self {
        Self {
            procedure,
            durations,
            locale: Locale::default(),
            unit: None,
            drop_outliers: false,
            date: None,
            room: None,
            surgeon: None,
            specialty: None,
            booked_minutes: None,
        }
    }
}

/// A log's file, which may be larger than other tables. `book.xlsx#Sheet` picks a sheet.
#[doc(hidden)]
pub fn read_log(path: &Path) -> Result<Document, Fault> {
    let (name, sheet) = split_sheet(path);
    Document::read_within(name, sheet, LOG_MB)
}

pub(crate) struct Opened<'a> {
    pub table: Table,
    pub columns: Columns<'a>,
    pub warnings: Vec<Fault>,
}

/// The same column under the user's heading, which the table must have.
fn under<'a>(column: Column<'a>, heading: &'a str) -> Column<'a> {
    let mut column = column.also(&[]).required();
    column.name = heading;
    column
}

pub(crate) fn open<'a>(log: &Document, options: &'a FitOptions) -> Result<Opened<'a>, InputError> {
    let mut columns = Columns { procedure: under(PROCEDURE, &options.procedure), ..Columns::USUAL };
    let needed = match &options.durations {
        Durations::Minutes(minutes) => {
            columns.minutes = Some(under(MINUTES, minutes));
            vec![columns.procedure, columns.of_duration()]
        }
        Durations::Between(start, end) => {
            columns = Columns { minutes: None, start: under(START, start), end: under(END, end), ..columns };
            vec![columns.procedure, columns.start, columns.end]
        }
        Durations::Usual => vec![columns.procedure, MINUTES, START, END],
    };
    let schema =
        Schema { locale: options.locale, hints: HINTS, warns_of_slips: false, ..Schema::new(LOG, &needed) };
    let mut findings = Findings::default();
    let mut table = open_table(log, &schema, &mut findings)?;

    let further = [
        (&mut columns.date, &options.date),
        (&mut columns.room, &options.room),
        (&mut columns.surgeon, &options.surgeon),
        (&mut columns.specialty, &options.specialty),
        (&mut columns.booked_minutes, &options.booked_minutes),
    ];
    for (column, heading) in further {
        *column = heading.as_deref().map_or(*column, |heading| under(*column, heading));
        table.find_columns(&Schema::new(LOG, &[*column]));
        findings.errors.extend((heading.is_some() && !table.has(*column)).then(|| table.missing(*column)));
    }
    table.find_columns(&Schema::new(LOG, &[columns.start, columns.end]));
    if matches!(options.durations, Durations::Usual) {
        columns.minutes = findings.keep(usual_minutes(&table)).flatten();
    }
    findings.check()?;
    Ok(Opened { table, columns, warnings: findings.warnings })
}

/// The column `minutes`, or nothing for a table that has `start` and `end` in its place.
pub(crate) fn usual_minutes(table: &Table) -> Result<Option<Column<'static>>, Fault> {
    if table.has(MINUTES) || (table.has(START) && table.has(END)) {
        return Ok(table.has(MINUTES).then_some(MINUTES));
    }
    let hint = table.near_heading(&[MINUTES, START, END]);
    Err(table
        .header()
        .fault(MINUTES, format!("this column is missing: a log needs minutes, or start and end{hint}")))
}
