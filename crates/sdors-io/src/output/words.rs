//! Figures and names as the summary and the report word them.

use sdors_model::Costs;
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
