//! The Lagrangian bound, which turns a round of exact pricing into a proof.

use super::duals::Duals;
use super::problem::{Problem, TOTALS};
use super::restrictions::Restrictions;

/// A bound on a node, with what proves it.
#[derive(Debug, Clone)]
pub(crate) struct Proof {
    pub bound: f64,
    pub duals: Duals,
    /// For each pool, a gain at those duals that none of its lists beats.
    pub ceilings: Vec<f64>,
}

impl Proof {
    pub fn new(problem: &Problem<'_>, restrictions: &Restrictions, duals: Duals, ceilings: Vec<f64>) -> Self {
        Self { bound: lagrangian_bound(problem, restrictions, &duals, &ceilings), duals, ceilings }
    }
}

/// A bound on every schedule that keeps the restrictions, given that no list of a pool gains more than its
/// ceiling. It holds for any duals, optimal or not: with the rows priced out, patients and suites choose apart.
pub(crate) fn lagrangian_bound(
    problem: &Problem<'_>,
    restrictions: &Restrictions,
    duals: &Duals,
    ceilings: &[f64],
) -> f64 {
    let mut bound = problem.offset;
    for (patient, &price) in problem.instance.patient_ids().zip(&duals.patients) {
        let must_be_booked = restrictions.patients[patient.0].booked;
        bound += if must_be_booked { price } else { price.min(problem.postpone_cost(patient)) };
    }
    bound +=
        TOTALS.iter().map(|&total| restrictions.counts[total].least_cost(duals.totals[total])).sum::<f64>();
    for (limit, price) in
        problem.limits().iter().zip(&duals.limits).filter(|(limit, _)| limit.rooms_of.is_none())
    {
        bound -= price * limit.capacity as f64;
    }
    let mut pools = (0..problem.pools().len()).peekable();
    for (suite, mut if_open) in problem.instance.suite_ids().zip(duals.suite_prices(problem)) {
        let opened = restrictions.counts[problem.suite_count(suite)];
        let mut may_close = opened.low == 0;
        while let Some(pool) = pools.next_if(|&pool| problem.pools()[pool].suite == suite) {
            let rooms = restrictions.counts[problem.room_count(pool)];
            if_open += rooms.least_cost(duals.room_price(problem, pool) - ceilings[pool].max(0.0));
            may_close &= rooms.low == 0;
        }
        if opened.high > 0 {
            bound += if may_close { if_open.min(0.0) } else { if_open };
        }
    }
    bound
}
