//! The Lagrangian bound, which turns a round of exact pricing into a proof.

use super::duals::Duals;
use super::problem::{ALL_ROOMS, ALL_SUITES, Problem, TOTALS};
use super::restrictions::Restrictions;
use std::ops::Range;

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
    let mut first = 0;
    for pools in problem.pools.chunk_by(|a, b| a.suite == b.suite) {
        bound += least_suite_cost(problem, restrictions, duals, ceilings, first..first + pools.len());
        first += pools.len();
    }
    bound
}

/// The least that the suite of these pools can add, open or closed.
fn least_suite_cost(
    problem: &Problem<'_>,
    restrictions: &Restrictions,
    duals: &Duals,
    ceilings: &[f64],
    pools: Range<usize>,
) -> f64 {
    let id = problem.pools[pools.start].suite;
    let suite = &problem.instance[id];
    let opened = restrictions.counts[problem.suite_count(id)];
    let mut if_open = suite.suite_cost - duals.totals[ALL_SUITES];
    let mut may_close = opened.low == 0;
    for pool in pools {
        let rooms = restrictions.counts[problem.room_count(pool)];
        if_open += rooms.least_cost(suite.room_cost - duals.totals[ALL_ROOMS] - ceilings[pool].max(0.0));
        may_close &= rooms.low == 0;
    }
    if opened.high == 0 {
        0.0
    } else if may_close {
        if_open.min(0.0)
    } else {
        if_open
    }
}
