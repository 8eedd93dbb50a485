//! A schedule that is cheap to change, with its cost kept up to date.

use sdors_knapsack::Recourse;
use sdors_model::{Instance, PatientId, Schedule, SuiteId};
use std::ops::Range;

/// Where a patient is: an index into [`Layout::rooms`], or `None` for postponed.
pub(crate) type Place = Option<usize>;

pub(crate) struct Room {
    pub suite: SuiteId,
    number: usize,
    pub patients: Vec<PatientId>,
    /// The list's expected cancellation cost.
    pub risk: f64,
}

pub(crate) struct Layout<'a> {
    pub instance: &'a Instance,
    recourse: &'a Recourse,
    /// Every room, open or not, suite by suite.
    pub rooms: Vec<Room>,
    first_room: Vec<usize>,
    open_rooms: Vec<usize>,
    pub places: Vec<Place>,
    pub cost: f64,
    scratch: Vec<PatientId>,
}

impl<'a> Layout<'a> {
    pub fn new(instance: &'a Instance, recourse: &'a Recourse, schedule: &Schedule) -> Self {
        let (mut rooms, mut first_room) = (Vec::new(), Vec::new());
        for suite in instance.suite_ids() {
            first_room.push(rooms.len());
            rooms.extend((0..instance[suite].rooms).map(|number| Room {
                suite,
                number,
                patients: Vec::new(),
                risk: 0.0,
            }));
        }
        let mut layout = Self {
            instance,
            recourse,
            rooms,
            first_room,
            open_rooms: vec![0; instance.suites().len()],
            places: vec![None; instance.patients().len()],
            cost: instance.patients().iter().map(|patient| patient.postpone_cost).sum(),
            scratch: Vec::new(),
        };
        for list in schedule.rooms() {
            let room = layout.first_room[list.suite.0] + list.room;
            list.patients.iter().for_each(|&patient| layout.shift(patient, Some(room)));
            layout.reprice(room);
        }
        layout
    }

    /// The schedule with patients in these places.
    pub fn schedule(&self, places: &[Place]) -> Schedule {
        let mut lists: Vec<(SuiteId, Vec<PatientId>)> =
            self.rooms.iter().map(|room| (room.suite, Vec::new())).collect();
        for (patient, place) in places.iter().enumerate() {
            place.iter().for_each(|&room| lists[room].1.push(PatientId(patient)));
        }
        Schedule::from_lists(self.instance, lists)
    }

    /// Whether a list is so long that pricing it once for each of its patients could take seconds.
    pub fn is_crowded(&self) -> bool {
        self.rooms.iter().any(|room| room.patients.len() > 40)
    }

    pub fn rooms_of(&self, suite: SuiteId) -> Range<usize> {
        self.first_room[suite.0]..self.first_room[suite.0] + self.instance[suite].rooms
    }

    pub fn allows(&self, patient: PatientId, place: Place) -> bool {
        let patient = &self.instance[patient];
        place.map(|room| &self.rooms[room]).map_or(!patient.mandatory, |room| {
            patient.allowed_in_room(&self.instance[room.suite], room.number)
        })
    }

    /// The booking or postponement cost of a patient in a place.
    pub fn place_cost(&self, patient: PatientId, place: Place) -> f64 {
        let patient = &self.instance[patient];
        place.map_or(patient.postpone_cost, |room| {
            patient.booking_cost(self.instance[self.rooms[room].suite].day)
        })
    }

    /// What a room costs by being open: its own cost, and its suite's if no other room there is open.
    pub fn opening_cost(&self, room: usize) -> f64 {
        let Room { suite, patients, .. } = &self.rooms[room];
        let alone = self.open_rooms[suite.0] == usize::from(!patients.is_empty());
        self.instance[*suite].room_cost + if alone { self.instance[*suite].suite_cost } else { 0.0 }
    }

    pub fn risk(&self, place: Place) -> f64 {
        place.map_or(0.0, |room| self.rooms[room].risk)
    }

    /// The expected cancellation cost that a place would have with some patients leaving and some joining.
    pub fn risk_after(&mut self, place: Place, leaving: &[PatientId], joining: &[PatientId]) -> f64 {
        let Some(room) = place.map(|room| &self.rooms[room]) else { return 0.0 };
        self.scratch.clear();
        self.scratch.extend(room.patients.iter().filter(|patient| !leaving.contains(patient)).chain(joining));
        self.recourse.expected_cost(&self.scratch, self.instance.capacity(room.suite))
    }

    /// Moves a patient. The risks of both rooms are stale until they are set or repriced.
    pub fn shift(&mut self, patient: PatientId, to: Place) {
        let from = std::mem::replace(&mut self.places[patient.0], to);
        self.cost += self.place_cost(patient, to) - self.place_cost(patient, from);
        if let Some(room) = from {
            if self.rooms[room].patients.len() == 1 {
                self.cost -= self.opening_cost(room);
                self.open_rooms[self.rooms[room].suite.0] -= 1;
            }
            self.rooms[room].patients.retain(|&other| other != patient);
        }
        if let Some(room) = to {
            if self.rooms[room].patients.is_empty() {
                self.cost += self.opening_cost(room);
                self.open_rooms[self.rooms[room].suite.0] += 1;
            }
            self.rooms[room].patients.push(patient);
        }
    }

    pub fn set_risk(&mut self, place: Place, risk: f64) {
        if let Some(room) = place {
            self.cost += risk - std::mem::replace(&mut self.rooms[room].risk, risk);
        }
    }

    pub fn reprice(&mut self, room: usize) {
        let risk = self.risk_after(Some(room), &[], &[]);
        self.set_risk(Some(room), risk);
    }
}
