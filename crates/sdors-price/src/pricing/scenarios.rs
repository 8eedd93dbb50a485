//! Pricing for the paper's room, which knows its durations in the morning and is judged on scenarios.

mod discount;
mod exact;
mod heuristic;
mod loads;
pub(crate) mod pricer;
mod room;
mod staircase;
mod step;
#[cfg(test)]
mod tests;
