//! A planner's `plan.toml`, and a file for each table that it names. Each declares its columns at its top.

mod beds;
mod days;
mod hours;
mod idle;
mod log;
mod numbering;
mod patients;
mod procedures;
mod quantities;
pub(super) mod read;
mod repeats;
mod rules;
mod sessions;
mod settings;
pub(super) mod source;
mod spare;
mod staff;
mod suites;
mod surgeons;
mod tables;
mod timetable;
mod toml_values;
pub(crate) mod urgency;
mod wanted;
mod week;
