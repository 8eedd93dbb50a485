//! The daily mishaps: a patient drops out, or a session is lost.

use crate::draft::Draft;
use crate::moves::Refusal;
use crate::plan::RoomId;
use sdors_model::PatientId;

impl Draft {
    /// The draft after a patient has dropped out, with their place left free.
    pub fn withdrawing(&self, patient: PatientId) -> Result<Self, Refusal> {
        self.check_not_fixed(patient)?;
        let mut draft = self.without(patient);
        draft.marks_mut().pinned_patients.remove(&patient);
        draft.marks_mut().withdrawn.insert(patient);
        Ok(draft)
    }

    /// The draft with such a patient back on the waiting list.
    pub fn reinstating(&self, patient: PatientId) -> Self {
        let mut draft = self.clone();
        draft.marks_mut().withdrawn.remove(&patient);
        draft
    }

    /// The draft after a room is lost. Its patients are on the waiting list, or in another room if their day is fixed.
    pub fn losing(&self, room: RoomId) -> Result<Self, Refusal> {
        let mut draft = self.clone();
        let patients = &self.list(room).booked.patients;
        for &patient in patients {
            draft = draft.without(patient);
            draft.marks_mut().pinned_patients.remove(&patient);
        }
        draft.marks_mut().pinned_lists.remove(&room);
        draft.marks_mut().lost_rooms.insert(room);
        let instance = &self.plan().instance;
        let fixed: Vec<PatientId> =
            patients.iter().copied().filter(|&id| instance[id].fixed.is_some()).collect();
        draft.with_fixed(&fixed).ok_or_else(|| Refusal::Fixed(instance[fixed[0]].id.clone()))
    }

    /// The draft with such a room open again.
    pub fn regaining(&self, room: RoomId) -> Self {
        let mut draft = self.clone();
        draft.marks_mut().lost_rooms.remove(&room);
        draft
    }

    /// Fills a list from the waiting list while that pays. Nobody who is booked moves.
    pub fn refilled(&self, room: RoomId) -> Self {
        let mut draft = self.clone();
        while let Some(best) = draft.fillers(room).into_iter().next() {
            if best.saving <= 0.0 && !self.plan().instance[best.patient].mandatory {
                break;
            }
            draft = best.draft;
        }
        draft
    }

    /// Books patients who have lost their place, the mandatory and the dearest to cancel first. Each takes a free place
    /// if there is one. Only for a mandatory patient who finds none do others move, and then the fewest that are found.
    pub fn rebooking(&self, patients: &[PatientId]) -> Self {
        let instance = &self.plan().instance;
        let mut patients = patients.to_vec();
        patients.retain(|&patient| self.room_of(patient).is_none());
        patients.sort_by(|&a, &b| {
            let (a, b) = (&instance[a], &instance[b]);
            b.mandatory.cmp(&a.mandatory).then(b.cancel_cost.total_cmp(&a.cancel_cost))
        });
        let mut draft = self.clone();
        for patient in patients {
            let by_moving_others = || draft.places(patient).ok()?.into_iter().next();
            let place = match draft.best_free_place(patient) {
                None if instance[patient].mandatory => by_moving_others(),
                free => free,
            };
            draft = place.map_or(draft, |place| place.draft);
        }
        draft
    }
}
