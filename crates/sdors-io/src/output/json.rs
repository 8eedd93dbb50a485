//! `result.json`.

use super::results::Results;
use super::risk::AtRisk;
use super::schedule;
use serde_json::{Value, json};

pub(super) fn result(results: &Results<'_>) -> Value {
    let (instance, outcome) = (&results.input.instance, results.outcome);
    let at_risk = results
        .at_risk()
        .into_iter()
        .map(|AtRisk { patient, chance }| json!({"patient": instance[patient].id, "cancel_chance": chance}));
    json!({
        "format": 1,
        "method": results.method,
        "status": outcome.status,
        "objective": outcome.objective(),
        "bound": outcome.bound,
        "gap": outcome.gap(),
        "seconds": outcome.seconds,
        "nodes": outcome.stats.nodes,
        "rooms": schedule::rooms(instance, &outcome.schedule),
        "postponed": schedule::ids(instance, &outcome.schedule.postponed(instance)),
        "costs": outcome.costs,
        "deterministic": results.deterministic,
        "scenarios": instance.scenarios().count(),
        "seed": results.input.seed,
        "fresh": {
            "samples": results.optimal.samples,
            "optimal": results.optimal.objective,
            "in_order": results.in_order.objective,
            "planned_on_means": results.planned_on_means.map(|assessment| assessment.objective),
        },
        "at_risk": at_risk.collect::<Vec<_>>(),
        "stats": outcome.stats,
    })
}
