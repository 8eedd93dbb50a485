//! The master problem: its columns and rows, the restricted LP, its duals, and the bound that they prove.

pub(crate) mod bound;
pub(crate) mod duals;
pub(crate) mod farkas;
pub(crate) mod leftover;
pub(crate) mod margin;
pub(crate) mod problem;
pub(crate) mod repricing;
pub(crate) mod restricted;
pub(crate) mod restrictions;
pub(crate) mod rows;
