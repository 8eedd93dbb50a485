//! A schedule that is cheap to change, with its cost kept up to date.

use super::rooms::{Room, Rooms};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
use sdors_model::sharing::Draw;
use sdors_model::{Instance, PatientId, RoomList, RoomModel, Schedule, SuiteId, SurgeonId};
use std::ops::Range;

/// Pricing a longer list once for each of its patients could take seconds.
const CROWDED: usize = 40;

/// Where a patient is: an index into [`Layout::rooms`], or `None` for postponed.
pub(crate) type Place = Option<usize>;

/// A patient's place, and who operates on them there.
#[derive(Clone, Copy, Default)]
pub(crate) struct Berth {
    pub place: Place,
    pub surgeon: Option<SurgeonId>,
}

/// A layout's decisions at one moment.
pub(crate) struct Snapshot {
    cost: f64,
    berths: Vec<Berth>,
}

pub(crate) struct Layout<'a, M> {
    pub instance: &'a Instance,
    pub model: &'a M,
    pub rooms: Rooms,
    /// How many more may count towards each shared limit.
    pub spare: Vec<isize>,
    open_rooms: Vec<usize>,
    berths: Vec<Berth>,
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
            berths: vec![Berth::default(); instance.patients().len()],
            cost: instance.patients().iter().map(|patient| patient.postpone_cost).sum(),
            forbidden: 0,
            scratch: Vec::new(),
        }
    }

    /// Books a list, and returns its room if there is one. That room's risk is stale until it is repriced.
    pub fn book(&mut self, list: &RoomList) -> Option<usize> {
        let room = self.rooms.room_of(self.instance, list)?;
        for &patient in &list.patients {
            self.put(patient, Berth { place: Some(room), surgeon: list.surgeon_of(patient) });
        }
        Some(room)
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { cost: self.cost, berths: self.berths.clone() }
    }

    pub fn keep_if_cheaper(&self, best: &mut Snapshot) {
        if self.is_allowed() && self.cost < best.cost {
            best.cost = self.cost;
            best.berths.clone_from(&self.berths);
        }
    }

    pub fn schedule(&self, snapshot: &Snapshot) -> Schedule {
        let mut lists = vec![Vec::new(); self.rooms.len()];
        for (patient, berth) in self.instance.patient_ids().zip(&snapshot.berths) {
            berth.place.iter().for_each(|&room| lists[room].push(patient));
        }
        let list = |(room, patients): (usize, Vec<PatientId>)| self.list(room, patients, &snapshot.berths);
        Schedule::numbered(self.instance, lists.into_iter().enumerate().map(list))
    }

    /// A room's list as it stands, with no number.
    pub fn list_of(&self, room: usize) -> RoomList {
        self.list(room, self.rooms[room].patients.clone(), &self.berths)
    }

    fn list(&self, room: usize, patients: Vec<PatientId>, berths: &[Berth]) -> RoomList {
        let of_shared = patients.iter().take_while(|_| self.rooms.shared(room).is_some());
        let surgeons: Vec<Option<SurgeonId>> = of_shared.map(|patient| berths[patient.0].surgeon).collect();
        RoomList::new(self.rooms[room].suite, 0, patients)
            .led_by(self.rooms[room].surgeon)
            .shared_among(surgeons)
    }

    pub fn is_allowed(&self) -> bool {
        self.forbidden == 0
    }

    pub fn is_crowded(&self) -> bool {
        self.rooms.iter().any(|room| room.patients.len() > CROWDED)
    }

    pub fn place(&self, patient: PatientId) -> Place {
        self.berths[patient.0].place
    }

    pub fn berth(&self, patient: PatientId) -> Berth {
        self.berths[patient.0]
    }

    pub fn random_patient(&self, rng: &mut Pcg64) -> PatientId {
        PatientId(rng.random_range(0..self.berths.len()))
    }

    /// A random patient's place.
    pub fn random_place(&self, rng: &mut Pcg64) -> Place {
        self.place(self.random_patient(rng))
    }

    /// In a plan with teams, where a random room would seldom do, one that admits the patient.
    pub fn suitable_room(&self, patient: PatientId, rng: &mut Pcg64) -> Option<usize> {
        let room = self.rooms.has_teams.then(|| self.rooms.suitable(self.instance, patient))?.choose(rng)?;
        Some(self.beside_their_surgeon(patient, *room))
    }

    /// Any room, open or not.
    pub fn random_room(&self, rng: &mut Pcg64) -> usize {
        rng.random_range(0..self.rooms.len())
    }

    pub fn rooms_of(&self, suite: SuiteId) -> Range<usize> {
        self.rooms.of_suite(suite)
    }

    pub fn allows(&self, patient: PatientId, place: Place) -> bool {
        let Some(room) = place else { return !self.instance[patient].mandatory };
        self.rooms.admits(self.instance, patient, room)
            && self.instance[patient].fixed_room().is_none_or(|fixed| self.rooms[room].number == Some(fixed))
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
    #[inline]
    pub fn shift(&mut self, patient: PatientId, to: Place) {
        self.put(patient, Berth { place: to, surgeon: to.and_then(|room| self.surgeon_for(patient, room)) });
    }

    /// The same with a given surgeon, as it takes to undo a move.
    pub fn put(&mut self, patient: PatientId, berth: Berth) {
        let from = std::mem::replace(&mut self.berths[patient.0], berth);
        self.cost += self.place_cost(patient, berth.place) - self.place_cost(patient, from.place);
        if let Some(room) = from.place {
            if self.rooms[room].patients.len() == 1 {
                self.cost -= self.opening_cost(room);
                self.open_rooms[self.rooms[room].suite.0] -= 1;
            }
            self.rooms[room].patients.retain(|&other| other != patient);
            self.count_towards_limits(patient, room, from.surgeon, -1);
        }
        if let Some(room) = berth.place {
            if self.rooms[room].patients.is_empty() {
                self.cost += self.opening_cost(room);
                self.open_rooms[self.rooms[room].suite.0] += 1;
            }
            self.count_towards_limits(patient, room, berth.surgeon, 1);
            self.rooms[room].patients.push(patient);
        }
    }

    /// Takes or gives back what a patient who is not on the room's list would add to it.
    #[inline]
    fn count_towards_limits(
        &mut self,
        patient: PatientId,
        room: usize,
        surgeon: Option<SurgeonId>,
        sign: isize,
    ) {
        if self.spare.is_empty() {
            return;
        }
        let mut spare = std::mem::take(&mut self.spare);
        let mut forbidden = self.forbidden;
        for Draw { limit, amount } in self.needs(patient, room, surgeon) {
            forbidden -= spare[limit].min(0).unsigned_abs();
            spare[limit] -= sign * amount as isize;
            forbidden += spare[limit].min(0).unsigned_abs();
        }
        self.spare = spare;
        self.forbidden = forbidden;
    }

    /// The patient's beds and their surgeon's minutes; the room and its leader, if it is empty; and the surgeon's seat,
    /// if they have no case there yet.
    #[inline]
    fn needs(
        &self,
        patient: PatientId,
        room: usize,
        surgeon: Option<SurgeonId>,
    ) -> impl Iterator<Item = Draw> {
        let of_room = match self.rooms.shared(room) {
            Some(pool) if !self.is_seated(surgeon, room) => pool.seat_limits(surgeon),
            None if self.rooms[room].patients.is_empty() => self.rooms.limits(room),
            _ => &[],
        };
        let own = self.rooms.sharing.draws(self.instance, patient, self.rooms[room].suite, surgeon);
        own.chain(of_room.iter().copied().map(Draw::one))
    }

    pub fn is_seated(&self, surgeon: Option<SurgeonId>, room: usize) -> bool {
        self.rooms[room].patients.iter().any(|other| self.berths[other.0].surgeon == surgeon)
    }

    /// The room's leader. In a shared session it is one who can take the case, if possible one who is there already.
    #[inline]
    pub fn surgeon_for(&self, patient: PatientId, room: usize) -> Option<SurgeonId> {
        let Some(pool) = self.rooms.shared(room) else { return self.rooms[room].surgeon };
        let mut possible = pool.surgeons_for(self.instance, patient).peekable();
        let first = possible.next()?;
        if possible.peek().is_none() {
            return first;
        }
        let drawback = |&surgeon: &Option<SurgeonId>| {
            (!self.has_enough(patient, room, surgeon), surgeon.is_some() && !self.is_seated(surgeon, room))
        };
        [first].into_iter().chain(possible).min_by_key(drawback).flatten()
    }

    /// Whether a room is open, or could be opened with no other closed.
    pub fn can_open(&self, room: usize) -> bool {
        !self.rooms[room].patients.is_empty()
            || self.rooms.limits(room).iter().all(|&limit| self.spare[limit] > 0)
    }

    /// Whether the patient could go there with nobody else moved, as far as rooms, surgeons and beds go.
    pub fn has_room_for(&self, patient: PatientId, place: Place) -> bool {
        let Some(room) = place.filter(|_| !self.spare.is_empty()) else { return true };
        self.has_enough(patient, room, self.surgeon_for(patient, room))
    }

    /// The patient's own beds and minutes count as free.
    fn has_enough(&self, patient: PatientId, room: usize, surgeon: Option<SurgeonId>) -> bool {
        let now = self.berth(patient);
        let has_it = |limit: usize| {
            let draws = |own: usize| {
                self.rooms.sharing.draws(self.instance, patient, self.rooms[own].suite, now.surgeon)
            };
            now.place.is_some_and(|own| draws(own).any(|draw| draw.limit == limit))
        };
        self.needs(patient, room, surgeon)
            .all(|draw| self.spare[draw.limit] >= draw.amount as isize || has_it(draw.limit))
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
