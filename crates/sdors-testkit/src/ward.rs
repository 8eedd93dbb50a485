//! Tiny plans that run in order, and brute force for them.

mod brute;
mod list;
mod own_laws;
mod rules;
mod staffing;
mod teams;
mod tiny;

pub use brute::{Placed, most_placed, most_placed_alone, optimum};
pub use list::{ListFigures, chances_of_minutes, list_figures};
pub use own_laws::own_laws;
pub use rules::{Rule, with_rules};
pub use teams::with_teams;
pub use tiny::tiny;
