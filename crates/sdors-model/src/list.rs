use crate::{PatientId, SuiteId, SurgeonId};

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
    /// Who leads the list, in a plan with surgeons.
    pub surgeon: Option<SurgeonId>,
}

impl RoomList {
    /// A list with no surgeon.
    pub fn new(suite: SuiteId, room: usize, patients: Vec<PatientId>) -> Self {
        Self { suite, room, patients, surgeon: None }
    }

    /// The same list with this surgeon.
    pub fn led_by(self, surgeon: Option<SurgeonId>) -> Self {
        Self { surgeon, ..self }
    }
}
