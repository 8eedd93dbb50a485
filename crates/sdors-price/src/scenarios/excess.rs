//! A bound from a search that found a few lists above their thresholds.
//!
//! Raising a pool's ceiling to its best list costs the bound that excess for every room. But the search finds the best
//! list that each patient leads, so lowering that patient's dual by the excess does as well, and costs it once.

use crate::master::bound::lagrangian_bound;
use crate::master::duals::Duals;
use crate::master::problem::Problem;
use crate::master::restrictions::Restrictions;
use crate::pricing::subproblem::{Lists, Subproblem};

/// `found` is what a whole search for the best lists gave at these duals.
pub(super) fn bound(
    problem: &Problem<'_>,
    restrictions: &Restrictions,
    subproblems: &[Subproblem],
    found: &[Lists],
    duals: &Duals,
) -> f64 {
    let lists = || found.iter().flat_map(Lists::iter);
    // A list with no second newcomer raises the threshold for all branches, which hides what they have below it.
    let mut lowest: Vec<f64> = subproblems.iter().map(|subproblem| subproblem.threshold).collect();
    for list in lists().filter(|list| list.patients.len() <= subproblems[list.subproblem].pinned.len() + 1) {
        lowest[list.subproblem] = lowest[list.subproblem].max(list.gain);
    }
    let mut lowered = duals.clone();
    for list in lists().filter(|list| list.gain > lowest[list.subproblem]) {
        let leader = list.patients[subproblems[list.subproblem].pinned.len()].0;
        let excess = list.gain - lowest[list.subproblem];
        lowered.patients[leader] = lowered.patients[leader].min(duals.patients[leader] - excess);
    }
    let mut ceilings = duals.thresholds.clone();
    for (subproblem, lowest) in subproblems.iter().zip(lowest) {
        subproblem.pools.iter().for_each(|&pool| ceilings[pool] = ceilings[pool].max(lowest));
    }
    lagrangian_bound(problem, restrictions, &lowered, &ceilings)
}
