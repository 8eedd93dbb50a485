//! A round of exact pricing, which is refined strength by strength. Its ceilings hold after every step.

use super::labels::{Goal, Searched};
use super::search::{GROWTH, Searcher, Strength};
use crate::master::bound::lagrangian_bound;
use crate::master::duals::{Duals, Found};
use crate::master::problem::Column;
use crate::pricing::pricer::Priced;
use rayon::prelude::*;

/// A list that beats its threshold by this much is no artefact of the LP's accuracy.
const CLEAR_EXCESS: f64 = 0.01;
/// The most columns that one subproblem returns.
const COLUMNS_PER_SUBPROBLEM: usize = 30;
/// From this many subproblems that are not exact, a step refines only those with over this share of the mean promise.
const MANY_SUBPROBLEMS: usize = 32;
const SHARE_OF_MEAN_PROMISE: f64 = 0.8;

/// What is known of one subproblem.
struct Known {
    /// With the lowest ceiling and the best lists so far, and the last search's work.
    searched: Searched,
    strength: Strength,
}

impl Known {
    fn can_be_refined(&self) -> bool {
        !self.searched.is_exact() && self.strength < Strength::HIGHEST
    }

    /// The most that refining could take off the ceiling, for each unit of the last search's work.
    fn promise(&self) -> f64 {
        if self.can_be_refined() {
            (self.searched.ceiling - self.searched.best) / self.searched.work.max(1) as f64
        } else {
            0.0
        }
    }
}

pub(super) struct Round<'a> {
    searcher: Searcher<'a>,
    duals: &'a Duals,
    known: Vec<Known>,
    pub work: u64,
}

impl<'a> Round<'a> {
    /// Searches each subproblem at the strength given for its first pool. Nothing if the time runs out.
    pub fn start(
        searcher: Searcher<'a>,
        duals: &'a Duals,
        strength_of: impl Fn(usize) -> Strength + Sync,
    ) -> Option<Self> {
        let search = |index: usize| {
            let strength = strength_of(searcher.subproblems[index].pools[0]);
            Some(Known { searched: searcher.search(index, Goal::Best, strength, usize::MAX)?, strength })
        };
        let known: Vec<Known> = (0..searcher.subproblems.len())
            .into_par_iter()
            .with_max_len(1)
            .map(search)
            .collect::<Option<_>>()?;
        let work = known.iter().map(|known| known.searched.work).sum();
        Some(Self { searcher, duals, known, work })
    }

    pub fn is_exact(&self) -> bool {
        self.known.iter().all(|known| known.searched.is_exact())
    }

    pub fn can_be_refined(&self) -> bool {
        self.known.iter().any(Known::can_be_refined) && !self.searcher.problem.tracker.expired()
    }

    /// About the work that [`refine`](Self::refine) would take.
    pub fn next_work(&self) -> u64 {
        let least = self.least_promise();
        let refined = self.known.iter().filter(|known| known.promise() > least);
        GROWTH as u64 * refined.map(|known| known.searched.work).sum::<u64>()
    }

    /// Of hundreds of subproblems, a few hold most of what the ceilings cost. Those come first.
    fn least_promise(&self) -> f64 {
        let promises: Vec<f64> =
            self.known.iter().map(Known::promise).filter(|&promise| promise > 0.0).collect();
        if promises.len() < MANY_SUBPROBLEMS {
            0.0
        } else {
            SHARE_OF_MEAN_PROMISE * promises.iter().sum::<f64>() / promises.len() as f64
        }
    }

    /// Searches the most promising of what is not exact yet at its next strength.
    pub fn refine(&mut self) {
        let least = self.least_promise();
        let searcher = self.searcher;
        let again = |(index, known): (usize, &mut Known)| {
            if known.promise() <= least {
                return 0;
            }
            known.strength = known.strength.next();
            let Some(new) = searcher.search(index, Goal::Best, known.strength, usize::MAX) else { return 0 };
            let old = &mut known.searched;
            old.ceiling = old.ceiling.min(new.ceiling);
            old.work = new.work;
            if new.best >= old.best {
                old.best = new.best;
                old.lists = new.lists;
            }
            old.work
        };
        self.work += self.known.par_iter_mut().with_max_len(1).enumerate().map(again).sum::<u64>();
    }

    /// Notes for each pool where the next round should start: where this one ended, or if `harder` and that was not
    /// exact, one strength up.
    pub fn note_strengths(&self, strengths: &mut [Strength], harder: bool) {
        for (subproblem, known) in self.searcher.subproblems.iter().zip(&self.known) {
            let strength =
                if harder && known.can_be_refined() { known.strength.next() } else { known.strength };
            subproblem.pools.iter().for_each(|&pool| strengths[pool] = strength);
        }
    }

    fn by_pool(&self, value: impl Fn(&Searched) -> f64) -> Vec<f64> {
        let mut values = self.duals.thresholds.clone();
        for (subproblem, known) in self.searcher.subproblems.iter().zip(&self.known) {
            subproblem.pools.iter().for_each(|&pool| values[pool] = values[pool].max(value(&known.searched)));
        }
        values
    }

    /// The bound that is proved.
    pub fn bound(&self) -> f64 {
        let ceilings = self.by_pool(|searched| searched.ceiling);
        lagrangian_bound(self.searcher.problem, self.searcher.restrictions, self.duals, &ceilings)
    }

    /// The bound if no list is better than those found, which no refining can beat.
    pub fn best_hope(&self) -> f64 {
        let gains = self.by_pool(|searched| searched.best);
        lagrangian_bound(self.searcher.problem, self.searcher.restrictions, self.duals, &gains)
    }

    pub fn has_clear_columns(&self) -> bool {
        let mut each = self.searcher.subproblems.iter().zip(&self.known);
        each.any(|(subproblem, known)| known.searched.best > subproblem.threshold + CLEAR_EXCESS)
    }

    pub fn finish(self) -> Priced {
        let mut found = Vec::new();
        for (subproblem, known) in self.searcher.subproblems.iter().zip(&self.known) {
            let mut lists: Vec<_> = known.searched.lists.iter().collect();
            lists.sort_by(|a, b| b.gain.total_cmp(&a.gain));
            found.extend(lists.into_iter().take(COLUMNS_PER_SUBPROBLEM).map(|list| Found {
                excess: list.gain - subproblem.threshold,
                column: Column::new(subproblem.pools[0], list.patients),
            }));
        }
        Priced {
            ceilings: self.by_pool(|searched| searched.ceiling),
            duals: self.duals.clone(),
            found,
            work: self.work,
        }
    }
}
