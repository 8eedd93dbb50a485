//! Figures and names as the summary and the report word them.

use crate::input::load::Input;
use sdors_model::{Costs, HospitalId, Instance, Policy, RoomList, SuiteId};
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
    format!(
        "{}, {}",
        hospital(&input.instance, suite.hospital),
        input.calendar.label(suite.day).replacen('D', "d", 1)
    )
}

/// The same with the room.
pub(super) fn place(input: &Input, list: &RoomList) -> String {
    format!("{}, room {}", hospital_and_day(input, list.suite), list.room + 1)
}
