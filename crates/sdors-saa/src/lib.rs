//! How good a schedule is on scenarios that it has not seen, and how good the best one can be.
//!
//! Results depend on the seed alone, never on the number of threads.
//!
//! ```
//! use sdors_model::{Generator, PatientId, Rates, RoomList, Schedule, SuiteId};
//! use sdors_saa::{Policy, Sample, assess};
//!
//! let instance = Generator::new("3-1-1-1".parse()?).generate(1)?.to_instance(&Rates::default())?;
//! let schedule = Schedule::new([RoomList::new(SuiteId(0), 0, (0..3).map(PatientId).collect())]);
//! let found = assess(&instance, &schedule, Policy::Optimal, Sample::fresh(10_000, 1))?;
//! assert!(found.cancellation_rate.mean > 0.1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

mod assess;
mod bounds;
mod interval;
mod order;
mod policy;

pub use assess::{Assessment, MOST_SAMPLES, Sample, assess};
pub use bounds::{Bounds, Design, MOST_REPLICATIONS, Replication, bounds, worst_case_gap};
pub use interval::Interval;
pub use order::in_running_order;
pub use sdors_model::Policy;

/// Why there is no estimate.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SaaError {
    /// A count is out of range, or the schedule is not feasible.
    #[error("{0}")]
    Invalid(String),
    /// The solver failed on a replication.
    #[error(transparent)]
    Solver(Box<dyn std::error::Error + Send + Sync>),
}
