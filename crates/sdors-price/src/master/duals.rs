//! Prices from the master, and the columns that they make attractive.

use super::problem::{ALL_ROOMS, ALL_SUITES, Column, Problem};
use sdors_model::{PatientId, SuiteId, SurgeonId};

/// A list must beat its pool's threshold by this much to be worth a column.
pub(crate) const WORTHWHILE: f64 = 1e-5;

#[derive(Debug, Clone, Default)]
pub(crate) struct Duals {
    /// `π`: what covering each patient is worth.
    pub patients: Vec<f64>,
    /// The duals of the rows that count all open suites and all open rooms.
    pub totals: [f64; 2],
    /// The price of each shared limit, which is not negative.
    pub limits: Vec<f64>,
    /// For each pool, the *gain* `worth − cost` that a list must beat to improve the LP.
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
            limits: vec![0.0; problem.limits().len()],
            thresholds: vec![0.0; problem.pools().len()],
        }
    }

    /// Moves these duals part of the way to others.
    pub fn blend(&mut self, other: &Self, share: f64) {
        let ours = self
            .patients
            .iter_mut()
            .chain(&mut self.totals)
            .chain(&mut self.limits)
            .chain(&mut self.thresholds);
        let theirs = other.patients.iter().chain(&other.totals).chain(&other.limits).chain(&other.thresholds);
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

    /// What covering a list's patients is worth, less the price of their beds and their leader's minutes. The pool must
    /// not be shared.
    #[inline]
    pub fn worth(&self, problem: &Problem<'_>, pool: usize, list: &[PatientId]) -> f64 {
        if self.limits.is_empty() {
            return list.iter().map(|patient| self.patients[patient.0]).sum();
        }
        let pool = &problem.pools()[pool];
        list.iter().map(|&patient| self.worth_of_case(problem, pool.suite, patient, pool.surgeon)).sum()
    }

    /// The same for a column of any pool.
    pub fn worth_of(&self, problem: &Problem<'_>, column: &Column) -> f64 {
        if column.surgeons.is_empty() {
            return self.worth(problem, column.pool, &column.patients);
        }
        let suite = problem.pools()[column.pool].suite;
        problem
            .cases(column)
            .map(|(patient, surgeon)| self.worth_of_case(problem, suite, patient, surgeon))
            .sum()
    }

    #[inline]
    pub fn worth_of_case(
        &self,
        problem: &Problem<'_>,
        suite: SuiteId,
        patient: PatientId,
        surgeon: Option<SurgeonId>,
    ) -> f64 {
        let draws = problem.sharing.draws(problem.instance, patient, suite, surgeon);
        self.patients[patient.0]
            - draws.map(|draw| self.limits[draw.limit] * problem.weight(draw)).sum::<f64>()
    }

    /// What opening one of a pool's rooms costs at these duals.
    pub fn room_price(&self, problem: &Problem<'_>, pool: usize) -> f64 {
        let pool = &problem.pools()[pool];
        let shared: f64 = pool.limits.iter().map(|&limit| self.limits[limit]).sum();
        problem.instance[pool.suite].room_cost - self.totals[ALL_ROOMS] + shared
    }

    /// What opening each suite costs at these duals. It earns the price of the rooms that its surgeons share.
    pub fn suite_prices(&self, problem: &Problem<'_>) -> Vec<f64> {
        let mut prices: Vec<f64> = problem
            .instance
            .suites()
            .iter()
            .map(|suite| suite.suite_cost - self.totals[ALL_SUITES])
            .collect();
        for (limit, price) in problem.limits().iter().zip(&self.limits) {
            if let Some(SuiteId(suite)) = limit.rooms_of {
                prices[suite] -= price * limit.capacity as f64;
            }
        }
        prices
    }
}
