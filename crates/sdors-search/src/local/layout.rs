//! A schedule that is cheap to change, with its cost kept up to date.

use super::rooms::{Room, Rooms};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
use sdors_model::{Instance, PatientId, RoomList, RoomModel, Schedule, SuiteId};
use std::ops::Range;

/// Pricing a longer list once for each of its patients could take seconds.
const CROWDED: usize = 40;

/// Where a patient is: an index into [`Layout::rooms`], or `None` for postponed.
pub(crate) type Place = Option<usize>;

/// A layout's decisions at one moment.
pub(crate) struct Snapshot {
    cost: f64,
    places: Vec<Place>,
}

pub(crate) struct Layout<'a, M> {
    pub instance: &'a Instance,
    pub model: &'a M,
    pub rooms: Rooms,
    /// How many more may count towards each shared limit.
    spare: Vec<isize>,
    open_rooms: Vec<usize>,
    places: Vec<Place>,
    /// Without the risks of forbidden lists.
    pub cost: f64,
    /// How many lists the model forbids, plus the excess over shared limits. A move can pass through such a state.
    pub forbidden: usize,
    scratch: Vec<PatientId>,
}

impl<'a, M: RoomModel> Layout<'a, M> {
    pub fn new(instance: &'a Instance, model: &'a M, schedule: &Schedule) -> Self {
        let mut layout = Self::empty(instance, model);
        for list in schedule.rooms() {
            let room = layout.book(list).expect("the start keeps the rules");
            layout.reprice(room);
        }
        layout
    }

    /// With every patient postponed.
    pub fn empty(instance: &'a Instance, model: &'a M) -> Self {
        let rooms = Rooms::new(instance);
        let spare = rooms.sharing.limits.iter().map(|limit| limit.capacity as isize).collect();
        Self {
            instance,
            model,
            rooms,
            spare,
            open_rooms: vec![0; instance.suites().len()],
            places: vec![None; instance.patients().len()],
            cost: instance.patients().iter().map(|patient| patient.postpone_cost).sum(),
            forbidden: 0,
            scratch: Vec::new(),
        }
    }

    /// Books a list, and returns its room if there is one. That room's risk is stale until it is repriced.
    pub fn book(&mut self, list: &RoomList) -> Option<usize> {
        let room = self.rooms.room_of(self.instance, list)?;
        list.patients.iter().for_each(|&patient| self.shift(patient, Some(room)));
        Some(room)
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
        let list = |(room, patients): (&Room, Vec<PatientId>)| {
            RoomList::new(room.suite, 0, patients).led_by(room.surgeon)
        };
        Schedule::numbered(self.instance, self.rooms.iter().zip(lists).map(list))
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

    /// In a plan with teams, where a random room would seldom do, one that admits the patient.
    pub fn suitable_room(&self, patient: PatientId, rng: &mut Pcg64) -> Option<usize> {
        self.rooms.has_teams.then(|| self.rooms.suitable(self.instance, patient))?.choose(rng).copied()
    }

    /// Any room, open or not.
    pub fn random_room(&self, rng: &mut Pcg64) -> usize {
        rng.random_range(0..self.rooms.len())
    }

    pub fn rooms_of(&self, suite: SuiteId) -> Range<usize> {
        self.rooms.of_suite(suite)
    }

    pub fn allows(&self, patient: PatientId, place: Place) -> bool {
        let Some(room) = place.map(|room| &self.rooms[room]) else {
            return !self.instance[patient].mandatory;
        };
        self.instance.admits(patient, room.suite, room.surgeon)
            && self.instance[patient].fixed_room().is_none_or(|fixed| room.number == Some(fixed))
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
            self.count_towards_limits(patient, room, self.rooms[room].patients.len() == 1, -1);
            self.rooms[room].patients.retain(|&other| other != patient);
        }
        if let Some(room) = to {
            if self.rooms[room].patients.is_empty() {
                self.cost += self.opening_cost(room);
                self.open_rooms[self.rooms[room].suite.0] += 1;
            }
            self.count_towards_limits(patient, room, self.rooms[room].patients.is_empty(), 1);
            self.rooms[room].patients.push(patient);
        }
    }

    /// Takes or gives back the patient's beds, and if they are `alone` there, the room and its surgeon.
    #[inline]
    fn count_towards_limits(&mut self, patient: PatientId, room: usize, alone: bool, change: isize) {
        if self.spare.is_empty() {
            return;
        }
        let of_room = if alone { self.rooms.limits(room) } else { &[] };
        for limit in self.instance.nights(patient, self.rooms[room].suite).chain(of_room.iter().copied()) {
            self.forbidden -= self.spare[limit].min(0).unsigned_abs();
            self.spare[limit] -= change;
            self.forbidden += self.spare[limit].min(0).unsigned_abs();
        }
    }

    /// Whether a room is open, or could be opened with no other closed.
    pub fn can_open(&self, room: usize) -> bool {
        !self.rooms[room].patients.is_empty()
            || self.rooms.limits(room).iter().all(|&limit| self.spare[limit] > 0)
    }

    /// Whether the patient could go there with nobody else moved, as far as rooms, surgeons and beds go.
    pub fn has_room_for(&self, patient: PatientId, place: Place) -> bool {
        let Some(room) = place.filter(|_| !self.spare.is_empty()) else { return true };
        let nights = |room: usize| self.instance.nights(patient, self.rooms[room].suite);
        let has_it =
            |night: usize| self.place(patient).is_some_and(|own| nights(own).any(|other| other == night));
        self.can_open(room) && nights(room).all(|night| self.spare[night] > 0 || has_it(night))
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
