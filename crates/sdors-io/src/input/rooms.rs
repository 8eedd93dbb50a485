//! Finding a room or a session from what people call it.

use sdors_model::{Session, Suite, SurgeonId};
use sdors_table::names::{plain, suggestion};
use std::ops::Range;

pub(super) const NOON: u16 = 720;
/// Times of day, in minutes, that more likely stand for the afternoon: 1:00 up to 6:00.
pub(super) const EARLY_HOURS: Range<u16> = 60..360;

/// `08:30`.
pub(crate) fn clock_time(minutes: u16) -> String {
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

/// What a row says of a room, on a day that is known.
#[derive(Clone, Copy, Default)]
pub(super) struct Named<'a> {
    /// A name, or a number from 1.
    pub room: Option<&'a str>,
    pub start: Option<u16>,
    /// Tells apart sessions that the rest leaves in doubt.
    pub surgeon: Option<SurgeonId>,
}

/// Which part is at fault, and why.
pub(super) enum NotFound {
    Room(String),
    Start(String),
}

/// The [number](Suite::room_numbers) of a room among one hospital's suite and sessions of one day.
pub(super) fn find_room(that_day: &[&Suite], named: Named<'_>) -> Result<usize, NotFound> {
    let number = named.room.and_then(|room| room.parse::<usize>().ok()?.checked_sub(1));
    let of_the_suite = |number: &usize| {
        that_day.iter().any(|suite| suite.session.is_none() && suite.room_numbers().contains(number))
    };
    if let Some(number) = number.filter(of_the_suite).filter(|_| named.start.is_none()) {
        return Ok(number);
    }
    let mut sessions: Vec<&Session> = that_day.iter().filter_map(|suite| suite.session.as_ref()).collect();
    if let Some(room) = named.room {
        let hint = suggestion(room, sessions.iter().filter_map(|session| session.room_name.as_deref()));
        sessions.retain(|session| match &session.room_name {
            Some(name) => plain(name) == plain(room),
            None => Some(session.number) == number,
        });
        if sessions.is_empty() {
            return Err(NotFound::Room(format!("there is no room \"{room}\" there on that day{hint}")));
        }
    }
    let starts = |sessions: &[&Session]| {
        let mut starts: Vec<String> = sessions.iter().map(|session| clock_time(session.start)).collect();
        starts.sort();
        starts.dedup();
        starts.join(", ")
    };
    if let Some(start) = named.start {
        let others = if sessions.is_empty() {
            String::new()
        } else {
            format!("; they start at {}", starts(&sessions))
        };
        let is_afternoon =
            EARLY_HOURS.contains(&start) && sessions.iter().all(|session| session.start != start);
        sessions.retain(|session| session.start == if is_afternoon { start + NOON } else { start });
        if sessions.is_empty() {
            return Err(NotFound::Start(format!("no session there starts at {}{others}", clock_time(start))));
        }
    }
    if named.surgeon.is_some() && sessions.iter().any(|session| session.surgeon == named.surgeon) {
        sessions.retain(|session| session.surgeon == named.surgeon);
    }
    match sessions[..] {
        [only] => Ok(only.number),
        _ if named.start.is_some() || named.room.is_none() => {
            Err(NotFound::Room("several rooms have a session then; say which".into()))
        }
        _ => Err(NotFound::Start(format!(
            "that room has sessions at {}; say which by its start",
            starts(&sessions)
        ))),
    }
}
