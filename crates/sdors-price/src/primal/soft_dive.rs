//! Diving in the soft master: it fixes the most valued lists step by step, and balances and prices the rest again.

use crate::generation::soft::SoftMaster;
use crate::master::problem::Column;
use crate::pricing::pricer::{Effort, Pricer};
use sdors_model::Schedule;

/// The share of the undecided lists that one step fixes.
const STRIDE: f64 = 0.1;
/// The passes over the rows before and after each step's pricing.
const SWEEPS: usize = 60;
/// Pricing starts from this many columns for each undecided list.
const SEEDS_PER_LIST: f64 = 3.0;
/// The dive ends once the values of all columns sum to less.
const LEAST_LISTS: f64 = 0.5;

/// Nothing if the time runs out. The schedule may leave out a mandatory patient.
pub(super) fn dive(from: &SoftMaster<'_>, pricer: &dyn Pricer) -> Option<Schedule> {
    let mut soft = from.clone();
    let mut fixed: Vec<Column> = Vec::new();
    for round in 0.. {
        let lists_left: f64 = soft.columns.iter().map(|soft| soft.value).sum();
        if soft.problem.tracker.expired() {
            return None;
        } else if lists_left < LEAST_LISTS {
            break;
        }
        let mut by_value: Vec<Column> = soft.columns.iter().map(|soft| soft.column.clone()).collect();
        // A mandatory patient who waits for the last steps may find no list left.
        let instance = soft.problem.instance;
        by_value
            .sort_by_cached_key(|column| !column.patients.iter().any(|&patient| instance[patient].mandatory));
        let chosen = soft.fix(by_value, (STRIDE * lists_left).ceil() as usize);
        if chosen.is_empty() {
            break;
        }
        fixed.extend(chosen);
        soft.balance(SWEEPS);
        soft.price(pricer, (SEEDS_PER_LIST * lists_left) as usize, Effort { kicks: 0, sample: 1, round });
        soft.balance(SWEEPS);
    }
    Some(soft.problem.schedule(fixed.iter()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generation::warm_up;
    use crate::master::problem::Problem;
    use crate::master::restrictions::Restrictions;
    use crate::pricing::subproblem::Subproblem;
    use crate::pricing::ward::pricer::WardPricer;
    use crate::{Options, place_mandatory};
    use sdors_search::Stop;
    use sdors_testkit::ward::{optimum, with_teams};

    /// Only large weeks take this path in a solve, so it is held to brute force here.
    #[test]
    fn the_soft_masters_dive_keeps_the_rules_and_its_bound_holds() {
        let (mut close, mut pooled, mut booked) = (0, 0, 0);
        for seed in 0..250 {
            let options = Options::default();
            let Ok(placement) = place_mandatory(&with_teams(seed, 6), Stop::default(), &options) else {
                continue;
            };
            let (tracker, instance) = (&placement.tracker, placement.tracker.instance());
            let problem = Problem::new(tracker, options);
            let (pricer, restrictions) =
                (WardPricer::new(&problem, tracker.model()), Restrictions::new(&problem, &[]));
            let soft = warm_up::run(&problem, &pricer, &restrictions, problem.columns(&tracker.schedule()));

            let schedule = dive(&soft, &pricer).unwrap();
            let fixed_are_booked = schedule.unplaced(instance).iter().all(|&p| instance[p].fixed.is_none());
            assert!(
                !fixed_are_booked || schedule.violations_but_unplaced(instance).is_empty(),
                "seed {seed}"
            );
            let highest = std::cell::Cell::new(f64::NEG_INFINITY);
            pricer.quick_bounds(&restrictions, soft.reaching_duals(), u64::MAX, &|bound| {
                highest.set(bound.max(highest.get()))
            });
            let bound = highest.get();
            let best = optimum(instance);
            assert!(bound <= best + 1e-3, "seed {seed}: {bound} > {best}");

            let all = Subproblem::all(&problem, &restrictions, &soft.reaching_duals());
            pooled += usize::from(all.len() > Subproblem::pooled(&problem, all).len());
            close += usize::from(best - bound < 0.05 * best.abs());
            booked += usize::from(fixed_are_booked && schedule.rooms().len() > 1);
        }
        assert!(close > 50 && pooled > 10 && booked > 50, "{close} {pooled} {booked}");
    }
}
