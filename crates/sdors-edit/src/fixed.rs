//! Finding rooms for fixed bookings that have none yet.

use crate::draft::Draft;
use sdors_model::PatientId;

/// The most bookings that are tried for one hospital's day, beyond one for each patient.
const MOST_RETRIES: usize = 300;

impl Draft {
    /// The draft with all of these waiting patients booked, within the limits on risk where a room allows that. Nothing
    /// if no way is found.
    pub(crate) fn with_fixed(&self, patients: &[PatientId]) -> Option<Self> {
        self.search(patients, &mut (patients.len() + MOST_RETRIES))
    }

    fn search(&self, patients: &[PatientId], tries_left: &mut usize) -> Option<Self> {
        let Some((&patient, others)) = patients.split_first() else { return Some(self.clone()) };
        let in_room = |room| {
            let draft = self.with(patient, room, None, None).ok()?;
            Some((!draft.list(room).passed_limits.is_empty(), draft))
        };
        let mut ways: Vec<(bool, Self)> = self.plan().room_ids().filter_map(in_room).collect();
        ways.sort_by(|(a_passes, a), (b_passes, b)| {
            a_passes.cmp(b_passes).then(a.relative_cost().total_cmp(&b.relative_cost()))
        });
        ways.into_iter().find_map(|(_, draft)| {
            *tries_left = tries_left.checked_sub(1)?;
            draft.search(others, tries_left)
        })
    }
}
