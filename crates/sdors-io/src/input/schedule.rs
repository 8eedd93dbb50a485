//! A schedule as JSON or as a table.

mod bookings;
mod columns;
mod guard;
mod json;
mod table;
pub(super) mod told;
mod unread;

use super::load::Input;
use bookings::Bookings;
use sdors_model::{Policy, Schedule};
use sdors_table::{Document, Fault, InputError};
use std::path::Path;

/// Reads a schedule as JSON, CSV or a workbook, and checks it against the input. Returns it with any warnings.
///
/// In a plan that runs in order, limits on risk are not checked here, and a mandatory patient may be unplaced.
pub fn read_schedule(path: &Path, input: &Input) -> Result<(Schedule, Vec<Fault>), InputError> {
    open_schedule(&Document::read(path)?, input)
}

/// [`read_schedule`], of a file that has been read or of what a program holds.
#[doc(hidden)]
pub fn open_schedule(document: &Document, input: &Input) -> Result<(Schedule, Vec<Fault>), InputError> {
    let Bookings { schedule, rows, mut findings } = match json::text_of(document) {
        Some(text) => json::read(&document.name, &text, input)?,
        None => table::read(document, input)?,
    };
    let violations = match input.instance.policy() {
        Policy::InOrder => schedule.violations_but_unplaced(&input.instance),
        _ => schedule.violations(&input.instance),
    };
    let unread: Vec<Option<usize>> = findings.errors.iter().map(|fault| fault.row).collect();
    for violation in violations {
        let row = violation.patient.and_then(|patient| rows.get(&patient).copied());
        // What could not be read has its own message, and its patients would only seem to be left out.
        if !unread.contains(&None) && (row.is_none() || !unread.contains(&row)) {
            let fault = Fault::new(&document.name, violation);
            findings.errors.push(match row {
                Some(row) => fault.at(row).under("id"),
                None => fault,
            });
        }
    }
    findings.check()?;
    Ok((schedule, findings.warnings))
}
