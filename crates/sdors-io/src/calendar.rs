use jiff::ToSpan;
use jiff::civil::Date;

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
