//! Gathering a schedule from bookings that name their places as people do.

use crate::input::load::Input;
use crate::input::rooms::{Named, NotFound, find_room};
use sdors_model::{HospitalId, PatientId, RoomList, Schedule, Suite, SuiteId, SurgeonId};
use sdors_table::names::Names;
use sdors_table::{Fault, Findings};
use std::collections::{BTreeMap, HashMap};
use std::path::Path;

/// What a file holds, before the rules are checked.
pub(super) struct Bookings {
    pub schedule: Schedule,
    /// Each patient's row, if the file is a table.
    pub rows: HashMap<PatientId, usize>,
    pub findings: Findings,
}

/// A room of the instance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Room {
    pub suite: SuiteId,
    pub number: usize,
}

/// The part of a booking that is at fault, and why.
pub(super) enum Misplaced {
    Hospital(String),
    Day(String),
    Room(String),
    Start(String),
}

#[derive(Default)]
pub(super) struct List {
    pub surgeon: Option<SurgeonId>,
    /// In a shared session, as far as the file gives them.
    pub case_surgeons: BTreeMap<PatientId, SurgeonId>,
    /// Each with their place in the running order.
    pub patients: Vec<(f64, PatientId)>,
}

pub(super) struct Gatherer<'a> {
    pub input: &'a Input,
    hospitals: Names,
    pub patients: Names,
    pub surgeons: Names,
    pub lists: BTreeMap<Room, List>,
    pub findings: Findings,
}

impl<'a> Gatherer<'a> {
    pub fn new(input: &'a Input) -> Self {
        let instance = &input.instance;
        Self {
            input,
            hospitals: Names::new(instance.hospitals().to_vec()),
            patients: Names::new(instance.patients().iter().map(|patient| patient.id.clone())),
            surgeons: input.surgeon_names(),
            lists: BTreeMap::new(),
            findings: Findings::default(),
        }
    }

    /// The room at a hospital on a day from 0, which is given by name and start, or else by its `number` from 1.
    pub fn room(
        &self,
        hospital: &str,
        day: i64,
        named: Named<'_>,
        number: Option<usize>,
    ) -> Result<Room, Misplaced> {
        let instance = &self.input.instance;
        let id = HospitalId(self.hospitals.find("hospital", hospital).map_err(Misplaced::Hospital)?);
        let suites: Vec<SuiteId> =
            usize::try_from(day).into_iter().flat_map(|day| instance.suites_at(id, day)).collect();
        let that_day: Vec<&Suite> = suites.iter().map(|&suite| &instance[suite]).collect();
        let site =
            if instance.names_hospitals() { format!("hospital {hospital}") } else { "the timetable".into() };
        let Some(rooms) = that_day.last().map(|suite| suite.room_numbers().end) else {
            return Err(Misplaced::Day(format!("{site} is not open on day {}", day + 1)));
        };
        let number = match number {
            Some(number) => number.wrapping_sub(1),
            None => find_room(&that_day, named).map_err(|fault| match fault {
                NotFound::Room(cause) => Misplaced::Room(cause),
                NotFound::Start(cause) => Misplaced::Start(cause),
            })?,
        };
        let suite = suites.into_iter().find(|&suite| instance[suite].room_numbers().contains(&number));
        suite.map(|suite| Room { suite, number }).ok_or_else(|| {
            let (day, room) = (day + 1, number.wrapping_add(1));
            Misplaced::Room(format!("{site} has rooms 1 to {rooms} on day {day}, and no room {room}"))
        })
    }

    pub fn warn_of_absent(&mut self, path: &Path, absent: usize) {
        if absent > 0 {
            let cause = format!("does not mention {absent} of the patients, who count as postponed");
            self.findings.warnings.push(Fault::new(path, cause));
        }
    }

    /// A list that is given no surgeon gets the only one who can lead it, and so does a case in a shared session.
    pub fn finish(self, rows: HashMap<PatientId, usize>) -> Bookings {
        let instance = &self.input.instance;
        let list = |(room, mut list): (Room, List)| {
            list.patients.sort_by(|(a, _), (b, _)| a.total_cmp(b));
            let patients: Vec<PatientId> = list.patients.into_iter().map(|(_, patient)| patient).collect();
            let leaders = instance.leaders(room.suite);
            let booked = RoomList::new(room.suite, room.number, patients.clone());
            if !instance[room.suite].is_shared() {
                return booked.led_by(list.surgeon.or_else(|| only(leaders.into_iter())));
            }
            booked.shared_among(patients.into_iter().map(|patient| {
                let possible =
                    leaders.iter().copied().filter(|&surgeon| instance.suits(patient, room.suite, surgeon));
                let named = || only(instance[patient].surgeons.iter().flatten().copied().map(Some));
                list.case_surgeons
                    .get(&patient)
                    .copied()
                    .or(list.surgeon)
                    .or_else(|| only(possible))
                    .or_else(named)
            }))
        };
        Bookings { schedule: Schedule::new(self.lists.into_iter().map(list)), rows, findings: self.findings }
    }
}

fn only(mut surgeons: impl Iterator<Item = Option<SurgeonId>>) -> Option<SurgeonId> {
    surgeons.next().filter(|_| surgeons.next().is_none()).flatten()
}
