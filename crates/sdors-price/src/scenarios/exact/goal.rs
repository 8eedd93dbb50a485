//! What a search is after, what it may spend, and what it returns.

use crate::pricing::subproblem::Lists;
use std::sync::atomic::{AtomicU64, Ordering};

#[derive(Debug, Clone, Copy)]
pub(crate) enum Goal {
    /// The highest gain, if it is above the subproblem's threshold.
    Best,
    /// Every list above the threshold, unless there are too many.
    All { most_lists: usize },
    /// Only an estimate of the work of `Best`, from one in `stride` of the first patients, and of the second.
    Sample { stride: usize },
}

impl Goal {
    pub fn stride(self) -> usize {
        if let Self::Sample { stride } = self { stride } else { 1 }
    }
}

/// What a whole search found, and what it took.
pub(crate) struct Finished {
    pub lists: Vec<Lists>,
    pub work: u64,
}

/// What the threads of one search share. Whether a limit is passed depends only on the totals, so it does
/// not depend on the order in which threads work.
pub(super) struct Budget {
    pub work: AtomicU64,
    most_work: u64,
    pub lists: AtomicU64,
    most_lists: u64,
}

impl Budget {
    pub fn new(goal: Goal, most_work: u64) -> Self {
        let most_lists = if let Goal::All { most_lists } = goal { most_lists as u64 } else { u64::MAX };
        Self { work: 0.into(), most_work, lists: 0.into(), most_lists }
    }

    pub fn is_spent(&self) -> bool {
        self.work.load(Ordering::Relaxed) > self.most_work
            || self.lists.load(Ordering::Relaxed) > self.most_lists
    }
}
