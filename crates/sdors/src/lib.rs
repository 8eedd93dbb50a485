//! Operating room schedules for hospitals that share a waiting list, with a proven gap.
//!
//! ```no_run
//! use sdors::model::{Generator, Rates};
//! use sdors::{Settings, solve};
//!
//! let instance = Generator::new("75-3-5-5".parse()?).generate(1)?.to_instance(&Rates::default())?;
//! let mut settings = Settings::default();
//! settings.stop.gap = 0.0;
//! let outcome = solve(&instance, &settings)?;
//! println!("{:?}: {:.1} in {} rooms", outcome.status, outcome.objective(), outcome.schedule.rooms().len());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![deny(unsafe_code)]

#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod commands;
mod deterministic;
mod error;
mod settings;
mod solve;

pub use deterministic::{Deterministic, plan_on_means};
pub use error::Error;
pub use sdors_io as io;
pub use sdors_knapsack::evaluate;
pub use sdors_master::{Enhancements, Format, Preset};
pub use sdors_model as model;
pub use sdors_saa as saa;
pub use sdors_scip::version as scip_version;
pub use sdors_search::{CutCounts, Outcome, Progress, Replan, Stats, Status, Stop};
pub use sdors_ward as ward;
pub use settings::{Method, Settings};
pub use solve::{export, solve, solve_watching};
