//! What the planner has said, besides who is where.

use crate::plan::RoomId;
use sdors_model::PatientId;
use std::collections::BTreeSet;

/// Pins, and what has fallen out of the plan.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Marks {
    /// Each stays on their list, with their surgeon.
    pub pinned_patients: BTreeSet<PatientId>,
    /// Each stays just as it is, even if it is empty.
    pub pinned_lists: BTreeSet<RoomId>,
    /// These take nobody.
    pub lost_rooms: BTreeSet<RoomId>,
    /// Those who have dropped out, and are booked nowhere.
    pub withdrawn: BTreeSet<PatientId>,
}

impl Marks {
    /// Whether a room is pinned or lost, so that nobody comes or goes.
    pub fn is_settled(&self, room: RoomId) -> bool {
        self.pinned_lists.contains(&room) || self.lost_rooms.contains(&room)
    }
}
