//! What users bring: plans, the paper's instances, case logs, schedules, drafts, and the minutes that cases took.

pub(crate) mod actual;
pub(crate) mod backtest;
pub(crate) mod calendar;
pub(crate) mod carried;
pub(crate) mod draft;
pub(crate) mod fit;
mod keep;
pub(crate) mod load;
pub(crate) mod log;
pub(crate) mod options;
mod paper;
mod plan;
mod quotas;
mod replan;
pub(crate) mod rooms;
pub(crate) mod schedule;
pub(crate) mod setup;
mod units;
