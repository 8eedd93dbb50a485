//! A round of exact pricing, which is refined where that does most for the bound. Its ceilings hold after every step.

use super::endings::{self, Bidder};
use super::knapsacks::Knapsacks;
use super::known::{Experience, Known};
use super::methods::{Method, Record};
use super::search::Searcher;
use crate::master::bound::lagrangian_bound;
use crate::master::duals::{Duals, Found};
use crate::master::problem::Problem;
use crate::master::repricing;
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::Priced;
use crate::pricing::subproblem::Subproblem;
use rayon::prelude::*;
use sdors_ward::InOrder;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

/// A list that beats its threshold by this much is no artefact of the LP's accuracy.
const CLEAR_EXCESS: f64 = 0.01;
/// The most columns that one subproblem returns.
const COLUMNS_PER_SUBPROBLEM: usize = 30;
/// A step takes the most promising subproblems, until it has this share of the round's work so far, and at least so
/// many for the cores to share.
const STEP_SHARE: f64 = 0.4;
const FEWEST_IN_A_STEP: usize = 4;
/// It leaves those whose promise is under this share of the best one's.
const LEAST_SHARE_OF_PROMISE: f64 = 0.05;
/// The share of a ceiling's fall that counts if its pool would stay closed.
const HOPE_OF_THE_UNUSED: f64 = 0.1;

/// What a round prices with.
#[derive(Clone, Copy)]
pub(super) struct Means<'a> {
    pub problem: &'a Problem<'a>,
    pub model: &'a InOrder,
    /// Nothing for a round that has to end exact anyway.
    pub knapsacks: Option<&'a Knapsacks<'a>>,
}

/// What the next step is expected to do.
#[derive(Default)]
pub(super) struct Step {
    subproblems: BTreeSet<usize>,
    /// The rise of the bound.
    pub hope: f64,
    pub work: u64,
}

pub(super) struct Round<'a> {
    means: Means<'a>,
    restrictions: Cow<'a, Restrictions>,
    duals: Duals,
    /// The same with the prices of shared rooms and surgeons that suit the ceilings.
    repriced: Duals,
    subproblems: Vec<Subproblem>,
    known: Vec<Known>,
    pub work: u64,
}

impl<'a> Round<'a> {
    /// Gives each subproblem a ceiling, going by its first pool's record. Nothing if the time runs out.
    pub fn start(
        means: Means<'a>,
        restrictions: Cow<'a, Restrictions>,
        duals: Duals,
        record_of: impl Fn(usize) -> Record,
    ) -> Option<Self> {
        let subproblems = Subproblem::all(means.problem, &restrictions, &duals);
        let unknown = |subproblem: &Subproblem| {
            Known::nothing(means.model, means.knapsacks, subproblem, record_of(subproblem.pools[0]))
        };
        let known = subproblems.iter().map(unknown).collect();
        let mut round =
            Self { means, restrictions, repriced: duals.clone(), duals, subproblems, known, work: 0 };
        loop {
            let unbounded: BTreeSet<usize> =
                (0..round.known.len()).filter(|&index| round.known[index].ceiling.is_infinite()).collect();
            if unbounded.is_empty() {
                round.reprice();
                return Some(round);
            } else if means.problem.tracker.expired() {
                return None;
            }
            round.try_next(&unbounded);
        }
    }

    pub fn is_exact(&self) -> bool {
        self.known.iter().all(|known| known.error() <= 0.0)
    }

    pub fn can_be_refined(&self) -> bool {
        self.known.iter().any(|known| known.next.is_some()) && !self.means.problem.tracker.expired()
    }

    /// The subproblems whose next trials promise most for their work.
    pub fn next_step(&self) -> Step {
        let alone = |(index, known): (usize, &Known)| {
            let trial = known.next?;
            let fall = trial.hope(known.error());
            // A list that is not worth its room now may be once the others' ceilings have fallen.
            let counted = (known.ceiling - self.room_price(index)).clamp(HOPE_OF_THE_UNUSED * fall, fall);
            Some(Step {
                subproblems: [index].into(),
                hope: self.rooms(index) as f64 * counted,
                work: trial.work.max(1),
            })
        };
        let promise = |step: &Step| step.hope / step.work as f64;
        let mut choices: Vec<Step> = self.known.iter().enumerate().filter_map(alone).collect();
        choices.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
        let least_promise = choices.get(1).map_or(0.0, |second| LEAST_SHARE_OF_PROMISE * promise(second));
        let mut step = Step::default();
        for choice in choices.into_iter().filter(|choice| promise(choice) >= least_promise) {
            if step.subproblems.len() >= FEWEST_IN_A_STEP && step.work as f64 >= STEP_SHARE * self.work as f64
            {
                break;
            }
            step.subproblems.extend(choice.subproblems);
            step.hope += choice.hope;
            step.work += choice.work;
        }
        step
    }

    pub fn refine(&mut self, step: &Step) {
        self.try_next(&step.subproblems);
        self.reprice();
    }

    fn reprice(&mut self) {
        self.repriced =
            repricing::for_ceilings(self.means.problem, &self.repriced, &self.by_pool(|known| known.ceiling));
    }

