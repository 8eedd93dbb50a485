//! `report.html`: one file, no scripts, and every text escaped by the template engine.

mod lists;
mod teams;

use super::overview::Overview;
use super::results::{Basis, Results, Sampled, Solve};
use super::risk::{AtRisk, REAL_RISK};
use super::words::{COST_AND_GAP, amount, cost_parts_under, percent, place, with_margin};
use super::{actual, passed_over};
use lists::Timeline;
use sdors_model::PatientId;
use serde_json::{Value, json};
use std::collections::HashMap;

fn at_risk(results: &Results<'_>) -> Vec<Value> {
    let input = results.input;
    let flagged = |AtRisk { patient, chance }| {
        let list = results.schedule.rooms().iter().find(|list| list.patients.contains(&patient))?;
        Some(
            json!({"id": input.instance[patient].id, "chance": percent(chance), "place": place(input, list)}),
        )
    };
    results.at_risk().into_iter().filter_map(flagged).collect()
}

fn not_booked(results: &Results<'_>, patients: impl Iterator<Item = PatientId>) -> Vec<Value> {
    let reasons: HashMap<PatientId, &String> =
        results.left_out().iter().map(|left| (left.patient, &left.reason)).collect();
    patients.map(|id| json!({"patient": lists::patient(results, id), "reason": reasons.get(&id)})).collect()
}

fn seen_beside_stated(figure: &actual::Figure) -> Value {
    json!({"label": figure.label, "stated": format!("{:.1}", figure.stated), "seen": figure.seen})
}

fn of_overview(results: &Results<'_>, overview: Overview) -> Value {
    json!({
        "headlines": overview.headlines(results.input),
        "longest_waits": overview.waits_in_words(results.input),
        "tables": overview.tables(),
        "passed_over": passed_over::notice(results),
    })
}

fn of_solve(solve: Solve<'_>) -> Value {
    json!({
        "bound": solve.outcome.bound.map(amount),
        "gap": solve.outcome.gap().map(|gap| format!("{:.2} %", (1e4 * gap).ceil() / 100.0)),
        "gap_amount": solve.gap_amount().map(amount),
        "status": solve.status(),
        "method": solve.method,
        "unplaced_proved": solve.outcome.unplaced_proved,
    })
}

fn of_samples(results: &Results<'_>, sampled: Sampled<'_>) -> Value {
    let row = |found: &sdors_saa::Assessment| json!({"cost": with_margin(found.objective), "cancelled": percent(found.cancellation_rate.mean)});
    let on_means = sampled.planned_on_means.map(|means| {
        let extra = means.objective.mean - sampled.optimal.objective.mean;
        json!({"row": row(means), "difference": amount(extra.abs()), "dearer": extra >= 0.0})
    });
    json!({
        "deterministic": sampled.deterministic,
        "scenarios": amount(results.input.instance.scenarios().count() as f64),
        "samples": amount(sampled.optimal.samples as f64),
        "fresh_cost": amount(sampled.optimal.objective.mean),
        "known": row(sampled.optimal),
        "in_order": row(sampled.in_order),
        "on_means": on_means,
        "caution": results.sampling_caution(),
    })
}

pub(super) fn render(results: &Results<'_>) -> Result<String, minijinja::Error> {
    let (input, instance, lists) = (results.input, &results.input.instance, results.schedule.rooms());
    let timeline = Timeline::new(results);
    let sampled = if let Basis::Sampled(sampled) = results.basis { Some(sampled) } else { None };
    let (cancelled, utilization) = match results.basis {
        Basis::Sampled(sampled) => {
            (sampled.in_order.cancellation_rate.mean, sampled.in_order.open_utilization.mean)
        }
        Basis::Exact(exact) => (exact.judgement.cancellation_rate, exact.judgement.open_utilization),
    };
    let parts = cost_parts_under(results.policy(), &results.costs);
    let context = json!({
        "first_day": input.calendar.start.map(|date| date.strftime("%A %-d %B %Y").to_string()),
        "urgency_labels": input.urgency_labels.iter().map(|label| format!("{} as {}", label.text, label.urgency)).collect::<Vec<_>>(),
        "days": instance.days(),
        "patients": instance.patients().len(),
        "booked": lists.iter().map(|list| list.patients.len()).sum::<usize>(),
        "open_rooms": lists.len(),
        "all_rooms": instance.suites().iter().map(|suite| suite.rooms).sum::<usize>(),
        "overview": Overview::of(results).map(|overview| of_overview(results, overview)),
        "cost_and_gap": COST_AND_GAP,
        "unplaced": not_booked(results, results.unplaced().iter().map(|left| left.patient)),
        "broken": results.broken_limits(),
        "at_risk": at_risk(results),
        "real_risk": percent(REAL_RISK),
        "hospitals": timeline.hospitals(),
        "marks": timeline.marks(),
        "surgeons": teams::surgeons(results),
        "beds": teams::beds(results),
        "unused": teams::unused_sessions(results),
        "postponed": not_booked(results, results.postponed().into_iter()),
        "parts": parts.iter().map(|(name, value)| json!({"name": name, "value": amount(*value)})).collect::<Vec<_>>(),
        "objective": amount(results.costs.total()),
        "cancelled": percent(cancelled),
        "utilization": percent(utilization),
        "solve": results.solve.map(of_solve),
        "sampled": sampled.map(|sampled| of_samples(results, sampled)),
        "log_cases": input.carried.learning.as_ref().map(|learning| amount(learning.cases as f64)),
        "actual": actual::figures(results).map(|figures| figures.iter().map(seen_beside_stated).collect::<Vec<_>>()),
        "has_reserve": instance.suites().iter().any(|suite| suite.reserve > 0),
        "turnover": instance.turnover(),
        "has_own_turnovers": instance.patients().iter().any(|patient| patient.turnover.is_some()),
        "seed": input.seed,
        "version": env!("CARGO_PKG_VERSION"),
    });
    super::page::render(include_str!("../../templates/report.html"), &context)
}
