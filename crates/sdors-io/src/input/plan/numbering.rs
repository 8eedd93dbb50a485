//! How a plan's tables number their days, and warnings where that may not be what was meant.

use super::days::Days;
use super::repeats::{DAYS_IN_A_WEEK, Repeats};
use crate::input::calendar::{Calendar, DAY, Day};
use jiff::civil::Date;
use sdors_table::{Column, Fault, Record, Table};
use std::cell::RefCell;
use std::collections::BTreeSet;

pub(super) struct Numbering {
    pub calendar: Calendar,
    pub repeats: Option<Repeats>,
    /// The date of day 1, if only the rooms' first date gives it.
    implied_start: Option<Date>,
    warnings: RefCell<Vec<Fault>>,
}

impl Numbering {
    /// Day 1 is `start_date`, or else the first date in the tables of rooms.
    pub fn new(tables: &[&Table], start_date: Option<Date>, repeats: Option<Repeats>) -> Self {
        let records = tables.iter().flat_map(|table| table.records());
        let days = records.filter_map(|record| Some((record, Days::of_row(record).ok()?)));
        let first_date = days
            .clone()
            .filter_map(|(_, days)| days.listed().iter().filter_map(|day| day.date()).min())
            .min();
        let zero =
            days.clone().find(|(_, days)| days.listed().iter().any(|day| matches!(day, Day::Number(0))));
        let cause = "so every day number in this plan's tables counts from 0; the results count from 1";
        let warning =
            zero.as_ref().map(|(record, _)| record.fault(DAY, format!("there is a day 0, {cause}")));
        Self {
            calendar: Calendar { start: start_date.or(first_date), counts_from_zero: zero.is_some() },
            repeats,
            implied_start: first_date.filter(|_| start_date.is_none()),
            warnings: RefCell::new(warning.into_iter().collect()),
        }
    }

    /// A cell's day counted from 0, which is negative for a date before the plan.
    pub fn offset(&self, record: Record<'_>, column: Column<'_>, day: Day) -> Result<i64, Fault> {
        let offset = day.offset(&self.calendar).map_err(|cause| record.fault(column, cause))?;
        if let (Day::Number(number), Some(start)) = (day, self.implied_start) {
            let meant = self.calendar.date(offset as usize).unwrap_or(start).strftime("%a %-d %b");
            let cause = format!(
                "day numbers count from {start}, the rooms' first date, so day {number} is {meant}; give dates here, or set \
                 start_date in plan.toml"
            );
            self.warn_once(record.fault(column, cause));
        }
        Ok(offset)
    }

    /// Notes a warning, unless its column has one.
    pub fn warn_once(&self, warning: Fault) {
        let mut warnings = self.warnings.borrow_mut();
        if warnings.iter().all(|earlier| (&earlier.file, &earlier.column) != (&warning.file, &warning.column))
        {
            warnings.push(warning);
        }
    }

    /// The same for all days of a timetable's row. If its weekdays repeat, they do so for `more_weeks` past the plan.
    pub fn offsets(
        &self,
        record: Record<'_>,
        days: &Days,
        more_weeks: usize,
    ) -> Result<BTreeSet<i64>, Fault> {
        let weeks = match self.repeats.filter(|_| days.are_weekdays()) {
            Some(_) if self.implied_start.is_some() => {
                return Err(record
                    .fault(DAY, "weekdays that repeat need the date of day 1: set start_date in plan.toml"));
            }
            Some(repeats) => repeats.weeks_of(record, repeats.weeks + more_weeks)?,
            None => vec![0],
        };
        let mut offsets = BTreeSet::new();
        for &day in days.listed() {
            let first = self.offset(record, DAY, day)?;
            offsets.extend(weeks.iter().map(|week| first + (week * DAYS_IN_A_WEEK) as i64));
        }
        Ok(offsets)
    }

    /// One for each column, at most.
    pub fn warnings(&self) -> Vec<Fault> {
        self.warnings.take()
    }
}
