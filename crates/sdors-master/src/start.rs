//! The schedule that a method starts from.

use crate::Options;
use sdors_model::Schedule;
use sdors_search::{Annealing, Tracker, first_fit};

/// A run of local search tries this many moves for each patient.
const MOVES_PER_PATIENT: u64 = 20_000;
/// There is a run for every this many patients, up to [`MOST_RUNS`]. One run often opens the wrong rooms.
const PATIENTS_PER_RUN: u64 = 4;
const MOST_RUNS: u64 = 6;
/// It gives up once it has used this share of the time, so that most is left for the bound.
const MOST_TIME: f64 = 0.2;

/// First-fit decreasing, improved by local search if that is switched on.
pub(crate) fn schedule(tracker: &Tracker, options: &Options) -> Schedule {
    let instance = tracker.instance();
    let first = first_fit(instance);
    if !options.enhancements.search_start {
        return first;
    }
    let kept_back = tracker.time_left().map(|left| left.mul_f64(1.0 - MOST_TIME));
    let stop = || tracker.expired() || tracker.time_left() < kept_back;
    let patients = instance.patients().len() as u64;
    let runs = (patients / PATIENTS_PER_RUN).clamp(1, MOST_RUNS);
    tracker.offer(first.clone());
    for run in (0..runs).take_while(|_| !stop()) {
        let seed = options.seed.wrapping_mul(MOST_RUNS).wrapping_add(run);
        let search = Annealing::new(MOVES_PER_PATIENT * patients, seed);
        tracker.offer(search.improve(instance, tracker.recourse(), &first, stop));
    }
    tracker.schedule()
}
