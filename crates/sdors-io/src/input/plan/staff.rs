//! The surgeons and specialties that the sessions and the rota name.

use sdors_model::{SpecialtyId, SurgeonId};
use sdors_table::names::Register;
use sdors_table::{Column, Fault, Record};
use std::collections::HashMap;

/// These two columns stand in several tables.
pub(super) const SURGEON: Column<'static> =
    Column::text("surgeon").also(&["consultant", "surgeons", "consultants"]);
pub(super) const SPECIALTY: Column<'static> = Column::text("specialty").also(&["speciality"]);

#[derive(Default)]
pub(super) struct Staff {
    pub surgeons: Register,
    /// For each of those, the cell that first names them, as a fault with no cause yet.
    pub surgeon_cells: Vec<Fault>,
    pub specialties: Register,
    /// As the rota gives them.
    pub specialty_of: HashMap<SurgeonId, SpecialtyId>,
}

impl Staff {
    pub fn surgeon(&mut self, name: &str, record: Record<'_>) -> SurgeonId {
        let surgeon = self.surgeons.enter(name);
        if surgeon == self.surgeon_cells.len() {
            self.surgeon_cells.push(record.fault(SURGEON, ""));
        }
        SurgeonId(surgeon)
    }

    pub fn specialty(&mut self, name: &str) -> SpecialtyId {
        SpecialtyId(self.specialties.enter(name))
    }
}
