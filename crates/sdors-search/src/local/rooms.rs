//! The rooms that local search fills. Where several surgeons could lead a list, each has a room of their own here,
//! and shared limits keep too many of those from being open at once.

use sdors_model::sharing::{Pool, Sharing};
use sdors_model::{Instance, PatientId, RoomList, Suite, SuiteId, SurgeonId};
use std::cell::OnceCell;
use std::ops::{Deref, DerefMut, Range};

/// The most suitable rooms that are kept for one patient.
const MOST_SUITABLE: usize = 500;

pub(crate) struct Room {
    pub suite: SuiteId,
    pub surgeon: Option<SurgeonId>,
    /// Nothing for a surgeon's room that may be any of those that nobody is fixed to.
    pub number: Option<usize>,
    pool: Option<usize>,
    pub patients: Vec<PatientId>,
    /// The list's [risk](sdors_model::RoomModel::risk).
    pub risk: f64,
}

/// Every room, open or not, suite by suite.
pub(crate) struct Rooms {
    rooms: Vec<Room>,
    /// Where each suite's rooms begin, and where the last one's end.
    starts: Vec<usize>,
    /// For each suite, the rooms of its hospital and day.
    days: Vec<Range<usize>>,
    pub sharing: Sharing,
    /// Whether there are surgeons or specialties, so that most rooms admit few of the patients.
    pub has_teams: bool,
    /// See [`Sharing::counts_cases`].
    pub counts_cases: bool,
    /// For each patient, rooms that admit them, once someone has asked.
    suitable: Vec<OnceCell<Vec<usize>>>,
}

impl Rooms {
    pub fn new(instance: &Instance) -> Self {
        let sharing = Sharing::new(instance);
        let mut rooms = Vec::new();
        let mut starts = Vec::new();
        let mut pools = sharing.pools.iter().enumerate().peekable();
        for suite in instance.suite_ids() {
            starts.push(rooms.len());
            let room = |surgeon, number, pool| Room {
                suite,
                surgeon,
                number,
                pool,
                patients: Vec::new(),
                risk: 0.0,
            };
            let mut needs_no_surgeon = false;
            while let Some((index, pool)) = pools.next_if(|(_, pool)| pool.suite == suite) {
                needs_no_surgeon = pool.surgeon.is_none() && !pool.is_shared();
                if pool.is_shared() {
                    rooms.push(room(None, Some(instance[suite].room_numbers().start), Some(index)));
                } else if !needs_no_surgeon {
                    let number = pool.pinned.first().and_then(|&patient| instance[patient].fixed_room());
                    rooms.push(room(pool.surgeon, number, Some(index)));
                }
            }
            if needs_no_surgeon {
                rooms.extend(instance[suite].room_numbers().map(|number| room(None, Some(number), None)));
            }
        }
        starts.push(rooms.len());
        let of_day = |suite: &Suite| {
            let suites = instance.suites_at(suite.hospital, suite.day);
            let first = suites.clone().next().map_or(0, |first| first.0);
            starts[first]..starts[first + suites.count()]
        };
        let days = instance.suites().iter().map(of_day).collect();
        let teams = instance.teams();
        let has_teams = !teams.surgeons.is_empty() || !teams.specialties.is_empty();
        Self {
            rooms,
            starts,
            days,
            counts_cases: sharing.counts_cases(),
            sharing,
            has_teams,
            suitable: vec![OnceCell::new(); instance.patients().len()],
        }
    }

    /// Rooms that admit the patient. Patients start at different rooms, so that all rooms are someone's even where
    /// there are too many to keep.
    pub fn suitable(&self, instance: &Instance, patient: PatientId) -> &[usize] {
        self.suitable[patient.0].get_or_init(|| {
            let start = patient.0 * self.len() / instance.patients().len();
            let admits = |&room: &usize| self.admits(instance, patient, room);
            (start..self.len()).chain(0..start).filter(admits).take(MOST_SUITABLE).collect()
        })
    }

    /// The room's pool, if surgeons share it.
    #[inline]
    pub fn shared(&self, room: usize) -> Option<&Pool> {
        let pool = self.rooms[room].pool.filter(|_| self.counts_cases)?;
        Some(&self.sharing.pools[pool]).filter(|pool| pool.is_shared())
    }

    #[inline]
    pub fn admits(&self, instance: &Instance, patient: PatientId, room: usize) -> bool {
        match self.shared(room) {
            Some(pool) => pool.admits(instance, patient),
            None => instance.admits(patient, self[room].suite, self[room].surgeon),
        }
    }

    pub fn of_suite(&self, suite: SuiteId) -> Range<usize> {
        self.starts[suite.0]..self.starts[suite.0 + 1]
    }

    pub fn of_day(&self, suite: SuiteId) -> Range<usize> {
        self.days[suite.0].clone()
    }

    /// The room of a list that keeps the rules.
    pub fn room_of(&self, instance: &Instance, list: &RoomList) -> Option<usize> {
        let pool = list.surgeon.and_then(|_| self.sharing.pool_of(instance, list));
        let is_it = |room: &Room| {
            if list.surgeon.is_some() { room.pool == pool } else { room.number == Some(list.room) }
        };
        self.of_suite(list.suite).find(|&room| is_it(&self.rooms[room]))
    }

    /// The shared limits that the room counts towards while it is open.
    pub fn limits(&self, room: usize) -> &[usize] {
        self.rooms[room].pool.map_or(&[], |pool| &self.sharing.pools[pool].limits)
    }
}

impl Deref for Rooms {
    type Target = [Room];

    fn deref(&self) -> &[Room] {
        &self.rooms
    }
}

impl DerefMut for Rooms {
    fn deref_mut(&mut self) -> &mut [Room] {
        &mut self.rooms
    }
}
