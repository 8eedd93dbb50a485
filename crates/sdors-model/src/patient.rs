use crate::quota::TICKS_PER_MINUTE;
use crate::{HospitalId, Lognormal, SpecialtyId, Stay, Suite, SurgeonId};

/// A booking that a patient has been told of, and that no schedule may move.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Booking {
    /// The hospital.
    pub hospital: HospitalId,
    /// The day, from 0.
    pub day: usize,
    /// The [number](Suite::room_numbers) of the room or session, from 0; `None` leaves the room open to choice.
    pub room: Option<usize>,
}

impl Booking {
    /// A booking in a hospital on a day, and perhaps in one room.
    pub fn new(hospital: HospitalId, day: usize, room: Option<usize>) -> Self {
        Self { hospital, day, room }
    }
}

/// Where a patient must stand in a list that is run in order.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Position {
    /// Before all who are not first.
    First,
    /// By the cost of cancelling.
    #[default]
    Any,
    /// After all who are not last.
    Last,
}

/// Someone on the waiting list, `p`. [`Rates::patient`](crate::Rates::patient) fills in the paper's costs.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Patient {
    /// The user's own id.
    pub id: String,
    /// The cost of a booking on the first day, `c_sched[0][p]`. Negative: it is a benefit.
    pub first_day_cost: f64,
    /// What each later day adds to that.
    pub daily_cost: f64,
    /// `c_unsched[p]`.
    pub postpone_cost: f64,
    /// `c_cancel[p]`.
    pub cancel_cost: f64,
    /// The health score `ω[p]`, which orders first-fit decreasing.
    pub score: f64,
    /// The urgency `ρ`. In order, where not all mandatory patients fit, the more urgent go first.
    pub urgency: f64,
    /// Whether the patient must be booked: `p ∈ P'`.
    pub mandatory: bool,
    /// The law that fresh scenarios are drawn from.
    pub duration: Lognormal,
    /// The hospitals that may take the patient; `None` for all.
    pub hospitals: Option<Vec<HospitalId>>,
    /// The first allowed day, from 0.
    pub earliest_day: usize,
    /// The last allowed day, from 0.
    pub latest_day: Option<usize>,
    /// A fixed booking, which makes the patient mandatory.
    pub fixed: Option<Booking>,
    /// The room of that booking in a schedule that is kept. A solve starts from it, and may choose another.
    #[doc(hidden)]
    pub kept_room: Option<usize>,
    /// In order: their place in the list.
    pub position: Position,
    /// In order: the highest chance of cancellation that they may be given.
    pub max_cancel_chance: f64,
    /// In order: the surgeons on whose lists they may go; `None` for any list.
    pub surgeons: Option<Vec<SurgeonId>>,
    /// In order: they go on a list of this specialty, or of none.
    pub specialty: Option<SpecialtyId>,
    /// In order: the bed that they take.
    pub stay: Option<Stay>,
    /// In order: the [names](crate::Session::room_name) of the rooms that can take the case; `None` for any room.
    pub rooms: Option<Vec<String>>,
    /// In order: the minutes from the end of this case to the next one, in place of the instance's.
    pub turnover: Option<u16>,
}

impl Patient {
    /// The default of [`max_cancel_chance`](Self::max_cancel_chance).
    pub const MAX_CANCEL_CHANCE: f64 = 0.2;

    /// A patient with no costs and no restrictions.
    pub fn new(id: impl Into<String>, duration: Lognormal) -> Self {
        Self {
            id: id.into(),
            first_day_cost: 0.0,
            daily_cost: 0.0,
            postpone_cost: 0.0,
            cancel_cost: 0.0,
            score: 0.0,
            urgency: 0.0,
            mandatory: false,
            duration,
            hospitals: None,
            earliest_day: 0,
            latest_day: None,
            fixed: None,
            kept_room: None,
            position: Position::Any,
            max_cancel_chance: Self::MAX_CANCEL_CHANCE,
            surgeons: None,
            specialty: None,
            stay: None,
            rooms: None,
            turnover: None,
        }
    }

    /// `c_sched[d][p]`, with the first day as 0.
    #[inline]
    pub fn booking_cost(&self, day: usize) -> f64 {
        self.first_day_cost + self.daily_cost * day as f64
    }

    /// Whether the patient may be booked in some room of the suite.
    pub fn allowed_in(&self, suite: &Suite) -> bool {
        self.why_not_in(suite).is_none()
    }

