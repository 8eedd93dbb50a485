use crate::{Instance, PatientId, SpecialtyId, SurgeonId};
use std::collections::BTreeMap;

/// The patients who are not fixed to a room, filed so that a list need not ask all of them.
pub(super) struct PatientIndex {
    by_surgeon: Vec<Vec<PatientId>>,
    /// Those who name no surgeon.
    by_specialty: BTreeMap<Option<SpecialtyId>, Vec<PatientId>>,
}

impl PatientIndex {
    pub fn new(instance: &Instance) -> Self {
        let mut index = Self {
            by_surgeon: vec![Vec::new(); instance.teams().surgeons.len()],
            by_specialty: BTreeMap::new(),
        };
        for id in instance.patient_ids().filter(|&id| instance[id].fixed_room().is_none()) {
            match &instance[id].surgeons {
                Some(surgeons) => surgeons.iter().for_each(|surgeon| index.by_surgeon[surgeon.0].push(id)),
                None => index.by_specialty.entry(instance[id].specialty).or_default().push(id),
            }
        }
        index
    }

    /// Some perhaps several times.
    pub fn all(&self) -> impl Iterator<Item = PatientId> {
        self.by_specialty.values().chain(&self.by_surgeon).flatten().copied()
    }

    /// Everyone whom a list of this surgeon and specialty admits, and perhaps others.
    pub fn likely(
        &self,
        surgeon: Option<SurgeonId>,
        specialty: Option<SpecialtyId>,
    ) -> impl Iterator<Item = PatientId> {
        let suits =
            move |own: Option<SpecialtyId>| own.zip(specialty).is_none_or(|(own, of_list)| own == of_list);
        let unnamed =
            self.by_specialty.iter().filter(move |(own, _)| suits(**own)).map(|(_, patients)| patients);
        unnamed.chain(surgeon.map(|surgeon| &self.by_surgeon[surgeon.0])).flatten().copied()
    }
}
