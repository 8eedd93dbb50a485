//! The bookings of an earlier schedule. Its plan may have had other patients, rooms and a first day of its own.

use super::columns::{self, DATE, DAY, HOSPITAL, ID, ROOM, START, SURGEON};
use super::guard::Guard;
use super::json::{self, Document, Entry};
use crate::input::calendar::{Calendar, Day};
use crate::input::load::Input;
use jiff::ToSpan;
use jiff::civil::Date;
use sdors_model::{Suite, limits};
use sdors_table::names::Names;
use sdors_table::{DateOrder, Fault, Findings, InputError, Record, Table, time_of_day};
use std::cmp::Reverse;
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
    pub surgeon: Option<String>,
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
    let first_date = first_date(&table, input.calendar.start)?;
    let rows = Rows {
        input,
        guard: Guard::new(input, &table),
        surgeons: input.surgeon_names(),
        shift: days_later(path, first_date, &input.calendar, findings),
    };
    let mut bookings = Vec::new();
    for record in table.records().filter(|record| record.given(DAY).is_some()) {
        bookings.extend(findings.keep(rows.read(record)));
        if let (Some(first_date), Ok(Some(Day::Number(number)))) = (first_date, Day::read(record, DAY)) {
            findings.warnings.extend(columns::other_date(record, first_date, number as i64 - 1));
        }
    }
    Ok(bookings)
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

/// The date of day 1 that most rows agree on, and of several the nearest to the plan's own. A row whose day has been
/// edited may still have its old date.
fn first_date(table: &Table, of_plan: Option<Date>) -> Result<Option<Date>, Fault> {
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
    let distance = |date: Date| of_plan.map(|start| date.duration_since(start).abs());
    let winner =
        votes.iter().max_by_key(|&(&date, count)| (count, Reverse(distance(date)))).map(|(&date, _)| date);
    match winner.zip(of_plan) {
        // Either most rows were edited, or the plan has moved on and one was.
        Some((winner, start)) if winner != start && votes.contains_key(&start) => {
            let cause = format!(
                "the rows disagree on whether day 1 is {start} or {winner}; correct the date of each row whose day was changed"
            );
            Err(table.header().fault(DATE, cause))
        }
        _ => Ok(winner),
    }
}

struct Rows<'a> {
    input: &'a Input,
    guard: Guard<'a>,
    surgeons: Names,
    /// See [`days_later`].
    shift: i64,
}

impl Rows<'_> {
    fn read(&self, record: Record<'_>) -> Result<Told, Fault> {
        record.check_width()?;
        let day = columns::day(record, self.input)?;
        let offset = day.offset(&self.input.calendar).map_err(|cause| record.fault(DAY, cause))?;
        let name = |text: &str| self.guard.remove(text).to_string();
        Ok(Told {
            id: name(record.required_text(ID)?),
            hospital: name(record.required_text(HOSPITAL)?),
            day: if matches!(day, Day::Number(_)) { offset + self.shift } else { offset },
            room: record.name(ROOM).map(name),
            start: record.clock_time(START)?,
            surgeon: record.given_or_known(SURGEON, &self.surgeons).map(name),
            place: record.fault(ID, ""),
        })
    }
}

fn of_json(path: &Path, document: &Document, input: &Input, findings: &mut Findings) -> Vec<Told> {
    let first_date = document.start_date.as_ref().and_then(|date| date.as_str()?.parse().ok());
    let shift = days_later(path, first_date, &input.calendar, findings);
    let of_entry = |entry: &Entry| -> Result<Vec<Told>, Fault> {
        let day = json::whole("day", &entry.day, limits::DAYS).map_err(|cause| Fault::new(path, cause))?;
        let start = entry.start.as_ref().and_then(|start| time_of_day(&json::text(start)));
        let has_shared_sessions = input.instance.suites().iter().any(Suite::is_shared);
        let case_surgeons =
            if has_shared_sessions { entry.case_surgeons() } else { Ok(vec![None; entry.patients.len()]) };
        let case_surgeons = case_surgeons.map_err(|cause| Fault::new(path, cause))?;
        let told = |(id, own_surgeon): (&serde_json::Value, Option<String>)| Told {
            id: json::text(id),
            hospital: json::text(&entry.hospital),
            day: day as i64 - 1 + shift,
            room: entry.room_name.as_ref().or(entry.room.as_ref()).map(json::text),
            start: start.map(|minutes| minutes as u16),
            surgeon: own_surgeon
                .or(entry.surgeon.as_ref().map(json::text))
                .filter(|_| !input.instance.teams().surgeons.is_empty()),
            place: Fault::new(path, ""),
        };
        Ok(entry.patients.iter().zip(case_surgeons).map(told).collect())
    };
    document.rooms.iter().filter_map(|entry| findings.keep(of_entry(entry))).flatten().collect()
}
