//! The step that daily costs and risks come in, on scenarios.

use sdors_knapsack::cents::{greatest_common_divisor, whole_cents};
use sdors_model::Instance;

/// A step under this share of all bookings' benefit does not repay the branching that rounding needs.
const SMALLEST_USEFUL_STEP: f64 = 1e-5;

/// The largest amount that every daily cost, and every cancellation's share of the mean, is a multiple of.
/// Nothing unless the costs are whole cents and the step is useful.
pub(super) fn objective_step(instance: &Instance) -> Option<f64> {
    let scenarios = instance.scenarios().count() as u64;
    let mut units = 0;
    for patient in instance.patients() {
        units = greatest_common_divisor(units, whole_cents(patient.daily_cost.abs())? * scenarios);
        units = greatest_common_divisor(units, whole_cents(patient.cancel_cost)?);
    }
    let step = units as f64 / (100 * scenarios) as f64;
    let worth: f64 = instance.patients().iter().map(|patient| patient.first_day_cost.abs()).sum();
    (step > 0.0 && step >= SMALLEST_USEFUL_STEP * worth).then_some(step)
}
