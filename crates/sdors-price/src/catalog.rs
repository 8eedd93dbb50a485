//! Every list that can be part of a good enough schedule, stored with its cost, so that pricing below a node
//! is a scan.
//!
//! A schedule costs at least the Lagrangian bound plus, for each of its lists, how far that list's gain
//! falls short of its pool's highest. A list that falls short by more than the gap is in no better schedule.

use crate::duals::{Duals, Found, WORTHWHILE};
use crate::exact::{self, Goal};
use crate::generation::Proof;
use crate::problem::{Column, Problem};
use crate::rules::Rules;
use rayon::prelude::*;
use sdors_model::PatientId;
use std::sync::Arc;

#[derive(Debug, Clone, Copy)]
struct Entry {
    cost: f64,
    start: u32,
    end: u32,
}

#[derive(Debug)]
pub(crate) struct Catalog {
    patients: Arc<Vec<PatientId>>,
    by_pool: Vec<Vec<Entry>>,
    /// A schedule with a list that is not here costs at least this.
    pub cutoff: f64,
}

/// Pools are scanned in parallel once there are this many lists.
const MANY: usize = 20_000;

impl Catalog {
    /// Enumerates the lists that a schedule under `cutoff` can have, unless they are too many.
    pub fn build(
        problem: &Problem<'_>,
        rules: &Rules,
        proof: &Proof,
        cutoff: f64,
        most_work: u64,
    ) -> Option<Self> {
        let least_gain = |pool: usize| proof.gains[pool] - (cutoff - proof.bound) - WORTHWHILE;
        let mut classes = proof.duals.classes(problem, rules);
        for class in &mut classes {
            class.threshold = class.pools.iter().map(|&pool| least_gain(pool)).fold(f64::INFINITY, f64::min);
        }
        let found =
            exact::search(problem, rules, &classes, Goal::All(problem.options.stored_lists), most_work).0?;
        let (mut patients, mut by_pool) = (Vec::new(), vec![Vec::new(); problem.pools.len()]);
        for (list, class, gain) in found.iter().flat_map(exact::Lists::iter) {
            let cost = proof.duals.worth(list) - gain;
            let entry =
                Entry { cost, start: patients.len() as u32, end: (patients.len() + list.len()) as u32 };
            patients.extend(list);
            classes[class]
                .pools
                .iter()
                .filter(|&&pool| gain > least_gain(pool))
                .for_each(|&pool| by_pool[pool].push(entry));
        }
        Some(Self { patients: Arc::new(patients), by_pool, cutoff })
    }

    pub fn len(&self) -> usize {
        self.by_pool.iter().map(Vec::len).sum()
    }

    pub fn columns(&self) -> Vec<Column> {
        let pools = self.by_pool.iter().enumerate();
        pools
            .flat_map(|(pool, entries)| entries.iter().map(move |entry| Column::new(pool, self.list(entry))))
            .collect()
    }

    fn list(&self, entry: &Entry) -> &[PatientId] {
        &self.patients[entry.start as usize..entry.end as usize]
    }

    /// Applies `work` to each pool's lists; a pool that must stay closed has none.
    fn map_pools<T: Send>(
        &self,
        problem: &Problem<'_>,
        rules: &Rules,
        work: impl Fn(usize, &[Entry]) -> T + Sync,
    ) -> Vec<T> {
        let one =
            |pool: usize| work(pool, if rules.is_open(problem, pool) { &self.by_pool[pool] } else { &[] });
        let pools = 0..self.by_pool.len();
        if self.len() < MANY { pools.map(one).collect() } else { pools.into_par_iter().map(one).collect() }
    }

    /// The part that is still of use below a node.
    pub fn narrow(&self, problem: &Problem<'_>, rules: &Rules, proof: &Proof, cutoff: f64) -> Self {
        let cutoff = cutoff.min(self.cutoff);
        let by_pool = self.map_pools(problem, rules, |pool, entries| {
            let least_gain = proof.gains[pool] - (cutoff - proof.bound) - WORTHWHILE;
            let useful = |entry: &&Entry| {
                proof.duals.worth(self.list(entry)) - entry.cost > least_gain
                    && rules.allows(pool, self.list(entry))
            };
            entries.iter().filter(useful).copied().collect()
        });
        Self { patients: self.patients.clone(), by_pool, cutoff }
    }

    /// The best lists above their thresholds, and for each pool a gain that no stored list beats.
    pub fn price(&self, problem: &Problem<'_>, rules: &Rules, duals: &Duals) -> (Vec<Found>, Vec<f64>) {
        let scans = self.map_pools(problem, rules, |pool, entries| {
            let mut better: Vec<(f64, &Entry)> = entries
                .iter()
                .map(|entry| (duals.worth(self.list(entry)) - entry.cost - duals.thresholds[pool], entry))
                .filter(|(excess, entry)| *excess > 0.0 && rules.allows(pool, self.list(entry)))
                .collect();
            better.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            let gain = duals.thresholds[pool] + better.first().map_or(0.0, |best| best.0);
            let found = better
                .into_iter()
                .take(20)
                .map(|(excess, entry)| (excess, Column::new(pool, self.list(entry))));
            (found.collect::<Vec<Found>>(), gain)
        });
        let gains = scans.iter().map(|scan| scan.1).collect();
        (scans.into_iter().flat_map(|scan| scan.0).collect(), gains)
    }
}
