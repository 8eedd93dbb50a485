//! Rounding a bound up to the next cost that a schedule can have.
//!
//! Once a node has settled which rooms open and who is postponed, its schedules differ only in daily costs
//! and cancellations. With one scenario those come in large steps (50 in the paper's deterministic model),
//! and the LP can stay part of a step too low over endless nodes. Rounding ends that.

use crate::branching::Split;
use crate::generation::Proof;
use crate::master::Master;
use crate::problem::Problem;
use crate::rules::{Decision, Rules};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Lattice {
    /// Every daily cost, and every cancellation's share of the mean, is a multiple of this.
    pub step: f64,
}

pub(crate) enum Rounding {
    /// No schedule of the node under the cutoff costs less than this.
    Bound(f64),
    /// Something is still to be settled. The LP's solution lies on the near side of this split.
    Unsettled(Split),
}

impl Lattice {
    /// Nothing unless the costs are whole cents.
    pub fn of(problem: &Problem<'_>) -> Option<Self> {
        let scenarios = problem.instance.scenarios().count() as u64;
        let cents = |cost: f64| Some((cost.abs() * 100.0).round()).filter(|cents| cents / 100.0 == cost.abs()).map(|cents| cents as u64);
        let mut units = 0;
        for patient in problem.instance.patients() {
            for mut other in [cents(patient.daily_cost)? * scenarios, cents(patient.cancel_cost)?] {
                while other > 0 {
                    (units, other) = (other, units % other);
                }
            }
        }
        (units > 0).then(|| Self { step: units as f64 / (100 * scenarios) as f64 })
    }

    /// Rounds the bound of a solved node whose integer variables are whole.
    pub fn round(self, master: &Master<'_>, rules: &Rules, proof: &Proof, cutoff: f64) -> Rounding {
        let (problem, instance) = (master.problem, master.problem.instance);
        if let Some((count, &(low, _))) = rules.counts.iter().enumerate().find(|(_, range)| range.0 < range.1) {
            let value = master.count(count).round() as usize;
            let (below, fraction) = if value > low { (value - 1, 1.0) } else { (value, 0.0) };
            return Rounding::Unsettled(Split { down: Decision::AtMost(count, below), up: Decision::AtLeast(count, below + 1), fraction });
        }
        let mut settled = problem.offset;
        settled += instance.suite_ids().map(|suite| instance[suite].suite_cost * rules.counts[problem.suite_count(suite)].0 as f64).sum::<f64>();
        for (index, pool) in problem.pools.iter().enumerate() {
            settled += instance[pool.suite].room_cost * rules.counts[problem.room_count(index)].0 as f64;
        }
        for patient in instance.patient_ids().filter(|patient| !rules.patients[patient.0].booked) {
            if rules.patients[patient.0].left {
                settled += problem.postpone_cost(patient);
            } else if proof.bound + problem.postpone_cost(patient) - proof.duals.patients[patient.0] < cutoff {
                let fraction = 1.0 - master.unbooked(patient);
                return Rounding::Unsettled(Split { down: Decision::Left(patient), up: Decision::Booked(patient), fraction });
            }
        }
        Rounding::Bound(cutoff.min(settled + self.step * ((proof.bound - settled) / self.step - 1e-4).ceil()))
    }
}
