//! Column generation with heuristic pricing, which brings the LP near its optimum but proves nothing.

use crate::duals::Duals;
use crate::master::{Master, Solved};
use crate::problem::{Column, Problem};
use crate::quick::{self, Effort};
use crate::rules::Rules;
use sdors_scip::ScipError;

/// Pricing sees this mix of the duals it saw last and the LP's, which damps their swings.
const SMOOTHING: f64 = 0.5;

pub(crate) struct Descent {
    effort: Effort,
    /// The kicks of the last rounds.
    final_kicks: usize,
    /// It ends once the columns found could lower the LP by less than this.
    tail: Option<f64>,
    smoothed: Option<Duals>,
    pub converged: bool,
}

impl Descent {
    /// For a master that was near an optimum a moment ago.
    pub fn warm() -> Self {
        Self {
            effort: Effort { kicks: 0, sample: 1, round: 0 },
            final_kicks: 0,
            tail: None,
            smoothed: None,
            converged: false,
        }
    }

    /// For the root, perhaps with an estimate of its duals: plain rounds, then ones with kicks.
    pub fn cold(problem: &Problem<'_>, estimate: Option<Duals>) -> Self {
        let objective = problem.tracker.progress().objective;
        // On a very large instance the last rounds would take longer than the bound that waits for them.
        let share = 1e-4 * (problem.patients() as f64 / 320.0).powi(2).clamp(1.0, 10.0);
        let tail = Some(f64::max(share * objective.abs(), 0.1 * (objective - problem.tracker.target())));
        Self { final_kicks: 4, tail, smoothed: estimate, ..Self::warm() }
    }

    /// Solves and prices for at most `rounds`. The master's solution is current afterwards.
    pub fn run(&mut self, master: &mut Master<'_>, rules: &Rules, rounds: u32) -> Result<Solved, ScipError> {
        self.converged = !master.problem.options.heuristics;
        let mut left = rounds;
        loop {
            match master.solve()? {
                Solved::Optimal if master.problem.tracker.expired() => return Ok(Solved::OutOfTime),
                Solved::Optimal if !self.converged && left > 0 => self.price(master, rules)?,
                solved => return Ok(solved),
            }
            left -= 1;
        }
    }

    fn price(&mut self, master: &mut Master<'_>, rules: &Rules) -> Result<(), ScipError> {
        let (problem, value, mut duals) = (master.problem, master.objective(), master.duals(rules));
        let smoothing = self.smoothed.take().inspect(|before| duals.blend(before, SMOOTHING)).is_some();
        let effort = self.effort;
        let seeds: Vec<&Column> =
            master.support().filter(|used| !master.is_fixed(used.0)).map(|used| used.1).collect();
        let classes = duals.classes(problem, rules);
        let found =
            problem.tracker.time_subproblem(|| quick::price(problem, rules, &classes, &seeds, effort));
        let promise = value - duals.bound(problem, rules, &duals.gains(&found));
        let added = master.add_best(found)?;

        self.effort.round += 1;
        self.smoothed = (added > 0).then_some(duals);

        if (added == 0 && !smoothing) || self.tail.is_some_and(|tail| promise < tail) {
            self.converged = self.effort.kicks == self.final_kicks;
            self.effort.kicks = self.final_kicks;
        }
        Ok(())
    }
}
