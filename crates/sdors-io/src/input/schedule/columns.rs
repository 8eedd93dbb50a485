//! The columns of a schedule's table.

use crate::input::calendar::Day;
use crate::input::load::Input;
use jiff::ToSpan;
use jiff::civil::Date;
use sdors_model::limits;
use sdors_table::{
    Column, Document, Fallback, Fault, Findings, InputError, Quantity, Record, Schema, Table, open_table,
};

pub(super) const ID: Column<'static> = Column::text("id").required();
pub(super) const HOSPITAL: Column<'static> = Column::text("hospital").required();
pub(super) const DAY: Column<'static> = Column::text("day").also(&["date"]).required();
pub(super) const ROOM: Column<'static> = Column::number("room", Quantity::whole(1, limits::ROOMS_PER_SUITE))
    .also(&["theatre", "theater", "room_name"])
    .required();
pub(super) const ORDER: Column<'static> = Column::number("order", Quantity::real(0.0, 1e6));
pub(super) const DATE: Column<'static> = Column::text("date");
/// Only in a plan with sessions, and one with surgeons. In any other, such a column is the waiting list's.
pub(super) const START: Column<'static> = Column::text("start");
pub(super) const SURGEON: Column<'static> = Column::text("surgeon").also(&["consultant"]);

/// The hospital may be left out if the plan has only one.
pub(super) fn open(document: &Document, input: &Input, findings: &mut Findings) -> Result<Table, InputError> {
    let mut columns = vec![ID, HOSPITAL, DAY, ROOM, ORDER, DATE];
    columns.extend(input.has_sessions().then_some(START));
    columns.extend((!input.instance.teams().surgeons.is_empty()).then_some(SURGEON));
    let mut schema = Schema::new("schedule", &columns);
    schema.hints.date_order = "day numbers, or dates such as 2027-01-31";
    if let [only] = input.instance.hospitals() {
        schema.defaults.insert(HOSPITAL.name.into(), Fallback::text(only, "the plan's only hospital".into()));
    }
    let table = open_table(document, &schema, findings)?;
    findings.check()?;
    // The waiting list's columns are here on purpose, whatever they are called.
    findings.warnings.retain(|warning| warning.column.is_none());
    findings.warnings.extend(table.asides.iter().cloned());
    Ok(table)
}

/// A booking's day. A weekday is refused where it could be several days, unless a date stands beside it.
pub(super) fn day(record: Record<'_>, input: &Input) -> Result<Day, Fault> {
    let day = Day::required(record, DAY)?;
    day.in_plan_of(input.instance.days()).or_else(|cause| match (day, record.date(DATE)) {
        (Day::Weekday(weekday), Ok(Some(date))) if date.weekday() == weekday => Ok(Day::Date(date)),
        _ => Err(record.fault(DAY, cause)),
    })
}

/// A warning if the row's date is not that of its day, which is counted from 0 at `first_date`.
pub(super) fn other_date(record: Record<'_>, first_date: Date, day: i64) -> Option<Fault> {
    let date = first_date.checked_add(day.days()).ok()?;
    let agrees = record.spelling(DATE).ok()??.readings().any(|moment| moment.date == Some(date));
    (!agrees).then(|| record.fault(DATE, format!("the day column counts, and day {} is {date}", day + 1)))
}
