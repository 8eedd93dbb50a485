//! The pricing problems that a set of duals poses.

use crate::master::duals::Duals;
use crate::master::problem::Problem;
use crate::master::restrictions::Restrictions;
use rustc_hash::FxHashMap;
use sdors_model::{HospitalId, PatientId, SuiteId};
use std::sync::Arc;

/// What a patient's profit depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Terms {
    day: usize,
    /// Only where there are beds.
    hospital: Option<HospitalId>,
}

impl Terms {
    fn of(problem: &Problem<'_>, suite: SuiteId) -> Self {
        let suite = &problem.instance[suite];
        Self {
            day: suite.day,
            hospital: (!problem.instance.teams().beds.is_empty()).then_some(suite.hospital),
        }
    }
}

/// The search for a list that gains more than a threshold, in pools with the same day, alike rooms and the same
/// candidates. A list's *gain* is the sum of its patients' profits, less its risk.
pub(crate) struct Subproblem {
    /// In rising order of threshold.
    pub pools: Vec<usize>,
    /// The first pool's suite, which stands for all.
    pub suite: SuiteId,
    pub day: usize,
    pub pinned: Vec<PatientId>,
    /// Who may join the pinned patients, in falling order of profit.
    pub candidates: Vec<PatientId>,
    /// For every patient, `π` less the cost of a booking on that day and the price of their beds.
    pub profits: Arc<[f64]>,
    /// The lowest of the pools' thresholds.
    pub threshold: f64,
}

impl Subproblem {
    /// The subproblems of a node. Each holds every patient whom the restrictions admit.
    pub fn all(problem: &Problem<'_>, restrictions: &Restrictions, duals: &Duals) -> Vec<Self> {
        let instance = problem.instance;
        let mut open: Vec<usize> =
            (0..problem.pools().len()).filter(|&pool| restrictions.is_open(problem, pool)).collect();
        open.sort_by(|&a, &b| duals.thresholds[a].total_cmp(&duals.thresholds[b]));
        let mut all: Vec<Self> = Vec::new();
        let mut by_terms: FxHashMap<Terms, Vec<usize>> = FxHashMap::default();
        let mut profits: FxHashMap<Terms, Arc<[f64]>> = FxHashMap::default();
        for index in open {
            let pool = &problem.pools()[index];
            if !pool.pinned.iter().all(|&patient| restrictions.admits(patient, index)) {
                continue;
            }
            let candidates: Vec<PatientId> = problem.candidates[index]
                .iter()
                .copied()
                .filter(|&patient| restrictions.admits(patient, index))
                .collect();
            let terms = Terms::of(problem, pool.suite);
            let is_the_same = |other: &Self| {
                other.candidates == candidates
                    && other.pinned == pool.pinned
                    && problem.tracker.model().alike(other.suite, pool.suite)
            };
            let profit = |patient: PatientId| {
                duals.worth(problem, index, &[patient]) - problem.booking_cost(patient, pool.day)
            };
            let on_the_same_terms = by_terms.entry(terms).or_default();
            if let Some(&same) = on_the_same_terms.iter().find(|&&other| is_the_same(&all[other])) {
                all[same].pools.push(index);
            } else {
                on_the_same_terms.push(all.len());
                all.push(Self {
                    pools: vec![index],
                    suite: pool.suite,
                    day: pool.day,
                    pinned: pool.pinned.clone(),
                    candidates,
                    profits: profits
                        .entry(terms)
                        .or_insert_with(|| instance.patient_ids().map(profit).collect())
                        .clone(),
                    threshold: duals.thresholds[index],
                });
            }
        }
        for Self { candidates, profits, .. } in &mut all {
            candidates.sort_by(|a, b| profits[b.0].total_cmp(&profits[a.0]));
        }
        all
    }

    /// Each pool's subproblem, unless the pool is closed.
    pub fn by_pool(all: &[Self], pools: usize) -> Vec<Option<&Self>> {
        let mut by_pool = vec![None; pools];
        for subproblem in all {
            subproblem.pools.iter().for_each(|&pool| by_pool[pool] = Some(subproblem));
        }
        by_pool
    }

    /// The sum of the list's profits.
    pub fn profit(&self, list: &[PatientId]) -> f64 {
        list.iter().map(|patient| self.profits[patient.0]).sum()
    }
}

/// A list that a search found.
#[derive(Debug, Clone, Copy)]
pub(crate) struct PricedList<'a> {
    pub patients: &'a [PatientId],
    /// The index of its subproblem.
    pub subproblem: usize,
    pub gain: f64,
}

#[derive(Debug)]
struct Entry {
    /// Where the list ends in [`Lists::patients`].
    end: usize,
    subproblem: usize,
    gain: f64,
}

/// Many [`PricedList`]s in little memory.
#[derive(Debug, Default)]
pub(crate) struct Lists {
    patients: Vec<PatientId>,
    entries: Vec<Entry>,
}

impl Lists {
    pub fn push(&mut self, list: PricedList<'_>) {
        self.patients.extend(list.patients);
        self.entries.push(Entry { end: self.patients.len(), subproblem: list.subproblem, gain: list.gain });
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = PricedList<'_>> {
        let starts = [0].into_iter().chain(self.entries.iter().map(|entry| entry.end));
        starts.zip(&self.entries).map(|(start, entry)| PricedList {
            patients: &self.patients[start..entry.end],
            subproblem: entry.subproblem,
            gain: entry.gain,
        })
    }
}