    /// Runs the next trial of each of these subproblems, and chooses the trials after those.
    fn try_next(&mut self, chosen: &BTreeSet<usize>) {
        self.work += self.prepare_envelopes(chosen);
        let Means { problem, model, knapsacks } = self.means;
        let searcher =
            Searcher { problem, model, restrictions: &self.restrictions, subproblems: &self.subproblems };
        let mut trials: Vec<(usize, &mut Known)> =
            self.known.iter_mut().enumerate().filter(|(index, _)| chosen.contains(index)).collect();
        trials.sort_by_key(|(_, known)| std::cmp::Reverse(known.next.map(|trial| trial.work)));
        let run = |(index, known): (usize, &mut Known)| known.try_next(searcher, knapsacks, index);
        self.work += trials.into_par_iter().with_max_len(1).map(run).sum::<u64>();

        let by_minutes = self.experience_by_minutes();
        for (subproblem, known) in self.subproblems.iter().zip(&mut self.known) {
            let experience =
                by_minutes.get(&model.room(subproblem.suite).minutes).copied().unwrap_or_default();
            known.choose_next(knapsacks, subproblem, experience);
        }
    }

    /// Returns the work.
    fn prepare_envelopes(&self, chosen: &BTreeSet<usize>) -> u64 {
        let Some(knapsacks) = self.means.knapsacks else { return 0 };
        let needed = |&index: &usize| match self.known[index].next?.method {
            Method::Knapsack(level) => Some((knapsacks.group_of(&self.subproblems[index])?, level)),
            Method::Diagram(_) => None,
        };
        let needed: BTreeSet<(usize, usize)> = chosen.iter().filter_map(needed).collect();
        needed.into_par_iter().map(|(group, level)| knapsacks.prepare(group, level)).sum()
    }

    fn experience_by_minutes(&self) -> BTreeMap<usize, Experience> {
        let mut by_minutes: BTreeMap<usize, Experience> = BTreeMap::new();
        for (subproblem, known) in self.subproblems.iter().zip(&self.known) {
            if let Some(error) = known.record.first_diagrams_error.filter(|error| error.is_finite()) {
                let seen = by_minutes.entry(self.means.model.room(subproblem.suite).minutes).or_default();
                seen.errors += error;
                seen.thresholds += subproblem.threshold.abs();
            }
        }
        by_minutes
    }

    /// Notes each pool's record, for the next round to start from.
    pub fn note_records(&self, records: &mut [Record]) {
        for (subproblem, known) in self.subproblems.iter().zip(&self.known) {
            subproblem.pools.iter().for_each(|&pool| records[pool] = known.record);
        }
    }

    /// The work that a round would take to start from those records.
    pub fn work_to_repeat(&self) -> u64 {
        self.known.iter().filter_map(|known| known.record.closest()).map(|trial| trial.work).sum()
    }

    fn by_pool(&self, value: impl Fn(&Known) -> f64) -> Vec<f64> {
        self.by_subproblem(|index| value(&self.known[index]))
    }

    fn by_subproblem(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut values = self.duals.thresholds.clone();
        for (index, subproblem) in self.subproblems.iter().enumerate() {
            subproblem.pools.iter().for_each(|&pool| values[pool] = values[pool].max(value(index)));
        }
        values
    }

    /// The bound that is proved.
    pub fn bound(&self) -> f64 {
        let ceilings = self.by_pool(|known| known.ceiling);
        let at = |duals: &Duals| lagrangian_bound(self.means.problem, &self.restrictions, duals, &ceilings);
        at(&self.duals).max(at(&self.repriced)).max(self.discounted_bound())
    }

    /// The bound with the duals of [some last cases](endings) lowered.
    fn discounted_bound(&self) -> f64 {
        let problem = self.means.problem;
        let bidders: Vec<Bidder<'_>> = self
            .known
            .iter()
            .enumerate()
            .map(|(index, known)| known.bidder(self.rooms(index), self.room_price(index)))
            .collect();
        let discounts = endings::discounts(&bidders, problem.patients());
        let mut duals = self.repriced.clone();
        duals.patients.iter_mut().zip(&discounts).for_each(|(dual, discount)| *dual -= discount);
        let ceilings = self.by_subproblem(|index| bidders[index].ceiling_after(&discounts));
        lagrangian_bound(
            problem,
            &self.restrictions,
            &repricing::for_ceilings(problem, &duals, &ceilings),
            &ceilings,
        )
    }

    /// A ceiling under this costs the bound nothing.
    fn room_price(&self, index: usize) -> f64 {
        let prices = self.subproblems[index]
            .pools
            .iter()
            .map(|&pool| self.repriced.room_price(self.means.problem, pool));
        prices.fold(f64::INFINITY, f64::min)
    }

    fn rooms(&self, index: usize) -> usize {
        self.subproblems[index].pools.iter().map(|&pool| self.means.problem.pools()[pool].rooms).sum()
    }

    /// The bound if no list is better than those found, which no refining can beat.
    pub fn best_hope(&self) -> f64 {
        lagrangian_bound(
            self.means.problem,
            &self.restrictions,
            &self.duals,
            &self.by_pool(|known| known.best),
        )
    }

    pub fn has_clear_columns(&self) -> bool {
        self.subproblems
            .iter()
            .zip(&self.known)
            .any(|(subproblem, known)| known.best > subproblem.threshold + CLEAR_EXCESS)
    }

    pub fn finish(self) -> Priced {
        let mut found = Vec::new();
        for (subproblem, known) in self.subproblems.iter().zip(&self.known) {
            let mut lists: Vec<_> = known.lists.iter().collect();
            lists.sort_by(|a, b| b.gain.total_cmp(&a.gain));
            found.extend(lists.into_iter().take(COLUMNS_PER_SUBPROBLEM).map(|list| Found {
                excess: list.gain - subproblem.threshold,
                column: subproblem.column(list.patients),
            }));
        }
        Priced { ceilings: self.by_pool(|known| known.ceiling), duals: self.duals, found, work: self.work }
    }
}
