//! Changing a schedule by hand: moves, pins, suggestions and repairs.
//!
//! A [`Draft`] is a schedule that breaks no rule, with what the planner has pinned. Each change gives a new draft, which
//! shares every other list with the old one. Rules are the model's to check, and figures are the ward's to work out.
//!
//! This crate serves the workspace, and nothing in it is promised to stay.
#![forbid(unsafe_code)]

mod draft;
mod fixed;
mod list;
mod marks;
mod moves;
mod plan;
mod remainder;
mod repair;
mod salvage;
mod suggest;

pub use draft::{Draft, Moved};
pub use list::List;
pub use marks::Marks;
pub use moves::{Move, Refusal};
pub use plan::{Plan, Room, RoomId};
pub use remainder::Remainder;
pub use salvage::{Dropped, Salvaged};
pub use suggest::Suggestion;
