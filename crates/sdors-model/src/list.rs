use crate::{PatientId, SuiteId, SurgeonId};
use std::collections::BTreeMap;

/// The patients of one open room, in running order.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct RoomList {
    /// The hospital and day.
    pub suite: SuiteId,
    /// The [number](crate::Suite::room_numbers) of the room or session, from 0.
    pub room: usize,
    /// Who is booked there.
    pub patients: Vec<PatientId>,
    /// Who leads the list, in a plan with surgeons. A shared session's list has no leader.
    pub surgeon: Option<SurgeonId>,
    /// In a shared session, the surgeon of each case that has one.
    pub case_surgeons: BTreeMap<PatientId, SurgeonId>,
}

impl RoomList {
    /// A list with no surgeon.
    pub fn new(suite: SuiteId, room: usize, patients: Vec<PatientId>) -> Self {
        Self { suite, room, patients, surgeon: None, case_surgeons: BTreeMap::new() }
    }

    /// The same list with this surgeon.
    pub fn led_by(self, surgeon: Option<SurgeonId>) -> Self {
        Self { surgeon, ..self }
    }

    /// The same list in a shared session, with a surgeon or none for each of its patients in turn.
    pub fn shared_among(self, surgeons: impl IntoIterator<Item = Option<SurgeonId>>) -> Self {
        let each =
            self.patients.iter().zip(surgeons).filter_map(|(&patient, surgeon)| Some((patient, surgeon?)));
        Self { case_surgeons: each.collect(), ..self }
    }

    /// Who operates on one of its patients.
    pub fn surgeon_of(&self, patient: PatientId) -> Option<SurgeonId> {
        self.case_surgeons.get(&patient).copied().or(self.surgeon)
    }

    /// Everyone who operates on it, by their first case.
    pub fn surgeons(&self) -> Vec<SurgeonId> {
        let mut surgeons = Vec::from_iter(self.surgeon);
        for surgeon in self.patients.iter().filter_map(|&patient| self.surgeon_of(patient)) {
            if !surgeons.contains(&surgeon) {
                surgeons.push(surgeon);
            }
        }
        surgeons
    }

    /// The same list with other numbers for its suite and patients.
    pub(crate) fn renumbered(&self, suite: SuiteId, number: impl Fn(PatientId) -> PatientId) -> Self {
        let list = Self::new(suite, self.room, self.patients.iter().copied().map(number).collect());
        list.led_by(self.surgeon)
            .shared_among(self.patients.iter().map(|patient| self.case_surgeons.get(patient).copied()))
    }
}
