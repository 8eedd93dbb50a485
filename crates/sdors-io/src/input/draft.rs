//! The board's file, and opening it on tables that may have changed since.
//!
//! It is a schedule like `result.json`, with the planner's marks beside it.

use super::load::Input;
use jiff::civil::Date;
use sdors_edit::{Draft, Marks, Plan, RoomId, Salvaged};
use sdors_model::{PatientId, Policy, RoomList, SurgeonId};
use sdors_table::names::{Names, plain};
use sdors_table::text::read_text;
use sdors_table::{Fault, time_of_day};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

pub(crate) const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(crate) struct Stored {
    pub format: u32,
    pub policy: Policy,
    /// The date of day 1.
    pub start_date: Option<String>,
    pub rooms: Vec<StoredList>,
    #[serde(default)]
    pub postponed: Vec<String>,
    #[serde(default)]
    pub marks: StoredMarks,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredList {
    #[serde(flatten)]
    pub room: StoredRoom,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub surgeon: Option<String>,
    /// In a shared session, one for each patient.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub surgeons: Vec<Option<String>>,
    pub patients: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredRoom {
    pub hospital: String,
    /// The day and the room count from 1.
    pub day: u16,
    pub room: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub room_name: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end: Option<String>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct StoredMarks {
    pub pinned_patients: Vec<String>,
    pub pinned_lists: Vec<StoredRoom>,
    pub lost_rooms: Vec<StoredRoom>,
    pub withdrawn: Vec<String>,
}

/// What a stored draft comes to on today's tables.
#[derive(Debug)]
pub struct Restored {
    /// The bookings that still hold.
    pub draft: Draft,
    /// A line for each that does not, with the reason.
    pub dropped: Vec<String>,
}

/// Opens the draft at this path. Where there is none, the draft has only the plan's fixed bookings.
pub fn restore(path: &Path, input: &Input, plan: Arc<Plan>) -> Result<Restored, Fault> {
    if !path.exists() {
        let draft = Salvaged::new(plan, Vec::new(), Marks::default()).draft;
        return Ok(Restored { draft, dropped: Vec::new() });
    }
    let stored = parse(path)?;
    let mut finder = Finder::new(input, &plan, &stored);
    let lists = finder.lists(&stored.rooms);
    let marks = finder.marks(&stored.marks);
    let mut dropped = finder.dropped;
    let salvaged = Salvaged::new(plan, lists, marks);
    let with_reason =
        |lost: &sdors_edit::Dropped| format!("{}: {}", input.instance[lost.patient].id, lost.refusal);
    dropped.extend(salvaged.dropped.iter().map(with_reason));
    Ok(Restored { draft: salvaged.draft, dropped })
}

fn parse(path: &Path) -> Result<Stored, Fault> {
    #[derive(Deserialize)]
    struct Version {
        format: u32,
    }
    let text = read_text(path)?;
    let unreadable = |error: serde_json::Error| {
        Fault::new(path, format!("is not a schedule of the board: {error}; move it away to start afresh"))
    };
    match serde_json::from_str::<Version>(&text).map_err(unreadable)?.format {
        ..=FORMAT => serde_json::from_str(&text).map_err(unreadable),
        later => Err(Fault::new(path, format!("has format {later}, which needs a later release of sdors"))),
    }
}

/// Finds stored names in today's plan.
struct Finder<'a> {
    plan: &'a Plan,
    hospitals: Names,
    patients: Names,
    surgeons: Names,
    /// By how many days the stored day 1 is later than the plan's.
    days_later: i64,
    dropped: Vec<String>,
}

impl<'a> Finder<'a> {
    fn new(input: &Input, plan: &'a Plan, stored: &Stored) -> Self {
        let first_date = stored.start_date.as_ref().and_then(|date| date.parse::<Date>().ok());
        Self {
            plan,
            hospitals: Names::new(input.instance.hospitals().to_vec()),
            patients: Names::new(input.instance.patients().iter().map(|patient| patient.id.clone())),
            surgeons: input.surgeon_names(),
            days_later: first_date.and_then(|date| input.calendar.offset(date).ok()).unwrap_or(0),
            dropped: Vec::new(),
        }
    }

    /// A session is still the same if its hours have changed but overlap the old ones.
    fn room(&self, stored: &StoredRoom, surgeon: Option<SurgeonId>) -> Option<RoomId> {
        let hospital = self.hospitals.position(&stored.hospital)?;
        let day = usize::try_from(i64::from(stored.day) - 1 + self.days_later).ok()?;
        let minutes =
            |time: &Option<String>| time.as_deref().and_then(time_of_day).map(|minutes| minutes as u16);
        let start = minutes(&stored.start);
        let end = minutes(&stored.end).filter(|&end| Some(end) > start).unwrap_or(u16::MAX);
        let has_the_number = |room: RoomId| self.plan.rooms[room.0].number + 1 == stored.room;
        let could_be_it = |&room: &RoomId| {
            let suite = self.plan.suite(room);
            let is_then = match start.filter(|_| suite.session.is_some()) {
                Some(start) => suite.hours().start < end && start < suite.hours().end,
                None => has_the_number(room),
            };
            (suite.hospital.0, suite.day) == (hospital, day)
                && is_then
                && suite.room_name().map(plain) == stored.room_name.as_deref().map(plain)
        };
        let likeness = |&room: &RoomId| {
            let session = self.plan.suite(room).session.as_ref();
            let is_theirs = surgeon.is_some() && session.and_then(|session| session.surgeon) == surgeon;
            [session.map(|session| session.start) == start, is_theirs, has_the_number(room)]
        };
        self.plan.room_ids().filter(could_be_it).max_by_key(likeness)
    }

    fn surgeon(&self, name: Option<&String>) -> Option<SurgeonId> {
        self.surgeons.position(name?).map(SurgeonId)
    }

    /// Two lists become one where their sessions have.
    fn lists(&mut self, stored: &[StoredList]) -> Vec<RoomList> {
        let mut lists: BTreeMap<RoomId, RoomList> = BTreeMap::new();
        for entry in stored {
            let surgeon = self.surgeon(entry.surgeon.as_ref());
            let room = self.room(&entry.room, surgeon);
            for (at, id) in entry.patients.iter().enumerate() {
                let Some(patient) = self.patients.position(id).map(PatientId) else {
                    self.dropped.push(format!("{id}: is no longer on the waiting list"));
                    continue;
                };
                let Some(room) = room else {
                    self.dropped.push(format!("{id}: their session is no longer in the timetable"));
                    continue;
                };
                let place = self.plan.rooms[room.0];
                let empty = || RoomList::new(place.suite, place.number, Vec::new()).led_by(surgeon);
                let list = lists.entry(room).or_insert_with(empty);
                let own_surgeon = self.surgeon(entry.surgeons.get(at).and_then(Option::as_ref));
                list.patients.push(patient);
                list.case_surgeons.extend(own_surgeon.map(|surgeon| (patient, surgeon)));
            }
        }
        lists.into_values().collect()
    }

    fn marks(&self, stored: &StoredMarks) -> Marks {
        let patients = |ids: &[String]| -> BTreeSet<PatientId> {
            ids.iter().filter_map(|id| self.patients.position(id)).map(PatientId).collect()
        };
        let rooms = |rooms: &[StoredRoom]| rooms.iter().filter_map(|room| self.room(room, None)).collect();
        Marks {
            pinned_patients: patients(&stored.pinned_patients),
            pinned_lists: rooms(&stored.pinned_lists),
            lost_rooms: rooms(&stored.lost_rooms),
            withdrawn: patients(&stored.withdrawn),
        }
    }
}
