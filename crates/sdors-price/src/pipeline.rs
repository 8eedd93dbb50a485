//! The steps of a solve, which are the same for every size and room model.
//!
//! Independent parts take each step side by side. Only the whole can tell that its gap is reached, and it looks only
//! between steps, so the schedule does not depend on the number of threads.

mod one_law;
mod places_lp;
mod root;
mod solver;

use crate::master::problem::Problem;
use crate::toolkit::Toolkit;
use rayon::prelude::*;
use sdors_model::RoomModel;
use sdors_scip::ScipError;
use sdors_search::Tracker;
use solver::Solver;

/// A turn takes this share of all work so far, which is the most by which a solve runs past its gap, and at least
/// this much work.
const TURN_SHARE: f64 = 0.1;
const SHORTEST_TURN: f64 = 100e6;

/// Solves the parts of a whole, each with its toolkit, until the whole's stopping rule holds.
pub(crate) fn run<'a>(
    whole: &Tracker<dyn RoomModel>,
    problems: &'a [Problem<'a>],
    toolkits: &'a [impl Toolkit],
) -> Result<(), ScipError> {
    let mut parts = Parts::new(whole, problems, toolkits);
    parts.each(Solver::find_a_first_schedule)?;
    parts.each(Solver::estimate_the_duals)?;
    parts.each(Solver::prove_an_early_bound)?;
    parts.each(Solver::round_the_estimate)?;
    while parts.are_open() {
        parts.share_out_a_turn();
        parts.each(Solver::take_a_turn)?;
    }
    parts.conclude();
    Ok(())
}

struct Parts<'a, 'w> {
    whole: &'w Tracker<dyn RoomModel>,
    /// The largest first.
    solvers: Vec<Solver<'a>>,
}

impl<'a, 'w> Parts<'a, 'w> {
    fn new(
        whole: &'w Tracker<dyn RoomModel>,
        problems: &'a [Problem<'a>],
        toolkits: &'a [impl Toolkit],
    ) -> Self {
        whole.count(|stats| stats.nodes = 1);
        let solver = |(problem, toolkit): (&'a Problem<'a>, &'a _)| {
            let has_most_patients = 2 * problem.patients() > whole.instance().patients().len();
            Solver::new(problem, toolkit, has_most_patients)
        };
        Self { whole, solvers: problems.iter().zip(toolkits).map(solver).collect() }
    }

    fn are_open(&self) -> bool {
        !self.whole.expired() && !self.whole.gap_reached() && self.solvers.iter().any(Solver::is_open)
    }

    /// Has every open part take a step, unless the solve is over.
    fn each(
        &mut self,
        step: impl Fn(&mut Solver<'a>) -> Result<(), ScipError> + Sync + Send,
    ) -> Result<(), ScipError> {
        if !self.are_open() {
            return Ok(());
        }
        // A bridge hands out the parts in their order, so that no core is left with a large one at the end.
        self.solvers.iter_mut().filter(|solver| solver.is_open()).par_bridge().try_for_each(step)
    }

    /// Gives each open part work in proportion to its gap.
    fn share_out_a_turn(&mut self) {
        let spent: u64 = self.solvers.iter().map(|solver| solver.problem.spent()).sum();
        let turn = (TURN_SHARE * spent as f64).max(SHORTEST_TURN);
        let mut open: Vec<&mut Solver<'a>> =
            self.solvers.iter_mut().filter(|solver| solver.is_open()).collect();
        let gaps: f64 = open.iter().map(|solver| solver.problem.gap()).sum();
        let evenly = (open.len() as f64).recip();
        for solver in &mut open {
            let share = solver.problem.gap() / gaps;
            solver.credit += turn * if share.is_finite() { share } else { evenly };
        }
    }

    /// If every part's search is complete, so is the whole's.
    fn conclude(&self) {
        if !self.whole.expired() && !self.whole.gap_reached() {
            let gaps: f64 = self.solvers.iter().map(|solver| solver.problem.gap()).sum();
            self.whole.conclude(self.whole.progress().objective - gaps);
        }
    }
}
