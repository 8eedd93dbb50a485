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

mod branching;
mod catalog;
mod descent;
mod dive;
mod duals;
mod endgame;
mod exact;
mod fluid;
mod generation;
mod lattice;
mod master;
mod primal;
mod problem;
mod quick;
mod root;
mod rules;
mod staircase;
mod tree;
mod warm_up;

use primal::Primal;
use problem::Problem;
use sdors_search::Tracker;

/// How branch-and-price runs. It uses the threads of the current rayon pool, and finds the same schedule
/// with any number of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The seed of the local searches.
    pub seed: u64,
    /// Local search, diving and heuristic pricing. Without them the method is still exact, but slow.
    pub heuristics: bool,
    /// The most lists to store for pricing by lookup; 0 prices by search at every node.
    pub stored_lists: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { seed: 0, heuristics: true, stored_lists: 1_000_000 }
    }
}

/// A failure of the LP solver.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PriceError(String);

/// Runs on the tracker's instance until the tracker's stopping rule holds.
pub fn solve(tracker: &Tracker, options: &Options) -> Result<(), PriceError> {
    run(&Problem::new(tracker, *options)).map_err(|error| PriceError(error.to_string()))
}

fn run(problem: &Problem<'_>) -> Result<(), sdors_scip::ScipError> {
    let mut primal = Primal::new(problem);
    primal.first_schedule();
    problem.tracker.prove(fluid::bound(problem));
    if let Some(master) = root::solve(problem, &mut primal)? {
        tree::search(problem, master, &mut primal)?;
    }
    Ok(())
}
