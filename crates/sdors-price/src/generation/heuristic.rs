//! Column generation with heuristic pricing, which brings the LP near its optimum but proves nothing.

use crate::master::bound::lagrangian_bound;
use crate::master::duals::Duals;
use crate::master::problem::{Column, Problem};
use crate::master::restricted::{Master, Solved};
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::{Effort, Pricer};
use crate::pricing::subproblem::Subproblem;
use sdors_scip::ScipError;

/// Pricing sees this mix of the duals it saw last and the LP's, which damps their swings.
const SMOOTHING: f64 = 0.5;
/// The kicks in the root's last rounds.
const FINAL_KICKS: usize = 4;
/// The root's rounds tail off once they could gain less than this share of the objective, or of the gap asked for.
const TAIL_OF_OBJECTIVE: f64 = 1e-4;
const TAIL_OF_GAP: f64 = 0.1;
/// Above this many patients the first share grows with their square, up to this factor: on a very large
/// instance the last rounds would take longer than the bound that waits for them.
const PATIENTS_AT_PLAIN_TAIL: f64 = 320.0;
const WIDEST_TAIL: f64 = 10.0;

pub(crate) struct HeuristicGeneration<'a> {
    pricer: &'a dyn Pricer,
    effort: Effort,
    /// The kicks of the last rounds.
    final_kicks: usize,
    /// It ends once the columns found could lower the LP by less than this.
    tail: Option<f64>,
    smoothed: Option<Duals>,
    pub converged: bool,
}

impl<'a> HeuristicGeneration<'a> {
    /// For a master that was near an optimum a moment ago.
    pub fn warm(pricer: &'a dyn Pricer) -> Self {
        let effort = Effort { kicks: 0, sample: 1, round: 0 };
        Self { pricer, effort, final_kicks: 0, tail: None, smoothed: None, converged: false }
    }

    /// For the root, perhaps with an estimate of its duals: plain rounds, then ones with kicks.
    pub fn cold(problem: &Problem<'_>, pricer: &'a dyn Pricer, estimate: Option<Duals>) -> Self {
        let objective = problem.tracker.progress().objective;
        let widening = (problem.patients() as f64 / PATIENTS_AT_PLAIN_TAIL).powi(2).clamp(1.0, WIDEST_TAIL);
        let gap_asked = objective - problem.tracker.target();
        let tail = f64::max(TAIL_OF_OBJECTIVE * widening * objective.abs(), TAIL_OF_GAP * gap_asked);
        Self { final_kicks: FINAL_KICKS, tail: Some(tail), smoothed: estimate, ..Self::warm(pricer) }
    }

    /// Solves and prices for at most `rounds`. The master's solution is current afterwards.
    pub fn run(
        &mut self,
        master: &mut Master<'_>,
        restrictions: &Restrictions,
        rounds: u32,
    ) -> Result<Solved, ScipError> {
        self.converged = !master.problem.options.heuristics;
        let mut left = rounds;
        loop {
            match master.solve()? {
                Solved::Optimal if master.problem.tracker.expired() => return Ok(Solved::OutOfTime),
                Solved::Optimal if !self.converged && left > 0 => self.price(master, restrictions)?,
                solved => return Ok(solved),
            }
            left -= 1;
        }
    }

    fn price(&mut self, master: &mut Master<'_>, restrictions: &Restrictions) -> Result<(), ScipError> {
        let problem = master.problem;
        let mut duals = master.duals(restrictions);
        let before = self.smoothed.take();
        if let Some(before) = &before {
            duals.blend(before, SMOOTHING);
        }

        let seeds: Vec<&Column> =
            master.support().filter(|used| !used.fixed).map(|used| used.column).collect();
        let subproblems = Subproblem::all(problem, restrictions, &duals);
        let search = || self.pricer.price_heuristically(restrictions, &subproblems, &seeds, self.effort);
        let found = problem.tracker.time_subproblem(search);
        let could_gain = master.objective()
            - lagrangian_bound(problem, restrictions, &duals, &duals.highest_gains(&found));
        let added = master.add_best(found)?;

        self.effort.round += 1;
        self.smoothed = (added > 0).then_some(duals);
        let found_nothing_at_the_lps_duals = added == 0 && before.is_none();
        let tails_off = self.tail.is_some_and(|tail| could_gain < tail);
        if found_nothing_at_the_lps_duals || tails_off {
            self.converged = self.effort.kicks == self.final_kicks;
            self.effort.kicks = self.final_kicks;
        }
        Ok(())
    }
}
