//! A bound without pricing, which suits long lists: each suite sells its minutes at one price `λ`.
//!
//! This is the classical Benders cut summed over a suite's rooms. A patient booked there pays the mean over
//! scenarios of `min(c, λ·T)`, and each open room earns `λ·B`. Then patients and suites choose apart.

use crate::problem::Problem;
use sdors_model::{Instance, PatientId};

/// One patient's loads in rising order, each with the sum of those before it.
struct Loads(Vec<(u16, u32)>);

impl Loads {
    fn new(instance: &Instance, patient: PatientId) -> Self {
        let mut loads: Vec<u16> =
            (0..instance.scenarios().count()).map(|s| instance.load(patient, s)).collect();
        loads.sort_unstable();
        let mut sums: Vec<(u16, u32)> = loads.into_iter().chain([u16::MAX]).map(|load| (load, 0)).collect();
        for index in 1..sums.len() {
            sums[index].1 = sums[index - 1].1 + u32::from(sums[index - 1].0);
        }
        Self(sums)
    }

    /// The mean of `min(cost, price·T)`, and its slope in the price.
    fn charge(&self, cost: f64, price: f64) -> (f64, f64) {
        let count = self.0.len() - 1;
        let kept = self.0[..count].partition_point(|&(load, _)| price * f64::from(load) < cost);
        let minutes = f64::from(self.0[kept].1) / count as f64;
        (price * minutes + cost * (count - kept) as f64 / count as f64, minutes)
    }
}

/// The bound at these prices, and a supergradient.
fn evaluate(instance: &Instance, loads: &[Loads], prices: &[f64]) -> (f64, Vec<f64>) {
    let (mut bound, mut slopes) = (0.0, vec![0.0; prices.len()]);
    for (patient, loads) in instance.patients().iter().zip(loads) {
        let mut best = (if patient.mandatory { f64::INFINITY } else { patient.postpone_cost }, None);
        for (index, suite) in
            instance.suites().iter().enumerate().filter(|(_, suite)| patient.allowed_in(suite))
        {
            let (charge, minutes) = loads.charge(patient.cancel_cost, prices[index]);
            let cost = patient.booking_cost(suite.day) + charge;
            best = if cost < best.0 { (cost, Some((index, minutes))) } else { best };
        }
        bound += best.0;
        best.1.into_iter().for_each(|(index, minutes)| slopes[index] += minutes);
    }
    for id in instance.suite_ids() {
        let (suite, minutes) = (&instance[id], f64::from(instance.capacity(id)));
        let all_open = suite.suite_cost + suite.rooms as f64 * (suite.room_cost - prices[id.0] * minutes);
        if all_open < 0.0 {
            bound += all_open;
            slopes[id.0] -= suite.rooms as f64 * minutes;
        }
    }
    (bound, slopes)
}

/// The best bound that a short subgradient ascent finds.
pub(crate) fn bound(problem: &Problem<'_>) -> f64 {
    let instance = problem.instance;
    let loads: Vec<Loads> = instance.patient_ids().map(|patient| Loads::new(instance, patient)).collect();
    let mut prices = vec![0.0; instance.suites().len()];
    let (goal, mut best) = (problem.tracker.progress().objective, f64::NEG_INFINITY);
    let steps = (10_000_000 / (1 + loads.len() * prices.len())).clamp(10, 600);
    for step in 0..steps {
        let (bound, slopes) = evaluate(instance, &loads, &prices);
        best = best.max(bound);
        let norm: f64 = slopes.iter().map(|slope| slope * slope).sum();
        if norm == 0.0 || best >= goal || problem.tracker.expired() {
            break;
        }
        let length = 2.0 * 0.005_f64.powf(step as f64 / steps as f64) * (goal - bound) / norm;
        prices.iter_mut().zip(slopes).for_each(|(price, slope)| *price = (*price + length * slope).max(0.0));
    }
    best
}
