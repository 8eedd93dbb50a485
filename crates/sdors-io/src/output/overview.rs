//! What a theatre manager asks of a schedule, in all, by specialty and by urgency.

pub(crate) mod shown;

use super::results::Results;
use super::words::specialty_name;
use crate::input::carried::Standing;
use sdors_model::{PatientId, Policy, RoomList, SuiteId};
use sdors_table::names::plain;
use std::collections::{BTreeMap, BTreeSet};

/// How many of the longest waits are named.
const WAITS_NAMED: usize = 5;
/// With more values of urgency than this, they are scores, and are shown in bands.
const MOST_URGENCY_ROWS: usize = 8;
const NO_SPECIALTY: &str = "No specialty";

pub(super) struct Overview {
    pub patients: PatientFigures,
    pub sessions: SessionFigures,
    /// Among those not booked, the longest first.
    pub longest_waits: Vec<Wait>,
    /// Each of these is empty where all patients are alike in that way.
    pub by_specialty: Vec<Group>,
    pub by_urgency: Vec<Group>,
}

pub(super) struct Group {
    pub name: String,
    pub patients: PatientFigures,
    /// For a specialty that has sessions or lists.
    pub sessions: Option<SessionFigures>,
}

#[derive(Default)]
pub(super) struct PatientFigures {
    pub listed: usize,
    pub booked: usize,
    pub cancellations: f64,
    /// Booked by their latest day.
    pub deadlines_met: usize,
    /// Their latest day is in the plan or before it, and they are not booked by then.
    pub deadlines_missed: usize,
    /// In days, among those not booked.
    pub longest_wait: Option<f64>,
}

#[derive(Default, Clone, Copy)]
pub(super) struct SessionFigures {
    pub available: usize,
    pub used: usize,
    pub late_lists: f64,
    available_minutes: f64,
    surgery_minutes: f64,
}

impl SessionFigures {
    /// Expected minutes of surgery, as a share of all minutes, used or not.
    pub fn time_in_surgery(&self) -> f64 {
        self.surgery_minutes / self.available_minutes.max(1.0)
    }
}

pub(super) struct Wait {
    pub patient: PatientId,
    pub days: f64,
}

impl Overview {
    /// Nothing for an instance of the paper under its own policy, which has no waiting list.
    pub fn of(results: &Results<'_>) -> Option<Self> {
        if results.policy() != Policy::InOrder && results.input.carried.standings.is_empty() {
            return None;
        }
        let counter = Counter::new(results);
        Some(Self {
            longest_waits: counter.longest_waits(),
            by_specialty: if_several(counter.by_specialty()),
            by_urgency: if_several(counter.by_urgency()),
            ..Self::of_totals(results)
        })
    }

    /// With no groups, and nobody named.
    pub fn of_totals(results: &Results<'_>) -> Self {
        let counter = Counter::new(results);
        Self {
            patients: counter.patients(results.input.instance.patient_ids()),
            sessions: counter.sessions(|_| true),
            longest_waits: Vec::new(),
            by_specialty: Vec::new(),
            by_urgency: Vec::new(),
        }
    }

    pub fn has_deadlines(&self) -> bool {
        self.patients.deadlines_met + self.patients.deadlines_missed > 0
    }
}

fn if_several(groups: Vec<Group>) -> Vec<Group> {
    if groups.len() > 1 { groups } else { Vec::new() }
}

struct Counter<'a> {
    results: &'a Results<'a>,
    /// By patient.
    day_booked: Vec<Option<usize>>,
}

impl<'a> Counter<'a> {
    fn new(results: &'a Results<'a>) -> Self {
        let instance = &results.input.instance;
        let mut day_booked = vec![None; instance.patients().len()];
        for list in results.schedule.rooms() {
            list.patients.iter().for_each(|id| day_booked[id.0] = Some(instance[list.suite].day));
        }
        Self { results, day_booked }
    }

    fn standing(&self, patient: PatientId) -> Option<&Standing> {
        self.results.input.carried.standings.get(patient.0)
    }

    fn wait_left(&self, patient: PatientId) -> Option<Wait> {
        let standing = self.standing(patient).filter(|_| self.day_booked[patient.0].is_none())?;
        Some(Wait { patient, days: standing.days_waited })
    }

    fn longest_waits(&self) -> Vec<Wait> {
        let mut waits: Vec<Wait> =
            self.results.input.instance.patient_ids().filter_map(|id| self.wait_left(id)).collect();
        waits.sort_by(|a, b| b.days.total_cmp(&a.days));
        waits.truncate(WAITS_NAMED);
        waits
    }

