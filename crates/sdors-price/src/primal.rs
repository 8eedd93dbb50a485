//! Primal heuristics: they find schedules, and prove nothing. Each is a [`heuristic::Heuristic`].

pub(crate) mod annealing;
mod dive;
pub(crate) mod heuristic;
pub(crate) mod heuristics;
pub(crate) mod soft_dive;
