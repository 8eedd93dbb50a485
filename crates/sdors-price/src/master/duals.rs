//! Prices from the master, and the columns that they make attractive.

use super::problem::{Column, Problem};
use sdors_model::PatientId;

/// A list must beat its pool's threshold by this much to be worth a column.
pub(crate) const WORTHWHILE: f64 = 1e-5;

#[derive(Debug, Clone, Default)]
pub(crate) struct Duals {
    /// `π`: what covering each patient is worth.
    pub patients: Vec<f64>,
    /// The duals of the rows that count all open suites and all open rooms.
    pub totals: [f64; 2],
    /// For each pool, the *gain* `π(S) − cost(S)` that a list must beat to improve the LP.
    pub thresholds: Vec<f64>,
}

/// A column with a negative reduced cost.
#[derive(Debug, Clone)]
pub(crate) struct Found {
    /// By how much its gain beats its pool's threshold.
    pub excess: f64,
    pub column: Column,
}

impl Duals {
    pub fn zero(problem: &Problem<'_>) -> Self {
        Self {
            patients: vec![0.0; problem.patients()],
            totals: [0.0; 2],
            thresholds: vec![0.0; problem.pools.len()],
        }
    }

    /// Moves these duals part of the way to others.
    pub fn blend(&mut self, other: &Self, share: f64) {
        let ours = self.patients.iter_mut().chain(&mut self.totals).chain(&mut self.thresholds);
        let theirs = other.patients.iter().chain(&other.totals).chain(&other.thresholds);
        ours.zip(theirs).for_each(|(ours, theirs)| *ours += share * (theirs - *ours));
    }

    /// Each pool's highest gain, if no list is better than those found.
    pub fn highest_gains(&self, found: &[Found]) -> Vec<f64> {
        let mut gains = self.thresholds.clone();
        for Found { excess, column } in found {
            gains[column.pool] = gains[column.pool].max(self.thresholds[column.pool] + excess);
        }
        gains
    }

    /// `π(S)`.
    pub fn worth(&self, list: &[PatientId]) -> f64 {
        list.iter().map(|patient| self.patients[patient.0]).sum()
    }
}
