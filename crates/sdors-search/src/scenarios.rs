//! Short ways to use the tracker and local search with the paper's room model.

use crate::first_fit::first_fit;
use crate::local::Annealing;
use crate::progress::{Stop, Tracker};
use sdors_knapsack::Recourse;
use sdors_model::{Instance, Schedule};

impl Tracker<Recourse> {
    /// Starts the clock on the instance's scenarios, with [`first_fit`] as the schedule to beat.
    pub fn new(instance: Instance, stop: Stop) -> Self {
        Self::with_model(instance, stop, Recourse::new, |instance, _| first_fit(instance))
    }

    /// The scenarios' kernel.
    pub fn recourse(&self) -> &Recourse {
        self.model()
    }
}

impl Annealing {
    /// [`improve_with`](Self::improve_with) on the instance's scenarios.
    pub fn improve(
        &self,
        instance: &Instance,
        recourse: &Recourse,
        start: &Schedule,
        stop: impl Fn() -> bool,
    ) -> Schedule {
        self.improve_with(instance, recourse, start, stop)
    }
}
