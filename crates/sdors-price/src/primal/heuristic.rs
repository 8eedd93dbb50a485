//! What all ways of finding a schedule have in common.

use crate::generation::soft::SoftMaster;
use crate::master::problem::Problem;
use crate::master::restricted::Master;
use crate::master::restrictions::Restrictions;
use rayon::prelude::*;
use sdors_model::Schedule;
use sdors_scip::ScipError;

/// One way of finding a schedule.
pub(crate) trait Heuristic: Send {
    /// Nothing if it has no use for such a brief, or finds nothing. The schedule need not be feasible.
    fn search(&mut self, brief: &Brief<'_>) -> Result<Option<Schedule>, ScipError>;
}

/// What a heuristic has to go on.
pub(crate) struct Brief<'a> {
    /// A feasible schedule to go on from.
    pub start: &'a Schedule,
    pub relaxation: Relaxation<'a>,
    /// The latest estimate of the patients' duals.
    pub prices: Option<&'a [f64]>,
    /// What a local search may take, on each core that it uses.
    pub work: u64,
    pub heat: Heat,
}

/// A solution with fractions, which a dive can round.
#[derive(Clone, Copy)]
pub(crate) enum Relaxation<'a> {
    None,
    Soft(&'a SoftMaster<'a>),
    Lp { master: &'a Master<'a>, restrictions: &'a Restrictions },
}

/// How much of its start a local search may give up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Heat {
    /// All of it.
    Fresh,
    Improving,
    /// Little.
    Polishing,
}

/// One run of a local search.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Run {
    /// Varies its random choices.
    pub number: u32,
    /// From 1, which forgets the start, down to 0.
    pub heat: f64,
}

/// Runs a local search at two heats, side by side. Where other parts keep the second core busy, the two take turns.
pub(crate) struct Runs<'a> {
    problem: &'a Problem<'a>,
    at_once: usize,
    done: u32,
}

impl<'a> Runs<'a> {
    pub fn new(problem: &'a Problem<'a>, has_the_cores: bool) -> Self {
        Self { problem, at_once: if has_the_cores { 2 } else { 1 }, done: 0 }
    }

    /// The cheapest of the runs' schedules.
    pub fn best(
        &mut self,
        heat: Heat,
        work: u64,
        search: impl Fn(Run) -> Schedule + Sync,
    ) -> Option<Schedule> {
        let heats = match heat {
            Heat::Fresh => [1.0, 0.7],
            Heat::Improving => [0.8, 0.4],
            Heat::Polishing => [0.2, 0.45],
        };
        let numbers = self.done..self.done + self.at_once as u32;
        self.done = numbers.end;
        let Problem { tracker, instance, .. } = self.problem;
        let run = |number: u32| {
            let schedule = search(Run { number, heat: heats[number as usize % heats.len()] });
            self.problem.spend(work);
            (tracker.model().costs(instance, &schedule).total(), schedule)
        };
        let found: Vec<(f64, Schedule)> = numbers.into_par_iter().map(run).collect();
        found.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, schedule)| schedule)
    }
}