    /// Whether the patient may be booked in this room (from 0) of the suite.
    pub fn allowed_in_room(&self, suite: &Suite, room: usize) -> bool {
        self.allowed_in(suite) && self.fixed_room().is_none_or(|fixed| fixed == room)
    }

    /// The urgency as a whole number. Mandatory patients of one class have the same claim to a place.
    #[doc(hidden)]
    pub fn urgency_class(&self) -> i64 {
        self.urgency.round() as i64
    }

    /// The expected minutes in ticks, rounded up.
    pub(crate) fn expected_ticks(&self) -> usize {
        /// Keeps a whole number from rounding up.
        const ROUNDING: f64 = 1e-3;
        (self.duration.expected() * TICKS_PER_MINUTE as f64 - ROUNDING).ceil() as usize
    }

    /// The room of a fixed booking that names one.
    pub fn fixed_room(&self) -> Option<usize> {
        self.fixed.and_then(|booking| booking.room)
    }

    /// The restriction that keeps the patient out of the suite.
    pub(crate) fn why_not_in(&self, suite: &Suite) -> Option<&'static str> {
        if self.fixed.is_some_and(|fixed| (fixed.hospital, fixed.day) != (suite.hospital, suite.day)) {
            Some("the patient has a fixed booking elsewhere")
        } else if self.fixed_room().is_some_and(|room| !suite.room_numbers().contains(&room)) {
            Some("the patient is fixed to another room")
        } else if self.hospitals.as_ref().is_some_and(|allowed| !allowed.contains(&suite.hospital)) {
            Some("that hospital is not among the patient's allowed hospitals")
        } else if self
            .rooms
            .as_ref()
            .is_some_and(|allowed| !allowed.iter().any(|name| Some(name.as_str()) == suite.room_name()))
        {
            Some("that room is not among the case's allowed rooms")
        } else if suite.day < self.earliest_day {
            Some("that is before the patient's earliest day")
        } else if self.latest_day.is_some_and(|latest| suite.day > latest) {
            Some("that is after the patient's latest day")
        } else {
            None
        }
    }

    /// The restriction that keeps the patient off a list with this surgeon and specialty.
    pub(crate) fn why_not_with(
        &self,
        surgeon: Option<SurgeonId>,
        specialty: Option<SpecialtyId>,
    ) -> Option<&'static str> {
        if self.specialty.zip(specialty).is_some_and(|(own, of_list)| own != of_list) {
            Some("that list is of another specialty")
        } else if self
            .surgeons
            .as_ref()
            .is_some_and(|own| surgeon.is_none_or(|surgeon| !own.contains(&surgeon)))
        {
            Some("that list's surgeon is not among the patient's")
        } else {
            None
        }
    }

    /// Why no schedule over these suites can honour the patient's restrictions, if none can.
    pub fn impossibility(&self, suites: &[Suite]) -> Option<String> {
        self.contradiction(suites).or_else(|| {
            let stranded = self.mandatory && !suites.iter().any(|suite| self.allowed_in(suite));
            stranded.then(|| "must be booked, but no allowed hospital is open on an allowed day".into())
        })
    }

    /// Why the patient's days or fixed booking make no sense among these suites, if they do not.
    pub fn contradiction(&self, suites: &[Suite]) -> Option<String> {
        if let Some(latest) = self.latest_day.filter(|&latest| latest < self.earliest_day) {
            let (earliest, latest) = (self.earliest_day + 1, latest + 1);
            return Some(format!("the earliest day ({earliest}) is after the latest day ({latest})"));
        }
        let fixed = self.fixed?;
        let day = fixed.day + 1;
        let that_day =
            || suites.iter().filter(|suite| (suite.hospital, suite.day) == (fixed.hospital, fixed.day));
        let Some(rooms) = that_day().map(|suite| suite.room_numbers().end).max() else {
            return Some(format!("is fixed on day {day}, when that hospital is closed"));
        };
        let possible =
            that_day().filter(|suite| fixed.room.is_none_or(|room| suite.room_numbers().contains(&room)));
        let Some(suite) = possible.min_by_key(|suite| !self.allowed_in(suite)) else {
            let room = fixed.room? + 1;
            return Some(format!("is fixed in room {room}, but that hospital has only {rooms} on day {day}"));
        };
        self.why_not_in(suite).map(|reason| format!("is fixed on day {day}, but {reason}"))
    }
}
