//! A schedule that is cheap to change, with its cost kept up to date.

use rand::RngExt;
use rand_pcg::Pcg64;
use sdors_model::{Instance, PatientId, RoomModel, Schedule, SuiteId};
use std::ops::Range;

/// Pricing a longer list once for each of its patients could take seconds.
const CROWDED: usize = 40;

/// Where a patient is: an index into [`Layout::rooms`], or `None` for postponed.
pub(crate) type Place = Option<usize>;

pub(crate) struct Room {
    pub suite: SuiteId,
    number: usize,
    pub patients: Vec<PatientId>,
    /// The list's [risk](RoomModel::risk).
    pub risk: f64,
}

/// A layout's decisions at one moment.
pub(crate) struct Snapshot {
    cost: f64,
    places: Vec<Place>,
}

pub(crate) struct Layout<'a, M> {
    pub instance: &'a Instance,
    model: &'a M,
    /// Every room, open or not, suite by suite.
    pub rooms: Vec<Room>,
    first_room: Vec<usize>,
    open_rooms: Vec<usize>,
    places: Vec<Place>,
    /// Without the risks of forbidden lists.
    pub cost: f64,
    /// How many lists the model forbids. A large move can pass through such a state.
    forbidden: usize,
    scratch: Vec<PatientId>,
}

impl<'a, M: RoomModel> Layout<'a, M> {
    pub fn new(instance: &'a Instance, model: &'a M, schedule: &Schedule) -> Self {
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
            model,
            rooms,
            first_room,
            open_rooms: vec![0; instance.suites().len()],
            places: vec![None; instance.patients().len()],
            cost: instance.patients().iter().map(|patient| patient.postpone_cost).sum(),
            forbidden: 0,
            scratch: Vec::new(),
        };
        for list in schedule.rooms() {
            let room = layout.first_room[list.suite.0] + list.room;
            list.patients.iter().for_each(|&patient| layout.shift(patient, Some(room)));
            layout.reprice(room);
        }
        layout
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { cost: self.cost, places: self.places.clone() }
    }

    pub fn keep_if_cheaper(&self, best: &mut Snapshot) {
        if self.is_allowed() && self.cost < best.cost {
            best.cost = self.cost;
            best.places.clone_from(&self.places);
        }
    }

    pub fn schedule(&self, snapshot: &Snapshot) -> Schedule {
        let mut lists = vec![Vec::new(); self.rooms.len()];
        for (patient, place) in self.instance.patient_ids().zip(&snapshot.places) {
            place.iter().for_each(|&room| lists[room].push(patient));
        }
        Schedule::from_lists(self.instance, self.rooms.iter().map(|room| room.suite).zip(lists))
    }

    pub fn is_allowed(&self) -> bool {
        self.forbidden == 0
    }

    pub fn is_crowded(&self) -> bool {
        self.rooms.iter().any(|room| room.patients.len() > CROWDED)
    }

    pub fn place(&self, patient: PatientId) -> Place {
        self.places[patient.0]
    }

    pub fn random_patient(&self, rng: &mut Pcg64) -> PatientId {
        PatientId(rng.random_range(0..self.places.len()))
    }

    /// A random patient's place.
    pub fn random_place(&self, rng: &mut Pcg64) -> Place {
        self.place(self.random_patient(rng))
    }

    /// Any room, open or not.
    pub fn random_room(&self, rng: &mut Pcg64) -> usize {
        rng.random_range(0..self.rooms.len())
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

    /// The risk that a place would have with some patients leaving and some joining.
    pub fn risk_after(&mut self, place: Place, leaving: &[PatientId], joining: &[PatientId]) -> f64 {
        let Some(room) = place.map(|room| &self.rooms[room]) else { return 0.0 };
        self.scratch.clear();
        self.scratch.extend(room.patients.iter().filter(|patient| !leaving.contains(patient)).chain(joining));
        self.model.risk(room.suite, &self.scratch)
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
            let before = std::mem::replace(&mut self.rooms[room].risk, risk);
            let counted = |risk: f64| if risk.is_finite() { risk } else { 0.0 };
            self.cost += counted(risk) - counted(before);
            self.forbidden =
                self.forbidden + usize::from(risk.is_infinite()) - usize::from(before.is_infinite());
        }
    }

    pub fn reprice(&mut self, room: usize) {
        let risk = self.risk_after(Some(room), &[], &[]);
        self.set_risk(Some(room), risk);
    }
}
