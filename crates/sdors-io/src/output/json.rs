//! `result.json`.

use super::ends::{EndsBy, PERCENTS, time_after_opening};
use super::obstacle::LeftOut;
use super::overview::Overview;
use super::results::{Basis, Exact, Results, Sampled, Solve};
use super::risk::{AtRisk, RoomAtRisk};
use super::schedule::ids;
use super::words::{specialty_name, start_and_end, surgeon_name, surgeon_of};
use super::{actual, passed_over};
use sdors_model::{PatientId, RoomList};
use sdors_saa::Interval;
use sdors_ward::{Breach, Limit};
use serde_json::{Map, Value, json};

pub(super) fn result(results: &Results<'_>) -> Value {
    let instance = &results.input.instance;
    let unplaced: Vec<PatientId> = results.unplaced().iter().map(|left| left.patient).collect();
    let rooms = results.schedule.rooms().iter().enumerate().map(|(index, list)| room(results, index, list));
    let mut document = json!({
        "format": 1,
        "policy": results.policy(),
        "unplaced": ids(instance, &unplaced),
        "objective": results.costs.total(),
    });
    if let Some(solve) = results.solve {
        extend(&mut document, of_solve(solve));
    }
    let schedule = json!({
        "rooms": rooms.collect::<Vec<_>>(),
        "postponed": ids(instance, &results.postponed()),
        "costs": results.costs,
        "seed": results.input.seed,
        "at_risk": results.at_risk().iter().map(|found| at_risk(results, found)).collect::<Vec<_>>(),
        "rooms_at_risk": rooms_at_risk(results),
        "start_date": results.input.calendar.start.map(|date| date.to_string()),
    });
    extend(&mut document, schedule);
    match results.basis {
        Basis::Sampled(sampled) => extend(&mut document, of_samples(results, sampled)),
        Basis::Exact(exact) => extend(&mut document, of_distributions(results, exact)),
    }
    if let Some(overview) = Overview::of(results) {
        document["overview"] = overview.to_json(results.input);
        document["overview"]["passed_over"] = passed_over::notice(results).into();
    }
    if let Some(learning) = &results.input.carried.learning {
        document["log_cases"] = learning.cases.into();
    }
    if let Some(figures) = actual::figures(results) {
        document["actual"] = actual::to_json(&figures);
    }
    document
}

fn at_risk(results: &Results<'_>, found: &AtRisk) -> Value {
    json!({"patient": results.input.instance[found.patient].id, "cancel_chance": found.chance})
}

pub(super) fn rooms_at_risk(results: &Results<'_>) -> Value {
    let entry = |found: RoomAtRisk| {
        let mut entry = room(results, found.list, &results.schedule.rooms()[found.list]);
        entry["late_chance"] = found.late_chance.into();
        entry["at_risk"] = found.patients.iter().map(|patient| at_risk(results, patient)).collect();
        entry
    };
    results.rooms_at_risk().into_iter().map(entry).collect()
}

fn extend(document: &mut Value, more: Value) {
    if let (Value::Object(fields), Value::Object(more)) = (document, more) {
        fields.extend(more);
    }
}

fn of_solve(solve: Solve<'_>) -> Value {
    let outcome = solve.outcome;
    json!({
        "method": solve.method,
        "status": outcome.status,
        "bound": outcome.bound,
        "gap": outcome.gap(),
        "gap_amount": solve.gap_amount(),
        "seconds": outcome.seconds,
        "nodes": outcome.stats.nodes,
        "stats": outcome.stats,
    })
}

