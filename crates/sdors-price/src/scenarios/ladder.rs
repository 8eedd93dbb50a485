//! Rising bounds from the [soft master](crate::generation::soft), long before the LP is solved.
//!
//! Where lists are short, pricing is slow because a patient who is cheap to cancel nearly pays their way on any
//! list, however full. Capping each dual at a share of the patient's cost of cancellation ends that. The other duals
//! adjust, so a cap costs the bound far less than a plain discount. Each rung of the ladder has a higher cap.

use super::exact::group::Pooling;
use super::pricer::ScenarioPricer;
use crate::generation::soft::SoftMaster;
use crate::generation::warm_up::{self, Cooling};
use crate::toolkit::EarlyBound;
use std::collections::VecDeque;

/// The caps, as shares of the ratio of dual to cost of cancellation that `PATIENTS_ABOVE` of the patients exceed.
/// On the paper's instances they cost the bound about 4, 2.4, 0.6, 0.3 and 0.1 %.
const RUNGS: [Rung; 5] = [
    Rung { cap: 0.35, saves: 0.015 },
    Rung { cap: 0.46, saves: 1.0 },
    Rung { cap: 0.755, saves: 1.0 },
    Rung { cap: 0.82, saves: 1.0 },
    Rung { cap: 0.9, saves: 1.0 },
];
const PATIENTS_ABOVE: f64 = 0.03;
/// Up to this cap the duals are so far from the LP's that rooms of all time limits can share one search.
const FAR_OFF: f64 = 0.5;
/// The work of settling the soft master for one rung, for each patient.
const SETTLING_WORK_PER_PATIENT: u64 = 500_000;

#[derive(Clone, Copy)]
struct Rung {
    cap: f64,
    /// The wait for a better bound that it bridges, as a share of the LP's work.
    saves: f64,
}

pub(super) struct Ladder<'a> {
    pricer: &'a ScenarioPricer<'a>,
    uncapped: SoftMaster<'a>,
    cooling: Cooling,
    /// Those that are left, from the lowest.
    rungs: VecDeque<Rung>,
    /// That of the longest search so far.
    work: u64,
}

impl<'a> Ladder<'a> {
    /// With the rungs that take less work to settle than they save.
    pub fn new(pricer: &'a ScenarioPricer<'a>, uncapped: SoftMaster<'a>, cooling: Cooling) -> Self {
        let problem = uncapped.problem;
        let settling = (SETTLING_WORK_PER_PATIENT * problem.patients() as u64) as f64;
        let rungs =
            RUNGS.into_iter().filter(|rung| settling < rung.saves * problem.lp_work() as f64).collect();
        Self { pricer, uncapped, cooling, rungs, work: 0 }
    }
}

impl EarlyBound for Ladder<'_> {
    fn is_worth_tightening(&self) -> bool {
        !self.rungs.is_empty()
    }

    /// Proves the bound of the next rung.
    fn tighten(&mut self) {
        let Some(rung) = self.rungs.pop_front() else { return };
        let problem = self.uncapped.problem;
        let ratio = rung.cap * high_ratio(&self.uncapped);
        let mut soft = self.uncapped.clone();
        for (cap, patient) in soft.caps.iter_mut().zip(problem.instance.patients()) {
            *cap = cap.min(ratio * patient.cancel_cost);
        }
        warm_up::settle_again(&mut soft, self.pricer, self.cooling);
        let pooling = if rung.cap <= FAR_OFF { Pooling::AnyCapacity } else { Pooling::SameCapacity };
        let search = || self.pricer.price(&soft.restrictions, soft.tight_duals(), pooling, u64::MAX);
        if let Some(searched) = problem.tracker.time_subproblem(search) {
            problem.tracker.prove_for_all(searched.bound(problem, &soft.restrictions));
            problem.spend(searched.priced.work);
            self.work = self.work.max(searched.priced.work);
        }
    }

    fn work(&self) -> u64 {
        self.work
    }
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
    use crate::toolkit::Toolkit;
    use sdors_search::{Stop, Tracker};
    use sdors_testkit::{generated, optimum, restricted};

    /// On a tiny instance the LP is quicker than a rung, so a solve would not hold it to brute force.
    #[test]
    fn every_rung_is_a_true_bound_and_the_last_is_the_closer() {
        let mut rose = 0;
        for seed in 0..80 {
            let instance = if seed % 2 == 0 { generated("10-1-2-2", 20, seed) } else { restricted(seed, 9) };
            let tracker = Tracker::new(instance, Stop::default());
            let (problem, best) = (Problem::new(&tracker, Options::default()), optimum(tracker.instance()));
            let pricer = ScenarioPricer::new(&problem, tracker.recourse());
            let cooling = pricer.tuning().cooling;
            let mut ladder = Ladder::new(&pricer, warm_up::run(&problem, &pricer, cooling), cooling);
            ladder.rungs = RUNGS.into();
            let bounds = RUNGS.map(|_| {
                ladder.tighten();
                tracker.progress().bound.unwrap()
            });
            assert!(bounds[4] <= best + 1e-6, "seed {seed}: {bounds:?} against {best}");
            rose += usize::from(bounds[4] > bounds[1] && best - bounds[4] < 0.05 * best.abs());
        }
        assert!(rose > 25, "{rose}");
    }
}
