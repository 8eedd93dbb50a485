//! Schedules as JSON and as `schedule.csv`.

mod read;
pub(crate) mod write;

pub use read::read_schedule;
