//! Schedules without proof, and the [`Tracker`] that every method reports its progress to.
//!
//! ```
//! use sdors_knapsack::Recourse;
//! use sdors_model::{Generator, Rates};
//! use sdors_search::{Annealing, first_fit};
//!
//! let instance = Generator::new("25-2-3-3".parse()?).generate(1)?.to_instance(&Rates::default())?;
//! let recourse = Recourse::new(&instance);
//! let start = first_fit(&instance);
//! let better = Annealing::new(50_000, 1).improve(&instance, &recourse, &start, || false);
//! assert!(recourse.costs(&instance, &better).total() < recourse.costs(&instance, &start).total());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

mod first_fit;
mod local;
mod progress;
mod scenarios;

pub use first_fit::first_fit;
pub use local::{Annealing, Replan, fill_greedily};
#[doc(hidden)]
pub use local::{Replanning, fill_greedily_until};
pub use progress::{CutCounts, Outcome, Progress, Stats, Status, Stop, Tracker};

/// Whether a false bound panics, as it does in test builds. The solvers' own debug assertions are off there, for speed.
#[doc(hidden)]
pub const CHECKS_BOUNDS: bool = cfg!(debug_assertions);
