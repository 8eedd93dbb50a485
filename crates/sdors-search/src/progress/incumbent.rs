//! The best schedule and the best bound, and how they have moved.

use super::outcome::Progress;
use sdors_model::{Costs, Schedule};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A schedule must be cheaper by this much to replace the best one.
const IMPROVEMENT: f64 = 1e-7;
/// A point of the trace is replaced if the one before it is younger than this ratio, to keep the trace short.
const TRACE_SPACING: f64 = 1.02;
/// The gap counts as closed within this amount, plus this share of the objective.
const CLOSED_ABSOLUTE: f64 = 1e-4;
const CLOSED_RELATIVE: f64 = 1e-9;
/// After a complete search it counts as closed within this much more, which is an LP solver's accuracy.
const CLOSED_AFTER_SEARCH: f64 = 1e-3;

/// How close objective and bound must be for the gap to count as closed.
pub(super) fn tolerance(objective: f64) -> f64 {
    CLOSED_ABSOLUTE + CLOSED_RELATIVE * objective.abs()
}

/// Locks what may have been left by a thread that panicked. Every update leaves it whole.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Debug)]
pub(super) struct Incumbent {
    pub schedule: Schedule,
    pub costs: Costs,
    bound: Option<f64>,
    pub trace: Vec<Progress>,
    pub is_concluded: bool,
    /// Whether the costs were added up from parts, so that their last digits may not be the evaluator's.
    pub is_a_sum: bool,
}

impl Incumbent {
    pub fn new(schedule: Schedule, costs: Costs, seconds: f64) -> Self {
        let mut incumbent =
            Self { schedule, costs, bound: None, trace: Vec::new(), is_concluded: false, is_a_sum: false };
        incumbent.log(seconds);
        incumbent
    }

    /// Keeps the schedule if it is the best so far, and says whether it did.
    pub fn offer(&mut self, schedule: Schedule, costs: Costs, seconds: f64) -> bool {
        let better = costs.total() < self.costs.total() - IMPROVEMENT;
        if better {
            self.schedule = schedule;
            self.costs = costs;
            debug_assert!(
                !self.bound.is_some_and(|bound| self.refutes(bound)),
                "a bound of {:?} is above a schedule of {}",
                self.bound,
                costs.total()
            );
            self.log(seconds);
        }
        better
    }

    pub fn prove(&mut self, bound: f64, seconds: f64) {
        let bound = bound.min(self.costs.total());
        if bound.is_finite() && self.bound.is_none_or(|known| bound > known) {
            self.bound = Some(bound);
            self.log(seconds);
        }
    }

    pub fn refutes(&self, bound: f64) -> bool {
        bound > self.costs.total() + tolerance(self.costs.total())
    }

    pub fn conclude(&mut self, bound: f64, seconds: f64) {
        let objective = self.costs.total();
        let is_closed = objective - bound <= tolerance(objective) + CLOSED_AFTER_SEARCH;
        self.prove(if is_closed { objective } else { bound }, seconds);
        self.is_concluded = true;
    }

    pub fn progress(&self, seconds: f64) -> Progress {
        let objective = self.costs.total();
        // A bound further above a real schedule than rounding explains is a fault, and is left to show.
        let closed = objective - tolerance(objective)..=objective + tolerance(objective);
        let bound = self.bound.map(|bound| if closed.contains(&bound) { objective } else { bound });
        Progress { seconds, objective, bound }
    }

    fn log(&mut self, seconds: f64) {
        if let [.., before, _] = self.trace[..]
            && seconds < before.seconds * TRACE_SPACING
        {
            self.trace.pop();
        }
        self.trace.push(self.progress(seconds));
    }
}
