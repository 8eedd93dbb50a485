//! Raising a node's bound by whole [steps](super::objective_step): by rounding, and then by letting SCIP show
//! that no schedule costs so little.

use super::endgame;
use super::node::Node;
use super::objective_step::{error_in_steps, round_up, settled_cost};
use super::storage::Storage;
use crate::branching::Split;
use crate::master::bound::Proof;
use crate::master::restricted::Master;
use crate::master::restrictions::Restrictions;
use sdors_scip::ScipError;

/// The most lists that SCIP gets.
pub(super) const ENDGAME_LISTS: usize = 12_000;
/// The most that its nodes times its lists may come to. A search that needs more can take minutes, where a few
/// branches of our own and a fresh start take seconds.
const ENDGAME_WORK: usize = 900_000;
/// Below a node where SCIP gave up, it gets fewer lists by this factor.
const SHRINK_AFTER_FAILURE: usize = 2;
/// With fewer lists, branching is quicker than starting SCIP.
const FEW_LISTS: usize = 100;
/// One search leaps by this share of what the node's bound has been raised already, and by at most so many steps.
const LEAP_SHARE: f64 = 0.5;
const LONGEST_LEAP: f64 = 1e9;
/// Postponements are settled for schedules up to this many steps past the leap.
const STEPS_AHEAD: f64 = 4.0;
/// A bound that may be off by more than this share of a step is not rounded.
const LARGEST_ERROR: f64 = 0.4;
/// Lists are kept up to this share of a step above the cost that is searched.
const LIST_MARGIN: f64 = 1e-3;
/// SCIP's cutoff lies this share of a step above it: its tolerances are relative, and can lose a schedule that
/// is only just under the cutoff.
const CUTOFF_MARGIN: f64 = 0.5;

/// What came of rounding a node's bound.
pub(super) enum Raised {
    /// This split must come first.
    Unsettled(Split),
    /// The node goes back among the open ones, to wait its turn at its new bound.
    Requeue,
    /// Only branching can raise the bound further.
    Stuck,
}

/// A solved node whose integer variables are whole.
pub(super) struct Rounding<'a> {
    pub master: &'a Master<'a>,
    pub storage: &'a Storage<'a>,
    pub restrictions: &'a Restrictions,
    pub proof: &'a Proof,
    pub step: f64,
}

impl Rounding<'_> {
    /// `best_other` is the lowest bound of another open node.
    pub fn raise(&self, node: &mut Node, best_other: f64) -> Result<Raised, ScipError> {
        let step = self.step;
        let error = error_in_steps(self.master.problem, self.proof, step);
        if error > LARGEST_ERROR {
            return Ok(Raised::Stuck);
        }
        let raised_so_far = node.bound - self.proof.bound;
        let leap = step * (LEAP_SHARE * raised_so_far / step).floor().clamp(0.0, LONGEST_LEAP);
        let target = self.master.problem.tracker.target();
        let horizon = node.cutoff().min(target).min(node.bound + leap + STEPS_AHEAD * step);
        let level = match settled_cost(self.master, self.restrictions, self.proof, horizon) {
            Ok(settled) => round_up(node.bound, settled, step, error),
            Err(settling) => return Ok(Raised::Unsettled(settling)),
        };
        node.bound = node.bound.max(level.min(horizon));
        if level >= horizon || best_other < node.bound {
            return Ok(Raised::Requeue);
        }
        let steps_under_horizon = ((horizon - level) / step).ceil() - 1.0;
        let highest = level + leap.min(step * steps_under_horizon);
        if !self.search_up_to(node, highest)? {
            return Ok(Raised::Stuck);
        }
        node.bound = horizon.min(highest + step);
        Ok(Raised::Requeue)
    }

    /// Lets SCIP search the node up to a cost, if few lists can be in a schedule that cheap. Says whether
    /// that search was complete, so that no such schedule is left to find.
    fn search_up_to(&self, node: &mut Node, cost: f64) -> Result<bool, ScipError> {
        if node.endgame_lists == 0
            || !endgame::can_resolve(self.master.problem, cost, CUTOFF_MARGIN * self.step)
        {
            return Ok(false);
        }
        let margin = self.step * LIST_MARGIN.max(error_in_steps(self.master.problem, self.proof, self.step));
        let most = node.endgame_lists;
        let lists = self.storage.columns_under(node, self.restrictions, self.proof, cost + margin, most);
        let Some(lists) = lists.filter(|lists| (FEW_LISTS..=most).contains(&lists.len())) else {
            return Ok(false);
        };
        let cutoff = cost + CUTOFF_MARGIN * self.step;
        let most_nodes = (ENDGAME_WORK / lists.len()) as u64;
        let complete = endgame::solve(
            self.master.problem,
            self.restrictions,
            &lists.columns(),
            cutoff,
            self.step,
            most_nodes,
        )?;
        if !complete {
            node.endgame_lists = lists.len() / SHRINK_AFTER_FAILURE;
        }
        Ok(complete)
    }
}
