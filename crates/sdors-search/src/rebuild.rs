//! Moves that open and close rooms and suites. They change many lists, so they are made first and
//! undone if they cost too much.

use crate::layout::{Layout, Place};
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;
use sdors_model::{PatientId, SuiteId};

/// The most rooms or patients that one greedy choice looks at.
const SAMPLE: usize = 60;

struct Rebuild<'a, 'b> {
    layout: &'a mut Layout<'b>,
    rng: &'a mut Pcg64,
    /// Each patient moved, where from, and the risks of both places before.
    undo: Vec<(PatientId, Place, f64, f64)>,
}

impl Layout<'_> {
    /// Makes one random large move, and keeps it if it adds at most `allowance`.
    pub fn rebuild(&mut self, rng: &mut Pcg64, allowance: f64) {
        if self.is_crowded() {
            return;
        }
        let before = self.cost;
        let open = self.places[self.random_patient(rng).0];
        let any = rng.random_range(0..self.rooms.len());
        let (kind, suite) = (rng.random_range(0..12), self.rooms[any].suite);
        let mut rebuild = Rebuild { layout: self, rng, undo: Vec::new() };
        let feasible = match (kind, open) {
            (0..3, Some(room)) => rebuild.close(room..room + 1),
            (3..6, Some(room)) => rebuild.reinsert(room),
            (6, Some(room)) => rebuild.close(rebuild.layout.rooms_of(rebuild.layout.rooms[room].suite)),
            (7, Some(room)) => rebuild.move_suite(rebuild.layout.rooms[room].suite, suite),
            (8, _) => rebuild.open_suite(suite),
            _ => rebuild.open_room(suite),
        };
        if !feasible || rebuild.layout.cost > before + allowance {
            rebuild.revert();
        }
    }
}

impl Rebuild<'_, '_> {
    fn put(&mut self, patient: PatientId, to: Place) {
        let from = self.layout.places[patient.0];
        self.undo.push((patient, from, self.layout.risk(from), self.layout.risk(to)));
        self.layout.shift(patient, to);
        from.into_iter().chain(to).for_each(|room| self.layout.reprice(room));
    }

    fn revert(self) {
        for (patient, from, from_risk, to_risk) in self.undo.into_iter().rev() {
            self.layout.set_risk(self.layout.places[patient.0], to_risk);
            self.layout.shift(patient, from);
            self.layout.set_risk(from, from_risk);
        }
    }

    /// At most [`SAMPLE`] consecutive indices below `count`, wrapping around.
    fn window(&mut self, count: usize) -> impl Iterator<Item = usize> + use<> {
        let start = self.rng.random_range(0..count);
        (0..count.min(SAMPLE)).map(move |step| (start + step) % count)
    }

    fn empty_room(&self, suite: SuiteId) -> Option<usize> {
        self.layout.rooms_of(suite).find(|&room| self.layout.rooms[room].patients.is_empty())
    }

    /// Empties rooms into the other open ones.
    fn close(&mut self, rooms: std::ops::Range<usize>) -> bool {
        let patients = rooms.flat_map(|room| self.layout.rooms[room].patients.clone()).collect();
        self.book_greedily(patients)
    }

    /// Takes all but one patient from a room, and some from elsewhere, and books them again.
    fn reinsert(&mut self, room: usize) -> bool {
        let mut patients = self.layout.rooms[room].patients[1..].to_vec();
        patients.extend((0..3).map(|_| self.layout.random_patient(self.rng)));
        patients.sort_unstable();
        patients.dedup();
        self.book_greedily(patients)
    }

    /// Takes the patients out, then gives each the cheapest place among the open rooms or postponement.
    fn book_greedily(&mut self, mut patients: Vec<PatientId>) -> bool {
        patients.iter().for_each(|&patient| self.put(patient, None));
        patients.shuffle(self.rng);
        let rooms = self.layout.rooms.len();
        let start = self.rng.random_range(0..rooms);
        let open = (0..rooms)
            .map(|step| (start + step) % rooms)
            .filter(|&r| !self.layout.rooms[r].patients.is_empty());
        let mut places: Vec<Place> = open.take(SAMPLE).map(Some).collect();
        places.extend(
            self.undo
                .iter()
                .map(|step| step.1)
                .filter(|&place| place.is_some_and(|r| !self.layout.rooms[r].patients.is_empty())),
        );
        places.push(None);
        patients.into_iter().all(|patient| {
            let mut best = (f64::INFINITY, None);
            for &place in &places {
                if self.layout.allows(patient, place) {
                    let added = self.layout.risk_after(place, &[], &[patient]) - self.layout.risk(place);
                    let cost = self.layout.place_cost(patient, place) + added;
                    best = if cost < best.0 { (cost, Some(place)) } else { best };
                }
            }
            best.1.map(|place| self.put(patient, place)).is_some()
        })
    }

    /// Opens a room, and draws in the patients who gain most by moving there.
    fn open_room(&mut self, suite: SuiteId) -> bool {
        let Some(room) = self.empty_room(suite) else { return false };
        let to = Some(room);
        loop {
            let mut best = (0.0, None);
            for patient in self.window(self.layout.places.len()).map(PatientId) {
                let (layout, from) = (&mut *self.layout, self.undo.iter().all(|step| step.0 != patient));
                if from && layout.allows(patient, to) {
                    let from = layout.places[patient.0];
                    let change = layout.place_cost(patient, to) - layout.place_cost(patient, from)
                        + (layout.risk_after(from, &[patient], &[]) - layout.risk(from))
                        + (layout.risk_after(to, &[], &[patient]) - layout.risk(to));
                    best = if change < best.0 { (change, Some(patient)) } else { best };
                }
            }
            match best.1 {
                Some(patient) => self.put(patient, to),
                None => return true,
            }
        }
    }

    /// Moves the lists of several other rooms into a suite, so that they share its opening cost.
    fn open_suite(&mut self, suite: SuiteId) -> bool {
        (0..self.rng.random_range(2..=5)).all(|_| {
            let from = self.layout.places[self.layout.random_patient(self.rng).0];
            from.is_none_or(|room| self.move_list(room, suite))
        })
    }

    /// Closes a suite by moving its lists to another.
    fn move_suite(&mut self, from: SuiteId, to: SuiteId) -> bool {
        from != to && self.layout.rooms_of(from).all(|room| self.move_list(room, to))
    }

    /// Moves a list to an empty room of the suite, or failing that of some other suite.
    fn move_list(&mut self, room: usize, suite: SuiteId) -> bool {
        let from = self.layout.rooms[room].suite;
        let elsewhere =
            self.layout.places[self.layout.random_patient(self.rng).0].map(|r| self.layout.rooms[r].suite);
        let to =
            self.empty_room(suite).or_else(|| self.empty_room(elsewhere.filter(|&other| other != from)?));
        self.layout.rooms[room].patients.clone().into_iter().all(|patient| {
            let allowed = to.is_some() && self.layout.allows(patient, to);
            allowed.then(|| self.put(patient, to)).is_some()
        })
    }
}
