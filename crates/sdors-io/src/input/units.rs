//! Telling minutes from hours and seconds.

use sdors_table::{Column, Fault, Table, median};

/// A typical case of at most this many minutes was meant as hours, and one of at least this many as seconds.
const LIKE_HOURS: f64 = 8.0;
const LIKE_SECONDS: f64 = 900.0;
/// The same for a deviation, as a multiple of the typical mean.
const SHARE_LIKE_HOURS: f64 = 0.015;
const SHARE_LIKE_SECONDS: f64 = 4.0;

/// The unit that cases of this typical length were probably given in, if it is not minutes.
pub(super) fn likely_unit(typical: f64) -> Option<&'static str> {
    match typical {
        ..=LIKE_HOURS => Some("hours"),
        LIKE_SECONDS.. => Some("seconds"),
        _ => None,
    }
}

/// A warning for a column of means, or of deviations beside it, that looks like another unit.
pub(super) fn check_durations(table: &Table, means: Column<'_>, deviations: Column<'_>) -> Option<Fault> {
    let typical = |column: Column<'_>| {
        let bare = table
            .records()
            .filter(|record| !record.text(column).unwrap_or_default().contains(char::is_alphabetic));
        median(
            bare.filter_map(|record| record.number(column).ok()?).filter(|&minutes| minutes > 0.0).collect(),
        )
    };
    let warning = |column: Column<'_>, typical: f64, unit: &str| {
        let cause = format!("these are read as minutes, but a typical value of {typical} looks like {unit}");
        table.header().fault(column, cause)
    };
    let mean = typical(means)?;
    if let Some(unit) = likely_unit(mean) {
        return Some(warning(means, mean, unit));
    }
    match typical(deviations) {
        Some(sd) if sd < SHARE_LIKE_HOURS * mean && sd < 1.0 => Some(warning(deviations, sd, "hours")),
        Some(sd) if sd > SHARE_LIKE_SECONDS * mean => Some(warning(deviations, sd, "seconds")),
        _ => None,
    }
}
