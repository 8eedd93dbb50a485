use super::index::PatientIndex;
use crate::{Instance, Patient, PatientId, SuiteId, SurgeonId};

/// Lists that are interchangeable: those of one surgeon, or of none, either in one room that patients are fixed
/// to or in all other rooms of a suite. A shared session is one pool.
#[derive(Debug, Clone)]
pub struct Pool {
    /// The suite.
    pub suite: SuiteId,
    /// Its day.
    pub day: usize,
    /// Who leads the lists.
    pub surgeon: Option<SurgeonId>,
    /// The most lists.
    pub rooms: usize,
    /// The patients fixed to the room, who are in each of its lists.
    pub pinned: Vec<PatientId>,
    /// The limits that each of its lists counts towards.
    pub limits: Vec<usize>,
    /// In a shared session, one for each who can take a case there. Any other pool has none.
    pub seats: Vec<Seat>,
}

/// A surgeon's presence in a shared session.
#[derive(Debug, Clone)]
pub struct Seat {
    /// Nothing for the cases that need none.
    pub surgeon: Option<SurgeonId>,
    /// The limits that it counts towards, once, if the surgeon has any case there.
    pub limits: Vec<usize>,
}

impl Pool {
    /// Whether each case has a surgeon of its own.
    #[inline]
    pub fn is_shared(&self) -> bool {
        !self.seats.is_empty()
    }

    /// Who may operate there.
    pub fn surgeons(&self) -> impl Iterator<Item = Option<SurgeonId>> + Clone {
        self.seats.iter().map(|seat| seat.surgeon).chain((!self.is_shared()).then_some(self.surgeon))
    }

    /// Those of them whom the patient names, if any. One who needs no surgeon gets none where that is allowed.
    pub fn likely_surgeons<'a>(
        &'a self,
        patient: &'a Patient,
    ) -> impl Iterator<Item = Option<SurgeonId>> + 'a {
        let named = patient.surgeons.iter().flatten().map(|&surgeon| Some(surgeon));
        let is_here = |&surgeon: &Option<SurgeonId>| surgeon == self.surgeon || self.seat(surgeon).is_some();
        let others = match (&patient.surgeons, self.seat(None)) {
            (Some(_), _) => 0,
            (None, Some(_)) => 1,
            (None, None) => usize::MAX,
        };
        named.filter(is_here).chain(self.surgeons().take(others))
    }

    /// Those of them who may take this patient.
    pub fn surgeons_for<'a>(
        &'a self,
        instance: &'a Instance,
        patient: PatientId,
    ) -> impl Iterator<Item = Option<SurgeonId>> + 'a {
        self.likely_surgeons(&instance[patient])
            .filter(move |&surgeon| instance.admits(patient, self.suite, surgeon))
    }

    /// Whether any may.
    pub fn admits(&self, instance: &Instance, patient: PatientId) -> bool {
        self.surgeons_for(instance, patient).next().is_some()
    }

    /// The patients whom it admits, some perhaps several times.
    pub(super) fn candidates(
        &self,
        instance: &Instance,
        index: &PatientIndex,
    ) -> impl Iterator<Item = PatientId> {
        let own = (!self.is_shared())
            .then(|| index.likely(self.surgeon, instance.specialty(self.suite, self.surgeon)));
        let own =
            own.into_iter().flatten().filter(|&patient| instance.admits(patient, self.suite, self.surgeon));
        let anyone = self.is_shared().then(|| index.all()).into_iter().flatten();
        own.chain(anyone.filter(|&patient| self.admits(instance, patient)))
    }

    fn seat(&self, surgeon: Option<SurgeonId>) -> Option<&Seat> {
        self.seats.binary_search_by_key(&surgeon, |seat| seat.surgeon).ok().map(|at| &self.seats[at])
    }

    /// The limits of a surgeon's seat, if they have one here.
    pub fn seat_limits(&self, surgeon: Option<SurgeonId>) -> &[usize] {
        self.seat(surgeon).map_or(&[], |seat| &seat.limits)
    }
}
