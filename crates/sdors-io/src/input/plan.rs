//! A planner's `plan.toml`, and a file for each table that it names. Each declares its columns at its top.

mod patients;
mod procedures;
mod quantities;
pub(super) mod read;
mod settings;
mod suites;
