//! Exact pricing: a depth-first search over lists, on all cores, pruned by [tariffs](crate::staircase::Tariff).
//!
//! Under a tariff each candidate has a *score*, its profit less its charge, and a list with newcomers `T`
//! gains at most `head + Σ_{p in T} score[p]`. Any tariff gives a valid bound, so a few subgradient steps
//! from the parent's are enough. Only lists that pass the bounds go to the exact kernel.

mod frame;
mod group;
mod searcher;
#[cfg(test)]
mod tests;

use crate::duals::Class;
use crate::problem::Problem;
use crate::rules::Rules;
use fearless_simd::{Level, dispatch};
use group::Group;
use rayon::prelude::*;
use sdors_model::PatientId;
use searcher::Searcher;
use std::sync::atomic::{AtomicU64, Ordering};

/// What a search is after.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Goal {
    /// The highest gain, if it is above the class's threshold.
    Best,
    /// Every list above the threshold, unless there are more than this many.
    All(usize),
    /// Only an estimate of the work of `Best`, from every `n`-th branch.
    Sample(usize),
}

/// Lists that a search found.
#[derive(Debug, Default)]
pub(crate) struct Lists {
    patients: Vec<PatientId>,
    /// Each list's end in `patients`, its class and its gain there.
    ends: Vec<(usize, usize, f64)>,
}

impl Lists {
    /// Each list with the index of its class and its gain.
    pub fn iter(&self) -> impl Iterator<Item = (&[PatientId], usize, f64)> {
        let starts = [0].into_iter().chain(self.ends.iter().map(|end| end.0));
        starts.zip(&self.ends).map(|(start, &(end, class, gain))| (&self.patients[start..end], class, gain))
    }
}

/// What the threads of one search share. Whether a limit is passed depends only on the totals, so it does
/// not depend on the order in which threads work.
struct Budget {
    work: AtomicU64,
    most_work: u64,
    lists: AtomicU64,
    most_lists: u64,
}

impl Budget {
    fn is_spent(&self) -> bool {
        self.work.load(Ordering::Relaxed) > self.most_work
            || self.lists.load(Ordering::Relaxed) > self.most_lists
    }
}

/// Searches every class. Returns the lists by class, or nothing if the work (in vector steps), the room for
/// lists or the time ran out; and the work done.
pub(crate) fn search(
    problem: &Problem<'_>,
    rules: &Rules,
    classes: &[Class],
    goal: Goal,
    most_work: u64,
) -> (Option<Vec<Lists>>, u64) {
    let most_lists = if let Goal::All(most) = goal { most as u64 } else { u64::MAX };
    let budget = Budget { work: 0.into(), most_work, lists: 0.into(), most_lists };
    let (level, stride) = (Level::new(), if let Goal::Sample(stride) = goal { stride } else { 1 });
    let search_group = |group: &Group<'_>| {
        let searcher = || Searcher::new(problem, rules, group, goal, &budget);
        let mut root = searcher();
        dispatch!(level, simd => root.start(simd));
        let top = root.frames.remove(0);
        let branch = |child: &mut Searcher<'_>, first: usize| {
            child.thresholds.clone_from(&root.thresholds);
            dispatch!(level, simd => child.explore(simd, &top, first));
            std::mem::take(&mut child.found)
        };
        let found: Vec<Lists> = (stride / 2..top.candidates.len())
            .into_par_iter()
            .step_by(stride)
            .with_max_len(4)
            .map_init(searcher, branch)
            .collect();
        found.into_iter().chain([root.found]).collect::<Vec<Lists>>()
    };
    let lists = Group::all(problem, classes).par_iter().with_max_len(1).flat_map_iter(search_group).collect();
    if budget.is_spent() || problem.tracker.expired() {
        (None, most_work)
    } else {
        (Some(lists), budget.work.into_inner())
    }
}
