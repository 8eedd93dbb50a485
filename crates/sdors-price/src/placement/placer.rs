//! The time that placement has, and its greedy fill.

use super::pins::keeps_limits;
use crate::options::Options;
use sdors_model::{Instance, Schedule};
use sdors_search::{Stop, fill_greedily_until};
use sdors_ward::InOrder;
use sdors_ward::steps::Rough;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

/// Placement gets this share of the time that is left, and this long however short the limit is.
const SHARE_OF_TIME: f64 = 0.5;
const LEAST_TIME: Duration = Duration::from_millis(250);
/// A first schedule gets this long however short the limit is, which is all that an ordinary week needs.
const LEAST_TIME_TO_FILL: Duration = Duration::from_millis(150);

/// A solve's settings, with the time at which one step of placement gives up.
#[derive(Debug, Clone)]
pub(super) struct Placer {
    /// That of the whole solve.
    pub stop: Stop,
    pub options: Options,
    pub started: Instant,
    /// Counted from `started`.
    deadline: Option<Duration>,
}

impl Placer {
    pub fn start(stop: Stop, options: Options) -> Self {
        let deadline = stop.time_limit.map(|limit| limit.mul_f64(SHARE_OF_TIME).max(LEAST_TIME));
        Self { stop, options, started: Instant::now(), deadline }
    }

    /// For a step that begins later, with its share of what is left of the whole solve.
    pub fn renewed(&self) -> Self {
        let elapsed = self.started.elapsed();
        let deadline = |limit: Duration| elapsed + limit.saturating_sub(elapsed).mul_f64(SHARE_OF_TIME);
        Self { deadline: self.stop.time_limit.map(deadline), ..self.clone() }
    }

    /// For the first of so many steps. What it does not use is left to the others.
    pub fn share(&self, steps: usize) -> Self {
        let deadline = self.time_left().map(|left| self.started.elapsed() + left.div_f64(steps as f64));
        Self { deadline, ..self.clone() }
    }

    /// For a try without any search.
    pub fn hurried(&self) -> Self {
        Self { deadline: Some(Duration::ZERO), ..self.clone() }
    }

    /// For a step without which there is no schedule.
    pub fn unhurried(&self) -> Self {
        let deadline = |limit: Duration| limit.max(self.started.elapsed() + LEAST_TIME);
        Self { deadline: self.stop.time_limit.map(deadline), ..self.clone() }
    }

    fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_sub(self.started.elapsed()))
    }

    pub fn is_interrupted(&self) -> bool {
        self.stop.interrupt.load(Ordering::Relaxed)
    }

    pub fn must_give_up(&self) -> bool {
        self.is_interrupted() || self.time_left() == Some(Duration::ZERO)
    }

    /// Whether the whole solve must end.
    pub fn is_over(&self) -> bool {
        self.is_interrupted() || self.stop.time_limit.is_some_and(|limit| self.started.elapsed() > limit)
    }

    /// The stopping rule of a solve that begins now, and ends at this gap or with this step.
    pub fn stop_at(&self, gap: f64) -> Stop {
        let mut stop = self.stop.clone();
        stop.gap = gap;
        stop.time_limit = self.time_left();
        stop
    }

    /// Adds patients greedily until the solve must end. It steers by the coarse grid, unless that misjudges a limit.
    pub fn fill(&self, instance: &Instance, model: &InOrder, start: &Schedule) -> Schedule {
        let began = Instant::now();
        let must_stop = || self.is_over() && began.elapsed() > LEAST_TIME_TO_FILL;
        let rough = fill_greedily_until(instance, &Rough(model), start, must_stop);
        if keeps_limits(model, &rough) {
            rough
        } else {
            fill_greedily_until(instance, model, start, must_stop)
        }
    }
}
