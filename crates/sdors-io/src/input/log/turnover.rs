//! The minutes between one case and the next, where a log has rooms, days and clock times.

use super::cases::{Case, Log};
use super::columns::Columns;
use jiff::civil::Date;
use sdors_table::median;
use sdors_table::names::Register;
use serde::Serialize;
use std::collections::BTreeMap;

/// A longer gap is a break, and no turnover.
const LONGEST_MINUTES: f64 = 90.0;

/// The gaps between one case's end and the next one's start in the same room.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Turnover {
    /// How many gaps count: those of up to 90 minutes.
    pub gaps: usize,
    /// Their mean, which is what a plan's `turnover_minutes` should be.
    pub mean_minutes: f64,
    /// Their median.
    pub median_minutes: f64,
}

/// A case on the clock, in minutes after midnight.
struct Span {
    start: f64,
    end: f64,
}

/// Nothing if no two cases are seen to follow each other.
pub(crate) fn seen(log: &Log<'_>, columns: Columns<'_>) -> Option<Turnover> {
    let mut rooms = Register::default();
    let mut lists: BTreeMap<(Date, usize), Vec<Span>> = BTreeMap::new();
    for case in &log.cases {
        if let Some(room) = case.record.given(columns.room)
            && let Some(span) = span(case, columns)
            && let Ok(Some(date)) = columns.day(case.record)
        {
            lists.entry((date, rooms.enter(room))).or_default().push(span);
        }
    }
    let mut gaps: Vec<f64> = Vec::new();
    for list in lists.values_mut() {
        list.sort_by(|one, other| one.start.total_cmp(&other.start));
        gaps.extend(list.windows(2).map(|pair| pair[1].start - pair[0].end));
    }
    gaps.retain(|gap| (0.0..=LONGEST_MINUTES).contains(gap));
    let mean_minutes = gaps.iter().sum::<f64>() / gaps.len() as f64;
    Some(Turnover { gaps: gaps.len(), mean_minutes, median_minutes: median(gaps)? })
}

fn span(case: &Case<'_>, columns: Columns<'_>) -> Option<Span> {
    let start = f64::from(case.record.clock_time(columns.start).ok()??);
    Some(Span { start, end: start + case.length.minutes })
}
