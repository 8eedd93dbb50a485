//! Which tools suit the ward's room.

use super::pricer::WardPricer;
use super::replanner::Replanner;
use super::round::Round;
use crate::generation::soft::SoftMaster;
use crate::generation::warm_up::Cooling;
use crate::primal::annealing::Annealer;
use crate::primal::heuristic::{Heuristic, Runs};
use crate::toolkit::{EarlyBound, Toolkit, Tuning};
use std::borrow::Cow;

const TUNING: Tuning = Tuning {
    // The duals settle only if the start is hot and the columns that pin them down are kept.
    cooling: Cooling {
        rounds: 30,
        sweeps: 100,
        hottest: 0.1,
        coldest: 0.003,
        kept: 100,
        seeds: 0.7,
        starts_thin: false,
        most_candidates: usize::MAX,
    },
    search_per_pair: 40_000,
    first_search: 0.2,
    soft_polish: 0.3,
    search_between_rounds: 2,
    pricing_per_search: 16,
    dives_before_proving: true,
};
/// Where surgeons share rooms or have quotas, the LP packs their minutes with fractions of lists and a dive rounds it
/// badly. The schedule then comes from local search, and most of all from annealing.
const TUNING_FOR_CASES: Tuning = Tuning {
    search_per_pair: 8_000,
    first_search: 1.0,
    soft_polish: 0.7,
    search_between_rounds: 8,
    pricing_per_search: 4,
    ..TUNING
};
/// The work of a move of annealing.
const WORK_PER_MOVE: u64 = 1_000;
const WORK_PER_MOVE_FOR_CASES: u64 = 400;
/// The early bound is tightened while as much work as the LP takes, or as the part has had, would close this share of its gap.
const LEAST_SHARE_CLOSED: f64 = 0.15;

impl WardPricer<'_> {
    fn counts_cases(&self) -> bool {
        self.problem.sharing.counts_cases()
    }
}

impl Toolkit for WardPricer<'_> {
    fn tuning(&self) -> Tuning {
        if self.counts_cases() { TUNING_FOR_CASES } else { TUNING }
    }

    fn local_searches(&self, has_the_cores: bool) -> Vec<Box<dyn Heuristic + '_>> {
        let problem = self.problem;
        let work_per_move = if self.counts_cases() { WORK_PER_MOVE_FOR_CASES } else { WORK_PER_MOVE };
        let runs = || Runs::new(problem, has_the_cores);
        vec![
            Box::new(Replanner { problem, model: self.model, runs: runs() }),
            Box::new(Annealer { problem, model: &self.rough, runs: runs(), work_per_move }),
        ]
    }

    fn early_bound<'s>(&'s self, soft: &SoftMaster<'s>) -> Option<Box<dyn EarlyBound + 's>> {
        let start = || self.start_at_the_root(Cow::Owned(soft.restrictions.clone()), soft.tight_duals());
        let early = EarlyRound { pricer: self, round: self.problem.tracker.time_subproblem(start)? };
        early.report(early.round.work);
        Some(Box::new(early))
    }
}

/// A round of exact pricing at the soft master's duals.
struct EarlyRound<'a> {
    pricer: &'a WardPricer<'a>,
    round: Round<'a>,
}

impl EarlyRound<'_> {
    fn report(&self, work: u64) {
        self.pricer.problem.spend(work);
        self.pricer.problem.tracker.prove_for_all(self.round.bound());
        self.pricer.note_records(&self.round);
    }
}

impl EarlyBound for EarlyRound<'_> {
    fn is_worth_tightening(&self) -> bool {
        let (problem, step) = (self.pricer.problem, self.round.next_step());
        let yardstick = problem.spent().max(problem.lp_work()) as f64;
        self.round.can_be_refined()
            && step.hope * yardstick > LEAST_SHARE_CLOSED * problem.gap() * step.work as f64
    }

    fn tighten(&mut self) {
        let (before, step) = (self.round.work, self.round.next_step());
        self.pricer.problem.tracker.time_subproblem(|| self.round.refine(&step));
        self.report(self.round.work - before);
    }

    fn work(&self) -> u64 {
        self.round.work_to_repeat()
    }
}
