//! Figures and names as the summary and the report word them.

use crate::input::load::Input;
use crate::input::rooms::clock_time;
use sdors_model::{Beds, Costs, HospitalId, Instance, Policy, RoomList, Suite, SuiteId};
use sdors_saa::Interval;

/// A whole number with thousands separators.
pub(super) fn amount(value: f64) -> String {
    let digits = format!("{:.0}", value.abs());
    let groups: Vec<&str> =
        digits.as_bytes().rchunks(3).rev().filter_map(|group| std::str::from_utf8(group).ok()).collect();
    format!("{}{}", if value < -0.5 { "-" } else { "" }, groups.join(","))
}

pub(super) fn with_margin(interval: Interval) -> String {
    format!("{} ± {}", amount(interval.mean), amount(interval.half_width))
}

pub(super) fn cost_parts(costs: &Costs) -> [(&'static str, f64); 5] {
    [
        ("Opening suites", costs.suites),
        ("Opening rooms", costs.rooms),
        ("Benefit of bookings", costs.booking),
        ("Postponements", costs.postponement),
        ("Expected cancellations", costs.cancellation),
    ]
}

/// The parts of a cost under a policy.
pub(super) fn cost_parts_under(policy: Policy, costs: &Costs) -> Vec<(&'static str, f64)> {
    let overtime = (policy == Policy::InOrder).then_some(("Expected overtime", costs.overtime));
    cost_parts(costs).into_iter().chain(overtime).collect()
}

pub(super) fn percent(share: f64) -> String {
    match 100.0 * share {
        0.0 => "0 %".into(),
        ..1.0 => "<1 %".into(),
        value => format!("{value:.0} %"),
    }
}

/// A hospital's name, with the word in front if the name is a mere number.
pub(super) fn hospital(instance: &Instance, id: HospitalId) -> String {
    let name = &instance[id];
    if name.bytes().all(|byte| byte.is_ascii_digit()) { format!("Hospital {name}") } else { name.clone() }
}

/// `North, day 2, Tue 12 Jan`.
pub(super) fn hospital_and_day(input: &Input, suite: SuiteId) -> String {
    let suite = &input.instance[suite];
    format!("{}, {}", hospital(&input.instance, suite.hospital), input.calendar.label_in_text(suite.day))
}

/// The same with the room.
pub(super) fn place(input: &Input, list: &RoomList) -> String {
    format!("{}, {}", hospital_and_day(input, list.suite), input.instance[list.suite].room_label(list.room))
}

/// A session's own name for its room, if it has one.
pub(super) fn room_name(suite: &Suite) -> Option<&str> {
    suite.session.as_ref()?.room_name.as_deref()
}

/// `Theatre 1`, or `Room 2`.
pub(super) fn room_title(suite: &Suite, room: usize) -> String {
    match room_name(suite) {
        Some(name) if !name.bytes().all(|byte| byte.is_ascii_digit()) => name.into(),
        Some(number) => format!("Room {number}"),
        None => format!("Room {}", room + 1),
    }
}

/// A session's start and end.
pub(super) fn start_and_end(suite: &Suite) -> Option<[String; 2]> {
    suite.session.as_ref().map(|_| [suite.hours().start, suite.hours().end].map(clock_time))
}

/// `08:30–12:30`.
pub(super) fn session_hours(suite: &Suite) -> Option<String> {
    start_and_end(suite).map(|times| times.join("–"))
}

pub(super) fn surgeon_name<'a>(instance: &'a Instance, list: &RoomList) -> Option<&'a str> {
    list.surgeon.map(|surgeon| instance.teams().surgeons[surgeon.0].name.as_str())
}

pub(super) fn specialty_name<'a>(instance: &'a Instance, list: &RoomList) -> Option<&'a str> {
    instance
        .specialty(list.suite, list.surgeon)
        .map(|specialty| instance.teams().specialties[specialty.0].as_str())
}

/// Each case's expected start if none is cancelled, in minutes from the room's opening.
pub(super) fn expected_starts(instance: &Instance, list: &RoomList) -> Vec<f64> {
    let mut clock = f64::from(instance[list.suite].start_delay);
    let mut starts = Vec::new();
    for &patient in &list.patients {
        starts.push(clock);
        clock += instance[patient].duration.expected() + f64::from(instance.turnover());
    }
    starts
}

/// The time of day that many minutes into a session.
pub(super) fn time_in_session(suite: &Suite, minutes: f64) -> Option<String> {
    let start = suite.session.as_ref()?.start;
    Some(clock_time(((f64::from(start) + minutes).round() % 1440.0) as u16))
}

/// `Ward 7`, or `Ward 7 at North`.
pub(super) fn ward(instance: &Instance, beds: &Beds) -> String {
    let name = &instance.teams().wards[beds.ward.0];
    beds.hospital.map_or(name.clone(), |id| format!("{name} at {}", hospital(instance, id)))
}