    fn patients(&self, patients: impl IntoIterator<Item = PatientId>) -> PatientFigures {
        let instance = &self.results.input.instance;
        let mut figures = PatientFigures::default();
        for id in patients {
            let booked = self.day_booked[id.0];
            figures.listed += 1;
            figures.booked += usize::from(booked.is_some());
            figures.cancellations += booked.map_or(0.0, |_| self.results.cancel_chances()[id.0]);
            let due = self
                .standing(id)
                .map_or(instance[id].latest_day.map(|day| day as i64), |standing| standing.due);
            match due {
                Some(due) if booked.is_some_and(|day| day as i64 <= due) => figures.deadlines_met += 1,
                Some(due) if due < instance.days() as i64 => figures.deadlines_missed += 1,
                _ => {}
            }
            if let Some(Wait { days, .. }) = self.wait_left(id) {
                figures.longest_wait = Some(figures.longest_wait.map_or(days, |longest| longest.max(days)));
            }
        }
        figures
    }

    /// The lists, and the rooms that have none, whose specialty is wanted.
    fn sessions(&self, is_wanted: impl Fn(Option<&str>) -> bool) -> SessionFigures {
        let (instance, lists) = (&self.results.input.instance, self.results.schedule.rooms());
        let mut figures = SessionFigures::default();
        let mut unused: Vec<usize> = instance.suites().iter().map(|suite| suite.rooms).collect();
        for (index, list) in lists.iter().enumerate() {
            unused[list.suite.0] = unused[list.suite.0].saturating_sub(1);
            if is_wanted(specialty_name(instance, list)) {
                figures.used += 1;
                figures.available += 1;
                figures.available_minutes += f64::from(instance[list.suite].minutes);
                figures.surgery_minutes += self.surgery_minutes(list);
                figures.late_lists += self.results.late_chance(index);
            }
        }
        for (suite, rooms) in instance.suite_ids().zip(unused) {
            if is_wanted(self.kept_for(suite)) {
                figures.available += rooms;
                figures.available_minutes += rooms as f64 * f64::from(instance[suite].minutes);
            }
        }
        figures
    }

    fn kept_for(&self, suite: SuiteId) -> Option<&str> {
        let instance = &self.results.input.instance;
        let owner = instance[suite].session.as_ref()?.surgeon;
        Some(&instance.teams().specialties[instance.specialty(suite, owner)?.0])
    }

    fn surgery_minutes(&self, list: &RoomList) -> f64 {
        let (instance, chances) = (&self.results.input.instance, self.results.cancel_chances());
        list.patients.iter().map(|&id| (1.0 - chances[id.0]) * instance[id].duration.expected()).sum()
    }

    fn by_specialty(&self) -> Vec<Group> {
        let instance = &self.results.input.instance;
        let specialty = |id: PatientId| {
            let known =
                instance[id].specialty.map(|specialty| instance.teams().specialties[specialty.0].as_str());
            known.or_else(|| self.standing(id)?.specialty.as_deref())
        };
        // Those with no specialty come last.
        let members = grouped(instance.patient_ids(), |id| specialty(id).map(plain).ok_or(()));
        let has_sessions: BTreeSet<&str> = instance.teams().specialties.iter().map(String::as_str).collect();
        let group = |members: Vec<PatientId>| {
            let name = specialty(members[0]);
            let sessions =
                name.filter(|name| has_sessions.contains(name)).map(|_| self.sessions(|of| of == name));
            Group {
                name: name.unwrap_or(NO_SPECIALTY).into(),
                patients: self.patients(members),
                sessions: sessions.filter(|sessions| sessions.available > 0),
            }
        };
        members.into_iter().map(group).collect()
    }

    /// The most urgent first, under the waiting list's own names.
    fn by_urgency(&self) -> Vec<Group> {
        let instance = &self.results.input.instance;
        let name = |id: PatientId| {
            let own = self.standing(id).and_then(|standing| standing.urgency.clone());
            own.unwrap_or_else(|| instance[id].urgency_class().to_string())
        };
        let mut members = grouped(instance.patient_ids(), |id| plain(&name(id)));
        if members.len() > MOST_URGENCY_ROWS {
            members = grouped(instance.patient_ids(), |id| instance[id].urgency_class());
        }
        let by_urgency = |a: &PatientId, b: &PatientId| instance[*a].urgency.total_cmp(&instance[*b].urgency);
        members.iter_mut().for_each(|members| members.sort_by(by_urgency));
        members.sort_by(|a, b| by_urgency(&b[0], &a[0]));
        let group = |members: Vec<PatientId>| {
            let (least, most) = (name(members[0]), name(members[members.len() - 1]));
            let name = if plain(&least) == plain(&most) { least } else { format!("{least} to {most}") };
            Group { name, patients: self.patients(members), sessions: None }
        };
        members.into_iter().map(group).collect()
    }
}

/// In the order of their keys.
fn grouped<K: Ord>(
    patients: impl Iterator<Item = PatientId>,
    key: impl Fn(PatientId) -> K,
) -> Vec<Vec<PatientId>> {
    let mut groups: BTreeMap<K, Vec<PatientId>> = BTreeMap::new();
    patients.for_each(|patient| groups.entry(key(patient)).or_default().push(patient));
    groups.into_values().collect()
}
