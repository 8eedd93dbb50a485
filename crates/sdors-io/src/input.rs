//! What users bring: plans, the paper's instances, case logs and schedules.

pub(crate) mod calendar;
pub(crate) mod carried;
pub(crate) mod fit;
mod keep;
pub(crate) mod load;
pub(crate) mod options;
mod paper;
mod plan;
mod replan;
pub(crate) mod rooms;
pub(crate) mod schedule;
mod units;
