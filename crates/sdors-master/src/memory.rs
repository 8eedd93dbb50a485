//! Estimates of a model's memory, from its counts alone.

use crate::{MasterError, Method, Options};
use sdors_model::Instance;
use std::collections::HashSet;

/// Bytes per `z` variable of the extensive form, with its rows, through presolving and the root LP.
const PER_RECOURSE_VARIABLE: f64 = 8_000.0;
/// Bytes per nonzero of a Benders master's first rows and first round of cuts.
const PER_NONZERO: f64 = 700.0;
/// Bytes per patient and minute of one decision diagram.
const PER_DIAGRAM_NODE: f64 = 40.0;

pub(crate) fn check(instance: &Instance, method: Method, options: &Options) -> Result<(), MasterError> {
    let (patients, scenarios) = (instance.patients().len() as f64, instance.scenarios().count() as f64);
    let rooms = instance.suites().iter().map(|suite| suite.rooms).sum::<usize>() as f64;
    let capacities: HashSet<u16> = instance.suite_ids().map(|suite| instance.capacity(suite)).collect();
    let diagrams = |minutes: f64| PER_DIAGRAM_NODE * minutes * patients * scenarios;
    let two_stage = PER_NONZERO * rooms * patients * scenarios;
    let bytes = match method {
        Method::Extensive => PER_RECOURSE_VARIABLE * rooms * patients * scenarios,
        Method::TwoStageLbbd if !options.enhancements.both_cuts => two_stage,
        Method::TwoStageLbbd | Method::TwoStageBdd => {
            two_stage + diagrams(capacities.into_iter().map(f64::from).sum())
        }
        // One suite's subproblem may hold every patient.
        Method::ThreeStage => {
            let widest = instance.suites().iter().map(|suite| suite.rooms).max().unwrap_or(0) as f64;
            PER_RECOURSE_VARIABLE * instance.suites().len() as f64 * patients
                + PER_NONZERO * widest * patients * scenarios
                + diagrams(capacities.into_iter().max().unwrap_or(0).into())
        }
    };
    let (needed_mb, limit_mb) = ((bytes / 1e6).ceil() as u64, options.memory_limit_mb);
    if needed_mb > limit_mb { Err(MasterError::TooLarge { needed_mb, limit_mb }) } else { Ok(()) }
}
