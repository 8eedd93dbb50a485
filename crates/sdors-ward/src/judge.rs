//! A whole schedule's exact figures, and the limits that it breaks.

use crate::model::{CHANCE_TOLERANCE, Figures, InOrder};
use sdors_model::{Costs, Instance, PatientId, RoomList, Schedule};

/// A limit on risk.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// This patient's `max_cancel_chance`.
    Cancel(PatientId),
    /// The list's `max_late_chance`.
    Late,
}

/// A limit that a list breaks.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Breach {
    /// The list's position in [`Schedule::rooms`].
    pub list: usize,
    /// Which limit.
    pub limit: Limit,
    /// The chance.
    pub chance: f64,
    /// The most that it may be.
    pub most: f64,
    /// Whether the list's fixed bookings alone give at least this chance.
    pub by_fixed_bookings: bool,
}

/// How a schedule does, exactly.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Judgement {
    /// The expected costs. A mandatory patient who is not booked costs their postponement.
    pub costs: Costs,
    /// The figures of each of [`Schedule::rooms`].
    pub lists: Vec<Figures>,
    /// Each patient's chance of being cancelled; 0 if not booked.
    pub cancel_chances: Vec<f64>,
    /// Expected cancellations, as a share of the patients booked.
    pub cancellation_rate: f64,
    /// Expected minutes of surgery, as a share of the minutes of all rooms. Turnover is not surgery.
    pub utilization: f64,
    /// The same, of the open rooms.
    pub open_utilization: f64,
    /// Every limit that is broken.
    pub breaches: Vec<Breach>,
}

/// Runs each list in the order given. The schedule's suites and patients must be the instance's.
pub fn judge(instance: &Instance, model: &InOrder, schedule: &Schedule) -> Judgement {
    let lists = schedule.rooms().iter().map(|list| model.figures(list.suite, &list.patients));
    judge_with(instance, model, schedule, lists.collect())
}

/// The same, given the figures of each list.
#[doc(hidden)]
pub fn judge_with(
    instance: &Instance,
    model: &InOrder,
    schedule: &Schedule,
    lists: Vec<Figures>,
) -> Judgement {
    let mut costs = schedule.costs(instance, |_| 0.0);
    let mut cancel_chances = vec![0.0; instance.patients().len()];
    let mut breaches = Vec::new();
    let mut surgery_minutes = 0.0;
    for (index, (list, figures)) in schedule.rooms().iter().zip(&lists).enumerate() {
        costs.cancellation += figures.cancellation;
        costs.overtime += figures.overtime;
        for (&patient, &chance) in list.patients.iter().zip(&figures.cancel_chances) {
            cancel_chances[patient.0] = chance;
            surgery_minutes += (1.0 - chance) * model.law(model.case(patient)).mean;
        }
        breaches.extend(breaches_of(instance, model, index, list, figures));
    }
    let share = |part: f64, whole: usize| part / whole.max(1) as f64;
    let booked = schedule.rooms().iter().map(|list| list.patients.len()).sum();
    let all_minutes = instance.suites().iter().map(|suite| suite.rooms * usize::from(suite.minutes)).sum();
    let open_minutes = schedule.rooms().iter().map(|list| usize::from(instance[list.suite].minutes)).sum();
    Judgement {
        costs,
        lists,
        cancellation_rate: share(cancel_chances.iter().sum(), booked),
        cancel_chances,
        utilization: share(surgery_minutes, all_minutes),
        open_utilization: share(surgery_minutes, open_minutes),
        breaches,
    }
}

/// The limits that a list with these figures breaks.
#[doc(hidden)]
pub fn passed_limits(instance: &Instance, model: &InOrder, list: &RoomList, figures: &Figures) -> Vec<Limit> {
    breaches_of(instance, model, 0, list, figures).into_iter().map(|breach| breach.limit).collect()
}

fn breaches_of(
    instance: &Instance,
    model: &InOrder,
    index: usize,
    list: &RoomList,
    figures: &Figures,
) -> Vec<Breach> {
    let fixed: Vec<PatientId> =
        list.patients.iter().copied().filter(|&patient| instance[patient].fixed.is_some()).collect();
    let alone = model.figures(list.suite, &fixed);
    let mut breaches = Vec::new();
    let mut check = |limit: Limit, chance: f64, most: f64, chance_alone: f64| {
        if chance > most + CHANCE_TOLERANCE {
            let by_fixed_bookings = chance <= chance_alone + CHANCE_TOLERANCE;
            breaches.push(Breach { list: index, limit, chance, most, by_fixed_bookings });
        }
    };
    for (&patient, &chance) in list.patients.iter().zip(&figures.cancel_chances) {
        let chance_alone =
            fixed.iter().position(|&other| other == patient).map_or(0.0, |at| alone.cancel_chances[at]);
        check(Limit::Cancel(patient), chance, instance[patient].max_cancel_chance, chance_alone);
    }
    check(Limit::Late, figures.late_chance, instance[list.suite].max_late_chance, alone.late_chance);
    breaches
}
