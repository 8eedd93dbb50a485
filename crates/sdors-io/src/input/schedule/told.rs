//! The bookings of an earlier schedule. Its plan may have had other patients, rooms and a first day of its own.

use super::columns::{self, DATE, DAY, HOSPITAL, ID, ROOM, START};
use super::json::{self, Document, Entry};
use crate::input::calendar::{Calendar, Day};
use crate::input::load::Input;
use jiff::ToSpan;
use jiff::civil::Date;
use sdors_model::limits;
use sdors_table::write::unguard;
use sdors_table::{DateOrder, Fault, Findings, InputError, Record, Table, time_of_day};
use std::collections::BTreeMap;
use std::path::Path;

/// A booking that a patient has been told of.
pub(in crate::input) struct Told {
    pub id: String,
    pub hospital: String,
    /// From 0 in today's plan, and negative before it.
    pub day: i64,
    pub room: Option<String>,
    pub start: Option<u16>,
    /// Where it stands, as a fault with no cause yet.
    pub place: Fault,
}

pub(in crate::input) fn read(
    schedule: &sdors_table::Document,
    input: &Input,
    findings: &mut Findings,
) -> Result<Vec<Told>, InputError> {
    let path = &schedule.name;
    if let Some(text) = json::text_of(schedule) {
        return Ok(of_json(path, &Document::parse(path, &text)?, input, findings));
    }
    let table = columns::open(schedule, input, findings)?;
    let shift = days_later(path, first_date(&table), &input.calendar, findings);
    let booked = table.records().filter(|record| record.given(DAY).is_some());
    Ok(booked.filter_map(|record| findings.keep(of_row(record, &input.calendar, shift))).collect())
}

/// By how many days the schedule's day 1 is later than the plan's.
fn days_later(path: &Path, first_date: Option<Date>, calendar: &Calendar, findings: &mut Findings) -> i64 {
    if let (None, Some(start)) = (first_date, calendar.start) {
        findings.warnings.push(Fault::new(
            path,
            format!("has no dates, so its day 1 is taken to be this plan's, {start}"),
        ));
    }
    first_date.and_then(|date| calendar.offset(date).ok()).unwrap_or(0)
}

/// The date of day 1 that most rows agree on. A row whose day has been edited may still have its old date.
fn first_date(table: &Table) -> Option<Date> {
    let mut votes: BTreeMap<Date, usize> = BTreeMap::new();
    for record in table.records() {
        let (Ok(Some(day)), Ok(Some(spelling))) = (Day::read(record, DAY), record.spelling(DATE)) else {
            continue;
        };
        let days_before = if let Day::Number(number) = day { number as i64 - 1 } else { 0 };
        // Of two readings of the dates, only the right one makes the rows agree.
        let orders = table
            .date_order(DATE)
            .map_or(vec![DateOrder::DayFirst, DateOrder::MonthFirst], |order| vec![order]);
        for date in orders.into_iter().filter_map(|order| spelling.resolve(Some(order))?.date) {
            *votes.entry(date.saturating_sub(days_before.days())).or_default() += 1;
        }
    }
    votes.into_iter().max_by_key(|&(_, count)| count).map(|(date, _)| date)
}

fn of_row(record: Record<'_>, calendar: &Calendar, shift: i64) -> Result<Told, Fault> {
    record.check_width()?;
    let day = Day::required(record, DAY)?;
    let offset = day.offset(calendar).map_err(|cause| record.fault(DAY, cause))?;
    Ok(Told {
        id: unguard(record.required_text(ID)?).into(),
        hospital: unguard(record.required_text(HOSPITAL)?).into(),
        day: if matches!(day, Day::Number(_)) { offset + shift } else { offset },
        room: record.given(ROOM).map(|room| unguard(room).into()),
        start: record.clock_time(START)?,
        place: record.fault(ID, ""),
    })
}

fn of_json(path: &Path, document: &Document, input: &Input, findings: &mut Findings) -> Vec<Told> {
    let first_date = document.start_date.as_ref().and_then(|date| date.as_str()?.parse().ok());
    let shift = days_later(path, first_date, &input.calendar, findings);
    let of_entry = |entry: &Entry| -> Result<Vec<Told>, Fault> {
        let day = json::whole("day", &entry.day, limits::DAYS).map_err(|cause| Fault::new(path, cause))?;
        let start = entry.start.as_ref().and_then(|start| time_of_day(&json::text(start)));
        let told = |id: &serde_json::Value| Told {
            id: json::text(id),
            hospital: json::text(&entry.hospital),
            day: day as i64 - 1 + shift,
            room: entry.room_name.as_ref().or(entry.room.as_ref()).map(json::text),
            start: start.map(|minutes| minutes as u16),
            place: Fault::new(path, ""),
        };
        Ok(entry.patients.iter().map(told).collect())
    };
    document.rooms.iter().filter_map(|entry| findings.keep(of_entry(entry))).flatten().collect()
}
