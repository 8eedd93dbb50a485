//! A bound without pricing, which suits long lists: each suite sells its minutes at one price `λ`.
//!
//! A booked patient pays a *charge* for the minutes that they take, and each open room earns `λ·B`. The room
//! model sets charges such that no list's risk is below their sum less `λ·B`. Then patients and suites choose apart.

use crate::master::margin::Sum;
use crate::master::problem::Problem;
use sdors_model::{Instance, PatientId, SuiteId};

/// The ascent computes about this many charges, within these numbers of steps.
const CHARGES: usize = 3_000_000;
const FEWEST_STEPS: usize = 10;
const MOST_STEPS: usize = 600;
/// The halvings that find its start.
const BISECTIONS: usize = 7;
/// The first step, as a multiple of Polyak's, and the share of it that is left at the last.
const FIRST_STEP: f64 = 2.0;
const LAST_STEP_SHARE: f64 = 0.005;

/// What a patient pays at one price of a minute.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Charge {
    pub cost: f64,
    /// The minutes paid for, which is the cost's slope in the price.
    pub minutes: f64,
}

/// The bound at some prices, and a supergradient there.
struct Evaluation {
    bound: f64,
    slopes: Vec<f64>,
}

fn evaluate(
    instance: &Instance,
    options: &[Vec<SuiteId>],
    charge: &impl Fn(PatientId, SuiteId, f64) -> Charge,
    prices: &[f64],
) -> Evaluation {
    let mut bound = Sum::default();
    let mut slopes = vec![0.0; prices.len()];
    for (id, patient) in instance.patient_ids().zip(instance.patients()) {
        let mut lowest_cost = if patient.mandatory { f64::INFINITY } else { patient.postpone_cost };
        let mut choice = None;
        for &suite in &options[id.0] {
            let charge = charge(id, suite, prices[suite.0]);
            let cost = patient.booking_cost(instance[suite].day) + charge.cost;
            if cost < lowest_cost {
                lowest_cost = cost;
                choice = Some((suite, charge));
            }
        }
        let booking = patient.first_day_cost.abs() + patient.daily_cost.abs() * instance.days() as f64;
        bound.add_of_size(lowest_cost, lowest_cost.abs() + booking);
        if let Some((suite, charge)) = choice {
            slopes[suite.0] += charge.minutes;
        }
    }
    for (id, suite) in instance.suite_ids().zip(instance.suites()) {
        let minutes = f64::from(instance.capacity(id));
        let all_open = suite.suite_cost + suite.rooms as f64 * (suite.room_cost - prices[id.0] * minutes);
        bound.add_of_size(all_open.min(0.0), suite.rooms as f64 * prices[id.0] * minutes);
        if all_open < 0.0 {
            slopes[id.0] -= suite.rooms as f64 * minutes;
        }
    }
    Evaluation { bound: bound.rounded_down(), slopes }
}

/// For each patient, the suites that have a list for them. Limits on surgeons and beds are left out of this bound.
fn suites_by_patient(problem: &Problem<'_>) -> Vec<Vec<SuiteId>> {
    let mut options = vec![Vec::new(); problem.patients()];
    for (pool, candidates) in problem.pools().iter().zip(&problem.candidates) {
        for patient in candidates.iter().chain(&pool.pinned) {
            if options[patient.0].last() != Some(&pool.suite) {
                options[patient.0].push(pool.suite);
            }
        }
    }
    options
}

/// Roughly the best prices that are the same in every suite.
fn best_common_price(problem: &Problem<'_>, evaluate: impl Fn(&[f64]) -> Evaluation) -> Vec<f64> {
    let instance = problem.instance;
    let worth: f64 = instance.patient_ids().map(|patient| problem.postpone_cost(patient).abs()).sum();
    let minutes = |suite: SuiteId| instance[suite].rooms as f64 * f64::from(instance.capacity(suite));
    // At this price, the minutes cost as much as all patients are worth.
    let (mut low, mut high) = (0.0, worth / instance.suite_ids().map(minutes).sum::<f64>().max(1.0));
    let everywhere = |price: f64| vec![price; instance.suites().len()];
    for _ in (0..BISECTIONS).take_while(|_| !problem.tracker.expired()) {
        let middle = (low + high) / 2.0;
        if evaluate(&everywhere(middle)).slopes.iter().sum::<f64>() > 0.0 {
            low = middle
        } else {
            high = middle
        }
    }
    everywhere(low)
}

/// The best bound that a short subgradient ascent finds.
pub(crate) fn bound(problem: &Problem<'_>, charge: impl Fn(PatientId, SuiteId, f64) -> Charge) -> f64 {
    let options = suites_by_patient(problem);
    let at = |prices: &[f64]| evaluate(problem.instance, &options, &charge, prices);
    let mut prices = best_common_price(problem, at);
    let goal = problem.tracker.progress().objective;
    let mut best = f64::NEG_INFINITY;
    let steps = (CHARGES / (1 + problem.patients() * prices.len())).clamp(FEWEST_STEPS, MOST_STEPS);
    for step in 0..steps {
        let Evaluation { bound, slopes } = at(&prices);
        best = best.max(bound);
        let norm: f64 = slopes.iter().map(|slope| slope * slope).sum();
        if norm == 0.0 || best >= goal || problem.tracker.expired() {
            break;
        }
        let length = FIRST_STEP * LAST_STEP_SHARE.powf(step as f64 / steps as f64) * (goal - bound) / norm;
        prices.iter_mut().zip(slopes).for_each(|(price, slope)| *price = (*price + length * slope).max(0.0));
    }
    best
}
