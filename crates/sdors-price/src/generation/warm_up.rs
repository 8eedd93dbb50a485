//! Good first columns and duals, by cooling the [soft master](super::soft).

use super::soft::SoftMaster;
use crate::master::problem::Problem;
use crate::pricing::pricer::{Effort, Pricer};

/// A thin search of the first round sees this many candidates.
const FIRST_CANDIDATES: f64 = 16.0;
/// The samples grow so fast that searches see everyone after the inverse of this share of the rounds.
const SAMPLE_GROWTH: f64 = 1.2;
/// Kicks in each thin search. Those that see under half of the candidates are cheap, and get one more.
const KICKS: usize = 1;
const THIN_SAMPLE: usize = 2;
/// From this share of the rounds on, rough costs are checked.
const CHECKS_FROM: f64 = 0.5;

/// How the soft master of one room model is cooled.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cooling {
    /// Rounds of pricing, and passes over the rows before each.
    pub rounds: u32,
    pub sweeps: usize,
    /// The first and last temperature, as shares of what a patient is worth on average.
    pub hottest: f64,
    pub coldest: f64,
    /// For each [contender](Problem::contenders): the columns that are kept between rounds, and those that pricing starts from.
    pub kept: usize,
    pub seeds: f64,
    /// Whether early searches see only a sample of the candidates.
    pub starts_thin: bool,
    /// Later ones see at most about this many.
    pub most_candidates: usize,
}

/// After a change to its caps, a soft master is warmed by this factor and cooled again in so many rounds.
const REHEATING: f64 = 8.0;
const ROUNDS_AFTER_REHEATING: u32 = 6;

impl Cooling {
    fn progress(&self, round: u32) -> f64 {
        f64::from(round) / f64::from(self.rounds)
    }

    fn effort(&self, round: u32, patients: usize) -> Effort {
        if !self.starts_thin {
            return Effort { kicks: 0, sample: 1, round };
        }
        let thinness = 1.0 - SAMPLE_GROWTH * self.progress(round);
        let sample = (patients as f64 / FIRST_CANDIDATES).powf(thinness).max(1.0) as usize;
        let sample = sample.max(patients.div_ceil(self.most_candidates));
        Effort { kicks: KICKS + usize::from(sample > THIN_SAMPLE), sample, round }
    }
}

/// A cold soft master, whose best columns make the LP nearly optimal and whose duals are near the LP's.
pub(crate) fn run<'a>(problem: &'a Problem<'a>, pricer: &dyn Pricer, cooling: Cooling) -> SoftMaster<'a> {
    let patients = problem.patients();
    let contenders = problem.contenders;
    let total_worth: f64 =
        problem.instance.patient_ids().map(|patient| problem.postpone_cost(patient).abs()).sum();
    let hottest = (total_worth / patients as f64).max(1.0) * cooling.hottest;
    let mut soft = SoftMaster::new(problem, hottest);
    soft.add(pricer, &problem.columns(&problem.tracker.schedule()));
    for round in (0..=cooling.rounds).take_while(|_| !problem.tracker.expired()) {
        soft.temperature = hottest * (cooling.coldest / cooling.hottest).powf(cooling.progress(round));
        soft.balance(cooling.sweeps);
        if cooling.progress(round) >= CHECKS_FROM {
            soft.check_the_valued();
        }
        soft.columns.truncate(cooling.kept * contenders);
        if round < cooling.rounds {
            soft.price(pricer, (cooling.seeds * contenders as f64) as usize, cooling.effort(round, patients));
        }
    }
    soft
}

/// Brings a cold soft master back into balance after its caps have changed.
pub(crate) fn settle_again(soft: &mut SoftMaster<'_>, pricer: &dyn Pricer, cooling: Cooling) {
    let (patients, coldest) = (soft.problem.patients(), soft.temperature);
    let tracker = soft.problem.tracker;
    let Cooling { sweeps, seeds, most_candidates, .. } = cooling;
    for round in (0..=ROUNDS_AFTER_REHEATING).take_while(|_| !tracker.expired()) {
        soft.temperature =
            coldest * REHEATING.powf(1.0 - f64::from(round) / f64::from(ROUNDS_AFTER_REHEATING));
        soft.balance(sweeps);
        if round < ROUNDS_AFTER_REHEATING {
            let effort = Effort { kicks: 0, sample: patients.div_ceil(most_candidates).max(1), round };
            soft.price(pricer, (seeds * patients as f64) as usize, effort);
        }
    }
}
