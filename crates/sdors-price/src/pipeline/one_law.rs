//! A short tree over the [places LP](super::places_lp), which settles most plans whose patients share one law.
//!
//! It branches on the integer variables alone. Each leaf's bound comes from exact pricing at the leaf's duals, so
//! it holds for the real problem.

use super::places_lp::PlacesLp;
use crate::branching;
use crate::master::bound::lagrangian_bound;
use crate::master::problem::Problem;
use crate::master::restrictions::{Decision, Restrictions};
use crate::pricing::pricer::Pricer;
use sdors_scip::{LpStatus, ScipError};

/// After this many nodes, every node is a leaf.
const MOST_NODES: u64 = 200;

struct Tree<'a> {
    problem: &'a Problem<'a>,
    pricer: &'a dyn Pricer,
    lp: PlacesLp<'a>,
    nodes: u64,
}

/// Offers schedules and proves a bound, if the problem is of that sort.
pub(super) fn solve<'a>(problem: &'a Problem<'a>, pricer: &'a dyn Pricer) -> Result<(), ScipError> {
    if !problem.options.heuristics || problem.finished() {
        return Ok(());
    }
    let Some(lp) = PlacesLp::new(problem, pricer)? else { return Ok(()) };
    let bound = Tree { problem, pricer, lp, nodes: 0 }.search(&[], f64::NEG_INFINITY)?;
    if bound.is_finite() {
        problem.tracker.prove_for_all(bound);
    }
    Ok(())
}

impl Tree<'_> {
    /// Depth first. Returns a bound on the node, which is at least `inherited`.
    fn search(&mut self, decisions: &[Decision], inherited: f64) -> Result<f64, ScipError> {
        let (problem, tracker) = (self.problem, self.problem.tracker);
        if problem.finished() {
            return Ok(inherited);
        }
        self.nodes += 1;
        tracker.count(|stats| stats.nodes += u64::from(self.nodes > 1));
        let restrictions = Restrictions::new(problem, decisions);
        match self.lp.solve(&restrictions)? {
            LpStatus::Optimal(_) => {}
            LpStatus::Infeasible if self.lp.is_proved_infeasible(&restrictions) => return Ok(f64::INFINITY),
            LpStatus::Infeasible | LpStatus::OutOfTime => return Ok(inherited),
        }
        let split = branching::on_count_values(problem, |count| self.lp.solution.values[count]);
        if split.is_none()
            && let Some(schedule) = self.lp.round()?
        {
            tracker.offer(schedule);
        }
        let is_promising = problem.offset + self.lp.solution.objective < tracker.target();
        let Some(split) = split.filter(|_| is_promising && self.nodes < MOST_NODES) else {
            return Ok(inherited.max(self.bound(&restrictions)));
        };
        let mut own = inherited;
        if decisions.is_empty() {
            own = self.bound(&restrictions);
            tracker.prove_for_all(own);
        }
        let mut lowest = f64::INFINITY;
        for decision in split.sides() {
            lowest = lowest.min(self.search(&[decisions, &[decision]].concat(), own)?);
        }
        Ok(lowest)
    }

    fn bound(&self, restrictions: &Restrictions) -> f64 {
        let priced =
            self.problem.tracker.time_subproblem(|| self.pricer.price_exactly(restrictions, self.lp.duals()));
        priced.map_or(f64::NEG_INFINITY, |priced| {
            lagrangian_bound(self.problem, restrictions, &priced.duals, &priced.ceilings)
        })
    }
}
