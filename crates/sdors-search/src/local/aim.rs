//! Where moves are aimed when surgeons share rooms or have quotas. A case can then go only where its surgeon already
//! is, and mostly in place of another of that surgeon's, so a move at random would almost never do.

use super::layout::{Layout, Place};
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};
use rand_pcg::Pcg64;
use sdors_model::sharing::Draw;
use sdors_model::{PatientId, RoomModel};
use std::ops::Range;

/// How often a partner in a shared session is looked for among the same surgeon's cases.
const SAME_SURGEON: f64 = 0.85;

impl<M: RoomModel> Layout<'_, M> {
    /// The room itself, unless it is shared and the patient's surgeon is in another at that time.
    pub fn beside_their_surgeon(&self, patient: PatientId, room: usize) -> usize {
        let Some(pool) = self.rooms.shared(room) else { return room };
        let surgeon = self.surgeon_for(patient, room);
        if pool.seat_limits(surgeon).iter().all(|&limit| self.spare[limit] > 0) {
            return room;
        }
        let hours = &self.instance[pool.suite];
        let is_there = |&other: &usize| {
            self.is_seated(surgeon, other) && self.instance[self.rooms[other].suite].overlaps(hours)
        };
        self.rooms_of_day(room).find(is_there).unwrap_or(room)
    }

    /// One of the room's patients, whose place this one might take.
    pub fn partner_in(&self, room: usize, patient: PatientId, rng: &mut Pcg64) -> Option<PatientId> {
        let patients = &self.rooms[room].patients;
        if self.rooms.shared(room).is_some() && rng.random_bool(SAME_SURGEON) {
            let surgeon = self.surgeon_for(patient, room);
            let own = patients.iter().copied().filter(|&other| self.berth(other).surgeon == surgeon);
            return own.choose(rng).or_else(|| patients.choose(rng).copied());
        }
        patients.choose(rng).copied()
    }

    /// The patient, and all others whom their surgeon has in that room.
    pub fn cases_with(&self, patient: PatientId) -> Vec<PatientId> {
        let berth = self.berth(patient);
        let patients = berth.place.iter().flat_map(|&room| &self.rooms[room].patients);
        patients.copied().filter(|&other| self.berth(other).surgeon == berth.surgeon).collect()
    }

    /// The rooms of the same hospital and day, and itself.
    pub fn rooms_of_day(&self, room: usize) -> Range<usize> {
        self.rooms.of_day(self.rooms[room].suite)
    }

    /// Whether a surgeon would pass their quota if `joining` took the place of `leaving`, who goes somewhere else.
    pub fn overdraws(&self, place: Place, joining: &[PatientId], leaving: &[PatientId]) -> bool {
        let Some(room) = place.filter(|_| self.rooms.counts_cases) else { return false };
        let sharing = &self.rooms.sharing;
        let day = |room: usize| self.instance[self.rooms[room].suite].day;
        let wanted = |&patient: &PatientId| {
            sharing.draw_on_quota(self.instance, patient, self.surgeon_for(patient, room), day(room))
        };
        let held = |&patient: &PatientId| {
            let berth = self.berth(patient);
            sharing.draw_on_quota(self.instance, patient, berth.surgeon, day(berth.place?))
        };
        let Some(Draw { limit, amount }) = joining.first().and_then(wanted) else { return false };
        let of_limit =
            |draw: Option<Draw>| draw.filter(|draw| draw.limit == limit).map_or(0, |draw| draw.amount);
        let taken = amount + joining[1..].iter().map(wanted).map(of_limit).sum::<usize>();
        let given_back: usize = joining.iter().chain(leaving).map(held).map(of_limit).sum();
        taken as isize > self.spare[limit] + given_back as isize
    }
}
