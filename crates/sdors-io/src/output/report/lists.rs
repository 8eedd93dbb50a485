//! The timeline, and each list's cases.

use crate::input::rooms::clock_time;
use crate::output::actual;
use crate::output::ends::time_after_opening;
use crate::output::results::{Basis, Results};
use crate::output::risk::REAL_RISK;
use crate::output::words::{
    amount, expected_starts, hospital, percent, room_title, session_hours, specialty_name, surgeon_names,
    surgeon_of, time_in_session,
};
use sdors_model::{HospitalId, PatientId, RoomList, Suite};
use serde_json::{Value, json};

/// The timeline has about this many minutes at most between two marks of one hour.
const HOURLY_MARKS_UP_TO: f64 = 800.0;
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

pub(super) fn patient(results: &Results<'_>, id: PatientId) -> Value {
    let (instance, chance) = (&results.input.instance, results.cancel_chances()[id.0]);
    let patient = &instance[id];
    let known = if let Basis::Sampled(sampled) = results.basis {
        Some(percent(sampled.optimal.cancel_chances[id.0]))
    } else {
        None
    };
    let standing = results.input.carried.standings.get(id.0);
    let stay =
        patient.stay.map(|stay| json!({"ward": instance.teams().wards[stay.ward.0], "nights": stay.nights}));
    json!({
        "id": patient.id,
        "procedure": results.input.carried.procedures.get(id.0),
        "mandatory": patient.mandatory,
        "fixed": patient.fixed.is_some(),
        "minutes": amount(patient.duration.expected()),
        "basis": results.input.carried.basis(id),
        "urgency": standing.map(|standing| &standing.urgency),
        "days_waited": standing.map(|standing| amount(standing.days_waited)),
        "postpone_cost": amount(patient.postpone_cost),
        "in_order": percent(chance),
        "known": known,
        "level": level(chance),
        "stay": stay,
    })
}

pub(super) struct Timeline<'a> {
    results: &'a Results<'a>,
    /// The time of day at its left edge, if the plan has sessions. Rooms with no clock times start there.
    origin: Option<f64>,
    /// The minutes that its full width stands for.
    span: f64,
}

impl<'a> Timeline<'a> {
    pub fn new(results: &'a Results<'a>) -> Self {
        let instance = &results.input.instance;
        let first_start = instance
            .suites()
            .iter()
            .filter_map(|suite| suite.session.as_ref())
            .map(|session| session.start)
            .min();
        let mut timeline =
            Self { results, origin: first_start.map(|start| f64::from(start / 60 * 60)), span: 0.0 };
        let end = |list: &RoomList| {
            let last_case = list.patients.iter().zip(expected_starts(instance, list)).next_back();
            timeline.offset(&instance[list.suite])
                + last_case.map_or(0.0, |(&id, start)| start + instance[id].duration.expected())
        };
        let last_close = instance
            .suites()
            .iter()
            .map(|suite| timeline.offset(suite) + f64::from(suite.minutes))
            .fold(60.0, f64::max);
        let last_end =
            results.schedule.rooms().iter().map(end).fold(last_close, f64::max).min(2.0 * last_close);
        timeline.span = 60.0 * ((last_end / 60.0).floor() + 1.0);
        timeline
    }

    fn offset(&self, suite: &Suite) -> f64 {
        suite
            .session
            .as_ref()
            .zip(self.origin)
            .map_or(0.0, |(session, origin)| f64::from(session.start) - origin)
    }

    fn share(&self, minutes: f64) -> String {
        format!("{:.2}", 100.0 * minutes / self.span)
    }

    pub fn marks(&self) -> Vec<Value> {
        let mark = |hour: usize| {
            let label = self.origin.map_or(format!("{hour} h"), |origin| {
                clock_time((origin as usize + 60 * hour) as u16 % 1440)
            });
            json!({"label": label, "left": self.share(60.0 * hour as f64)})
        };
        (0..(self.span / 60.0) as usize)
            .step_by(1 + (self.span / HOURLY_MARKS_UP_TO) as usize)
            .map(mark)
            .collect()
    }

    fn list(&self, index: usize, list: &RoomList) -> Value {
        let instance = &self.results.input.instance;
        let (suite, offset) = (&instance[list.suite], self.offset(&instance[list.suite]));
        let case = |(&id, start): (&PatientId, f64)| {
            json!({
                "patient": patient(self.results, id),
                "surgeon": surgeon_of(instance, list, id),
                "start": time_in_session(suite, start).unwrap_or_else(|| clock(start)),
                "left": self.share(offset + start),
                "width": self.share(instance[id].duration.expected()),
            })
        };
        let overrun = match self.results.basis {
            Basis::Sampled(sampled) => percent(sampled.optimal.overrun_chances[index]),
            Basis::Exact(exact) => format!("{:.0} min", exact.judgement.lists[index].late_minutes),
        };
        let ends_by = match self.results.basis {
            Basis::Sampled(_) => None,
            Basis::Exact(exact) => Some(exact.ends[index].map(|end| time_after_opening(suite, end))),
        };
        json!({
            "index": index + 1,
            "title": room_title(suite, list.room),
            "hours": session_hours(suite),
            "length": clock(suite.minutes.into()),
            "surgeon": surgeon_names(instance, list.surgeons()),
            "shared": suite.is_shared(),
            "specialty": specialty_name(instance, list),
            "left": self.share(offset),
            "width": self.share((suite.minutes - suite.reserve).into()),
            "reserve": (suite.reserve > 0).then(|| self.reserve(suite)),
            "cases": list.patients.iter().zip(expected_starts(instance, list)).map(case).collect::<Vec<_>>(),
            "overrun": overrun,
            "ends_by": ends_by,
            "actual": actual::of_list(self.results, index),
            "late": percent(self.results.late_chance(index)),
        })
    }

    fn reserve(&self, suite: &Suite) -> Value {
        let left = self.offset(suite) + f64::from(suite.minutes - suite.reserve);
        json!({"minutes": suite.reserve, "left": self.share(left), "width": self.share(suite.reserve.into())})
    }

    fn day(&self, hospital: HospitalId, day: usize) -> Option<Value> {
        let (input, instance, lists) =
            (self.results.input, &self.results.input.instance, self.results.schedule.rooms());
        let suites = instance.suites_at(hospital, day);
        let (first, last) = (suites.clone().next()?, suites.clone().last()?);
        let open = lists.partition_point(|list| list.suite < first)
            ..lists.partition_point(|list| list.suite <= last);
        let is_one_suite = first == last && instance[first].session.is_none();
        Some(json!({
            "label": input.calendar.label(day),
            "rooms": open.map(|index| self.list(index, &lists[index])).collect::<Vec<_>>(),
            "available": suites.map(|suite| instance[suite].rooms).sum::<usize>(),
            "hours": is_one_suite.then(|| clock(instance[first].minutes.into())),
        }))
    }

    pub fn hospitals(&self) -> Vec<Value> {
        let instance = &self.results.input.instance;
        let one = |id: HospitalId| {
            let days: Vec<Value> = (0..instance.days()).filter_map(|day| self.day(id, day)).collect();
            json!({"name": instance.names_hospitals().then(|| hospital(instance, id)), "days": days})
        };
        (0..instance.hospitals().len()).map(HospitalId).map(one).collect()
    }
}
