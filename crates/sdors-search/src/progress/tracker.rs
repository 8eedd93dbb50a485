use super::assembly::Assembly;
use super::clock::{Clock, Stop};
use super::incumbent::{Incumbent, lock, tolerance};
use super::outcome::{Outcome, Progress, Stats, Status};
use sdors_model::part::Part;
use sdors_model::{Instance, RoomModel, Schedule};
use std::sync::{Arc, Mutex};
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
    incumbent: Arc<Mutex<Incumbent>>,
    stats: Arc<Mutex<Stats>>,
    /// The whole that this is a part of.
    whole: Option<Arc<Assembly>>,
    model: M,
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
        let incumbent = Arc::new(Mutex::new(Incumbent::new(schedule, costs, clock.seconds())));
        Self { instance, clock, incumbent, stats: Arc::default(), whole: None, model }
    }

    /// A tracker for each of the instance's parts, on the same clock. Their schedules, bounds and counts add up in
    /// this one as they come. Each asks for a gap of 0, since only the whole can tell what is good enough.
    #[doc(hidden)]
    pub fn split(&self, parts: Vec<Part>, model: impl Fn(&Part, &Instance) -> M) -> Vec<Self> {
        let mut clock = self.clock.clone();
        clock.stop.gap = 0.0;
        let of_whole = self.schedule();
        let own_tracker = |part: &Part| {
            let instance = part.instance(&self.instance);
            let (model, schedule) = (model(part, &instance), part.own_schedule(&of_whole));
            let costs = model.costs(&instance, &schedule);
            let incumbent = Arc::new(Mutex::new(Incumbent::new(schedule, costs, clock.seconds())));
            Self { instance, clock: clock.clone(), incumbent, stats: self.stats.clone(), whole: None, model }
        };
        let mut trackers: Vec<Self> = parts.iter().map(own_tracker).collect();
        let incumbents = trackers.iter().map(|tracker| tracker.incumbent.clone());
        let assembly = Arc::new(Assembly::new(self.incumbent.clone(), parts, incumbents));
        trackers.iter_mut().for_each(|tracker| tracker.whole = Some(assembly.clone()));
        trackers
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
        let is_best = lock(&self.incumbent).offer(schedule, costs, self.clock.seconds());
        if is_best && let Some(whole) = &self.whole {
            whole.add_up_schedules(self.clock.seconds());
        }
        is_best
    }

    /// Records that no schedule cheaper than the best one costs less than `bound`.
    pub fn prove(&self, bound: f64) {
        lock(&self.incumbent).prove(bound, self.clock.seconds());
        self.pass_on_the_bound();
    }

    fn pass_on_the_bound(&self) {
        if let Some(whole) = &self.whole {
            whole.add_up_bounds(self.clock.seconds());
        }
    }

    /// Records that no schedule at all costs less than `bound`.
    ///
    /// A bound above the best schedule is false. It is left out, and with debug assertions it panics.
    pub fn prove_for_all(&self, bound: f64) {
        let is_false = self.is_refuted(bound);
        debug_assert!(!is_false, "a bound of {bound} is above a schedule of {}", self.progress().objective);
        if !is_false {
            self.prove(bound);
        }
    }

    /// Whether the best schedule costs less than `bound`, by more than rounding explains.
    pub fn is_refuted(&self, bound: f64) -> bool {
        lock(&self.incumbent).refutes(bound)
    }

    /// Records that a search has nothing left to look at, and that `bound` is what its arithmetic could prove.
    pub fn conclude(&self, bound: f64) {
        lock(&self.incumbent).conclude(bound, self.clock.seconds());
        self.pass_on_the_bound();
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
        let mut incumbent = lock(&self.incumbent);
        if std::mem::take(&mut incumbent.is_a_sum) {
            incumbent.costs = self.model.costs(&self.instance, &incumbent.schedule);
        }
        let now = incumbent.progress(self.clock.seconds());
        let status = if now.bound == Some(now.objective) {
            Status::Optimal
        } else if reached {
            Status::GapReached
        } else if incumbent.is_concluded {
            Status::PrecisionLimit
        } else if self.clock.interrupted() {
            Status::Interrupted
        } else {
            Status::TimeLimit
        };
        let mut stats = *lock(&self.stats);
        // Parts that run side by side each count their own seconds.
        stats.subproblem_seconds = stats.subproblem_seconds.min(now.seconds);
        stats.master_seconds = now.seconds - stats.subproblem_seconds;
        Outcome {
            status,
            schedule: incumbent.schedule.clone(),
            costs: incumbent.costs,
            bound: now.bound,
            seconds: now.seconds,
            stats,
            unplaced_proved: true,
            breaches_proved: true,
            trace: incumbent.trace.iter().copied().chain([now]).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tracker() -> Tracker {
        Tracker::new(sdors_testkit::generated("6-1-2-2", 5, 1), Stop::default())
    }

    #[test]
    #[cfg_attr(debug_assertions, should_panic(expected = "is above a schedule"))]
    fn a_bound_above_a_real_schedule_is_never_taken_for_a_proof() {
        let tracker = tracker();
        tracker.prove_for_all(tracker.progress().objective + 0.01);
        assert_eq!(tracker.progress().bound, None);
    }

    #[test]
    fn a_complete_search_is_optimal_only_if_its_bound_meets_the_schedule() {
        for (shortfall, status) in [(0.0005, Status::Optimal), (0.005, Status::PrecisionLimit)] {
            let tracker = tracker();
            tracker.conclude(tracker.progress().objective - shortfall);
            assert_eq!(tracker.outcome().status, status);
        }
    }
}
