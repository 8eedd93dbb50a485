//! The best schedule and the best bound, and how they have moved.

use super::outcome::Progress;
use sdors_model::{Costs, Schedule};

/// A schedule must be cheaper by this much to replace the best one.
const IMPROVEMENT: f64 = 1e-7;
/// A point of the trace is replaced if the one before it is younger than this ratio, to keep the trace short.
const TRACE_SPACING: f64 = 1.02;
/// The gap counts as closed within this amount, plus this share of the objective.
const CLOSED_ABSOLUTE: f64 = 1e-4;
const CLOSED_RELATIVE: f64 = 1e-9;

/// How close objective and bound must be for the gap to count as closed.
pub(super) fn tolerance(objective: f64) -> f64 {
    CLOSED_ABSOLUTE + CLOSED_RELATIVE * objective.abs()
}

#[derive(Debug)]
pub(super) struct Incumbent {
    pub schedule: Schedule,
    pub costs: Costs,
    bound: Option<f64>,
    pub trace: Vec<Progress>,
}

impl Incumbent {
    pub fn new(schedule: Schedule, costs: Costs, seconds: f64) -> Self {
        let mut incumbent = Self { schedule, costs, bound: None, trace: Vec::new() };
        incumbent.log(seconds);
        incumbent
    }

    /// Keeps the schedule if it is the best so far, and says whether it did.
    pub fn offer(&mut self, schedule: Schedule, costs: Costs, seconds: f64) -> bool {
        let better = costs.total() < self.costs.total() - IMPROVEMENT;
        if better {
            self.schedule = schedule;
            self.costs = costs;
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
