//! The deterministic model (DORS): one duration per patient, and hard time limits.
//!
//! It is the stochastic model with one scenario and a cancellation dearer than any schedule, so every
//! method solves it as it is.

use crate::{Error, Outcome};
use sdors_knapsack::Recourse;
use sdors_model::{Instance, ModelError, Scenarios, Schedule, limits};
use sdors_search::{Annealing, first_fit};
use serde::{Deserialize, Serialize};

/// Which duration the deterministic model books for each patient.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Deterministic {
    /// The mean over the scenarios, to the nearest minute.
    Mean,
    /// That of the first scenario.
    First,
}

/// No schedule without cancellations costs more than this, nor less than its negative.
fn range(instance: &Instance) -> f64 {
    let opening: f64 =
        instance.suites().iter().map(|suite| suite.suite_cost + suite.rooms as f64 * suite.room_cost).sum();
    let days = instance.days() as f64;
    opening
        + instance
            .patients()
            .iter()
            .map(|p| p.first_day_cost.abs() + days * p.daily_cost.abs() + p.postpone_cost)
            .sum::<f64>()
}

impl Deterministic {
    /// Its name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mean => "mean",
            Self::First => "first",
        }
    }

    pub(crate) fn instance(self, instance: &Instance) -> Result<Instance, ModelError> {
        let duration = |patient| match self {
            Self::Mean => instance.scenarios().mean(patient).round() as u16,
            Self::First => instance.scenarios().of(patient)[0],
        };
        // A round number, so that costs keep any large common step that they have.
        let prohibitive = 6_000.0 * (4.0 * range(instance) / 6_000.0 + 1.0).floor();
        if prohibitive > limits::COST {
            return Err(ModelError::Invalid(
                "the costs are too large for the deterministic model; use a larger unit of money".into(),
            ));
        }
        let mut patients = instance.patients().to_vec();
        patients.iter_mut().for_each(|patient| patient.cancel_cost = prohibitive);
        instance
            .with_patients(patients, Scenarios::from_rows(&[instance.patient_ids().map(duration).collect()])?)
    }
}

/// Refuses an outcome that breaks a time limit, and says whether that is proved to be unavoidable.
pub(crate) fn check(instance: &Instance, outcome: Outcome) -> Result<Outcome, Error> {
    match outcome.bound {
        _ if outcome.costs.cancellation == 0.0 => Ok(outcome),
        Some(bound) if bound > range(instance) => Err(Error::Infeasible),
        _ => Err(Error::NoSchedule),
    }
}

/// A good schedule for mean durations and hard limits, by a short local search and without proof. Mandatory
/// patients who do not fit are overbooked. The search ends early once `stop` says so.
pub fn plan_on_means(instance: &Instance, seed: u64, stop: impl Fn() -> bool) -> Result<Schedule, Error> {
    let means = Deterministic::Mean.instance(instance)?;
    let moves = (5_000 * means.patients().len() as u64).min(2_000_000);
    Ok(Annealing::new(moves, seed).improve(&means, &Recourse::new(&means), &first_fit(&means), stop))
}
