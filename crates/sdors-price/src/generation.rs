//! Column generation: rounds of pricing that feed the restricted master.

pub(crate) mod exact;
pub(crate) mod heuristic;
pub(crate) mod soft;
pub(crate) mod warm_up;
