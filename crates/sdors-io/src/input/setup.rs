//! Making a plan from a planner's own files, with no `plan.toml` to write. Start at [`Setup`](plan::Setup).

mod form;
pub(crate) mod meanings;
pub(crate) mod plan;
pub(crate) mod shown;
mod upload;
pub(crate) mod urgency;
