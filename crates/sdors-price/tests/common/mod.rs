//! Variants of options and plans for the tests against brute force.

use sdors_model::{Instance, Patient};
use sdors_price::Options;

/// The default, then without heuristics so that the tree must find the optimum, with and without stored lists.
pub fn variants() -> [Options; 3] {
    let mut variants = [Options::default(); 3];
    (variants[1].heuristics, variants[2].heuristics, variants[2].stored_lists) = (false, false, 0);
    variants
}

pub fn edited(instance: &Instance, edit: impl FnMut(&mut Patient)) -> Instance {
    let mut patients = instance.patients().to_vec();
    patients.iter_mut().for_each(edit);
    instance.with_patients(patients, instance.scenarios().clone()).unwrap()
}

pub fn without_limits(instance: &Instance) -> Instance {
    let mut suites = instance.suites().to_vec();
    suites.iter_mut().for_each(|suite| suite.max_late_chance = 1.0);
    edited(instance, |patient| patient.max_cancel_chance = 1.0).with_suites(suites).unwrap()
}

/// With the fixed bookings as its only mandatory patients.
pub fn fixed_alone(instance: &Instance) -> Instance {
    edited(instance, |patient| patient.mandatory = patient.fixed.is_some())
}
