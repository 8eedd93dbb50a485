//! Local search: annealing for any room model, and re-planning for lists in order.

mod aim;
mod anneal;
mod choice;
mod exchange;
mod greedy;
mod layout;
mod rebuild;
mod refill;
mod replan;
mod rooms;

pub use anneal::Annealing;
pub use greedy::{fill_greedily, fill_greedily_until};
pub use replan::{Replan, Replanning};
