//! How far rounding may lift a bound. A bound is a sum of terms that can be far larger than it is.

use super::duals::Duals;
use super::problem::Problem;

/// A sum, with the size of its terms.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Sum {
    total: f64,
    size: f64,
    terms: usize,
}

impl Sum {
    pub fn add(&mut self, term: f64) {
        self.add_of_size(term, term.abs());
    }

    /// Adds a term that is itself what is left of numbers of this size.
    pub fn add_of_size(&mut self, term: f64, size: f64) {
        self.total += term;
        self.size += size;
        self.terms += 1;
    }

    /// The total, less all that rounding can have added.
    pub fn rounded_down(&self) -> f64 {
        self.total - rounding(self.terms, self.size)
    }
}

/// The most that so many additions, and a few other operations in each term, can be off on numbers of this size in all.
pub(crate) fn rounding(additions: usize, size: f64) -> f64 {
    const OTHER_OPERATIONS: usize = 4;
    (additions + OTHER_OPERATIONS) as f64 * f64::EPSILON / 2.0 * size
}

/// The size of the numbers in the gains of one schedule's lists: each patient's dual, days and beds.
pub(crate) fn size_of_gains(problem: &Problem<'_>, duals: &Duals) -> f64 {
    let instance = problem.instance;
    let days = instance.days().saturating_sub(1) as f64;
    let of_patients = instance.patients().iter().zip(&duals.patients);
    let of_limits = problem.limits().iter().zip(&duals.limits);
    of_patients.map(|(patient, dual)| dual.abs() + days * patient.daily_cost.abs()).sum::<f64>()
        + of_limits.map(|(limit, price)| price * limit.most()).sum::<f64>()
}
