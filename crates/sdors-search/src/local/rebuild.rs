//! Moves that open and close rooms and suites. They change many lists, so they are made first and
//! undone if they cost too much.

use super::choice::weighted;
use super::layout::{Berth, Layout, Place};
use rand::RngExt;
use rand::seq::{IteratorRandom, SliceRandom};
use rand_pcg::Pcg64;
use sdors_model::{PatientId, RoomModel, SuiteId};
use std::ops::{Range, RangeInclusive};

/// The most rooms or patients that one greedy choice looks at.
const SAMPLE: usize = 60;
/// The patients from elsewhere who are booked again along with a room's own.
const STRANGERS: usize = 3;
/// How many lists move into a suite that is opened.
const LISTS_FOR_A_SUITE: RangeInclusive<i32> = 2..=5;

#[derive(Clone, Copy)]
enum Kind {
    CloseRoom,
    Reinsert,
    CloseSuite,
    MoveSuite,
    OpenSuite,
    OpenRoom,
}

/// How often each kind is tried, in twelve. A kind that needs an open room and has none opens one.
const KIND_SHARES: [(Kind, i32); 6] = [
    (Kind::CloseRoom, 3),
    (Kind::Reinsert, 3),
    (Kind::CloseSuite, 1),
    (Kind::MoveSuite, 1),
    (Kind::OpenSuite, 1),
    (Kind::OpenRoom, 3),
];

/// One patient's move, with what it takes to undo it.
struct Step {
    patient: PatientId,
    from: Berth,
    from_risk: f64,
    to_risk: f64,
}

struct Rebuild<'a, 'b, M> {
    layout: &'a mut Layout<'b, M>,
    rng: &'a mut Pcg64,
    steps: Vec<Step>,
}

impl<M: RoomModel> Layout<'_, M> {
    /// Makes one random large move, and keeps it if it adds at most `allowance`.
    pub fn rebuild(&mut self, rng: &mut Pcg64, allowance: f64) {
        if self.is_crowded() {
            return;
        }
        let before = self.cost;
        let open_room = self.random_place(rng);
        let any_suite = self.rooms[self.random_room(rng)].suite;
        let kind = weighted(&KIND_SHARES, rng);
        let mut rebuild = Rebuild { layout: self, rng, steps: Vec::new() };
        let feasible = match (kind, open_room) {
            (Kind::CloseRoom, Some(room)) => rebuild.close(room..room + 1),
            (Kind::Reinsert, Some(room)) => rebuild.reinsert(room),
            (Kind::CloseSuite, Some(room)) => rebuild.close(rebuild.layout.rooms_of(rebuild.suite_of(room))),
            (Kind::MoveSuite, Some(room)) => rebuild.move_suite(rebuild.suite_of(room), any_suite),
            (Kind::OpenSuite, _) => rebuild.open_suite(any_suite),
            _ => rebuild.open_room(any_suite),
        };
        if !feasible || !rebuild.layout.is_allowed() || rebuild.layout.cost > before + allowance {
            rebuild.revert();
        }
    }
}

impl<M: RoomModel> Rebuild<'_, '_, M> {
    fn suite_of(&self, room: usize) -> SuiteId {
        self.layout.rooms[room].suite
    }

    fn is_open(&self, room: usize) -> bool {
        !self.layout.rooms[room].patients.is_empty()
    }

    /// A closed room of the suite that can be opened for these patients. Where the rooms are surgeons', any of them.
    fn empty_room(&mut self, suite: SuiteId, patients: &[PatientId]) -> Option<usize> {
        let layout = &*self.layout;
        let is_usable = |&room: &usize| layout.rooms[room].patients.is_empty() && layout.can_open(room);
        let mut usable = layout.rooms_of(suite).filter(is_usable).peekable();
        if layout.rooms[*usable.peek()?].surgeon.is_none() {
            return usable.next();
        }
        usable
            .filter(|&room| patients.iter().all(|&patient| layout.allows(patient, Some(room))))
            .choose(self.rng)
    }

    fn put(&mut self, patient: PatientId, to: Place) {
        let from = self.layout.place(patient);
        self.steps.push(Step {
            patient,
            from: self.layout.berth(patient),
            from_risk: self.layout.risk(from),
            to_risk: self.layout.risk(to),
        });
        self.layout.shift(patient, to);
        from.into_iter().chain(to).for_each(|room| self.layout.reprice(room));
    }

    fn revert(self) {
        for step in self.steps.into_iter().rev() {
            self.layout.set_risk(self.layout.place(step.patient), step.to_risk);
            self.layout.put(step.patient, step.from);
            self.layout.set_risk(step.from.place, step.from_risk);
        }
    }

    /// Every index below `count`, from a random one on and wrapping around.
    fn rotation(&mut self, count: usize) -> impl Iterator<Item = usize> + use<M> {
        let start = self.rng.random_range(0..count);
        (0..count).map(move |step| (start + step) % count)
    }

