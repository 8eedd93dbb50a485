//! The root node, where large instances spend all their time.
//!
//! Exact pricing is slow when many lists come close to the threshold. Lowering every patient's dual by a
//! *discount* puts them out of reach, most of all the long ones, and costs the bound the sum of the discounts.
//! The root works in turns with a growing allowance of work. Each turn proves the best bound that the
//! allowance affords, and looks for a better schedule.

use crate::descent::Descent;
use crate::duals::Duals;
use crate::exact::{self, Goal};
use crate::master::{Master, Solved};
use crate::primal::Primal;
use crate::problem::Problem;
use crate::rules::Rules;
use crate::warm_up;
use sdors_scip::ScipError;

/// From this many patients, warming up is quicker than the simplex method from the start.
const LARGE: usize = 120;

/// Works on the root until exact pricing has solved its LP. Returns the master unless the solve is over.
pub(crate) fn solve<'a>(
    problem: &'a Problem<'a>,
    primal: &mut Primal<'_>,
) -> Result<Option<Master<'a>>, ScipError> {
    let (tracker, rules) = (problem.tracker, Rules::new(problem, &[]));
    if problem.finished() {
        return Ok(None);
    }
    tracker.count(|stats| stats.nodes = 1);
    let mut master = Master::new(problem)?;
    master.apply(&rules)?;
    let start = problem.columns(&tracker.schedule());
    master.add(start.clone())?;
    let mut estimate = None;
    if problem.options.heuristics && problem.patients() >= LARGE {
        let (columns, duals) = warm_up::columns(problem, &rules, start);
        master.add(columns)?;
        estimate = Some(duals);
    }

    let (mut descent, mut allowance) = (Descent::cold(problem, estimate), problem.cheap_work());
    while !problem.finished() && descent.run(&mut master, &rules, 60)? == Solved::Optimal {
        if !descent.converged {
            primal.improve(2 * problem.cheap_work());
            continue;
        }
        let duals = master.duals(&rules);
        let plan = Plan { problem, rules: &rules, duals: &duals, value: master.objective(), allowance };
        let (discount, final_pass) = plan.discount();
        let round = match discount {
            Some(discount) => master.price_exactly(
                &rules,
                duals.discounted(problem, discount),
                allowance.saturating_mul(12),
            )?,
            None => None,
        };

        if let Some(round) = &round {
            tracker.prove(round.proof.bound);
            if discount == Some(0.0) && round.added == 0 {
                primal.dive(&master, &rules)?;
                return Ok((!problem.finished()).then_some(master));
            }
        }
        if round.as_ref().is_none_or(|round| !final_pass || round.added == 0) {
            if 4 * allowance >= problem.dive_work() && master.solve()? == Solved::Optimal {
                primal.dive(&master, &rules)?;
            }
            primal.improve(allowance / 6);
            allowance = (4 * allowance).min(1 << 56);
        }
    }
    Ok(None)
}

/// The choice of one turn's discount.
struct Plan<'a> {
    problem: &'a Problem<'a>,
    rules: &'a Rules,
    duals: &'a Duals,
    /// The LP's value.
    value: f64,
    allowance: u64,
}

impl Plan<'_> {
    /// The discount to price with, if a useful one is affordable, and whether it is low enough to end the root.
    fn discount(&self) -> (Option<f64>, bool) {
        let (tracker, cheap) = (self.problem.tracker, self.problem.cheap_work());
        if self.fits(0.0, cheap) {
            return (Some(0.0), true);
        }
        // The discount that just reaches the gap, with a margin for lists that the heuristics missed.
        let mut low = (0.9 * (self.value - tracker.target())).max(0.0);
        if self.fits(low, 5 * self.allowance) {
            return (Some(low), true);
        }
        let mut high = self.value - tracker.progress().bound.unwrap_or(self.value);
        let mut best = None;
        for _ in 0..3 {
            let middle = (low + high) / 2.0;
            if high > low && self.fits(middle, self.allowance) {
                (high, best) = (middle, Some(middle));
            } else {
                low = middle;
            }
        }
        (best, false)
    }

    /// Whether a sample of the search says that all of it takes at most `work`.
    fn fits(&self, discount: f64, work: u64) -> bool {
        let problem = self.problem;
        let stride = (problem.patients() / 10).clamp(2, 64);
        let classes = self.duals.discounted(problem, discount).classes(problem, self.rules);
        let sample =
            || exact::search(problem, self.rules, &classes, Goal::Sample(stride), work / stride as u64);
        problem.tracker.time_subproblem(sample).0.is_some()
    }
}
