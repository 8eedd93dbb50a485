//! Every list that can be part of a good enough schedule, stored with its cost, so that pricing below a node
//! is a scan.
//!
//! A schedule costs at least the Lagrangian bound plus, for each of its lists, how far that list's gain
//! falls short of its pool's ceiling. A list that falls short by more than the gap is in no better schedule.

use super::pricer::{Priced, Pricer};
use super::subproblem::{Lists, Subproblem};
use crate::master::bound::Proof;
use crate::master::duals::{Duals, Found, WORTHWHILE};
use crate::master::margin::rounding;
use crate::master::problem::{Column, Problem};
use crate::master::restrictions::Restrictions;
use rayon::prelude::*;
use sdors_model::PatientId;
use std::sync::Arc;

/// Pools are scanned in parallel once there are this many lists.
const MANY: usize = 20_000;
/// The most columns that one scan returns for a pool.
const COLUMNS_PER_POOL: usize = 20;

#[derive(Debug, Clone, Copy)]
struct Entry {
    /// Rounded down, since it comes from a gain at duals of any size.
    cost: f64,
    start: u32,
    end: u32,
}

#[derive(Debug)]
pub(crate) struct EnumeratedColumns {
    patients: Arc<Vec<PatientId>>,
    by_pool: Vec<Vec<Entry>>,
    /// A schedule with a list that is not here costs at least this.
    pub cutoff: f64,
}

/// What an enumeration may take.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Most {
    pub lists: usize,
    pub work: u64,
}

/// The gain that a list of the pool must beat to be in a schedule under `cutoff`.
fn least_gain(proof: &Proof, pool: usize, cutoff: f64) -> f64 {
    proof.ceilings[pool] - (cutoff - proof.bound) - WORTHWHILE
}

impl EnumeratedColumns {
    /// Enumerates the lists that a schedule under `cutoff` can have, unless they are too many.
    pub fn build(
        problem: &Problem<'_>,
        pricer: &dyn Pricer,
        restrictions: &Restrictions,
        proof: &Proof,
        cutoff: f64,
        most: Most,
    ) -> Option<Self> {
        let mut subproblems = Subproblem::all(problem, restrictions, &proof.duals);
        for subproblem in &mut subproblems {
            let each = subproblem.pools.iter().map(|&pool| least_gain(proof, pool, cutoff));
            subproblem.threshold = each.fold(f64::INFINITY, f64::min);
        }
        let found = pricer.enumerate(restrictions, &subproblems, most.lists, most.work)?;
        let mut patients = Vec::new();
        let mut by_pool = vec![Vec::new(); problem.pools().len()];
        for list in found.iter().flat_map(Lists::iter) {
            let pools = &subproblems[list.subproblem].pools;
            let start = patients.len() as u32;
            patients.extend(list.patients);
            let worth = proof.duals.worth(problem, pools[0], list.patients);
            let size: f64 = list.patients.iter().map(|patient| proof.duals.patients[patient.0].abs()).sum();
            let entry = Entry {
                cost: worth
                    - list.gain
                    - rounding(2 * list.patients.len(), size + worth.abs() + list.gain.abs()),
                start,
                end: patients.len() as u32,
            };
            for &pool in pools {
                if list.gain > least_gain(proof, pool, cutoff) {
                    by_pool[pool].push(entry);
                }
            }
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

    #[inline]
    fn gain(&self, problem: &Problem<'_>, duals: &Duals, pool: usize, entry: &Entry) -> f64 {
        duals.worth(problem, pool, self.list(entry)) - entry.cost
    }

    /// Applies `work` to each pool's lists; a pool that must stay closed has none.
    fn map_pools<T: Send>(
        &self,
        problem: &Problem<'_>,
        restrictions: &Restrictions,
        work: impl Fn(usize, &[Entry]) -> T + Sync,
    ) -> Vec<T> {
        let one = |pool: usize| {
            work(pool, if restrictions.is_open(problem, pool) { &self.by_pool[pool] } else { &[] })
        };
        let pools = 0..self.by_pool.len();
        if self.len() < MANY { pools.map(one).collect() } else { pools.into_par_iter().map(one).collect() }
    }

    /// The part that is still of use below a node.
    pub fn narrow(
        &self,
        problem: &Problem<'_>,
        restrictions: &Restrictions,
        proof: &Proof,
        cutoff: f64,
    ) -> Self {
        let cutoff = cutoff.min(self.cutoff);
        let by_pool = self.map_pools(problem, restrictions, |pool, entries| {
            let least = least_gain(proof, pool, cutoff);
            let is_useful = |entry: &&Entry| {
                self.gain(problem, &proof.duals, pool, entry) > least
                    && restrictions.allows(pool, self.list(entry))
            };
            entries.iter().filter(is_useful).copied().collect()
        });
        Self { patients: self.patients.clone(), by_pool, cutoff }
    }

    /// Prices by a scan. The ceilings hold for the stored lists only.
    pub fn price(&self, problem: &Problem<'_>, restrictions: &Restrictions, duals: Duals) -> Priced {
        let scans = self.map_pools(problem, restrictions, |pool, entries| {
            // The best so far, in falling order of excess.
            let mut better: Vec<(f64, &Entry)> = Vec::new();
            let mut to_beat = 0.0;
            for entry in entries {
                let excess = self.gain(problem, &duals, pool, entry) - duals.thresholds[pool];
                if excess > to_beat && restrictions.allows(pool, self.list(entry)) {
                    better.insert(better.partition_point(|other| other.0 >= excess), (excess, entry));
                    better.truncate(COLUMNS_PER_POOL);
                    to_beat = better.get(COLUMNS_PER_POOL - 1).map_or(0.0, |worst| worst.0);
                }
            }
            let found = |(excess, entry): (f64, &Entry)| Found {
                excess,
                column: Column::new(pool, self.list(entry)),
            };
            better.into_iter().map(found).collect::<Vec<Found>>()
        });
        let found: Vec<Found> = scans.into_iter().flatten().collect();
        Priced { ceilings: duals.highest_gains(&found), duals, found, work: self.len() as u64 }
    }
}
