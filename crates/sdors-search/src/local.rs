//! Local search, for any room model.

mod anneal;
mod choice;
mod exchange;
mod greedy;
mod layout;
mod rebuild;
mod rooms;

pub use anneal::Annealing;
pub use greedy::fill_greedily;
