//! Branch-and-price, the default method.
//!
//! A column is one room's list. Each patient is covered once or postponed, and a suite's columns sum to at
//! most its room count. Every bound is Lagrangian: it holds for whatever duals the LP solver returns.
//!
//! ```no_run
//! use sdors_model::{Generator, Rates};
//! use sdors_search::{Stop, Tracker};
//!
//! let instance = Generator::new("25-2-3-3".parse()?).generate(1)?.to_instance(&Rates::default())?;
//! let tracker = Tracker::new(instance, Stop::default());
//! sdors_price::solve(&tracker, &sdors_price::Options::default())?;
//! assert_eq!(tracker.outcome().gap(), Some(0.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

// Each part uses only those above it.

mod options;

mod master;

mod pricing;

mod generation;

mod branching;

mod primal;

mod tree;

pub use options::Options;

use master::problem::Problem;
use pricing::pricer::Pricer;
use pricing::scenarios::pricer::ScenarioPricer;
use primal::heuristics::Heuristics;
use sdors_scip::ScipError;
use sdors_search::Tracker;

/// A failure of the LP solver.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PriceError(String);

/// Runs on the scenarios of the tracker's instance until the tracker's stopping rule holds.
pub fn solve(tracker: &Tracker, options: &Options) -> Result<(), PriceError> {
    let problem = Problem::new(tracker, *options);
    let pricer = ScenarioPricer::new(&problem, tracker.recourse());
    branch_and_price(&problem, &pricer).map_err(|error| PriceError(error.to_string()))
}

fn branch_and_price<'a>(problem: &'a Problem<'a>, pricer: &'a dyn Pricer) -> Result<(), ScipError> {
    let mut heuristics = Heuristics::new(problem, pricer);
    heuristics.find_first_schedule();
    problem.tracker.prove(pricer.fluid_bound());
    if let Some(master) = tree::root::solve(problem, pricer, &mut heuristics)? {
        tree::search::solve(master, pricer, &mut heuristics)?;
    }
    Ok(())
}
