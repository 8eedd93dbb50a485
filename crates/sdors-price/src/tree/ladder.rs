//! Rising bounds from the [soft master](crate::generation::soft), long before the LP is solved.
//!
//! Where lists are short, pricing is slow because a patient who is cheap to cancel nearly pays their way on any
//! list, however full. Capping each dual at a share of the patient's cost of cancellation ends that. The other duals
//! adjust, so a cap costs the bound far less than a plain discount. Each rung of the ladder has a higher cap.

use crate::generation::soft::SoftMaster;
use crate::generation::warm_up;
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::Pricer;

/// The caps, as shares of the ratio of dual to cost of cancellation that `PATIENTS_ABOVE` of the patients exceed.
/// On the paper's instances they cost the bound about 4, 2.4, 0.6, 0.3 and 0.1 %.
const RUNGS: [f64; 5] = [0.35, 0.46, 0.755, 0.82, 0.9];
const PATIENTS_ABOVE: f64 = 0.03;
/// With fewer patients the second rung is quick enough to be the first.
const PATIENTS_FOR_THE_LOWEST: usize = 2_000;
/// Up to this cap the duals are so far from the LP's that rooms of all time limits can share one search.
const FAR_OFF: f64 = 0.5;

/// The caps to climb, from the lowest.
pub(super) fn rungs(patients: usize) -> &'static [f64] {
    if patients >= PATIENTS_FOR_THE_LOWEST { &RUNGS } else { &RUNGS[1..] }
}

/// Proves the bound of one rung, and returns the work that it took.
pub(super) fn climb(
    uncapped: &SoftMaster<'_>,
    pricer: &dyn Pricer,
    restrictions: &Restrictions,
    rung: f64,
) -> u64 {
    let problem = uncapped.problem;
    if problem.finished() {
        return 0;
    }
    let ratio = rung * high_ratio(uncapped);
    let mut soft = uncapped.clone();
    for (cap, patient) in soft.caps.iter_mut().zip(problem.instance.patients()) {
        *cap = cap.min(ratio * patient.cancel_cost);
    }
    warm_up::settle_again(&mut soft, pricer);
    let search = || pricer.bound_at(restrictions, soft.tight_duals(), rung <= FAR_OFF);
    let Some(bounded) = problem.tracker.time_subproblem(search) else { return 0 };
    problem.tracker.prove_for_all(bounded.bound);
    bounded.work
}

fn high_ratio(soft: &SoftMaster<'_>) -> f64 {
    let patients = soft.problem.instance.patients().iter().zip(&soft.duals.patients);
    let mut ratios: Vec<f64> = patients.map(|(patient, dual)| dual / patient.cancel_cost.max(1.0)).collect();
    ratios.sort_by(|a, b| b.total_cmp(a));
    ratios.get((PATIENTS_ABOVE * ratios.len() as f64) as usize).copied().unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::master::problem::Problem;
    use crate::pricing::scenarios::pricer::ScenarioPricer;
    use sdors_search::{Stop, Tracker};
    use sdors_testkit::{generated, optimum, restricted};

    /// Only large instances climb it in a solve, so it is held to brute force here.
    #[test]
    fn every_rung_is_a_true_bound_and_the_last_is_the_closer() {
        let mut rose = 0;
        for seed in 0..80 {
            let instance = if seed % 2 == 0 { generated("10-1-2-2", 20, seed) } else { restricted(seed, 9) };
            let tracker = Tracker::new(instance, Stop::default());
            let (problem, best) = (Problem::new(&tracker, Options::default()), optimum(tracker.instance()));
            let (pricer, restrictions) =
                (ScenarioPricer::new(&problem, tracker.recourse()), Restrictions::new(&problem, &[]));
            let soft = warm_up::run(&problem, &pricer, &restrictions, problem.columns(&tracker.schedule()));
            let bounds = RUNGS.map(|rung| {
                climb(&soft, &pricer, &restrictions, rung);
                tracker.progress().bound.unwrap()
            });
            assert!(bounds[4] <= best + 1e-6, "seed {seed}: {bounds:?} against {best}");
            rose += usize::from(bounds[4] > bounds[1] && best - bounds[4] < 0.05 * best.abs());
        }
        assert!(rose > 25, "{rose}");
    }
}
