//! The days of a row of rooms, surgeons or beds: one, a list such as `Mon, Wed`, a range such as `Mon-Fri`, or all.

use crate::input::calendar::{DATE, DAY, Day, as_number};
use jiff::ToSpan;
use sdors_model::limits;
use sdors_table::names::{fold, narrow};
use sdors_table::{Column, Fault, Record, Table};
use std::mem::discriminant;

const EVERY_DAY: [&str; 8] =
    ["all", "alldays", "allnights", "every", "everyday", "everynight", "daily", "nightly"];
/// What stands between the days of a list, and between the ends of a range.
const LIST_MARKS: [&str; 7] = [",", ";", "|", "&", "+", "、", " and "];
const RANGE_MARKS: [&str; 7] = [" to ", " - ", "–", "—", "~", "..", "-"];
/// The most days that all rows of a table may stand for.
const MOST_DAYS: usize = 500_000;

pub(super) enum Days {
    Every,
    These(Vec<Day>),
}

impl Days {
    /// In a table that has [`DAY_COLUMNS`](crate::input::calendar::DAY_COLUMNS). Beside a date, a weekday's name is a
    /// mere label.
    pub fn of_row(record: Record<'_>) -> Result<Self, Fault> {
        let own = Self::read(record, DAY)?;
        let is_a_label = own.as_ref().is_none_or(|days| matches!(days.listed(), [Day::Weekday(_)]));
        if is_a_label && record.given(DATE).is_some() {
            record.require(DATE, Self::read(record, DATE)?)
        } else {
            record.require(DAY, own)
        }
    }

    /// None for every day.
    pub fn listed(&self) -> &[Day] {
        match self {
            Self::Every => &[],
            Self::These(days) => days,
        }
    }

    pub fn are_weekdays(&self) -> bool {
        matches!(self.listed().first(), Some(Day::Weekday(_)))
    }

    fn read(record: Record<'_>, column: Column<'_>) -> Result<Option<Self>, Fault> {
        let Some(text) = record.given(column) else { return Ok(None) };
        if EVERY_DAY.contains(&fold(text).as_str()) {
            return Ok(Some(Self::Every));
        }
        let cell = Cell { record, column };
        // `1,0` is one number, and not the days 1 and 0.
        let is_one_number = as_number(text).is_some_and(|number| number.fract() == 0.0);
        let marked = LIST_MARKS.iter().fold(narrow(text).into_owned(), |text, mark| text.replace(mark, "|"));
        let listed = cell.list(marked.split('|')).filter(|_| marked.contains('|') && !is_one_number);
        let days = match listed {
            Some(days) => days,
            None => cell.one_or_range(text).or_else(|fault| cell.list_without_marks(text).ok_or(fault))?,
        };
        Ok(Some(Self::These(days)))
    }
}

#[derive(Clone, Copy)]
struct Cell<'t, 'c> {
    record: Record<'t>,
    column: Column<'c>,
}

impl Cell<'_, '_> {
    /// Nothing unless all parts are days of one sort: `Mon, 2027-01-11` is one day.
    fn list<'a>(self, parts: impl Iterator<Item = &'a str>) -> Option<Vec<Day>> {
        let mut days: Vec<Day> = Vec::new();
        for part in parts.map(str::trim).filter(|part| !part.is_empty()) {
            days.extend(self.one_or_range(part).ok().filter(|_| days.len() <= limits::DAYS)?);
        }
        let sort = discriminant(days.first()?);
        days.iter().all(|day| discriminant(day) == sort).then_some(days)
    }

    /// `Mon/Wed` or `Mon Wed`. Numbers that are split like this are more likely part of a date.
    fn list_without_marks(self, text: &str) -> Option<Vec<Day>> {
        self.list(text.split(['/', ' ', '・'])).filter(|days| matches!(days[0], Day::Weekday(_)))
    }

    fn one_or_range(self, text: &str) -> Result<Vec<Day>, Fault> {
        let day = |text: &str| Day::in_cell(self.record, self.column, text.trim());
        let range = |mark: &&str| {
            let (first, last) = text.split_once(mark)?;
            between(day(first).ok()?, day(last).ok()?)
        };
        day(text).map(|day| vec![day]).or_else(|fault| RANGE_MARKS.iter().find_map(range).ok_or(fault))
    }
}

fn between(first: Day, last: Day) -> Option<Vec<Day>> {
    let days: Vec<Day> = match (first, last) {
        (Day::Number(first), Day::Number(last)) => (first..=last).map(Day::Number).collect(),
        (Day::Weekday(first), Day::Weekday(last)) => {
            (0..=last.since(first)).map(|later| Day::Weekday(first.wrapping_add(later))).collect()
        }
        (Day::Date(first), Day::Date(last))
            if last.duration_since(first).as_hours() / 24 <= limits::DAYS as i64 =>
        {
            first.series(1.day()).take_while(|&date| date <= last).map(Day::Date).collect()
        }
        _ => Vec::new(),
    };
    (!days.is_empty()).then_some(days)
}

/// Refuses a table whose rows stand for too many days in so many weeks, before any memory is taken for them.
pub(super) fn check_count(table: &Table, weeks: usize) -> Result<(), Fault> {
    let count = |record: Record<'_>| match Days::of_row(record) {
        Ok(days) if days.are_weekdays() => weeks * days.listed().len(),
        Ok(Days::These(days)) => days.len(),
        Ok(Days::Every) => limits::DAYS,
        Err(_) => 1,
    };
    if table.records().map(count).sum::<usize>() <= MOST_DAYS {
        return Ok(());
    }
    Err(Fault::new(
        table.file(),
        format!("its rows stand for more than the limit of {MOST_DAYS} days in all"),
    ))
}
