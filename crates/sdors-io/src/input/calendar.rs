use jiff::ToSpan;
use jiff::civil::{Date, Weekday};
use sdors_model::limits;
use sdors_table::names::narrow;
use sdors_table::{Column, FIRST_SERIAL, Fault, Quantity, Record};

/// The days from all others at which a date looks like a slip: among the plan's days, and among the patients' dates.
const FAR_DAY: i64 = 27;
pub(crate) const FAR_DATE: i64 = 300;

pub(crate) const DAY: Column<'static> = Column::dates("day", FAR_DAY).also(&["date"]).required();
pub(crate) const DATE: Column<'static> = Column::dates("date", FAR_DAY);
/// The columns that give a row's day.
pub(crate) const DAY_COLUMNS: &[Column<'static>] = &[DAY, DATE];

/// A day as a table gives it.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Day {
    /// From 1, unless the [`Calendar`] counts from 0.
    Number(usize),
    Date(Date),
    /// The first such day of the plan.
    Weekday(Weekday),
}

impl Day {
    pub fn read(record: Record<'_>, column: Column<'_>) -> Result<Option<Self>, Fault> {
        record.given(column).map(|text| Self::in_cell(record, column, text)).transpose()
    }

    /// The whole of a cell, or one day of a list in it.
    pub fn in_cell(record: Record<'_>, column: Column<'_>, text: &str) -> Result<Self, Fault> {
        if let Some(number) = as_number(text).filter(|&number| number < FIRST_SERIAL) {
            let number = Quantity::whole(0, limits::DAYS).check(number);
            number.map(|day| Self::Number(day as usize)).map_err(|cause| record.fault(column, cause))
        } else if let Some(weekday) = record.weekday(column, text)? {
            Ok(Self::Weekday(weekday))
        } else if let Some(spelling) = record.table.spelling_of(text) {
            record.date_in(column, text, spelling).map(Self::Date)
        } else {
            Err(record.fault(column, not_a_day(text)))
        }
    }

    pub fn required(record: Record<'_>, column: Column<'_>) -> Result<Self, Fault> {
        record.require(column, Self::read(record, column)?)
    }

    pub fn date(self) -> Option<Date> {
        if let Self::Date(date) = self { Some(date) } else { None }
    }

    /// Refuses a weekday in a plan of so many days that it could be several of them.
    pub fn in_plan_of(self, days: usize) -> Result<Self, &'static str> {
        match self {
            Self::Weekday(_) if days > 7 => {
                Err("the plan is longer than a week, so a weekday could be several days; give the date")
            }
            day => Ok(day),
        }
    }

    /// The day counted from 0, which is negative for a date before the horizon.
    pub fn offset(self, calendar: &Calendar) -> Result<i64, String> {
        match self {
            Self::Number(number) if calendar.counts_from_zero => Ok(number as i64),
            Self::Number(0) => Err(format!("must be 1 to {}, not 0", limits::DAYS)),
            Self::Number(number) => Ok(number as i64 - 1),
            Self::Date(date) => calendar.offset(date),
            Self::Weekday(weekday) => {
                let start =
                    calendar.start.ok_or("a weekday needs the date of day 1: set start_date in plan.toml")?;
                Ok(weekday.since(start.weekday()).into())
            }
        }
    }
}

/// A plain number, with either decimal mark.
pub(crate) fn as_number(text: &str) -> Option<f64> {
    narrow(text).replace(',', ".").parse().ok()
}

pub(crate) fn not_a_day(text: &str) -> String {
    format!("\"{text}\" is not a day: give a number from 1, a date such as 2027-01-31, or a weekday")
}

/// The dates of the horizon's days, where the input gives them.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Calendar {
    /// The date of day 1.
    pub start: Option<Date>,
    /// Whether the first day has the number 0. Only a plan's own tables can count so; results and schedules never do.
    pub counts_from_zero: bool,
}

impl Calendar {
    /// The date of a day, counted from 0.
    pub fn date(&self, day: usize) -> Option<Date> {
        self.start?.checked_add((day as i64).days()).ok()
    }

    /// The days from day 1 to a date.
    pub fn offset(&self, date: Date) -> Result<i64, String> {
        let start = self.start.ok_or(
            "a date needs the date of day 1: set start_date in plan.toml, or give the suites' days as dates",
        )?;
        Ok(date.duration_since(start).as_hours() / 24)
    }

    /// [`label`](Self::label) for the middle of a sentence.
    pub fn label_in_text(&self, day: usize) -> String {
        self.label(day).replacen('D', "d", 1)
    }

    /// `Day 2`, or `Day 2, Tue 12 Jan`.
    pub fn label(&self, day: usize) -> String {
        let date = self.date(day).map_or(String::new(), |_| format!(", {}", self.short_label(day)));
        format!("Day {}{date}", day + 1)
    }

    /// `Day 2`, or `Tue 12 Jan`.
    pub fn short_label(&self, day: usize) -> String {
        self.date(day).map_or(format!("Day {}", day + 1), |date| date.strftime("%a %-d %b").to_string())
    }
}
