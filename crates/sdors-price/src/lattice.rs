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

impl Lattice {
    /// Nothing unless the costs are whole cents, and the step is large enough to repay the settling.
    pub fn of(problem: &Problem<'_>) -> Option<Self> {
        let scenarios = problem.instance.scenarios().count() as u64;
        let cents = |cost: f64| {
            Some((cost.abs() * 100.0).round())
                .filter(|cents| cents / 100.0 == cost.abs())
                .map(|cents| cents as u64)
        };
        let mut units = 0;
        for patient in problem.instance.patients() {
            for mut other in [cents(patient.daily_cost)? * scenarios, cents(patient.cancel_cost)?] {
                while other > 0 {
                    (units, other) = (other, units % other);
                }
            }
        }
        let step = units as f64 / (100 * scenarios) as f64;
        let worth: f64 = problem.instance.patients().iter().map(|patient| patient.first_day_cost.abs()).sum();
        (step > 0.0 && step >= 1e-5 * worth).then_some(Self { step })
    }

    /// For a solved node whose integer variables are whole: the lowest cost from `bound` up that one of its
    /// schedules under `horizon` can have. Or else a split that settles one more thing, with the LP's
    /// solution on its near side.
    pub fn round(
        self,
        master: &Master<'_>,
        rules: &Rules,
        proof: &Proof,
        bound: f64,
        horizon: f64,
    ) -> Result<f64, Split> {
        let (problem, instance) = (master.problem, master.problem.instance);
        if let Some((count, &(low, _))) = rules.counts.iter().enumerate().find(|(_, range)| range.0 < range.1)
        {
            let value = master.count(count).round() as usize;
            let (below, fraction) = if value > low { (value - 1, 1.0) } else { (value, 0.0) };
            return Err(Split {
                down: Decision::AtMost(count, below),
                up: Decision::AtLeast(count, below + 1),
                fraction,
            });
        }
        let mut settled = problem.offset;
        settled += instance
            .suite_ids()
            .map(|suite| instance[suite].suite_cost * rules.counts[problem.suite_count(suite)].0 as f64)
            .sum::<f64>();
        for (index, pool) in problem.pools.iter().enumerate() {
            settled += instance[pool.suite].room_cost * rules.counts[problem.room_count(index)].0 as f64;
        }
        for patient in instance.patient_ids().filter(|patient| !rules.patients[patient.0].booked) {
            if rules.patients[patient.0].left {
                settled += problem.postpone_cost(patient);
            } else if proof.bound + problem.postpone_cost(patient) - proof.duals.patients[patient.0] < horizon
            {
                let fraction = 1.0 - master.unbooked(patient);
                return Err(Split { down: Decision::Left(patient), up: Decision::Booked(patient), fraction });
            }
        }
        Ok(settled + self.step * ((bound - settled) / self.step - 1e-4).ceil())
    }
}
