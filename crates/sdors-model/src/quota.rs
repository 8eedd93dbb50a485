//! A surgeon's time on one day.

use crate::{HospitalId, Suite, SurgeonId};
use std::ops::Range;

/// Expected minutes are added up in whole *ticks*, so that a sum does not depend on its order.
pub(crate) const TICKS_PER_MINUTE: usize = 100;

/// The most expected minutes that a surgeon's cases may have on one day, without turnover.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Quota {
    /// Who.
    pub surgeon: SurgeonId,
    /// The day, from 0.
    pub day: usize,
    /// How many.
    pub minutes: u32,
    /// What lists outside the instance have taken of those, in ticks.
    #[doc(hidden)]
    pub spent_ticks: usize,
}

impl Quota {
    /// A quota from its fields.
    pub fn new(surgeon: SurgeonId, day: usize, minutes: u32) -> Self {
        Self { surgeon, day, minutes, spent_ticks: 0 }
    }

    pub(crate) fn ticks(&self) -> usize {
        (self.minutes as usize * TICKS_PER_MINUTE).saturating_sub(self.spent_ticks)
    }
}

/// A surgeon's hours. One who has any on a day operates only in sessions that lie within one of them, even their own.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shift {
    /// Who.
    pub surgeon: SurgeonId,
    /// The day, from 0.
    pub day: usize,
    /// Where; `None` for any hospital.
    pub hospital: Option<HospitalId>,
    /// Minutes after midnight. Empty hours say that the surgeon is away.
    pub hours: Range<u16>,
}

impl Shift {
    /// A shift from its fields.
    pub fn new(surgeon: SurgeonId, day: usize, hospital: Option<HospitalId>, hours: Range<u16>) -> Self {
        Self { surgeon, day, hospital, hours }
    }

    /// A suite has no clock times, so any hours that are long enough will do.
    #[doc(hidden)]
    pub fn covers(&self, suite: &Suite) -> bool {
        let is_within = match suite.session {
            Some(_) => self.hours.start <= suite.hours().start && suite.hours().end <= self.hours.end,
            None => self.hours.len() >= suite.minutes.into(),
        };
        is_within && self.hospital.is_none_or(|only| only == suite.hospital)
    }
}
