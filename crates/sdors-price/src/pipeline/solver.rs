//! One part on its way through the pipeline.

use super::one_law;
use super::root::{Root, Start};
use crate::generation::soft::SoftMaster;
use crate::generation::warm_up;
use crate::master::problem::Problem;
use crate::primal::heuristic::{Heat, Relaxation};
use crate::primal::heuristics::Heuristics;
use crate::toolkit::{EarlyBound, Toolkit};
use crate::tree::search::Tree;
use sdors_scip::ScipError;

/// The least that any step counts as.
const LEAST_STEP_WORK: u64 = 100_000;
/// A local search of less than this share of a short one is not worth setting up.
const SHORTEST_SEARCH: f64 = 0.1;

/// What a part's turns go to. It passes through these in order.
enum Stage<'a> {
    Tightening(Option<Box<dyn EarlyBound + 'a>>),
    Root(Box<Root<'a>>),
    Tree(Box<Tree<'a>>),
    Done,
}

pub(super) struct Solver<'a> {
    pub problem: &'a Problem<'a>,
    toolkit: &'a dyn Toolkit,
    heuristics: Heuristics<'a>,
    /// From when the duals are estimated until the LP takes over.
    soft: Option<SoftMaster<'a>>,
    stage: Stage<'a>,
    /// The work that local search has earned while the bound was tightened.
    owed_to_search: u64,
    /// The work that it may still do in turns. A long step leaves it in debt.
    pub credit: f64,
}

impl<'a> Solver<'a> {
    pub fn new(problem: &'a Problem<'a>, toolkit: &'a impl Toolkit, has_the_cores: bool) -> Self {
        let local_searches = toolkit.local_searches(has_the_cores);
        let heuristics = Heuristics::new(problem, toolkit, local_searches, toolkit.tuning().search_per_pair);
        Self {
            problem,
            toolkit,
            heuristics,
            soft: None,
            stage: Stage::Tightening(None),
            owed_to_search: 0,
            credit: 0.0,
        }
    }

    pub fn is_open(&self) -> bool {
        !matches!(self.stage, Stage::Done) && !self.problem.finished()
    }

    /// With a first bound, neither of which needs duals.
    pub fn find_a_first_schedule(&mut self) -> Result<(), ScipError> {
        one_law::solve(self.problem, self.toolkit)?;
        let work = self.short_searches(self.toolkit.tuning().first_search);
        self.heuristics.search(Relaxation::None, work, Heat::Fresh)?;
        self.problem.tracker.prove_for_all(self.toolkit.fluid_bound());
        Ok(())
    }

    pub fn estimate_the_duals(&mut self) -> Result<(), ScipError> {
        if self.problem.options.heuristics {
            let soft = warm_up::run(self.problem, self.toolkit, self.toolkit.tuning().cooling);
            self.heuristics.prices = Some(soft.duals.patients.clone());
            self.soft = Some(soft);
        }
        Ok(())
    }

    pub fn round_the_estimate(&mut self) -> Result<(), ScipError> {
        let Some(soft) = &self.soft else { return Ok(()) };
        let work = self.short_searches(self.toolkit.tuning().soft_polish);
        self.heuristics.search(Relaxation::Soft(soft), work, Heat::Polishing)
    }

    pub fn prove_an_early_bound(&mut self) -> Result<(), ScipError> {
        self.stage = Stage::Tightening(self.soft.as_ref().and_then(|soft| self.toolkit.early_bound(soft)));
        Ok(())
    }

    /// Takes steps for as long as its credit lasts.
    pub fn take_a_turn(&mut self) -> Result<(), ScipError> {
        while self.credit > 0.0 && self.is_open() {
            let before = self.problem.spent();
            self.step()?;
            self.problem.spend(LEAST_STEP_WORK);
            self.credit -= (self.problem.spent() - before) as f64;
        }
        Ok(())
    }

    fn step(&mut self) -> Result<(), ScipError> {
        self.stage = match std::mem::replace(&mut self.stage, Stage::Done) {
            Stage::Tightening(Some(mut bound)) if bound.is_worth_tightening() => {
                self.tighten(bound.as_mut())?;
                Stage::Tightening(Some(bound))
            }
            Stage::Tightening(bound) => {
                let start =
                    Start { soft: self.soft.take(), allowance: bound.map_or(0, |bound| bound.work()) };
                Stage::Root(Box::new(Root::new(self.problem, self.toolkit, start)?))
            }
            Stage::Root(mut root) => match root.step(&mut self.heuristics)? {
                true => Stage::Root(root),
                false => Stage::Tree(Box::new(Tree::new(root.master, self.toolkit))),
            },
            Stage::Tree(mut tree) => match tree.step(&mut self.heuristics)? {
                true => Stage::Tree(tree),
                false => Stage::Done,
            },
            Stage::Done => Stage::Done,
        };
        Ok(())
    }

    /// A step for the bound, and a shorter one for the schedule.
    fn tighten(&mut self, bound: &mut dyn EarlyBound) -> Result<(), ScipError> {
        let before = self.problem.spent();
        bound.tighten();
        self.owed_to_search += (self.problem.spent() - before) / self.toolkit.tuning().pricing_per_search;
        if self.owed_to_search < self.short_searches(SHORTEST_SEARCH) {
            return Ok(());
        }
        self.heuristics.search(Relaxation::None, std::mem::take(&mut self.owed_to_search), Heat::Polishing)
    }

    fn short_searches(&self, count: f64) -> u64 {
        (count * self.heuristics.short_work as f64) as u64
    }
}
