use crate::master::problem::Problem;
use crate::pricing::subproblem::Subproblem;
use sdors_knapsack::Recourse;
use sdors_knapsack::lanes::LANES;
use sdors_model::PatientId;

/// The paper's room in one problem: what every search on scenarios reads.
#[derive(Clone, Copy)]
pub(super) struct Room<'a> {
    pub problem: &'a Problem<'a>,
    pub recourse: &'a Recourse,
}

impl Room<'_> {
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
