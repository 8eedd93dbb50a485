use crate::{Outcome, Progress, Stats, Status, first_fit};
use sdors_knapsack::Recourse;
use sdors_model::{Costs, Instance, Schedule};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// When to stop: whichever comes first. The default runs until the gap is closed.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Stop {
    /// The relative gap that is good enough.
    pub gap: f64,
    /// Wall-clock time, from the making of the [`Tracker`].
    pub time_limit: Option<Duration>,
    /// Set this from any thread to stop.
    pub interrupt: Arc<AtomicBool>,
}

impl Stop {
    /// Stops at a gap or after a time.
    pub fn new(gap: f64, time_limit: Option<Duration>) -> Self {
        Self { gap, time_limit, interrupt: Arc::default() }
    }
}

#[derive(Debug)]
struct State {
    schedule: Schedule,
    costs: Costs,
    bound: Option<f64>,
    stats: Stats,
    trace: Vec<Progress>,
}

/// The best schedule and bound of a running solve, and its stopping rule.
///
/// A method writes here as it goes, and any thread can take an [`Outcome`] at any moment. Schedules
/// are checked and priced exactly on the way in, so a method's own arithmetic never reaches a result.
#[derive(Debug)]
pub struct Tracker {
    instance: Instance,
    recourse: Recourse,
    stop: Stop,
    started: Instant,
    state: Mutex<State>,
}

impl Tracker {
    /// Starts the clock, with [`first_fit`] as the schedule to beat.
    pub fn new(instance: Instance, stop: Stop) -> Self {
        let started = Instant::now();
        let recourse = Recourse::new(&instance);
        let schedule = first_fit(&instance);
        let costs = recourse.costs(&instance, &schedule);
        let state =
            Mutex::new(State { schedule, costs, bound: None, stats: Stats::default(), trace: Vec::new() });
        let tracker = Self { instance, recourse, stop, started, state };
        tracker.log(&mut tracker.state());
        tracker
    }

    /// The instance being solved.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Its kernel.
    pub fn recourse(&self) -> &Recourse {
        &self.recourse
    }

    /// Keeps the schedule if it is feasible and the best so far, and says whether it did.
    pub fn offer(&self, schedule: Schedule) -> bool {
        if !schedule.violations(&self.instance).is_empty() {
            return false;
        }
        let costs = self.recourse.costs(&self.instance, &schedule);
        let mut state = self.state();
        let better = costs.total() < state.costs.total() - 1e-7;
        if better {
            (state.schedule, state.costs) = (schedule, costs);
            self.log(&mut state);
        }
        better
    }

    /// Records that no schedule cheaper than the best one costs less than `bound`.
    pub fn prove(&self, bound: f64) {
        let mut state = self.state();
        let bound = bound.min(state.costs.total());
        if bound.is_finite() && state.bound.is_none_or(|known| bound > known) {
            state.bound = Some(bound);
            self.log(&mut state);
        }
    }

    /// Updates the counts.
    pub fn count(&self, update: impl FnOnce(&mut Stats)) {
        update(&mut self.state().stats);
    }

    /// Runs `work`, and adds its time to that of the subproblems.
    pub fn time_subproblem<T>(&self, work: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let result = work();
        self.count(|stats| stats.subproblem_seconds += started.elapsed().as_secs_f64());
        result
    }

    /// The best schedule so far.
    pub fn schedule(&self) -> Schedule {
        self.state().schedule.clone()
    }

    /// The objective and bound now.
    pub fn progress(&self) -> Progress {
        self.progress_of(&self.state())
    }

    /// The bound at which the gap asked for is reached.
    pub fn target(&self) -> f64 {
        let objective = self.progress().objective;
        // A hair inside, so that rounding never reports a gap above the one asked for.
        objective - ((1.0 - 1e-9) * self.stop.gap * objective.abs()).max(tolerance(objective))
    }

    /// Whether the gap asked for is reached.
    pub fn gap_reached(&self) -> bool {
        self.progress().bound.is_some_and(|bound| bound >= self.target())
    }

    /// The time left, if there is a limit.
    pub fn time_left(&self) -> Option<Duration> {
        self.stop.time_limit.map(|limit| limit.saturating_sub(self.started.elapsed()))
    }

    /// Whether the time is up or the solve was interrupted.
    pub fn expired(&self) -> bool {
        self.stop.interrupt.load(Ordering::Relaxed) || self.time_left() == Some(Duration::ZERO)
    }

    /// The result if the solve ends now.
    pub fn outcome(&self) -> Outcome {
        let reached = self.gap_reached();
        let state = self.state();
        let now = self.progress_of(&state);
        let status = match () {
            () if now.bound == Some(now.objective) => Status::Optimal,
            () if reached => Status::GapReached,
            () if self.stop.interrupt.load(Ordering::Relaxed) => Status::Interrupted,
            () => Status::TimeLimit,
        };
        let stats =
            Stats { master_seconds: (now.seconds - state.stats.subproblem_seconds).max(0.0), ..state.stats };
        let trace = state.trace.iter().copied().chain([now]).collect();
        let (schedule, costs) = (state.schedule.clone(), state.costs);
        Outcome { status, schedule, costs, bound: now.bound, seconds: now.seconds, stats, trace }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn progress_of(&self, state: &State) -> Progress {
        let objective = state.costs.total();
        // A bound further above a real schedule than rounding explains is a fault, and is left to show.
        let closed = |bound: f64| {
            (objective - tolerance(objective)..=objective + tolerance(objective)).contains(&bound)
        };
        let bound = state.bound.map(|bound| if closed(bound) { objective } else { bound });
        Progress { seconds: self.started.elapsed().as_secs_f64(), objective, bound }
    }

    /// Adds a point to the trace. Points within 2 % of each other in time are merged, to keep it short.
    fn log(&self, state: &mut State) {
        let now = self.progress_of(state);
        if let [.., before, _] = state.trace[..]
            && now.seconds < before.seconds * 1.02
        {
            state.trace.pop();
        }
        state.trace.push(now);
    }
}

/// How close objective and bound must be for the gap to count as closed.
fn tolerance(objective: f64) -> f64 {
    1e-4 + 1e-9 * objective.abs()
}
