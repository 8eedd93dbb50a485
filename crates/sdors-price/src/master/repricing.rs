//! Better prices of shared rooms and surgeons, for ceilings that are above their thresholds.
//!
//! Where sixty surgeons could have nine rooms, a ceiling that is too high would count sixty times. At a higher price
//! of the rooms it counts nine times. Any prices give a true bound.

use super::duals::Duals;
use super::problem::Problem;

/// Passes over the limits.
const SWEEPS: usize = 30;

/// The duals with each such price moved in turn to where just as many pools want it as it has room for.
pub(crate) fn for_ceilings(problem: &Problem<'_>, duals: &Duals, ceilings: &[f64]) -> Duals {
    let mut pools_of = vec![Vec::new(); problem.limits().len()];
    for (index, pool) in problem.pools().iter().enumerate() {
        pool.limits.iter().for_each(|&limit| pools_of[limit].push(index));
    }
    let mut duals = duals.clone();
    for _ in 0..SWEEPS {
        for (limit, pools) in pools_of.iter().enumerate().filter(|(_, pools)| !pools.is_empty()) {
            let bid = |&pool: &usize| {
                (ceilings[pool] - duals.room_price(problem, pool) + duals.limits[limit]).max(0.0)
            };
            let mut bids: Vec<f64> = pools.iter().map(bid).collect();
            bids.sort_unstable_by(|a, b| b.total_cmp(a));
            let capacity = problem.limits()[limit].capacity;
            // Any price between these two is as good here, and the middle leaves the other limits most room to move.
            let [last_served, first_refused] =
                [capacity.saturating_sub(1), capacity].map(|place| bids.get(place).copied().unwrap_or(0.0));
            duals.limits[limit] = (last_served + first_refused) / 2.0;
        }
    }
    duals
}
