//! The `rooms` of a `result.json`.

use super::bookings::{Bookings, Gatherer, List, Misplaced, Room};
use crate::input::load::Input;
use crate::input::rooms::Named;
use sdors_model::{PatientId, SurgeonId, limits};
use sdors_table::{Fault, Quantity, time_of_day};
use serde::Deserialize;
use serde_json::Value;
use std::collections::HashMap;
use std::path::Path;

#[derive(Deserialize)]
pub(super) struct Document {
    format: Option<u32>,
    /// The date of day 1.
    pub start_date: Option<Value>,
    pub rooms: Vec<Entry>,
    postponed: Option<Vec<Value>>,
    #[serde(default)]
    unplaced: Vec<Value>,
}

#[derive(Deserialize)]
pub(super) struct Entry {
    pub hospital: Value,
    pub day: Value,
    pub room: Option<Value>,
    pub room_name: Option<Value>,
    pub start: Option<Value>,
    pub surgeon: Option<Value>,
    /// In a shared session, one for each patient.
    surgeons: Option<Value>,
    pub patients: Vec<Value>,
}

impl Entry {
    /// The name of each patient's own surgeon, where `surgeons` gives one. The error is a cause.
    pub fn case_surgeons(&self) -> Result<Vec<Option<String>>, String> {
        let Some(names) = self.surgeons.as_ref().and_then(Value::as_array) else {
            return Ok(vec![None; self.patients.len()]);
        };
        if names.len() != self.patients.len() {
            return Err("\"surgeons\" needs an entry for each of \"patients\"".into());
        }
        Ok(names.iter().map(|name| Some(name).filter(|name| !name.is_null()).map(text)).collect())
    }
}

impl Document {
    pub fn parse(path: &Path, contents: &str) -> Result<Self, Fault> {
        let document: Self = serde_json::from_str(contents)
            .map_err(|error| Fault::new(path, format!("is not a schedule: {error}")))?;
        match document.format.filter(|&format| format > 1) {
            Some(format) => {
                Err(Fault::new(path, format!("has format {format}, which needs a later release of sdors")))
            }
            None => Ok(document),
        }
    }
}

/// The file's text, if it is meant as JSON.
pub(super) fn text_of(schedule: &sdors_table::Document) -> Option<String> {
    let has_the_name = schedule.name.extension().is_some_and(|ending| ending == "json");
    schedule.text().filter(|text| has_the_name || text.trim_start().starts_with('{'))
}

pub(super) fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

pub(super) fn whole(key: &str, value: &Value, most: usize) -> Result<usize, String> {
    let number = text(value).parse().map_err(|_| format!("must be a number, not {value}"));
    let checked = number.and_then(|number| Quantity::whole(0, most).check(number));
    checked.map(|number| number as usize).map_err(|cause| format!("\"{key}\" {cause}"))
}

pub(super) fn read(path: &Path, contents: &str, input: &Input) -> Result<Bookings, Fault> {
    let document = Document::parse(path, contents)?;
    let mut gatherer = Gatherer::new(input);
    for (index, entry) in document.rooms.iter().enumerate() {
        let fault = |cause: String| Fault::new(path, format!("entry {} of \"rooms\": {cause}", index + 1));
        let mut list = List::default();
        // In a plan with no surgeons, a key of that name is the user's own.
        if let Some(name) = entry.surgeon.as_ref().filter(|_| !gatherer.surgeons.all.is_empty()) {
            list.surgeon = gatherer
                .findings
                .keep(gatherer.surgeons.find("surgeon", &text(name)).map_err(fault))
                .map(SurgeonId);
        }
        let room = room(&gatherer, entry, list.surgeon).map_err(fault);
        let room = gatherer.findings.keep(room);
        let is_shared = room.is_some_and(|room| input.instance[room.suite].is_shared());
        let surgeons = is_shared
            .then(|| gatherer.findings.keep(entry.case_surgeons().map_err(fault)))
            .flatten()
            .unwrap_or_default();
        for (at, id) in entry.patients.iter().enumerate() {
            let patient = gatherer.findings.keep(gatherer.patients.find("patient", &text(id)).map_err(fault));
            list.patients.extend(patient.map(|patient| (0.0, PatientId(patient))));
            let surgeon =
                surgeons.get(at).and_then(Option::as_ref).map(|name| gatherer.surgeons.find("surgeon", name));
            let surgeon = surgeon.and_then(|found| gatherer.findings.keep(found.map_err(fault)));
            list.case_surgeons.extend(patient.map(PatientId).zip(surgeon.map(SurgeonId)));
        }
        if room.and_then(|room| gatherer.lists.insert(room, list)).is_some() {
            gatherer.findings.errors.push(fault("this room is listed twice".into()));
        }
    }
    if let Some(postponed) = document.postponed {
        let booked: usize = gatherer.lists.values().map(|list| list.patients.len()).sum();
        let absent =
            gatherer.patients.all.len().saturating_sub(booked + postponed.len() + document.unplaced.len());
        gatherer.warn_of_absent(path, absent);
    }
    Ok(gatherer.finish(HashMap::new()))
}

/// A session is found by its room's name and its start; without those, any room by its number.
fn room(gatherer: &Gatherer<'_>, entry: &Entry, surgeon: Option<SurgeonId>) -> Result<Room, String> {
    let day = whole("day", &entry.day, limits::DAYS)? as i64 - 1;
    let number = entry.room.as_ref().map(|room| whole("room", room, limits::ROOMS)).transpose()?;
    let has_sessions = gatherer.input.has_sessions();
    let name = entry.room_name.as_ref().filter(|_| has_sessions).map(text);
    let read_start = |start: &Value| {
        time_of_day(&text(start))
            .ok_or_else(|| format!("\"start\" must be a time such as \"08:30\", not {start}"))
    };
    let start = entry
        .start
        .as_ref()
        .filter(|_| has_sessions)
        .map(read_start)
        .transpose()?
        .map(|minutes| minutes as u16);
    let find = |number: Option<usize>| {
        gatherer
            .room(&text(&entry.hospital), day, Named { room: name.as_deref(), start, surgeon }, number)
            .map_err(|fault| match fault {
                Misplaced::Hospital(cause)
                | Misplaced::Day(cause)
                | Misplaced::Room(cause)
                | Misplaced::Start(cause) => cause,
            })
    };
    let starts_then = |room: &Room| {
        gatherer.input.instance[room.suite].session.as_ref().map(|session| session.start) == start
    };
    match (&name, start, number) {
        (None, None, None) => Err("needs a \"room\", or a session's \"room_name\" and \"start\"".into()),
        (None, None, _) => find(number),
        // Sessions with no name that start together differ in their number alone.
        (None, Some(_), Some(_)) => find(number).ok().filter(starts_then).map_or_else(|| find(None), Ok),
        _ => find(None),
    }
}
