//! The columns of a log, under a plan's names or under the headings that options give.

use sdors_table::{Column, Fault, Quantity, Record};

/// The table's name, as a setting and as a sheet.
pub(crate) const LOG: &str = "log";
/// The largest log, in megabytes.
pub(crate) const LOG_MB: u64 = 128;
/// A log spans years, so none of its dates counts as far from the others.
const NEVER_FAR: i64 = i64::MAX;

pub(crate) const PROCEDURE: Column<'static> = Column::text("procedure").required();
pub(crate) const MINUTES: Column<'static> = Column::number("minutes", Quantity::ANY_MINUTES);
pub(crate) const START: Column<'static> = Column::dates("start", NEVER_FAR);
pub(crate) const END: Column<'static> = Column::dates("end", NEVER_FAR);
pub(crate) const SURGEON: Column<'static> = Column::text("surgeon").also(&["consultant"]);
pub(crate) const SPECIALTY: Column<'static> = Column::text("specialty").also(&["speciality"]);
pub(crate) const DATE: Column<'static> = Column::text("date");
pub(crate) const ROOM: Column<'static> = Column::text("room").also(&["theatre", "theater", "room_name"]);
pub(crate) const BOOKED_MINUTES: Column<'static> =
    Column::number("booked_minutes", Quantity::real(1.0, 1440.0).minutes());

/// A table may lack any but the procedure and what gives the duration.
#[derive(Clone, Copy)]
pub(crate) struct Columns<'a> {
    pub procedure: Column<'a>,
    /// Nothing if the start and the end give the duration.
    pub minutes: Option<Column<'a>>,
    pub start: Column<'a>,
    pub end: Column<'a>,
    pub surgeon: Column<'a>,
    pub specialty: Column<'a>,
    pub date: Column<'a>,
    pub room: Column<'a>,
    pub booked_minutes: Column<'a>,
}

impl<'a> Columns<'a> {
    pub const USUAL: Self = Self {
        procedure: PROCEDURE,
        minutes: Some(MINUTES),
        start: START,
        end: END,
        surgeon: SURGEON,
        specialty: SPECIALTY,
        date: DATE,
        room: ROOM,
        booked_minutes: BOOKED_MINUTES,
    };

    /// Where a fault of a case's duration stands.
    pub fn of_duration(&self) -> Column<'a> {
        self.minutes.unwrap_or(self.end)
    }

    /// A case's day, from its date or else from its start. A doubtful one has the day first.
    pub fn day(&self, record: Record<'_>) -> Result<Option<jiff::civil::Date>, Fault> {
        let date_in = |column: Column<'_>| {
            let Some(spelling) = record.spelling(column)? else { return Ok(None) };
            Ok(spelling.resolve(record.table.date_order(column)).unwrap_or(spelling.any_reading()).date)
        };
        match record.given(self.date) {
            Some(text) => date_in(self.date)?
                .map(Some)
                .ok_or_else(|| record.fault(self.date, format!("\"{text}\" is not a date"))),
            None => Ok(date_in(self.start).ok().flatten()),
        }
    }
}
