//! Moves between two places, priced before they are made. Each is made if it adds at most `allowance`.

use crate::layout::{Layout, Place};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
use sdors_model::PatientId;

impl Layout<'_> {
    pub fn random_patient(&self, rng: &mut Pcg64) -> PatientId {
        PatientId(rng.random_range(0..self.places.len()))
    }

    /// Moves one patient to another's place, to any room, or off the schedule.
    pub fn relocate(&mut self, rng: &mut Pcg64, allowance: f64) {
        let patient = self.random_patient(rng);
        let to = match rng.random_range(0..10) {
            0 => None,
            1 => Some(rng.random_range(0..self.rooms.len())),
            _ => self.places[self.random_patient(rng).0],
        };
        self.exchange((self.places[patient.0], &[patient]), (to, &[]), allowance);
    }

    /// Swaps one patient, or with `pair` one and a room-mate, for another patient.
    pub fn swap(&mut self, rng: &mut Pcg64, allowance: f64, pair: bool) {
        let (patient, other) = (self.random_patient(rng), self.random_patient(rng));
        let from = self.places[patient.0];
        let mate = from.filter(|_| pair).and_then(|room| self.rooms[room].patients.choose(rng).copied());
        let both = [patient, mate.unwrap_or(patient)];
        let leaving = if both[0] == both[1] { &both[..1] } else { &both };
        self.exchange((from, leaving), (self.places[other.0], &[other]), allowance);
    }

    /// Swaps an open room's whole list with that of any room, which may close one and open the other.
    pub fn swap_lists(&mut self, rng: &mut Pcg64, allowance: f64) {
        let Some(room) = self.places[self.random_patient(rng).0] else { return };
        let other = rng.random_range(0..self.rooms.len());
        if self.rooms[room].suite != self.rooms[other].suite {
            let (ours, theirs) = (self.rooms[room].patients.clone(), self.rooms[other].patients.clone());
            self.exchange((Some(room), &ours), (Some(other), &theirs), allowance);
        }
    }

    fn exchange(
        &mut self,
        (a, from_a): (Place, &[PatientId]),
        (b, from_b): (Place, &[PatientId]),
        allowance: f64,
    ) {
        if a == b || !from_a.iter().all(|&p| self.allows(p, b)) || !from_b.iter().all(|&p| self.allows(p, a))
        {
            return;
        }
        let moving = |patients: &[PatientId], from: Place, to: Place| -> f64 {
            patients.iter().map(|&p| self.place_cost(p, to) - self.place_cost(p, from)).sum()
        };
        let mut change = moving(from_a, a, b) + moving(from_b, b, a) - self.risk(a) - self.risk(b);
        if from_b.is_empty() {
            change += self.opening_change(a, from_a.len(), b);
        }
        // Risks are never negative, so most moves fail before both are computed.
        if change > allowance {
            return;
        }
        let risk_b = self.risk_after(b, from_b, from_a);
        if change + risk_b > allowance {
            return;
        }
        let risk_a = self.risk_after(a, from_a, from_b);
        if change + risk_a + risk_b <= allowance {
            from_a.iter().for_each(|&patient| self.shift(patient, b));
            from_b.iter().for_each(|&patient| self.shift(patient, a));
            self.set_risk(a, risk_a);
            self.set_risk(b, risk_b);
        }
    }

    /// The change in opening costs when `count` patients go one way.
    fn opening_change(&self, from: Place, count: usize, to: Place) -> f64 {
        let closing = from.filter(|&room| self.rooms[room].patients.len() == count);
        let opening = to.filter(|&room| self.rooms[room].patients.is_empty());
        if closing.zip(opening).is_some_and(|(a, b)| self.rooms[a].suite == self.rooms[b].suite) {
            return 0.0;
        }
        opening.map_or(0.0, |room| self.opening_cost(room))
            - closing.map_or(0.0, |room| self.opening_cost(room))
    }
}
