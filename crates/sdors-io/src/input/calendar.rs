use jiff::ToSpan;
use jiff::civil::Date;
use sdors_model::limits;
use sdors_table::{Column, FIRST_SERIAL, Fault, Quantity, Record, Spelling};

/// A day as a table gives it.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Day {
    /// From 1.
    Number(usize),
    Date(Date),
}

impl Day {
    pub fn read(record: Record<'_>, column: Column<'_>) -> Result<Option<Self>, Fault> {
        let Some(text) = record.given(column) else { return Ok(None) };
        if text.replace(',', ".").parse::<f64>().is_ok_and(|number| number < FIRST_SERIAL) {
            let number = record.number_as(column, Quantity::whole(1, limits::DAYS))?;
            Ok(number.map(|day| Self::Number(day as usize)))
        } else if Spelling::parse(text).is_some() {
            Ok(record.date(column)?.map(Self::Date))
        } else {
            let cause =
                format!("\"{text}\" is not a day: give a number from 1, or a date such as 2027-01-31");
            Err(record.fault(column, cause))
        }
    }

    pub fn required(record: Record<'_>, column: Column<'_>) -> Result<Self, Fault> {
        record.require(column, Self::read(record, column)?)
    }

    pub fn date(self) -> Option<Date> {
        if let Self::Date(date) = self { Some(date) } else { None }
    }

    /// The day counted from 0, which is negative for a date before the horizon.
    pub fn offset(self, calendar: &Calendar) -> Result<i64, String> {
        match self {
            Self::Number(number) => Ok(number as i64 - 1),
            Self::Date(date) => calendar.offset(date),
        }
    }
}

/// The dates of the horizon's days, where the input gives them.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Calendar {
    /// The date of day 1.
    pub start: Option<Date>,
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

    /// `Day 2`, or `Day 2, Tue 12 Jan`.
    pub fn label(&self, day: usize) -> String {
        let date = self.date(day).map_or(String::new(), |date| format!(", {}", date.strftime("%a %-d %b")));
        format!("Day {}{date}", day + 1)
    }
}