fn room(results: &Results<'_>, index: usize, list: &RoomList) -> Value {
    let instance = &results.input.instance;
    let suite = &instance[list.suite];
    let mut room = json!({
        "hospital": instance[suite.hospital],
        "day": suite.day + 1,
        "room": list.room + 1,
        "patients": ids(instance, &list.patients),
    });
    let [start, end] = start_and_end(suite).map_or([None, None], |times| times.map(Some));
    let of_session = [
        ("room_name", suite.room_name()),
        ("start", start.as_deref()),
        ("end", end.as_deref()),
        ("surgeon", list.surgeon.map(|surgeon| surgeon_name(instance, surgeon))),
        ("specialty", specialty_name(instance, list)),
    ];
    for (key, value) in of_session.into_iter().filter(|(_, value)| value.is_some()) {
        room[key] = value.into();
    }
    if suite.is_shared() {
        room["shared"] = true.into();
        room["surgeons"] = list.patients.iter().map(|&patient| surgeon_of(instance, list, patient)).collect();
    }
    if let Basis::Exact(exact) = results.basis {
        let figures = &exact.judgement.lists[index];
        let chances = json!({"cancel_chances": figures.cancel_chances, "late_chance": figures.late_chance, "late_minutes": figures.late_minutes});
        extend(&mut room, chances);
        extend(&mut room, durations(results, list, exact.ends[index]));
    }
    if let Some(seen) = actual::of_list(results, index) {
        room["actual"] = seen;
    }
    room
}

fn durations(results: &Results<'_>, list: &RoomList, ends: EndsBy) -> Value {
    let (instance, carried) = (&results.input.instance, &results.input.carried);
    let laws = || list.patients.iter().map(|&patient| instance[patient].duration);
    let by_percent = |value: &dyn Fn(usize) -> Value| -> Map<String, Value> {
        PERCENTS.iter().zip(ends).map(|(percent, end)| (percent.to_string(), value(end))).collect()
    };
    let mut durations = json!({
        "expected_minutes": laws().map(|law| law.expected()).collect::<Vec<_>>(),
        "sd_minutes": laws().map(|law| law.deviation()).collect::<Vec<_>>(),
        "ends_by": by_percent(&|end| time_after_opening(&instance[list.suite], end).into()),
        "ends_by_minutes": by_percent(&Value::from),
    });
    if carried.learning.is_some() {
        durations["basis"] = list.patients.iter().map(|&patient| carried.basis(patient)).collect();
    }
    durations
}

fn of_samples(results: &Results<'_>, sampled: Sampled<'_>) -> Value {
    json!({
        "deterministic": sampled.deterministic,
        "scenarios": results.input.instance.scenarios().count(),
        "fresh": {
            "samples": sampled.optimal.samples,
            "optimal": sampled.optimal.objective,
            "in_order": sampled.in_order.objective,
            "planned_on_means": sampled.planned_on_means.map(|assessment| assessment.objective),
        },
        "sampling_caution": results.sampling_caution(),
    })
}

/// Figures that are intervals under the paper's policy are so here too, with no width.
fn of_distributions(results: &Results<'_>, Exact { judgement, left_out, .. }: Exact<'_>) -> Value {
    let instance = &results.input.instance;
    let reason = |left: &LeftOut| (instance[left.patient].id.clone(), left.reason.as_str().into());
    let broken = |breach: &Breach| {
        let (limit, patient) = match breach.limit {
            Limit::Cancel(patient) => ("max_cancel_chance", Some(&instance[patient].id)),
            _ => ("max_late_chance", None),
        };
        json!({
            "limit": limit,
            "list": breach.list + 1,
            "patient": patient,
            "chance": breach.chance,
            "most": breach.most,
            "by_fixed_bookings": breach.by_fixed_bookings,
            "message": results.describe(breach),
        })
    };
    json!({
        "objective_half_width": 0.0,
        "cancellation_rate": Interval::new(judgement.cancellation_rate, 0.0),
        "utilization": Interval::new(judgement.utilization, 0.0),
        "open_utilization": Interval::new(judgement.open_utilization, 0.0),
        "broken_limits": judgement.breaches.iter().map(broken).collect::<Vec<_>>(),
        "unplaced_proved": results.solve.map(|solve| solve.outcome.unplaced_proved),
        "reasons": left_out.iter().map(reason).collect::<Map<_, _>>(),
    })
}
