//! `report.html`: one file, no scripts, and every text escaped by the template engine.

use super::results::{Basis, Results, Sampled, Solve};
use super::risk::{AtRisk, REAL_RISK};
use super::words::{amount, cost_parts_under, hospital, percent, place, with_margin};
use sdors_model::{HospitalId, PatientId, RoomList};
use serde_json::{Value, json};
use std::collections::HashMap;

/// A chance of cancellation is shown as high from here.
const HIGH_RISK: f64 = 0.2;

fn level(chance: f64) -> &'static str {
    match chance {
        ..REAL_RISK => "low",
        ..HIGH_RISK => "some",
        _ => "high",
    }
}

fn clock(minutes: f64) -> String {
    let minutes = minutes.round() as u64;
    format!("{}:{:02}", minutes / 60, minutes % 60)
}

struct Page<'a> {
    results: &'a Results<'a>,
    /// The minutes that a timeline's full width stands for.
    span: f64,
}

impl<'a> Page<'a> {
    fn new(results: &'a Results<'a>) -> Self {
        let instance = &results.input.instance;
        let turnover = f64::from(instance.turnover());
        let length = |list: &RoomList| {
            list.patients.iter().map(|&p| instance[p].duration.expected() + turnover).sum::<f64>() - turnover
        };
        let longest_day = instance.suites().iter().map(|suite| f64::from(suite.minutes)).fold(60.0, f64::max);
        let longest =
            results.schedule.rooms().iter().map(length).fold(longest_day, f64::max).min(2.0 * longest_day);
        Self { results, span: 60.0 * (longest / 60.0 + 0.01).ceil() }
    }

    fn sampled(&self) -> Option<Sampled<'a>> {
        if let Basis::Sampled(sampled) = self.results.basis { Some(sampled) } else { None }
    }

    fn patient(&self, id: PatientId) -> Value {
        let (input, chance) = (self.results.input, self.results.cancel_chances()[id.0]);
        let patient = &input.instance[id];
        json!({
            "id": patient.id,
            "procedure": input.carried.procedures.get(id.0),
            "mandatory": patient.mandatory,
            "fixed": patient.fixed.is_some(),
            "minutes": amount(patient.duration.expected()),
            "postpone_cost": amount(patient.postpone_cost),
            "in_order": percent(chance),
            "known": self.sampled().map(|sampled| percent(sampled.optimal.cancel_chances[id.0])),
            "level": level(chance),
        })
    }

    fn share(&self, minutes: f64) -> String {
        format!("{:.2}", 100.0 * minutes / self.span)
    }

    fn room(&self, index: usize, list: &RoomList) -> Value {
        let instance = &self.results.input.instance;
        let mut cases = Vec::new();
        let mut start = 0.0;
        for &id in &list.patients {
            let minutes = instance[id].duration.expected();
            cases.push(json!({"patient": self.patient(id), "start": clock(start), "left": self.share(start), "width": self.share(minutes)}));
            start += minutes + f64::from(instance.turnover());
        }
        let overrun = match self.results.basis {
            Basis::Sampled(sampled) => percent(sampled.optimal.overrun_chances[index]),
            Basis::Exact(exact) => format!("{:.0} min", exact.judgement.lists[index].late_minutes),
        };
        json!({"number": list.room + 1, "cases": cases, "overrun": overrun, "late": percent(self.results.late_chance(index))})
    }

    fn day(&self, hospital: HospitalId, day: usize) -> Option<Value> {
        let (input, instance) = (self.results.input, &self.results.input.instance);
        let suite = instance.suite_at(hospital, day)?;
        let lists = self.results.schedule.rooms().iter().enumerate().filter(|(_, list)| list.suite == suite);
        let minutes = f64::from(instance[suite].minutes);
        Some(json!({
            "label": input.calendar.label(day),
            "rooms": lists.map(|(index, list)| self.room(index, list)).collect::<Vec<_>>(),
            "available": instance[suite].rooms,
            "hours": clock(minutes),
            "limit": self.share(minutes),
        }))
    }

    fn hospitals(&self) -> Vec<Value> {
        let instance = &self.results.input.instance;
        let one = |id: HospitalId| {
            let days: Vec<Value> = (0..instance.days()).filter_map(|day| self.day(id, day)).collect();
            json!({"name": hospital(instance, id), "days": days})
        };
        (0..instance.hospitals().len()).map(HospitalId).map(one).collect()
    }

    fn at_risk(&self) -> Vec<Value> {
        let input = self.results.input;
        let flagged = |AtRisk { patient, chance }| {
            let list = self.results.schedule.rooms().iter().find(|list| list.patients.contains(&patient))?;
            Some(
                json!({"id": input.instance[patient].id, "chance": percent(chance), "place": place(input, list)}),
            )
        };
        self.results.at_risk().into_iter().filter_map(flagged).collect()
    }

    fn not_booked(&self, patients: impl Iterator<Item = PatientId>) -> Vec<Value> {
        let reasons: HashMap<PatientId, &String> =
            self.results.left_out().iter().map(|left| (left.patient, &left.reason)).collect();
        patients.map(|id| json!({"patient": self.patient(id), "reason": reasons.get(&id)})).collect()
    }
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
    let page = Page::new(results);
    let hours = (0..(page.span / 60.0) as usize).step_by(1 + (page.span / 800.0) as usize);
    let (cancelled, utilization) = match results.basis {
        Basis::Sampled(sampled) => {
            (sampled.in_order.cancellation_rate.mean, sampled.in_order.open_utilization.mean)
        }
        Basis::Exact(exact) => (exact.judgement.cancellation_rate, exact.judgement.open_utilization),
    };
    let parts = cost_parts_under(results.policy(), &results.costs);
    let context = json!({
        "first_day": input.calendar.start.map(|date| date.strftime("%A %-d %B %Y").to_string()),
        "days": instance.days(),
        "patients": instance.patients().len(),
        "booked": lists.iter().map(|list| list.patients.len()).sum::<usize>(),
        "open_rooms": lists.len(),
        "all_rooms": instance.suites().iter().map(|suite| suite.rooms).sum::<usize>(),
        "unplaced": page.not_booked(results.unplaced().iter().map(|left| left.patient)),
        "broken": results.breaches().iter().map(|breach| results.describe(breach)).collect::<Vec<_>>(),
        "at_risk": page.at_risk(),
        "real_risk": percent(REAL_RISK),
        "hospitals": page.hospitals(),
        "hours": hours.map(|hour| json!({"label": hour, "left": page.share(60.0 * hour as f64)})).collect::<Vec<_>>(),
        "postponed": page.not_booked(results.postponed().into_iter()),
        "parts": parts.iter().map(|(name, value)| json!({"name": name, "value": amount(*value)})).collect::<Vec<_>>(),
        "objective": amount(results.costs.total()),
        "cancelled": percent(cancelled),
        "utilization": percent(utilization),
        "solve": results.solve.map(of_solve),
        "sampled": page.sampled().map(|sampled| of_samples(results, sampled)),
        "turnover": instance.turnover(),
        "seed": input.seed,
        "version": env!("CARGO_PKG_VERSION"),
    });
    // The name's ending turns on HTML escaping.
    let mut environment = minijinja::Environment::new();
    environment.add_template("report.html", include_str!("../../templates/report.html"))?;
    environment.add_template("report.css", include_str!("../../templates/report.css"))?;
    environment.get_template("report.html")?.render(minijinja::value::Serde(&context))
}
