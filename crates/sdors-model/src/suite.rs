use crate::{HospitalId, SpecialtyId, SurgeonId};
use std::ops::Range;

/// One room for one stretch of time, which holds one list.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Session {
    /// Its number among the rooms and sessions of its hospital and day, from 0. A suite's rooms come first.
    pub number: usize,
    /// Minutes after midnight.
    pub start: u16,
    /// The user's name for the room.
    pub room_name: Option<String>,
    /// Whose session it is.
    pub surgeon: Option<SurgeonId>,
    /// The specialty that it is kept for.
    pub specialty: Option<SpecialtyId>,
    /// If surgeons share it, so that each case has its own: who they are, or none for any who could lead it. Such a
    /// session has no [`surgeon`](Self::surgeon).
    pub shared_by: Option<Vec<SurgeonId>>,
}

impl Session {
    /// A session that has no name, and is anyone's.
    pub fn new(number: usize, start: u16) -> Self {
        Self { number, start, room_name: None, surgeon: None, specialty: None, shared_by: None }
    }
}

/// The alike rooms of one hospital on one day, `(h, d)`, or one [`Session`]. A closed day has no suite.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Suite {
    /// `h`.
    pub hospital: HospitalId,
    /// `d`, from 0.
    pub day: usize,
    /// `|R_h|`.
    pub rooms: usize,
    /// Each room's time limit, `B[h][d]`.
    pub minutes: u16,
    /// The cost of opening the suite, `G[h][d]`.
    pub suite_cost: f64,
    /// The cost of opening each room, `F[h][d]`.
    pub room_cost: f64,
    /// In order: the cost of each minute that a room runs past its limit; 0 by default.
    pub overtime_cost: f64,
    /// In order: the highest chance of that for each list; 1 by default.
    pub max_late_chance: f64,
    /// In order: the minutes by which each list starts late; 0 by default.
    pub start_delay: u16,
    /// In order: the minutes at the end that are kept for emergencies; 0 by default.
    pub reserve: u16,
    /// In order: if it is a session, which has one room, its time and its owner.
    pub session: Option<Session>,
}

impl Suite {
    /// A suite from its first fields, in their order.
    pub fn new(
        hospital: HospitalId,
        day: usize,
        rooms: usize,
        minutes: u16,
        suite_cost: f64,
        room_cost: f64,
    ) -> Self {
        Self {
            hospital,
            day,
            rooms,
            minutes,
            suite_cost,
            room_cost,
            overtime_cost: 0.0,
            max_late_chance: 1.0,
            start_delay: 0,
            reserve: 0,
            session: None,
        }
    }

    /// The minutes that a list has, from its first case's start to its limit.
    pub fn list_minutes(&self) -> u16 {
        self.minutes.saturating_sub(self.start_delay).saturating_sub(self.reserve)
    }

    /// Whether it is a session that surgeons share.
    pub fn is_shared(&self) -> bool {
        self.session.as_ref().is_some_and(|session| session.shared_by.is_some())
    }

    /// A session's own name for its room, if it has one.
    pub fn room_name(&self) -> Option<&str> {
        self.session.as_ref()?.room_name.as_deref()
    }

    /// The numbers of its rooms among all of its hospital and day, from 0.
    pub fn room_numbers(&self) -> Range<usize> {
        let first = self.session.as_ref().map_or(0, |session| session.number);
        first..first + self.rooms
    }

    /// Its minutes after midnight. With no clock times it fills the day.
    pub fn hours(&self) -> Range<u16> {
        self.session.as_ref().map_or(0..u16::MAX, |session| session.start..session.start + self.minutes)
    }

    /// Whether both are open at some moment.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.day == other.day
            && self.hours().start < other.hours().end
            && other.hours().start < self.hours().end
    }

    /// Whether one surgeon cannot have a list in both: they overlap, or lie in two hospitals on one day.
    pub fn clashes_with(&self, other: &Self) -> bool {
        self.overlaps(other) || (self.day == other.day && self.hospital != other.hospital)
    }

    /// How a message names one of its rooms: `room 2`, or `Theatre 1 at 08:30`.
    pub fn room_label(&self, room: usize) -> String {
        let number = || format!("room {}", room + 1);
        let Some(Session { start, room_name, .. }) = &self.session else { return number() };
        let is_a_number = |name: &&String| name.bytes().all(|byte| byte.is_ascii_digit());
        let name = room_name
            .as_ref()
            .map(|name| if is_a_number(&name) { format!("room {name}") } else { name.clone() });
        format!("{} at {:02}:{:02}", name.unwrap_or_else(number), start / 60, start % 60)
    }
}
