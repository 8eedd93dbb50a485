//! The methods of Guo, Bodur, Aleman and Urbach, each a branch-and-cut in one SCIP tree.
//!
//! ```no_run
//! use sdors_master::{Method, Options};
//! use sdors_model::{Generator, Rates};
//! use sdors_search::{Stop, Tracker};
//!
//! let instance = Generator::new("6-1-2-2".parse()?).generate(1)?.to_instance(&Rates::default())?;
//! let tracker = Tracker::new(instance, Stop::new(0.01, None));
//! sdors_master::solve(&tracker, Method::TwoStageBdd, &Options::default())?;
//! println!("{:?}", tracker.outcome().gap());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

mod assignment;
mod extensive;
mod first_stage;
mod memory;
mod options;
mod room_cuts;
mod suite_master;
mod three_stage;
mod two_stage;
mod user_cuts;

pub use extensive::{Format, export};
pub use options::{Enhancements, Options};

use sdors_search::Tracker;

/// One of the paper's four methods.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// `mip`: the deterministic equivalent.
    Extensive,
    /// `2-lbbd`: two stages, with logic-based cuts.
    TwoStageLbbd,
    /// `2-bdd`: two stages, with decision-diagram cuts.
    TwoStageBdd,
    /// `3-lbbd`: three stages.
    ThreeStage,
}

/// Why a method gave no result.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MasterError {
    /// The model was refused before it was built.
    #[error("this model would take about {needed_mb} MB, more than the memory limit of {limit_mb} MB")]
    TooLarge {
        /// The estimate.
        needed_mb: u64,
        /// [`Options::memory_limit_mb`].
        limit_mb: u64,
    },
    /// SCIP failed.
    #[error("{0}")]
    Solver(String),
}

impl From<sdors_scip::ScipError> for MasterError {
    fn from(error: sdors_scip::ScipError) -> Self {
        Self::Solver(error.to_string())
    }
}

/// Runs a method on the tracker's instance until the tracker's stopping rule holds.
pub fn solve(tracker: &Tracker, method: Method, options: &Options) -> Result<(), MasterError> {
    memory::check(tracker.instance(), method, options)?;
    let ending = match method {
        Method::Extensive => extensive::solve(tracker, options)?,
        Method::TwoStageLbbd | Method::TwoStageBdd => two_stage::solve(tracker, method, options)?,
        Method::ThreeStage => three_stage::solve(tracker, options)?,
    };
    if let Some(ending) = ending {
        tracker.count(|stats| stats.start_accepted = ending.start_accepted);
        report(tracker, ending.search);
        // SCIP's optimum may lie below the exact cost of its schedule by its feasibility tolerance.
        let objective = tracker.progress().objective;
        if ending.complete {
            match ending.search.bound {
                Some(bound) if objective - bound <= 1e-5 * objective.abs() + 1.0 => tracker.prove(objective),
                _ if tracker.gap_reached() => {}
                bound => {
                    return Err(MasterError::Solver(format!(
                        "SCIP's optimum {bound:?} is not that of its schedule"
                    )));
                }
            }
        }
    }
    Ok(())
}

/// Passes the tree's state to the tracker, and says whether to go on.
fn report(tracker: &Tracker, search: sdors_scip::Search) -> bool {
    tracker.count(|stats| stats.nodes = search.nodes);
    search.bound.into_iter().for_each(|bound| tracker.prove(bound));
    !tracker.expired() && !tracker.gap_reached()
}
