use super::clock::{Clock, Stop};
use super::incumbent::{Incumbent, tolerance};
use super::outcome::{Outcome, Progress, Stats, Status};
use sdors_model::{Instance, RoomModel, Schedule};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// The share of the gap asked for that is aimed at: a hair inside, so that rounding never reports more.
const JUST_INSIDE: f64 = 1.0 - 1e-9;

/// The best schedule and bound of a running solve, and its stopping rule.
///
/// A method writes here as it goes, and any thread can take an [`Outcome`] at any moment. Schedules are
/// checked and priced by the room model `M` on the way in, so a method's own arithmetic never reaches a
/// result. A `&Tracker<M>` coerces to a `&Tracker<dyn RoomModel>`, for code that serves every model.
#[derive(Debug)]
pub struct Tracker<M: ?Sized = sdors_knapsack::Recourse> {
    instance: Instance,
    clock: Clock,
    incumbent: Mutex<Incumbent>,
    stats: Mutex<Stats>,
    model: M,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<M: RoomModel> Tracker<M> {
    /// Starts the clock, and then builds the room model and a first schedule, which must be feasible.
    pub fn with_model(
        instance: Instance,
        stop: Stop,
        model: impl FnOnce(&Instance) -> M,
        first_schedule: impl FnOnce(&Instance, &M) -> Schedule,
    ) -> Self {
        let clock = Clock::start(stop);
        let model = model(&instance);
        let schedule = first_schedule(&instance, &model);
        let costs = model.costs(&instance, &schedule);
        let incumbent = Mutex::new(Incumbent::new(schedule, costs, clock.seconds()));
        Self { instance, clock, incumbent, stats: Mutex::default(), model }
    }

    /// The same tracker for a solve that began earlier. The time limit counts from then.
    pub fn since(mut self, started: Instant) -> Self {
        let added = self.clock.backdate(started);
        lock(&self.incumbent).trace.iter_mut().for_each(|point| point.seconds += added);
        self
    }
}

impl<M: RoomModel + ?Sized> Tracker<M> {
    /// The instance being solved.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The room model that schedules are priced by.
    pub fn model(&self) -> &M {
        &self.model
    }

    /// Keeps the schedule if it is feasible and the best so far, and says whether it did.
    pub fn offer(&self, schedule: Schedule) -> bool {
        if !schedule.violations(&self.instance).is_empty() {
            return false;
        }
        let costs = self.model.costs(&self.instance, &schedule);
        lock(&self.incumbent).offer(schedule, costs, self.clock.seconds())
    }

    /// Records that no schedule cheaper than the best one costs less than `bound`.
    pub fn prove(&self, bound: f64) {
        lock(&self.incumbent).prove(bound, self.clock.seconds());
    }

    /// Updates the counts.
    pub fn count(&self, update: impl FnOnce(&mut Stats)) {
        update(&mut lock(&self.stats));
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
        lock(&self.incumbent).schedule.clone()
    }

    /// The objective and bound now.
    pub fn progress(&self) -> Progress {
        lock(&self.incumbent).progress(self.clock.seconds())
    }

    /// The bound at which the gap asked for is reached.
    pub fn target(&self) -> f64 {
        let objective = self.progress().objective;
        objective - (JUST_INSIDE * self.clock.stop.gap * objective.abs()).max(tolerance(objective))
    }

    /// Whether the gap asked for is reached.
    pub fn gap_reached(&self) -> bool {
        self.progress().bound.is_some_and(|bound| bound >= self.target())
    }

    /// The time left, if there is a limit.
    pub fn time_left(&self) -> Option<Duration> {
        self.clock.time_left()
    }

    /// Whether the time is up or the solve was interrupted.
    pub fn expired(&self) -> bool {
        self.clock.expired()
    }

    /// The result if the solve ends now.
    pub fn outcome(&self) -> Outcome {
        let reached = self.gap_reached();
        let incumbent = lock(&self.incumbent);
        let now = incumbent.progress(self.clock.seconds());
        let status = if now.bound == Some(now.objective) {
            Status::Optimal
        } else if reached {
            Status::GapReached
        } else if self.clock.interrupted() {
            Status::Interrupted
        } else {
            Status::TimeLimit
        };
        let mut stats = *lock(&self.stats);
        stats.master_seconds = (now.seconds - stats.subproblem_seconds).max(0.0);
        Outcome {
            status,
            schedule: incumbent.schedule.clone(),
            costs: incumbent.costs,
            bound: now.bound,
            seconds: now.seconds,
            stats,
            unplaced_proved: true,
            trace: incumbent.trace.iter().copied().chain([now]).collect(),
        }
    }
}
