//! The rows of `schedule.csv` and `schedule.xlsx`.

use super::results::Results;
use super::words::{expected_starts, surgeon_of, time_in_session};
use crate::input::carried::MARK_OF_OWN;
use sdors_model::{Instance, PatientId, Policy, RoomList};
use sdors_table::names::fold;
use std::collections::HashMap;

pub(crate) fn ids(instance: &Instance, patients: &[PatientId]) -> Vec<String> {
    patients.iter().map(|&patient| instance[patient].id.clone()).collect()
}

/// The columns that say where a patient is, before the waiting list's own.
fn own_columns(results: &Results<'_>) -> Vec<&'static str> {
    let instance = &results.input.instance;
    let has_sessions = results.input.has_sessions();
    let mut columns = vec!["id", "hospital", "day", "room"];
    columns.extend(has_sessions.then_some("start"));
    columns.extend((!instance.teams().surgeons.is_empty()).then_some("surgeon"));
    columns.push("order");
    if results.input.calendar.start.is_some() {
        columns.push("date");
    }
    columns.extend(has_sessions.then_some("expected_time"));
    columns.push("cancel_chance");
    if results.policy() == Policy::InOrder {
        columns.push("not_booked");
    }
    if results.input.carried.learning.is_some() {
        columns.extend(["expected_minutes", "basis"]);
    }
    columns
}

/// A patient's cell in one of those columns.
fn booked_cell(results: &Results<'_>, list: &RoomList, order: usize, column: &str) -> Option<String> {
    let (input, instance) = (results.input, &results.input.instance);
    let (suite, patient) = (&instance[list.suite], list.patients[order]);
    Some(match column {
        "hospital" => instance[suite.hospital].clone(),
        "day" => (suite.day + 1).to_string(),
        "room" => suite.room_name().map_or((list.room + 1).to_string(), String::from),
        "start" => time_in_session(suite, 0.0)?,
        "surgeon" => surgeon_of(instance, list, patient)?.into(),
        "expected_time" => time_in_session(suite, expected_starts(instance, list)[order])?,
        "order" => (order + 1).to_string(),
        "date" => input.calendar.date(suite.day)?.to_string(),
        "cancel_chance" => format!("{:.4}", results.cancel_chances()[patient.0]),
        _ => return None,
    })
}

/// The header, then a row per patient: the unplaced ones, the booked ones room by room in running order, and the
/// postponed ones.
pub(super) fn rows(results: &Results<'_>) -> Vec<Vec<String>> {
    let (instance, carried) = (&results.input.instance, &results.input.carried);
    let ours = own_columns(results);
    let heading = |own: &String| {
        let is_taken = ours.iter().chain(&["date"]).any(|name| fold(name) == fold(own));
        if is_taken { format!("{own}{MARK_OF_OWN}") } else { own.clone() }
    };
    let row = |patient: PatientId, cell: &dyn Fn(&str) -> Option<String>| -> Vec<String> {
        let place = ours[1..].iter().map(|&column| match column {
            "expected_minutes" => format!("{:.0}", instance[patient].duration.expected()),
            "basis" => carried.basis(patient).unwrap_or_default().into(),
            _ => cell(column).unwrap_or_default(),
        });
        let others = carried.rows.get(patient.0).into_iter().flatten().cloned();
        [instance[patient].id.clone()].into_iter().chain(place).chain(others).collect()
    };
    let reasons: HashMap<PatientId, &str> =
        results.left_out().iter().map(|left| (left.patient, left.reason.as_str())).collect();
    let not_booked = |patient: PatientId, word: &str| {
        row(patient, &|column| {
            reasons.get(&patient).filter(|_| column == "not_booked").map(|reason| format!("{word}: {reason}"))
        })
    };

    let mut rows =
        vec![ours.iter().map(|name| name.to_string()).chain(carried.headings.iter().map(heading)).collect()];
    rows.extend(results.unplaced().iter().map(|left| not_booked(left.patient, "UNPLACED")));
    for list in results.schedule.rooms() {
        for (order, &patient) in list.patients.iter().enumerate() {
            rows.push(row(patient, &|column| booked_cell(results, list, order, column)));
        }
    }
    rows.extend(results.postponed().into_iter().map(|patient| not_booked(patient, "postponed")));
    rows
}
