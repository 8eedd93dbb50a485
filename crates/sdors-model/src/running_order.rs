use crate::Patient;
use std::cmp::Ordering;

/// The order in which a list runs. A patient's [`Position`](crate::Position) goes before it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunningOrder {
    /// The costliest to cancel first.
    #[default]
    CancelCost,
    /// By falling expected minutes, and then by the cost of cancelling.
    LongestFirst,
    /// By rising expected minutes, and then by the cost of cancelling.
    ShortestFirst,
}

impl RunningOrder {
    /// The positions of the patients, first to last. Ties stay as they are given.
    pub fn of(self, patients: &[Patient]) -> Vec<usize> {
        let length = |patient: &Patient| match self {
            Self::CancelCost => 0.0,
            Self::LongestFirst => -(patient.expected_ticks() as f64),
            Self::ShortestFirst => patient.expected_ticks() as f64,
        };
        let lengths: Vec<f64> = patients.iter().map(length).collect();
        let compare = |&a: &usize, &b: &usize| -> Ordering {
            let by_position = patients[a].position.cmp(&patients[b].position);
            let by_length = lengths[a].total_cmp(&lengths[b]);
            by_position.then(by_length).then(patients[b].cancel_cost.total_cmp(&patients[a].cancel_cost))
        };
        let mut order: Vec<usize> = (0..patients.len()).collect();
        order.sort_by(compare);
        order
    }
}
