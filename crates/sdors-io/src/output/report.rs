//! `report.html`: one file, no scripts, and every text escaped by the template engine.

use super::results::Results;
use super::risk::{AtRisk, REAL_RISK};
use super::words::{amount, cost_parts, with_margin};
use sdors_model::{PatientId, RoomList};
use serde_json::{Value, json};

fn percent(share: f64) -> String {
    match 100.0 * share {
        0.0 => "0 %".into(),
        ..1.0 => "<1 %".into(),
        value => format!("{value:.0} %"),
    }
}

fn level(chance: f64) -> &'static str {
    match chance {
        ..REAL_RISK => "low",
        ..0.2 => "some",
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

impl Page<'_> {
    fn patient(&self, id: PatientId) -> Value {
        let (results, patient) = (self.results, &self.results.input.instance[id]);
        json!({
            "id": patient.id,
            "procedure": results.input.carried.procedures.get(id.0),
            "mandatory": patient.mandatory,
            "fixed": patient.fixed.is_some(),
            "minutes": amount(patient.duration.expected()),
            "postpone_cost": amount(patient.postpone_cost),
            "in_order": percent(results.in_order.cancel_chances[id.0]),
            "known": percent(results.optimal.cancel_chances[id.0]),
            "level": level(results.in_order.cancel_chances[id.0]),
        })
    }

    fn share(&self, minutes: f64) -> String {
        format!("{:.2}", 100.0 * minutes / self.span)
    }

    fn room(&self, index: usize, list: &RoomList) -> Value {
        let instance = &self.results.input.instance;
        let mut start = 0.0;
        let case = |&id: &PatientId| {
            let minutes = instance[id].duration.expected();
            let from = start;
            start += minutes + f64::from(instance.turnover());
            json!({"patient": self.patient(id), "start": clock(from), "left": self.share(from), "width": self.share(minutes)})
        };
        let cases: Vec<Value> = list.patients.iter().map(case).collect();
        let (too_long, late) =
            (self.results.optimal.overrun_chances[index], self.results.in_order.overrun_chances[index]);
        json!({"number": list.room + 1, "cases": cases, "too_long": percent(too_long), "late": percent(late)})
    }

    fn hospitals(&self) -> Vec<Value> {
        let (input, instance) = (self.results.input, &self.results.input.instance);
        let rooms: Vec<(usize, &RoomList)> =
            self.results.outcome.schedule.rooms().iter().enumerate().collect();
        let day = |hospital: usize, day: usize| {
            let suite = instance.suite_at(sdors_model::HospitalId(hospital), day)?;
            let open: Vec<Value> = rooms
                .iter()
                .filter(|(_, list)| list.suite == suite)
                .map(|&(index, list)| self.room(index, list))
                .collect();
            let minutes = f64::from(instance[suite].minutes);
            Some(
                json!({"label": input.calendar.label(day), "rooms": open, "available": instance[suite].rooms, "hours": clock(minutes), "limit": self.share(minutes)}),
            )
        };
        let hospital = |(index, name): (usize, &String)| {
            let numbered = name.bytes().all(|byte| byte.is_ascii_digit());
            let days: Vec<Value> = (0..instance.days()).filter_map(|number| day(index, number)).collect();
            json!({"name": if numbered { format!("Hospital {name}") } else { name.clone() }, "days": days})
        };
        instance.hospitals().iter().enumerate().map(hospital).collect()
    }

    fn at_risk(&self) -> Vec<Value> {
        let (results, instance) = (self.results, &self.results.input.instance);
        let flagged = |AtRisk { patient: id, chance }| {
            let list = results.outcome.schedule.rooms().iter().find(|list| list.patients.contains(&id))?;
            let suite = &instance[list.suite];
            let place = format!(
                "{}, {}, room {}",
                instance[suite.hospital],
                results.input.calendar.label(suite.day),
                list.room + 1
            );
            Some(json!({"id": instance[id].id, "chance": percent(chance), "place": place}))
        };
        results.at_risk().into_iter().filter_map(flagged).collect()
    }
}

pub(super) fn render(results: &Results<'_>) -> Result<String, minijinja::Error> {
    let (input, instance, outcome) = (results.input, &results.input.instance, &results.outcome);
    let turnover = f64::from(instance.turnover());
    let length = |list: &RoomList| {
        list.patients.iter().map(|&p| instance[p].duration.expected() + turnover).sum::<f64>() - turnover
    };
    let longest_day = instance.suites().iter().map(|suite| f64::from(suite.minutes)).fold(60.0, f64::max);
    let longest =
        outcome.schedule.rooms().iter().map(length).fold(longest_day, f64::max).min(2.0 * longest_day);
    let page = Page { results, span: 60.0 * (longest / 60.0 + 0.01).ceil() };

    let postponed = outcome.schedule.postponed(instance);
    let hours = (0..(page.span / 60.0) as usize).step_by(1 + (page.span / 800.0) as usize);
    let on_means = results.planned_on_means.as_ref().map(|means| {
        let extra = means.objective.mean - results.optimal.objective.mean;
        json!({"cost": with_margin(means.objective), "cancelled": percent(means.cancellation_rate.mean), "difference": amount(extra.abs()), "dearer": extra >= 0.0})
    });
    let context = json!({
        "first_day": input.calendar.start.map(|date| date.strftime("%A %-d %B %Y").to_string()),
        "days": instance.days(),
        "patients": instance.patients().len(),
        "booked": instance.patients().len() - postponed.len(),
        "open_rooms": outcome.schedule.rooms().len(),
        "all_rooms": instance.suites().iter().map(|suite| suite.rooms).sum::<usize>(),
        "at_risk": page.at_risk(),
        "real_risk": percent(REAL_RISK),
        "hospitals": page.hospitals(),
        "hours": hours.map(|hour| json!({"label": hour, "left": page.share(60.0 * hour as f64)})).collect::<Vec<_>>(),
        "postponed": postponed.iter().map(|&patient| page.patient(patient)).collect::<Vec<_>>(),
        "parts": cost_parts(&outcome.costs).map(|(name, value)| json!({"name": name, "value": amount(value)})),
        "objective": amount(outcome.objective()),
        "bound": outcome.bound.map(amount),
        "gap": outcome.gap().map(|gap| format!("{:.2} %", (1e4 * gap).ceil() / 100.0)),
        "status": results.status(),
        "method": results.method,
        "deterministic": results.deterministic,
        "scenarios": amount(instance.scenarios().count() as f64),
        "samples": amount(results.optimal.samples as f64),
        "known": {"cost": with_margin(results.optimal.objective), "cancelled": percent(results.optimal.cancellation_rate.mean)},
        "in_order": {"cost": with_margin(results.in_order.objective), "cancelled": percent(results.in_order.cancellation_rate.mean)},
        "utilization": percent(results.in_order.open_utilization.mean),
        "on_means": on_means,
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
