//! What to branch on. If nothing is fractional here, the LP's solution is a schedule.

mod pseudocosts;

pub(crate) use pseudocosts::Pseudocosts;

use crate::master::problem::{ALL_ROOMS, ALL_SUITES, Problem, TOTALS};
use crate::master::restricted::{Master, Used, WHOLE};
use crate::master::restrictions::Decision;
use itertools::Itertools;
use sdors_model::{PatientId, SurgeonId};
use std::collections::BTreeMap;

/// A sum of several columns' values counts as fractional from this far off a whole number.
const FRACTIONAL: f64 = 10.0 * WHOLE;

/// Two decisions that together leave out no schedule, while each cuts off the LP's solution.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Split {
    pub down: Decision,
    pub up: Decision,
    /// How far the LP's solution is from `down` towards `up`.
    pub fraction: f64,
}

impl Split {
    /// Between `below` and the next value of an integer variable.
    pub fn of_count(count: usize, below: usize, fraction: f64) -> Self {
        Self {
            down: Decision::AtMost { count, value: below },
            up: Decision::AtLeast { count, value: below + 1 },
            fraction,
        }
    }

    /// Between postponing and booking a patient.
    pub fn of_booking(master: &Master<'_>, patient: PatientId) -> Self {
        Self {
            down: Decision::Left(patient),
            up: Decision::Booked(patient),
            fraction: 1.0 - master.unbooked(patient),
        }
    }

    /// How far one of its two decisions moves the LP's solution.
    pub fn shift(&self, decision: Decision) -> f64 {
        if decision == self.up { 1.0 - self.fraction } else { self.fraction }
    }

    /// The side nearer to the LP's solution, then the other.
    pub fn sides(&self) -> [Decision; 2] {
        if self.fraction >= 0.5 { [self.up, self.down] } else { [self.down, self.up] }
    }
}

pub(crate) fn choose(master: &Master<'_>, history: &Pseudocosts) -> Option<Split> {
    on_counts(master)
        .or_else(|| on_presence(master))
        .or_else(|| on_booking(master))
        .or_else(|| on_pairs(master, history))
        .or_else(|| on_pools(master))
        .or_else(|| on_surgeons(master))
}

/// From the middle.
fn distance(split: &Split) -> f64 {
    (split.fraction - 0.5).abs()
}

fn most_fractional(splits: impl Iterator<Item = Split>) -> Option<Split> {
    splits
        .filter(|split| distance(split) < 0.5 - FRACTIONAL)
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// A split on all open suites, all open rooms, one suite or one pool's rooms, in that order. These leave
/// pricing as it is.
pub(crate) fn on_counts(master: &Master<'_>) -> Option<Split> {
    on_count_values(master.problem, |count| master.count(count))
}

/// [`on_counts`] for any LP with the master's integer variables.
pub(crate) fn on_count_values(problem: &Problem<'_>, value_of: impl Fn(usize) -> f64) -> Option<Split> {
    let split = |count: usize| {
        let value = value_of(count);
        let below = value.max(0.0) as usize;
        Split::of_count(count, below, value - below as f64)
    };
    let each_suite = TOTALS.len()..problem.room_count(0);
    let each_pool = problem.room_count(0)..problem.counts();
    [ALL_SUITES..ALL_SUITES + 1, ALL_ROOMS..ALL_ROOMS + 1, each_suite, each_pool]
        .into_iter()
        .find_map(|counts| most_fractional(counts.map(split)))
}

pub(crate) fn on_booking(master: &Master<'_>) -> Option<Split> {
    most_fractional(master.problem.instance.patient_ids().map(|patient| Split::of_booking(master, patient)))
}

/// Ryan and Foster's rule, on the pair that has raised bounds most.
fn on_pairs(master: &Master<'_>, history: &Pseudocosts) -> Option<Split> {
    let mut shares: BTreeMap<(PatientId, PatientId), f64> = BTreeMap::new();
    for Used { column, value, .. } in master.support() {
        for (at, &p) in column.patients.iter().enumerate() {
            column.patients[at + 1..].iter().for_each(|&q| *shares.entry((p, q)).or_default() += value);
        }
    }
    let split =
        |((p, q), fraction)| Split { down: Decision::Apart(p, q), up: Decision::Together(p, q), fraction };
    let fractional = shares.into_iter().map(split).filter(|split| distance(split) < 0.5 - FRACTIONAL);
    // Of equally good ones the last is taken, so they go in reverse.
    fractional.rev().max_by(|a, b| history.score(a).total_cmp(&history.score(b)))
}

fn on_pools(master: &Master<'_>) -> Option<Split> {
    let mut shares: BTreeMap<(PatientId, usize), f64> = BTreeMap::new();
    for Used { column, value, .. } in master.support() {
        column
            .patients
            .iter()
            .for_each(|&patient| *shares.entry((patient, column.pool)).or_default() += value);
    }
    let split = |((patient, pool), fraction)| Split {
        down: Decision::Never { patient, pool },
        up: Decision::Only { patient, pool },
        fraction,
    };
    most_fractional(shares.into_iter().map(split))
}

/// The LP has no rows for the seats of shared sessions. So where it has a surgeon in two places at once, one of them
/// shared, the surgeon either stays in the one that has most of them, or is away from it.
pub(crate) fn on_presence(master: &Master<'_>) -> Option<Split> {
    let (problem, pools) = (master.problem, master.problem.pools());
    if !pools.iter().any(|pool| pool.is_shared()) {
        return None;
    }
    let mut days: BTreeMap<(SurgeonId, usize), BTreeMap<usize, f64>> = BTreeMap::new();
    for Used { column, value, .. } in master.support() {
        for surgeon in problem.cases(column).filter_map(|(_, surgeon)| surgeon) {
            *days.entry((surgeon, pools[column.pool].day)).or_default().entry(column.pool).or_default() +=
                value;
        }
    }
    let clash = |one: usize, other: usize| {
        (pools[one].is_shared() || pools[other].is_shared())
            && problem.instance[pools[one].suite].clashes_with(&problem.instance[pools[other].suite])
    };
    let mut worst: Option<(f64, Split)> = None;
    for (&(surgeon, _), cases) in &days {
        for (one, other) in
            cases.iter().tuple_combinations().filter(|((one, _), (other, _))| clash(**one, **other))
        {
            let ((&pool, &more), (_, &fewer)) = if one.1 >= other.1 { (one, other) } else { (other, one) };
            if worst.is_none_or(|(most_at_stake, _)| fewer > most_at_stake) {
                let (down, up) = (Decision::Away { surgeon, pool }, Decision::Stays { surgeon, pool });
                worst = Some((fewer, Split { down, up, fraction: more / (more + fewer) }));
            }
        }
    }
    worst.map(|(_, split)| split)
}

/// On who operates on a case in a shared session.
fn on_surgeons(master: &Master<'_>) -> Option<Split> {
    let mut shares: BTreeMap<(PatientId, Option<SurgeonId>), f64> = BTreeMap::new();
    for Used { column, value, .. } in master.support() {
        let cases = column.patients.iter().zip(&column.surgeons);
        cases.for_each(|(&patient, &surgeon)| *shares.entry((patient, surgeon)).or_default() += value);
    }
    let split = |((patient, surgeon), fraction)| Split {
        down: Decision::NotBy { patient, surgeon },
        up: Decision::By { patient, surgeon },
        fraction,
    };
    most_fractional(shares.into_iter().map(split))
}
