//! Shares a search among the cores: by group, and within one by first patient.

use super::goal::{Budget, Finished, Goal};
use super::group::{Group, Pooling};
use super::searcher::Searcher;
use crate::master::restrictions::Restrictions;
use crate::pricing::subproblem::{Lists, Subproblem};
use crate::scenarios::packing;
use crate::scenarios::room::Room;
use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

/// The most first patients in one task. The early ones take by far the longest, so tasks must be small.
const BRANCHES_PER_TASK: usize = 4;

/// Searches every subproblem. Nothing if the work, the room for lists or the time ran out.
pub(crate) fn search(
    room: Room<'_>,
    restrictions: &Restrictions,
    subproblems: &[Subproblem],
    goal: Goal,
    pooling: Pooling,
    most_work: u64,
) -> Option<Finished> {
    if packing::applies(room, subproblems) {
        return packing::search(
            room,
            restrictions,
            subproblems,
            goal,
            most_work.saturating_mul(goal.stride().pow(2) as u64),
        );
    }
    let budget = Budget::new(goal, most_work);
    let level = Level::new();
    let stride = goal.stride();
    let search_group = |group: &Group<'_>| {
        let searcher = || Searcher::new(room, restrictions, group, goal, &budget);
        let mut root = searcher();
        let top = dispatch!(level, simd => root.start(simd));
        let branch = |child: &mut Searcher<'_>, first: usize| {
            child.thresholds.clone_from(&root.thresholds);
            dispatch!(level, simd => child.explore(simd, &top, first));
            std::mem::take(&mut child.found)
        };
        let found: Vec<Lists> = ((stride - 1) / 2..top.frame.candidates.len())
            .into_par_iter()
            .step_by(stride)
            .with_max_len(BRANCHES_PER_TASK)
            .map_init(searcher, branch)
            .collect();
        found.into_iter().chain([root.found]).collect::<Vec<Lists>>()
    };
    let lists = Group::all(room, subproblems, pooling)
        .par_iter()
        .with_max_len(1)
        .flat_map_iter(search_group)
        .collect();
    if budget.is_spent() || room.problem.tracker.expired() {
        return None;
    }
    Some(Finished { lists, work: budget.work.into_inner() })
}
