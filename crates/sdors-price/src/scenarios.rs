//! Pricing for the paper's room, which knows its durations in the morning and is judged on scenarios.

mod bytes;
mod discount;
mod exact;
mod excess;
mod heuristic;
mod ladder;
mod loads;
mod neighbours;
mod packing;
pub(crate) mod pricer;
mod room;
mod sieve;
mod staircase;
mod step;
#[cfg(test)]
mod tests;
mod toolkit;
