//! Surgeons, specialties and beds: who may go where in a plan that runs in order.

use crate::{HospitalId, Quota, Shift, SpecialtyId, Suite, SurgeonId, WardId};

/// Someone who leads lists.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Surgeon {
    /// The user's own name for them.
    pub name: String,
    /// The specialty of their lists, unless a session has its own.
    pub specialty: Option<SpecialtyId>,
}

impl Surgeon {
    /// A surgeon from their fields.
    pub fn new(name: impl Into<String>, specialty: Option<SpecialtyId>) -> Self {
        Self { name: name.into(), specialty }
    }
}

/// A day on which a surgeon can lead a list that has no surgeon of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Duty {
    /// Who.
    pub surgeon: SurgeonId,
    /// The day, from 0.
    pub day: usize,
    /// Where; `None` for any hospital.
    pub hospital: Option<HospitalId>,
}

impl Duty {
    /// A duty from its fields.
    pub fn new(surgeon: SurgeonId, day: usize, hospital: Option<HospitalId>) -> Self {
        Self { surgeon, day, hospital }
    }
}

/// The free beds of a ward on one night, or its places on one day.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Beds {
    /// The ward.
    pub ward: WardId,
    /// The day whose night it is, from 0. It may lie past the horizon.
    pub day: usize,
    /// The hospital whose patients count; `None` for those of all hospitals together.
    pub hospital: Option<HospitalId>,
    /// How many beds.
    pub free: usize,
    /// Whether they are places for the cases of that day, however many nights those stay.
    pub daytime: bool,
}

impl Beds {
    /// Beds from their fields.
    pub fn new(ward: WardId, day: usize, hospital: Option<HospitalId>, free: usize) -> Self {
        Self { ward, day, hospital, free, daytime: false }
    }
}

/// The bed that a patient takes from the day of their booking, whether or not they may be cancelled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stay {
    /// The ward.
    pub ward: WardId,
    /// How many nights; 0 for a day case.
    pub nights: usize,
}

impl Stay {
    /// A stay from its fields.
    pub fn new(ward: WardId, nights: usize) -> Self {
        Self { ward, nights }
    }
}

/// A plan's surgeons, specialties and beds. The default has none.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Teams {
    /// Everyone whom a session, a duty or a patient names.
    pub surgeons: Vec<Surgeon>,
    /// The specialties' names.
    pub specialties: Vec<String>,
    /// The wards' names.
    pub wards: Vec<String>,
    /// With a rota, every list needs a surgeon. Without one, a list has only its session's.
    pub rota: Option<Vec<Duty>>,
    /// A night with no entry has no limit. An instance sorts them by ward and day.
    pub beds: Vec<Beds>,
    /// At most one for a surgeon and day. An instance sorts these and the shifts by surgeon and day.
    pub quotas: Vec<Quota>,
    /// A surgeon with none on a day may work at any hour.
    pub shifts: Vec<Shift>,
}

impl Teams {
    /// The positions in [`beds`](Self::beds) of the nights and the daytime place that a stay takes, if it begins there and then.
    pub fn nights(
        &self,
        stay: Option<Stay>,
        hospital: HospitalId,
        day: usize,
    ) -> impl Iterator<Item = usize> + Clone {
        let from = |stay: Stay, day: usize| {
            self.beds.partition_point(|beds| (beds.ward, beds.day) < (stay.ward, day))
        };
        let range = stay.map_or(0..0, |stay| from(stay, day)..from(stay, day + stay.nights.max(1)));
        let stays_the_night = stay.is_some_and(|stay| stay.nights > 0);
        range.filter(move |&at| {
            let beds = &self.beds[at];
            let is_taken = if beds.daytime { beds.day == day } else { stays_the_night };
            is_taken && beds.hospital.is_none_or(|only| only == hospital)
        })
    }

    /// The position in [`quotas`](Self::quotas) of a surgeon's on a day.
    #[inline]
    pub fn quota(&self, surgeon: Option<SurgeonId>, day: usize) -> Option<usize> {
        let wanted = (surgeon?, day);
        self.quotas.binary_search_by_key(&wanted, |quota| (quota.surgeon, quota.day)).ok()
    }

    /// Whether the surgeon's [hours](Shift) let them work in the suite.
    pub(crate) fn is_on_shift(&self, surgeon: SurgeonId, suite: &Suite) -> bool {
        let key = |shift: &Shift| (shift.surgeon, shift.day);
        let first = self.shifts.partition_point(|shift| key(shift) < (surgeon, suite.day));
        let mut own =
            self.shifts[first..].iter().take_while(|shift| key(shift) == (surgeon, suite.day)).peekable();
        own.peek().is_none() || own.any(|shift| shift.covers(suite))
    }

    pub(crate) fn sort(&mut self) {
        self.beds.sort_by_key(|beds| (beds.ward, beds.day, beds.hospital));
        self.quotas.sort_by_key(|quota| (quota.surgeon, quota.day));
        self.shifts.sort_by_key(|shift| (shift.surgeon, shift.day));
    }
}
