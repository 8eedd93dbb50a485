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
mod error;
mod extensive;
mod first_stage;
mod memory;
mod options;
mod progress;
mod room_cuts;
mod start;
mod subsets;
mod suite_master;
mod three_stage;
mod two_stage;
mod user_cuts;

pub use error::MasterError;
pub use extensive::{Format, export};
pub use options::{Enhancements, Method, Options, Preset};

use progress::report;
use sdors_search::Tracker;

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
        // With time left, a search that is not complete has met a point that rounding kept it from judging.
        if ending.complete || !(tracker.expired() || tracker.gap_reached()) {
            tracker.conclude(ending.search.bound.unwrap_or(f64::NEG_INFINITY));
        }
    }
    Ok(())
}
