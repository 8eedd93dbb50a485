//! What a running solve has found, and when it stops.

mod assembly;
mod clock;
mod incumbent;
mod outcome;
mod tracker;

pub use clock::Stop;
pub use outcome::{CutCounts, Outcome, Progress, Stats, Status};
pub use tracker::Tracker;
