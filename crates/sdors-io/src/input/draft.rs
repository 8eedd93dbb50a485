//! The board's file, and opening it on tables that may have changed since.
//!
//! It is a schedule like `result.json`, with the planner's marks beside it.

use super::load::Input;
use super::rooms::clock_time;
use jiff::civil::Date;
use sdors_edit::{Draft, Marks, Plan, RoomId, Salvaged};
use sdors_model::{PatientId, Policy, RoomList, SurgeonId, limits};
use sdors_table::names::{Names, plain};
use sdors_table::text::read_text;
use sdors_table::{Fault, time_of_day};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::iter::repeat;
use std::ops::Range;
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
    /// A line for each that does not, for each whose surgeon or start is another, and for each mark that is gone.
    pub changes: Vec<String>,
}

/// Opens the draft at this path. Where there is none, the draft has only the plan's fixed bookings.
pub fn restore(path: &Path, input: &Input, plan: Arc<Plan>) -> Result<Restored, Fault> {
    if !path.exists() {
        let draft = Salvaged::new(plan, Vec::new(), Marks::default()).draft;
        return Ok(Restored { draft, changes: Vec::new() });
    }
    let stored = parse(path)?;
    let mut finder = Finder::new(input, &plan, &stored);
    let lists = finder.lists(&stored.rooms);
    let marks = finder.marks(&stored.marks);
    let salvaged = Salvaged::new(plan.clone(), lists, marks);
    finder.note_losses(&salvaged);
    finder.note_other_terms(&stored.rooms, &salvaged.draft);
    Ok(Restored { draft: salvaged.draft, changes: finder.changes })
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
    changes: Vec<String>,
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
            changes: Vec::new(),
        }
    }

    /// The rooms that may be a stored one. Two sessions are the same if they share half of the shorter one's hours.
    fn rooms(&self, stored: &StoredRoom) -> Vec<RoomId> {
        let hospital = self.hospitals.position(&stored.hospital);
        let day = i64::from(stored.day) - 1 + self.days_later;
        let could_be_it = |&room: &RoomId| {
            let suite = self.plan.suite(room);
            let is_then = match stored.hours().filter(|_| suite.session.is_some()) {
                Some(old) => {
                    let (new, shorter) = (suite.hours(), old.len().min(suite.hours().len()));
                    2 * (old.start.max(new.start)..old.end.min(new.end)).len() >= shorter
                }
                None => self.has_the_number(room, stored),
            };
            (Some(suite.hospital.0), suite.day as i64) == (hospital, day)
                && is_then
                && suite.room_name().map(plain) == stored.room_name.as_deref().map(plain)
        };
        self.plan.room_ids().filter(could_be_it).collect()
    }

    fn has_the_number(&self, room: RoomId, stored: &StoredRoom) -> bool {
        self.plan.rooms[room.0].number + 1 == stored.room
    }

    /// The likeliest of those.
    fn room(&self, stored: &StoredRoom, surgeon: Option<SurgeonId>) -> Option<RoomId> {
        let likeness = |&room: &RoomId| {
            let session = self.plan.suite(room).session.as_ref();
            let starts_then = session.map(|session| session.start) == stored.hours().map(|hours| hours.start);
            let is_theirs = surgeon.is_some() && session.and_then(|session| session.surgeon) == surgeon;
            [starts_then, is_theirs, self.has_the_number(room, stored)]
        };
        self.rooms(stored).into_iter().max_by_key(likeness)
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
                    self.changes.push(format!("{id}: is no longer on the waiting list"));
                    continue;
                };
                let Some(room) = room else {
                    self.changes.push(format!("{id}: their session is no longer in the timetable"));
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

    fn marks(&mut self, stored: &StoredMarks) -> Marks {
        let patients = |ids: &[String]| -> BTreeSet<PatientId> {
            ids.iter().filter_map(|id| self.patients.position(id)).map(PatientId).collect()
        };
        Marks {
            pinned_patients: patients(&stored.pinned_patients),
            withdrawn: patients(&stored.withdrawn),
            pinned_lists: self.marked_rooms(&stored.pinned_lists, "pinned"),
            lost_rooms: self.marked_rooms(&stored.lost_rooms, "lost"),
        }
    }

    /// A named room's session that has been split keeps its mark in each part.
    fn marked_rooms(&mut self, stored: &[StoredRoom], mark: &str) -> BTreeSet<RoomId> {
        let mut marked = BTreeSet::new();
        for one in stored {
            let rooms =
                if one.room_name.is_some() { self.rooms(one) } else { Vec::from_iter(self.room(one, None)) };
            if rooms.is_empty() {
                let name = one.room_name.clone().unwrap_or(format!("room {}", one.room));
                self.changes
                    .push(format!("A session in {name} that was {mark} is no longer in the timetable"));
            }
            marked.extend(rooms);
        }
        marked
    }

    fn note_losses(&mut self, salvaged: &Salvaged) {
        let instance = &self.plan.instance;
        for lost in &salvaged.dropped {
            self.changes.push(format!("{}: {}", instance[lost.patient].id, lost.refusal));
        }
        for &patient in &salvaged.overruling {
            let id = &instance[patient].id;
            self.changes.push(format!(
                "{id}: their fixed booking overrules a pinned list, a lost session or their dropping out"
            ));
        }
    }

    /// Of those who are still booked, and may have been told otherwise.
    fn note_other_terms(&mut self, stored: &[StoredList], draft: &Draft) {
        let rooms = draft.rooms_by_patient();
        for (entry, (at, id)) in
            stored.iter().flat_map(|entry| repeat(entry).zip(entry.patients.iter().enumerate()))
        {
            let Some(patient) = self.patients.position(id).map(PatientId) else { continue };
            let Some(room) = rooms[patient.0] else { continue };
            let told_surgeon = entry.surgeons.get(at).and_then(Option::as_ref).or(entry.surgeon.as_ref());
            if let Some(name) = told_surgeon
                .filter(|_| self.surgeon(told_surgeon) != draft.list(room).booked.surgeon_of(patient))
            {
                self.changes.push(format!("{id}: is still booked, but no longer with {name}"));
            }
            let start = self.plan.suite(room).hours().start;
            if entry.room.hours().is_some_and(|told| told.start != start) {
                self.changes.push(format!(
                    "{id}: is still booked, but their session starts at {}",
                    clock_time(start)
                ));
            }
        }
    }
}

impl StoredRoom {
    /// Those of a session.
    fn hours(&self) -> Option<Range<u16>> {
        let minutes =
            |time: &Option<String>| time.as_deref().and_then(time_of_day).map(|minutes| minutes as u16);
        let start = minutes(&self.start)?;
        Some(start..minutes(&self.end).filter(|&end| end > start).unwrap_or(limits::ROOM_MINUTES))
    }
}
