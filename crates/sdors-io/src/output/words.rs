//! Figures and names as the summary and the report word them.

use crate::input::load::Input;
use crate::input::rooms::clock_time;
use sdors_model::{
    Beds, Costs, HospitalId, Instance, PatientId, Policy, RoomList, Suite, SuiteId, SurgeonId,
};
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

/// `North, day 2, Tue 12 Jan`, or the day alone where the hospital has no name.
pub(super) fn hospital_and_day(input: &Input, suite: SuiteId) -> String {
    let suite = &input.instance[suite];
    let day = input.calendar.label_in_text(suite.day);
    if input.instance.names_hospitals() {
        format!("{}, {day}", hospital(&input.instance, suite.hospital))
    } else {
        day
    }
}

/// The same at the start of a line.
pub(super) fn day_heading(input: &Input, suite: SuiteId) -> String {
    if input.instance.names_hospitals() {
        hospital_and_day(input, suite)
    } else {
        input.calendar.label(input.instance[suite].day)
    }
}

/// The same with the room.
pub(super) fn place(input: &Input, list: &RoomList) -> String {
    format!("{}, {}", hospital_and_day(input, list.suite), input.instance[list.suite].room_label(list.room))
}

/// `Theatre 1`, or `Room 2`.
pub(super) fn room_title(suite: &Suite, room: usize) -> String {
    match suite.room_name() {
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

pub(super) fn surgeon_name(instance: &Instance, surgeon: SurgeonId) -> &str {
    &instance.teams().surgeons[surgeon.0].name
}

/// Who operates on one of a list's patients.
pub(super) fn surgeon_of<'a>(instance: &'a Instance, list: &RoomList, patient: PatientId) -> Option<&'a str> {
    list.surgeon_of(patient).map(|surgeon| surgeon_name(instance, surgeon))
}

/// `Ortho A`, or `Ortho A and Ortho B`.
pub(super) fn surgeon_names(instance: &Instance, surgeons: Vec<SurgeonId>) -> Option<String> {
    let names: Vec<&str> = surgeons.into_iter().map(|surgeon| surgeon_name(instance, surgeon)).collect();
    let (last, others) = names.split_last()?;
    Some(if others.is_empty() { last.to_string() } else { format!("{} and {last}", others.join(", ")) })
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
        clock += instance[patient].duration.expected() + f64::from(instance.turnover_after(patient));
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
    beds.hospital
        .filter(|_| instance.names_hospitals())
        .map_or(name.clone(), |id| format!("{name} at {}", hospital(instance, id)))
}

/// What the cost and the gap mean, for one who reads nothing else of them.
pub(super) const COST_AND_GAP: &str = "The cost weighs waits, cancellations and overtime on one scale, where lower is better, and no \
    schedule can cost less by more than the gap.";
