//! A schedule as JSON or as a table.

mod bookings;
mod columns;
mod json;
mod table;
pub(super) mod told;
mod unread;

use super::load::Input;
use bookings::Bookings;
use sdors_model::{Policy, Schedule};
use sdors_table::{Fault, InputError, split_sheet, text};
use std::path::Path;

/// Reads a schedule as JSON, CSV or a workbook, and checks it against the input. Returns it with any warnings.
///
/// In a plan that runs in order, limits on risk are not checked here, and a mandatory patient may be unplaced.
pub fn read_schedule(path: &Path, input: &Input) -> Result<(Schedule, Vec<Fault>), InputError> {
    let (path, sheet) = split_sheet(path);
    let Bookings { schedule, rows, mut findings } = read_bookings(&path, sheet.as_deref(), input)?;
    let violations = match input.instance.policy() {
        Policy::InOrder => schedule.violations_but_unplaced(&input.instance),
        _ => schedule.violations(&input.instance),
    };
    let unread: Vec<Option<usize>> = findings.errors.iter().map(|fault| fault.row).collect();
    for violation in violations {
        let row = violation.patient.and_then(|patient| rows.get(&patient).copied());
        // What could not be read has its own message, and its patients would only seem to be left out.
        if !unread.contains(&None) && (row.is_none() || !unread.contains(&row)) {
            let fault = Fault::new(&path, violation);
            findings.errors.push(match row {
                Some(row) => fault.at(row).under("id"),
                None => fault,
            });
        }
    }
    findings.check()?;
    Ok((schedule, findings.warnings))
}

fn read_bookings(path: &Path, sheet: Option<&str>, input: &Input) -> Result<Bookings, InputError> {
    let bytes = text::read_bytes(path, text::TABLE_MB)?;
    match json::text_of(path, &bytes) {
        Some(text) => Ok(json::read(path, &text, input)?),
        None => table::read(path, &bytes, sheet, input),
    }
}