    /// Empties rooms into the other open ones.
    fn close(&mut self, rooms: Range<usize>) -> bool {
        let patients = rooms.flat_map(|room| self.layout.rooms[room].patients.clone()).collect();
        self.book_greedily(patients)
    }

    /// Takes all but one patient from a room, and some from elsewhere, and books them again.
    fn reinsert(&mut self, room: usize) -> bool {
        let mut patients = self.layout.rooms[room].patients[1..].to_vec();
        patients.extend((0..STRANGERS).map(|_| self.layout.random_patient(self.rng)));
        patients.sort_unstable();
        patients.dedup();
        self.book_greedily(patients)
    }

    /// Takes the patients out, then gives each the cheapest place among the open rooms or postponement.
    fn book_greedily(&mut self, mut patients: Vec<PatientId>) -> bool {
        patients.iter().for_each(|&patient| self.put(patient, None));
        patients.shuffle(self.rng);
        // With teams, most rooms admit none of the patients, and would waste the sample.
        let has_teams = self.layout.rooms.has_teams;
        let rotation = self.rotation(self.layout.rooms.len());
        let is_of_use = |&room: &usize| {
            !has_teams || patients.iter().any(|&patient| self.layout.allows(patient, Some(room)))
        };
        let sampled = rotation.filter(|&room| self.is_open(room)).filter(is_of_use).take(SAMPLE);
        let left_behind =
            self.steps.iter().filter_map(|step| step.from.place).filter(|&room| self.is_open(room));
        let places: Vec<Place> = sampled.chain(left_behind).map(Some).chain([None]).collect();
        for patient in patients {
            let Some(place) = self.cheapest_place(patient, &places) else { return false };
            self.put(patient, place);
        }
        true
    }

    fn cheapest_place(&mut self, patient: PatientId, places: &[Place]) -> Option<Place> {
        let mut lowest_cost = f64::INFINITY;
        let mut cheapest = None;
        for &place in places {
            if !self.layout.allows(patient, place) || !self.layout.has_room_for(patient, place) {
                continue;
            }
            let added_risk = self.layout.risk_after(place, &[], &[patient]) - self.layout.risk(place);
            let cost = self.layout.place_cost(patient, place) + added_risk;
            if cost < lowest_cost {
                lowest_cost = cost;
                cheapest = Some(place);
            }
        }
        cheapest
    }

    /// Opens a room, and draws in the patients who gain most by moving there.
    fn open_room(&mut self, suite: SuiteId) -> bool {
        let Some(room) = self.empty_room(suite, &[]) else { return false };
        while let Some(patient) = self.keenest_newcomer(Some(room)) {
            self.put(patient, Some(room));
        }
        true
    }

    /// Of a sample of the patients who have not moved yet, the one whose move there saves most, if any does.
    fn keenest_newcomer(&mut self, to: Place) -> Option<PatientId> {
        let mut lowest_change = 0.0;
        let mut keenest = None;
        for patient in self.rotation(self.layout.instance.patients().len()).take(SAMPLE).map(PatientId) {
            let has_moved = self.steps.iter().any(|step| step.patient == patient);
            let layout = &mut *self.layout;
            if has_moved || !layout.allows(patient, to) || !layout.has_room_for(patient, to) {
                continue;
            }
            let from = layout.place(patient);
            let change = layout.place_cost(patient, to) - layout.place_cost(patient, from)
                + (layout.risk_after(from, &[patient], &[]) - layout.risk(from))
                + (layout.risk_after(to, &[], &[patient]) - layout.risk(to));
            if change < lowest_change {
                lowest_change = change;
                keenest = Some(patient);
            }
        }
        keenest
    }

    /// Moves the lists of several other rooms into a suite, so that they share its opening cost.
    fn open_suite(&mut self, suite: SuiteId) -> bool {
        for _ in 0..self.rng.random_range(LISTS_FOR_A_SUITE) {
            if let Some(room) = self.layout.random_place(self.rng)
                && !self.move_list(room, suite)
            {
                return false;
            }
        }
        true
    }

    /// Closes a suite by moving its lists to another.
    fn move_suite(&mut self, from: SuiteId, to: SuiteId) -> bool {
        from != to && self.layout.rooms_of(from).all(|room| self.move_list(room, to))
    }

    /// Moves a list to an empty room of the suite, or failing that of some other suite.
    fn move_list(&mut self, room: usize, suite: SuiteId) -> bool {
        let elsewhere = self.layout.random_place(self.rng).map(|other| self.suite_of(other));
        let elsewhere = elsewhere.filter(|&other| other != self.suite_of(room));
        let patients = self.layout.rooms[room].patients.clone();
        let to = self.empty_room(suite, &patients).or_else(|| self.empty_room(elsewhere?, &patients));
        for patient in patients {
            if to.is_none() || !self.layout.allows(patient, to) {
                return false;
            }
            self.put(patient, to);
        }
        true
    }
}
