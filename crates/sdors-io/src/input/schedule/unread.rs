//! Warnings for edits to a schedule's columns that are not read.

use crate::input::carried::{Carried, MARK_OF_OWN};
use sdors_model::PatientId;
use sdors_table::names::{fold, plain};
use sdors_table::write::unguard;
use sdors_table::{Column, Fault, Quantity, Record, Spelling, Table};
use std::collections::HashMap;

/// The columns of ours that only show a result.
const RESULTS: [&str; 5] = ["expected_time", "expected_minutes", "basis", "cancel_chance", "not_booked"];

/// One for each column that differs from the waiting list's, or is not in it.
pub(super) fn edits(table: &Table, carried: &Carried, rows: &HashMap<PatientId, usize>) -> Vec<Fault> {
    let patients: HashMap<usize, PatientId> = rows.iter().map(|(&patient, &row)| (row, patient)).collect();
    let unread: Vec<&str> = table.other_headings().collect();
    let is_unread =
        |heading: &str| unread.contains(&heading) && !RESULTS.iter().any(|ours| fold(ours) == fold(heading));
    let edit = |(at, heading): (usize, &str)| {
        let name = fold(unguard(heading).trim_end_matches(MARK_OF_OWN));
        let originals: Vec<usize> =
            (0..carried.headings.len()).filter(|&own| fold(&carried.headings[own]) == name).collect();
        let original =
            |record: Record<'_>, own: usize| carried.rows.get(patients.get(&record.row())?.0)?.get(own);
        let differs = |record: &Record<'_>| {
            let text = unguard(record.text_at(at));
            let mut before = originals.iter().filter_map(|&own| original(*record, own)).peekable();
            if before.peek().is_some() {
                !before.any(|before| is_the_same(text, before) || record.text_at(at) == before)
            } else {
                !text.is_empty()
            }
        };
        let mut edited =
            table.records().filter(|record| patients.contains_key(&record.row())).filter(differs);
        let first = edited.next()?;
        let cause = match originals.first().and_then(|&own| original(first, own)) {
            None => "this column is not read; only where patients are booked is".into(),
            Some(before) => format!(
                "\"{}\" differs from the waiting list's \"{before}\"{}; this column is not read, so make the change in the \
                 waiting list",
                first.text_at(at),
                match edited.count() {
                    0 => String::new(),
                    more => format!(", as in {more} more of its rows"),
                }
            ),
        };
        Some(first.fault(Column::text(heading), cause))
    };
    table.header().cells().enumerate().filter(|&(_, heading)| is_unread(heading)).filter_map(edit).collect()
}

/// Whether two texts differ only as a spreadsheet respells numbers, dates and times.
fn is_the_same(one: &str, other: &str) -> bool {
    let number = |text: &str| Quantity::ANY_MINUTES.read(text).or_else(|_| Quantity::CHANCE.read(text)).ok();
    let moments = |text: &str| {
        let spelling = Spelling::parse(text).filter(|_| text.parse::<f64>().is_err());
        spelling
            .into_iter()
            .flat_map(Spelling::readings)
            .map(|moment| (moment.date, moment.minutes.unwrap_or(0.0).floor()))
            .collect::<Vec<_>>()
    };
    plain(one) == plain(other)
        || number(one).is_some_and(|value| number(other) == Some(value))
        || moments(one).iter().any(|moment| moments(other).contains(moment))
}
