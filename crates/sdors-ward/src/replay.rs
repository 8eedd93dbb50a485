//! A list on the minutes that its cases really took.

use crate::model::InOrder;
use sdors_model::{PatientId, SuiteId};

/// What became of one list.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replay {
    /// The cases that were not started, for want of time.
    pub cancelled: Vec<PatientId>,
    /// The minutes of the others.
    pub surgery_minutes: usize,
    /// The end of the last of them, in minutes from the first one's start.
    pub end: usize,
    /// The minutes of that past the limit.
    pub late_minutes: usize,
}

impl InOrder {
    /// Runs a list in the order given, by the rule of its [figures](Self::figures). A case of 0 minutes did not take
    /// place, and needs no turnover. The error is a patient whose case starts, and has no minutes.
    pub fn replay(
        &self,
        suite: SuiteId,
        list: &[PatientId],
        minutes: impl Fn(PatientId) -> Option<usize>,
    ) -> Result<Replay, PatientId> {
        let limit = self.room(suite).minutes;
        let mut replay = Replay::default();
        let mut next_start = 0;
        for &patient in list {
            let law = self.law(self.case(patient));
            if next_start + law.need > limit {
                replay.cancelled.push(patient);
                continue;
            }
            let minutes = minutes(patient).ok_or(patient)?;
            if minutes > 0 {
                replay.surgery_minutes += minutes;
                replay.end = next_start + minutes;
                next_start = replay.end + law.turnover;
            }
        }
        replay.late_minutes = replay.end.saturating_sub(limit);
        Ok(replay)
    }
}
