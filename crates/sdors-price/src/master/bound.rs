//! The Lagrangian bound, which turns a round of exact pricing into a proof.

use super::duals::Duals;
use super::margin::{Sum, size_of_gains};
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
/// It allows for rounding, here and in the gains that pricing compared with the ceilings.
pub(crate) fn lagrangian_bound(
    problem: &Problem<'_>,
    restrictions: &Restrictions,
    duals: &Duals,
    ceilings: &[f64],
) -> f64 {
    let instance = problem.instance;
    let mut bound = Sum::default();
    bound.add_of_size(
        problem.offset,
        instance.patients().iter().map(|patient| patient.first_day_cost.abs()).sum(),
    );
    bound.add_of_size(0.0, size_of_gains(problem, duals));
    for (patient, &price) in instance.patient_ids().zip(&duals.patients) {
        let must_be_booked = restrictions.patients[patient.0].booked;
        bound.add(if must_be_booked { price } else { price.min(problem.postpone_cost(patient)) });
    }
    for total in TOTALS {
        let count = restrictions.counts[total];
        bound.add_of_size(
            count.least_cost(duals.totals[total]),
            count.high as f64 * duals.totals[total].abs(),
        );
    }
    for (limit, price) in
        problem.limits().iter().zip(&duals.limits).filter(|(limit, _)| limit.rooms_of.is_none())
    {
        bound.add(-price * limit.most());
    }
    let mut pools = (0..problem.pools().len()).peekable();
    for (suite, suite_price) in instance.suite_ids().zip(duals.suite_prices(problem)) {
        let opened = restrictions.counts[problem.suite_count(suite)];
        let mut may_close = opened.low == 0;
        let mut if_open = Sum::default();
        if_open.add(suite_price);
        while let Some(pool) = pools.next_if(|&pool| problem.pools()[pool].suite == suite) {
            let rooms = restrictions.counts[problem.room_count(pool)];
            let (price, ceiling) = (duals.room_price(problem, pool), ceilings[pool].max(0.0));
            if_open
                .add_of_size(rooms.least_cost(price - ceiling), rooms.high as f64 * (price.abs() + ceiling));
            may_close &= rooms.low == 0;
        }
        if opened.high > 0 {
            bound.add(if may_close { if_open.rounded_down().min(0.0) } else { if_open.rounded_down() });
        }
    }
    bound.rounded_down()
}

/// False if the best schedule keeps the restrictions and costs less than the bound, which pruning would hide.
pub(crate) fn is_credible(problem: &Problem<'_>, restrictions: &Restrictions, bound: f64) -> bool {
    let tracker = problem.tracker;
    !tracker.is_refuted(bound) || !restrictions.keeps(problem, &problem.columns(&tracker.schedule()))
}
