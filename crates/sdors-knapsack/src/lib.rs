//! The recourse of one room: which cases to cancel so that the rest fit, at least cost.
//!
//! - [`Knapsack`] is one scenario: its exact solution, and the [`CutFamily`]s that bound it.
//! - [`Recourse`] is the expectation over all scenarios, computed across them with vector instructions.
//! - [`evaluate`] prices a whole schedule.
//!
//! ```
//! use sdors_knapsack::{CutFamily, Knapsack, Lbbd};
//!
//! let room = Knapsack::new(vec![2, 1, 3, 3], vec![4.0, 1.0, 3.0, 8.0], 5);
//! let all = [0, 1, 2, 3];
//! assert_eq!(room.solve(&all).cancelled, [1, 2]);
//! assert_eq!(Lbbd.cut(&room, &all).at_list(&all), 4.0);
//! ```
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod cents;
mod cuts;
mod frontier;
mod kernel;
#[doc(hidden)]
pub mod lanes;
mod recourse;
mod scenario;

pub use cuts::{Classical, Cut, CutFamily, Lbbd, LiftedLbbd};
pub use recourse::{Recourse, evaluate};
pub use scenario::{Cancellation, Knapsack};
