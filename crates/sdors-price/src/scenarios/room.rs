use super::bytes::ByteLoads;
use crate::master::problem::Problem;
use crate::pricing::subproblem::Subproblem;
use sdors_knapsack::Recourse;
use sdors_knapsack::lanes::LANES;
use sdors_model::{Instance, PatientId};

/// Lists count as short if the longest room holds fewer than this many cases, each as long as the one that this
/// share of the patients undercut.
const SHORT_LIST: f64 = 4.0;
const SHORT_CASES: f64 = 0.1;

/// A patient's mean minutes, with one turnover.
pub(super) fn mean_load(instance: &Instance, patient: PatientId) -> f64 {
    instance.scenarios().mean(patient) + f64::from(instance.turnover())
}

pub(super) fn has_short_lists(instance: &Instance) -> bool {
    let longest = instance.suite_ids().map(|suite| instance.capacity(suite)).max().unwrap_or(0);
    let is_short = |&patient: &PatientId| SHORT_LIST * mean_load(instance, patient) <= f64::from(longest);
    instance.patient_ids().filter(is_short).count() as f64 <= SHORT_CASES * instance.patients().len() as f64
}

/// The paper's room in one problem: what every search on scenarios reads.
#[derive(Clone, Copy)]
pub(super) struct Room<'a> {
    pub problem: &'a Problem<'a>,
    pub recourse: &'a Recourse,
    /// Of all patients, in their own order.
    pub bytes: &'a ByteLoads,
    /// Whether a room holds only a few cases, even of the short ones.
    pub has_short_lists: bool,
    pub sifting: Sifting,
}

/// When the exact search uses the [sieve](super::sieve).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Sifting {
    Never,
    /// On lists with many candidates.
    WherePays,
    #[cfg(test)]
    Always,
}

impl Sifting {
    pub fn applies(self, has_many_candidates: bool) -> bool {
        self != Self::Never && (has_many_candidates || self != Self::WherePays)
    }
}

impl Room<'_> {
    /// The least cost of cancelling a patient of the list.
    #[inline(always)]
    pub fn cheapest(&self, list: &[PatientId]) -> f32 {
        list.iter().map(|&patient| self.problem.instance[patient].cancel_cost).reduce(f64::min).unwrap_or(0.0)
            as f32
    }

    /// The blocks of sixteen scenarios.
    pub fn blocks(&self) -> usize {
        self.problem.instance.scenarios().count().div_ceil(LANES)
    }

    pub fn capacity(&self, subproblem: &Subproblem) -> u16 {
        self.problem.instance.capacity(subproblem.suite)
    }

    /// A list's exact gain.
    pub fn gain(&self, subproblem: &Subproblem, list: &[PatientId]) -> f64 {
        subproblem.profit(list) - self.recourse.expected_cost(list, self.capacity(subproblem))
    }
}
