//! Moves between two places, priced before they are made. Each is made if it adds at most `allowance`.

use super::choice::weighted;
use super::layout::{Berth, Layout, Place};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
use sdors_model::{PatientId, RoomModel};

#[derive(Clone, Copy)]
enum Destination {
    Postponed,
    AnyRoom,
    BesideAnother,
}

/// Where a relocated patient goes, in ten. Most rooms can be closed, and opening one for one case seldom pays.
const DESTINATION_SHARES: [(Destination, i32); 3] =
    [(Destination::Postponed, 1), (Destination::AnyRoom, 1), (Destination::BesideAnother, 8)];

/// How often a move of a shared session's list takes only one surgeon's cases.
const ONE_SURGEONS_CASES: f64 = 0.9;

/// One side of an exchange.
#[derive(Clone, Copy)]
struct Side<'a> {
    place: Place,
    leaving: &'a [PatientId],
}

impl<M: RoomModel> Layout<'_, M> {
    /// Moves one patient to another's place, to any room, or off the schedule.
    pub fn relocate(&mut self, rng: &mut Pcg64, allowance: f64) {
        let patient = self.random_patient(rng);
        let to = match weighted(&DESTINATION_SHARES, rng) {
            Destination::Postponed => None,
            Destination::AnyRoom => Some(self.room_for(patient, rng)),
            Destination::BesideAnother => self.suitable_room(patient, rng).or_else(|| self.random_place(rng)),
        };
        let ours = Side { place: self.place(patient), leaving: &[patient] };
        self.exchange(ours, Side { place: to, leaving: &[] }, allowance);
    }

    fn room_for(&self, patient: PatientId, rng: &mut Pcg64) -> usize {
        self.suitable_room(patient, rng).unwrap_or_else(|| self.random_room(rng))
    }

    /// Someone whose place the patient might take.
    fn partner_for(&self, patient: PatientId, rng: &mut Pcg64) -> PatientId {
        let on_a_suitable_list =
            self.suitable_room(patient, rng).and_then(|room| self.partner_in(room, patient, rng));
        on_a_suitable_list.unwrap_or_else(|| self.random_patient(rng))
    }

    /// Swaps two patients.
    pub fn swap(&mut self, rng: &mut Pcg64, allowance: f64) {
        let patient = self.random_patient(rng);
        let other = self.partner_for(patient, rng);
        self.swap_for(&[patient], other, allowance);
    }

    /// Swaps a patient and a room-mate for another patient.
    pub fn swap_two_for_one(&mut self, rng: &mut Pcg64, allowance: f64) {
        let patient = self.random_patient(rng);
        let other = self.partner_for(patient, rng);
        let mate = self.place(patient).and_then(|room| self.partner_in(room, patient, rng));
        match mate.filter(|&mate| mate != patient) {
            Some(mate) => self.swap_for(&[patient, mate], other, allowance),
            None => self.swap_for(&[patient], other, allowance),
        }
    }

    fn swap_for(&mut self, leaving: &[PatientId], other: PatientId, allowance: f64) {
        let ours = Side { place: self.place(leaving[0]), leaving };
        let theirs = Side { place: self.place(other), leaving: &[other] };
        self.exchange(ours, theirs, allowance);
    }

    /// Swaps an open room's whole list with that of any room, which may close one and open the other.
    pub fn swap_lists(&mut self, rng: &mut Pcg64, allowance: f64) {
        let patient = self.random_patient(rng);
        let Some(room) = self.place(patient) else { return };
        if self.rooms.shared(room).is_some() && rng.random_bool(ONE_SURGEONS_CASES) {
            return self.swap_seats(patient, room, rng, allowance);
        }
        let other = self.room_for(patient, rng);
        let kind = |room: usize| (self.rooms[room].suite, self.rooms[room].surgeon);
        if kind(room) != kind(other) {
            let ours = Side { place: Some(room), leaving: &self.rooms[room].patients.clone() };
            let theirs = Side { place: Some(other), leaving: &self.rooms[other].patients.clone() };
            self.exchange(ours, theirs, allowance);
        }
    }

    /// Moves a surgeon's cases in a shared session to another room of that day, where another's may make way.
    fn swap_seats(&mut self, patient: PatientId, room: usize, rng: &mut Pcg64, allowance: f64) {
        let other = rng.random_range(self.rooms_of_day(room));
        let making_way = self.rooms[other].patients.choose(rng).filter(|_| rng.random());
        let ours = Side { place: Some(room), leaving: &self.cases_with(patient) };
        let theirs = Side {
            place: Some(other),
            leaving: &making_way.map_or(Vec::new(), |&first| self.cases_with(first)),
        };
        self.exchange(ours, theirs, allowance);
    }

    fn exchange(&mut self, a: Side<'_>, b: Side<'_>, allowance: f64) {
        let may_go = |side: Side<'_>, to: Place| side.leaving.iter().all(|&patient| self.allows(patient, to));
        if a.place == b.place || !may_go(a, b.place) || !may_go(b, a.place) {
            return;
        }
        let closes_a_room = a.place.is_some_and(|room| self.rooms[room].patients.len() == a.leaving.len());
        if !closes_a_room && b.place.is_some_and(|room| !self.can_open(room)) {
            return;
        }
        let moving = |side: Side<'_>, to: Place| -> f64 {
            side.leaving.iter().map(|&p| self.place_cost(p, to) - self.place_cost(p, side.place)).sum()
        };
        let mut change = moving(a, b.place) + moving(b, a.place) - self.risk(a.place) - self.risk(b.place);
        if b.leaving.is_empty() {
            change += self.opening_change(a, b.place);
        }
        // Risks are never negative, so most moves fail before both are computed.
        if change > allowance
            || self.overdraws(b.place, a.leaving, b.leaving)
            || self.overdraws(a.place, b.leaving, a.leaving)
        {
            return;
        }
        let risk_b = self.risk_after(b.place, b.leaving, a.leaving);
        if change + risk_b > allowance {
            return;
        }
        let risk_a = self.risk_after(a.place, a.leaving, b.leaving);
        if change + risk_a + risk_b <= allowance {
            self.carry_out(a, b, [risk_a, risk_b]);
        }
    }

    /// Makes the exchange, and takes it back if that passes a limit on rooms, surgeons or beds.
    fn carry_out(&mut self, a: Side<'_>, b: Side<'_>, [risk_a, risk_b]: [f64; 2]) {
        let forbidden_before = self.forbidden;
        let before: Vec<Berth> =
            a.leaving.iter().chain(b.leaving).map(|&patient| self.berth(patient)).collect();
        a.leaving.iter().for_each(|&patient| self.shift(patient, b.place));
        b.leaving.iter().for_each(|&patient| self.shift(patient, a.place));
        if self.forbidden > forbidden_before {
            a.leaving
                .iter()
                .chain(b.leaving)
                .zip(before)
                .for_each(|(&patient, berth)| self.put(patient, berth));
        } else {
            self.set_risk(a.place, risk_a);
            self.set_risk(b.place, risk_b);
        }
    }

    /// The change in opening costs when patients go one way only.
    fn opening_change(&self, from: Side<'_>, to: Place) -> f64 {
        let closing = from.place.filter(|&room| self.rooms[room].patients.len() == from.leaving.len());
        let opening = to.filter(|&room| self.rooms[room].patients.is_empty());
        if closing.zip(opening).is_some_and(|(a, b)| self.rooms[a].suite == self.rooms[b].suite) {
            return 0.0;
        }
        opening.map_or(0.0, |room| self.opening_cost(room))
            - closing.map_or(0.0, |room| self.opening_cost(room))
    }
}
