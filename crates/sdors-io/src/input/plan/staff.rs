//! The surgeons and specialties that the sessions and the rota name.

use sdors_model::{SpecialtyId, Surgeon, SurgeonId};
use sdors_table::Column;
use sdors_table::names::Register;
use std::collections::HashMap;

/// These two columns stand in several tables.
pub(super) const SURGEON: Column<'static> =
    Column::text("surgeon").also(&["consultant", "surgeons", "consultants"]);
pub(super) const SPECIALTY: Column<'static> = Column::text("specialty").also(&["speciality"]);

#[derive(Default)]
pub(super) struct Staff {
    pub surgeons: Register,
    pub specialties: Register,
    /// As the rota gives them.
    pub specialty_of: HashMap<SurgeonId, SpecialtyId>,
}

impl Staff {
    pub fn surgeon(&mut self, name: &str) -> SurgeonId {
        SurgeonId(self.surgeons.enter(name))
    }

    pub fn specialty(&mut self, name: &str) -> SpecialtyId {
        SpecialtyId(self.specialties.enter(name))
    }

    pub fn all_surgeons(&self) -> Vec<Surgeon> {
        let surgeon = |(index, name): (usize, &String)| {
            Surgeon::new(name, self.specialty_of.get(&SurgeonId(index)).copied())
        };
        self.surgeons.all.iter().enumerate().map(surgeon).collect()
    }
}
