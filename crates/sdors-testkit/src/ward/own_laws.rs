use super::teams::with_teams;
use rand::RngExt;
use rand::seq::IndexedRandom;
use sdors_model::{Instance, Lognormal, Stream};

/// [`with_teams`] as a real hospital has it: a law for each patient, deviations of up to 80 % of the mean, short and
/// long cases, and a limit on each patient's chance of cancellation. Nobody is mandatory without a fixed booking.
pub fn own_laws(seed: u64, patients: usize) -> Instance {
    let base = with_teams(seed, patients);
    let mut rng = Stream::Parameters.rng(seed, "own laws");
    let widest = *[0.3, 0.8, 0.8].choose(&mut rng).expect("a share");
    let mut patients = base.patients().to_vec();
    for patient in &mut patients {
        let mean = rng.random_range(4f64.ln()..50f64.ln()).exp();
        patient.duration = Lognormal::new(mean, mean * rng.random_range(0.0..widest)).expect("a law");
        patient.max_cancel_chance = *[0.05, 0.1, 0.1, 0.3].choose(&mut rng).expect("a limit");
        patient.fixed = patient.fixed.filter(|booking| booking.room.is_some() && rng.random_bool(0.3));
        patient.mandatory = false;
    }
    base.with_patients(patients, base.scenarios().clone()).expect("a valid instance")
}
