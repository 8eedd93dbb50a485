//! Branch-and-bound below a solved root.

mod endgame;
mod node;
mod objective_step;
mod rounding;
pub(crate) mod search;
mod storage;
