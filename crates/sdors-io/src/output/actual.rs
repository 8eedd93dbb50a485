//! What was stated of a schedule, beside what was seen on the minutes that its cases took.

use super::ends::{PERCENTS, time_after_opening};
use super::results::{Basis, Exact, Results};
use super::schedule::ids;
use crate::input::actual::Actual;
use sdors_ward::Replay;
use serde_json::{Map, Value, json};

pub(super) struct Figure {
    /// Its name in the JSON.
    key: String,
    pub label: String,
    pub stated: f64,
    pub seen: usize,
}

/// Nothing unless the minutes are known.
pub(super) fn figures(results: &Results<'_>) -> Option<Vec<Figure>> {
    let Basis::Exact(Exact { judgement, ends, actual: Some(actual), .. }) = results.basis else {
        return None;
    };
    let (instance, lists) = (&results.input.instance, results.schedule.rooms());
    let seen = |of_list: fn(&Replay) -> usize| actual.lists.iter().map(of_list).sum();
    let figure = |key: &str, label: &str, stated: f64, seen: usize| Figure {
        key: key.into(),
        label: label.into(),
        stated,
        seen,
    };
    let booked = lists.iter().flat_map(|list| &list.patients);
    let surgery_minutes =
        booked.map(|&id| (1.0 - judgement.cancel_chances[id.0]) * instance[id].duration.expected());
    let mut figures = vec![
        figure(
            "cancellations",
            "Cancellations",
            judgement.cancel_chances.iter().sum(),
            seen(|list| list.cancelled.len()),
        ),
        figure(
            "late_lists",
            "Late lists",
            judgement.lists.iter().map(|list| list.late_chance).sum(),
            seen(|list| usize::from(list.late_minutes > 0)),
        ),
        figure(
            "late_minutes",
            "Minutes of overtime",
            judgement.lists.iter().map(|list| list.late_minutes).sum(),
            seen(|list| list.late_minutes),
        ),
        figure(
            "surgery_minutes",
            "Minutes of surgery",
            surgery_minutes.sum(),
            seen(|list| list.surgery_minutes),
        ),
    ];
    for (at, percent) in PERCENTS.into_iter().enumerate() {
        let in_time = (0..lists.len()).filter(|&list| end(results, actual, list) <= ends[list][at]).count();
        let (key, label) =
            (format!("lists_ended_by_{percent}"), format!("Lists ended by their {percent} % time"));
        figures.push(figure(&key, &label, f64::from(percent) / 100.0 * lists.len() as f64, in_time));
    }
    Some(figures)
}

/// In minutes from the room's opening.
fn end(results: &Results<'_>, actual: &Actual, list: usize) -> usize {
    let suite = &results.input.instance[results.schedule.rooms()[list].suite];
    usize::from(suite.start_delay) + actual.lists[list].end
}

pub(super) fn to_json(figures: &[Figure]) -> Value {
    let entry = |figure: &Figure| (figure.key.clone(), json!({"stated": figure.stated, "seen": figure.seen}));
    figures.iter().map(entry).collect::<Map<_, _>>().into()
}

pub(super) fn of_list(results: &Results<'_>, index: usize) -> Option<Value> {
    let Basis::Exact(Exact { actual: Some(actual), .. }) = results.basis else { return None };
    let (instance, list) = (&results.input.instance, &results.schedule.rooms()[index]);
    Some(json!({
        "minutes": list.patients.iter().map(|patient| actual.minutes.get(patient)).collect::<Vec<_>>(),
        "cancelled": ids(instance, &actual.lists[index].cancelled),
        "end": time_after_opening(&instance[list.suite], end(results, actual, index)),
        "late_minutes": actual.lists[index].late_minutes,
    }))
}
