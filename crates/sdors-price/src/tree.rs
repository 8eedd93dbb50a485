//! Branch-and-bound: the root, and the nodes below it.

mod endgame;
mod ladder;
mod node;
mod objective_step;
pub(crate) mod one_law;
mod places;
pub(crate) mod root;
mod rounding;
pub(crate) mod search;
mod storage;
