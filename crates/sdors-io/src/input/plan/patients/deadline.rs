//! A patient's last allowed day: a day of the plan, a date, or the days that are left.

use super::context::Context;
use crate::input::calendar::{FAR_DATE, as_number};
use sdors_model::limits;
use sdors_table::names::words;
use sdors_table::{Column, FIRST_SERIAL, Fault, Quantity, Record, Table, columns};

const LEFT: Quantity = Quantity::real(-(limits::DAYS_WAITED as f64), limits::DAYS_WAITED as f64).days();

columns! {
    pub(super) ALL:
    LAST_DAY = Column::dates("latest_day", FAR_DATE).also(&["latest_date"]);
    DAYS_LEFT = Column::number("days_left", LEFT);
}

/// How a waiting list gives its deadlines.
#[derive(Clone, Copy)]
pub(super) struct Deadlines {
    latest_day_counts_days_left: bool,
}

pub(super) struct Deadline {
    /// Counted from 0, and negative once it has passed.
    pub day: i64,
    pub column: Column<'static>,
}

impl Deadlines {
    /// A `latest_day` under a heading such as "Days to deadline" counts the days left, if it cannot be day numbers.
    pub fn of(table: &Table) -> Self {
        let heading_counts_days = words(table.heading(LAST_DAY)).iter().any(|word| word == "days");
        let is_no_day =
            |number: f64| number < 1.0 || (limits::DAYS as f64 + 1.0..FIRST_SERIAL).contains(&number);
        let mut numbers = table.records().filter_map(|record| as_number(record.given(LAST_DAY)?));
        Self { latest_day_counts_days_left: heading_counts_days && numbers.any(is_no_day) }
    }

    pub fn warning(self, table: &Table) -> Option<Fault> {
        let cause = "these are read as days left, with 0 for the plan's first day; in [columns], name this column \
                     days_left and not latest_day";
        self.latest_day_counts_days_left.then(|| table.header().fault(LAST_DAY, cause))
    }

    /// The earlier, if the row has both.
    pub fn read(self, record: Record<'_>, context: &Context<'_>) -> Result<Option<Deadline>, Fault> {
        let days_left =
            |column: Column<'_>| Ok(record.number_as(column, LEFT)?.map(|days| days.floor() as i64));
        let latest = if self.latest_day_counts_days_left {
            days_left(LAST_DAY)?
        } else {
            context.day(record, LAST_DAY).map_err(|fault| {
                match record.given(LAST_DAY).and_then(as_number) {
                    Some(_) => fault
                        .with_cause(format!("{}; days that are left go in a column days_left", fault.cause)),
                    None => fault,
                }
            })?
        };
        let both = [(latest, LAST_DAY), (days_left(DAYS_LEFT)?, DAYS_LEFT)];
        Ok(both
            .into_iter()
            .filter_map(|(day, column)| Some(Deadline { day: day?, column }))
            .min_by_key(|due| due.day))
    }
}
