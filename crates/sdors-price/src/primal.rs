//! Primal heuristics: they find schedules, and prove nothing.

mod dive;
pub(crate) mod heuristics;
mod soft_dive;
