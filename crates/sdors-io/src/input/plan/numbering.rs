//! How a plan's tables number their days, and warnings where that may not be what was meant.

use super::days::Days;
use crate::input::calendar::{Calendar, DAY, Day};
use jiff::civil::Date;
use sdors_table::{Column, Fault, Record, Table};
use std::cell::RefCell;

pub(super) struct Numbering {
    pub calendar: Calendar,
    /// The date of day 1, if only the rooms' first date gives it.
    implied_start: Option<Date>,
    warnings: RefCell<Vec<Fault>>,
}

impl Numbering {
    /// Day 1 is `start_date`, or else the first date in the tables of rooms.
    pub fn new(tables: &[&Table], start_date: Option<Date>) -> Self {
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
            let (warning, mut warnings) = (record.fault(column, cause), self.warnings.borrow_mut());
            if warnings
                .iter()
                .all(|earlier| (&earlier.file, &earlier.column) != (&warning.file, &warning.column))
            {
                warnings.push(warning);
            }
        }
        Ok(offset)
    }

    /// One for each column, at most.
    pub fn warnings(&self) -> Vec<Fault> {
        self.warnings.take()
    }
}
