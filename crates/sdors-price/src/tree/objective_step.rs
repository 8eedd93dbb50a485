//! The step between the costs that a node's schedules can have.
//!
//! Once a node has settled which rooms open and who is postponed, its schedules differ only in daily costs
//! and risks. With one scenario those come in large steps (50 in the paper's deterministic model),
//! and the LP can stay part of a step too low over endless nodes. Rounding the bound up ends that.

use crate::branching::{self, Split};
use crate::master::bound::Proof;
use crate::master::problem::Problem;
use crate::master::restricted::Master;
use crate::master::restrictions::Restrictions;

/// A bound that is above a possible cost by at most this share of a step is always put down to rounding error.
const ERROR_SHARE: f64 = 1e-4;

/// The cost that all of a node's schedules under `horizon` share, up to whole steps. Or else a split that
/// settles one more thing, with the LP's solution on its near side. The LP's integer variables must be whole.
pub(super) fn settled_cost(
    master: &Master<'_>,
    restrictions: &Restrictions,
    proof: &Proof,
    horizon: f64,
) -> Result<f64, Split> {
    let (problem, instance) = (master.problem, master.problem.instance);
    if let Some((count, domain)) =
        restrictions.counts.iter().enumerate().find(|(_, domain)| domain.low < domain.high)
    {
        let value = master.count(count).round() as usize;
        return Err(if value > domain.low {
            Split::of_count(count, value - 1, 1.0)
        } else {
            Split::of_count(count, value, 0.0)
        });
    }
    let value = |count: usize| restrictions.counts[count].low as f64;
    let mut settled = problem.offset;
    settled +=
        instance.suite_ids().map(|id| instance[id].suite_cost * value(problem.suite_count(id))).sum::<f64>();
    for (index, pool) in problem.pools().iter().enumerate() {
        settled += instance[pool.suite].room_cost * value(problem.room_count(index));
    }
    for patient in instance.patient_ids().filter(|patient| !restrictions.patients[patient.0].booked) {
        let bound_if_postponed =
            proof.bound + problem.postpone_cost(patient) - proof.duals.patients[patient.0];
        if restrictions.patients[patient.0].left {
            settled += problem.postpone_cost(patient);
        } else if bound_if_postponed < horizon {
            return Err(branching::on_booking(master).unwrap_or_else(|| Split::of_booking(master, patient)));
        }
    }
    Ok(settled)
}

/// How far rounding may have lifted a bound, in steps. The bound is a sum of terms that can be far larger than it is.
pub(super) fn error_in_steps(problem: &Problem<'_>, proof: &Proof, step: f64) -> f64 {
    let instance = problem.instance;
    let of_patients = instance
        .patient_ids()
        .map(|patient| proof.duals.patients[patient.0].abs() + problem.postpone_cost(patient).abs());
    let of_pools = problem.pools().iter().zip(&proof.ceilings).map(|(pool, ceiling)| {
        let suite = &instance[pool.suite];
        suite.suite_cost + pool.rooms as f64 * (suite.room_cost + ceiling.abs())
    });
    let size = problem.offset.abs() + of_patients.chain(of_pools).sum::<f64>();
    let additions = (problem.patients() + problem.counts()) as f64;
    ERROR_SHARE.max(additions * f64::EPSILON * size / step)
}

/// The lowest cost from `bound` up that is a whole number of steps from `settled`, allowing for an `error` in steps.
pub(super) fn round_up(bound: f64, settled: f64, step: f64, error: f64) -> f64 {
    settled + step * ((bound - settled) / step - error).ceil()
}
