//! Local search, for any room model.

mod anneal;
mod choice;
mod exchange;
mod layout;
mod rebuild;

pub use anneal::Annealing;
