//! What users get: JSON, the summary, `schedule.csv`, the report and the starter plan.

pub(crate) mod files;
mod json;
mod report;
mod results;
pub(crate) mod review;
pub(crate) mod risk;
mod schedule;
pub(crate) mod starter;
mod summary;
mod words;
