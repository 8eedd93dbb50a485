//! Telling minutes from hours, seconds and slots, and a deviation from a variance.

use sdors_model::limits;
use sdors_table::names::words;
use sdors_table::{Column, Fault, Quantity, Record, Table, median};

/// A typical case of at most this many minutes was meant as hours, and one of at least this many as seconds.
const LIKE_HOURS: f64 = 8.0;
const LIKE_SECONDS: f64 = 900.0;
/// The same for a deviation, as a multiple of the typical mean.
const SHARE_LIKE_HOURS: f64 = 0.015;
const SHARE_LIKE_VARIANCE: f64 = 1.5;
/// Words of a heading that name another unit than minutes, and those that name a variance.
const OTHER_UNITS: [&str; 18] = [
    "slot",
    "slots",
    "timeslots",
    "blocks",
    "periods",
    "quarters",
    "units",
    "intervals",
    "steps",
    "hours",
    "hour",
    "hrs",
    "hr",
    "h",
    "seconds",
    "secs",
    "sec",
    "days",
];
const VARIANCE: [&str; 6] = ["variance", "var", "varianz", "varianza", "variância", "variantie"];

/// The unit that cases of this typical length were probably given in, if it is not minutes.
pub(super) fn likely_unit(typical: f64) -> Option<&'static str> {
    match typical {
        ..=LIKE_HOURS => Some("hours"),
        LIKE_SECONDS.. => Some("seconds"),
        _ => None,
    }
}

/// A warning if a column's heading names another unit, and plain numbers under it are read as minutes.
pub(super) fn unit_in_heading(table: &Table, column: Column<'_>) -> Option<Fault> {
    let words = words(table.heading(column));
    let unit = words.iter().find(|word| OTHER_UNITS.contains(&word.as_str()))?;
    // "Theatre hours (minutes)" is in minutes, and "Slots (15 min)" is not.
    let says_minutes = words.iter().any(|word| word.starts_with("min"))
        && !words.iter().any(|word| word.starts_with(char::is_numeric));
    let is_plain = |text: &str| !text.contains(|letter: char| letter == ':' || letter.is_alphabetic());
    let has_plain_numbers = table.records().any(|record| record.own().given(column).is_some_and(is_plain));
    let cause = format!(
        "these are read as minutes, but the heading says {unit}; multiply them by the minutes in each, or else rename the column"
    );
    (has_plain_numbers && !says_minutes).then(|| table.header().fault(column, cause))
}

/// A standard deviation in minutes. Under a heading that says variance, it is the root of the cell.
pub(super) fn deviation(record: Record<'_>, column: Column<'_>) -> Result<Option<f64>, Fault> {
    let heading = record.table.heading(column);
    let says_variance =
        heading != column.name && words(heading).iter().any(|word| VARIANCE.contains(&word.as_str()));
    if says_variance && record.own().given(column).is_some() {
        let longest = f64::from(limits::CASE_MINUTES);
        return Ok(record.number_as(column, Quantity::real(0.0, longest * longest))?.map(f64::sqrt));
    }
    record.number(column).map_err(|fault| match fault.cause.ends_with("seconds") {
        true => fault.with_cause(format!("{}, or like a variance, whose square root is needed", fault.cause)),
        false => fault,
    })
}

/// A warning for a column of means, or of deviations beside it, that looks like another unit.
pub(super) fn check_durations(table: &Table, means: Column<'_>, deviations: Column<'_>) -> Option<Fault> {
    let typical = |column: Column<'_>| {
        let bare = table
            .records()
            .filter(|record| !record.text(column).unwrap_or_default().contains(char::is_alphabetic));
        let value = |record: Record<'_>| {
            if column.name == deviations.name { deviation(record, column) } else { record.number(column) }
        };
        median(bare.filter_map(|record| value(record).ok()?).filter(|&minutes| minutes > 0.0).collect())
    };
    let warning = |column: Column<'_>, typical: f64, unit: &str| {
        let cause = format!("these are read as minutes, but a typical value of {typical} looks like {unit}");
        table.header().fault(column, cause)
    };
    let mean = typical(means)?;
    if let Some(unit) = likely_unit(mean) {
        return Some(warning(means, mean, unit));
    } else if let Some(warning) = unit_in_heading(table, means) {
        return Some(warning);
    }
    match typical(deviations) {
        Some(sd) if sd < SHARE_LIKE_HOURS * mean && sd < 1.0 => Some(warning(deviations, sd, "hours")),
        Some(sd) if sd > SHARE_LIKE_VARIANCE * mean => {
            Some(warning(deviations, sd, "seconds, or like a variance, whose square root is needed"))
        }
        _ => unit_in_heading(table, deviations),
    }
}
