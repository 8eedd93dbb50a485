//! What each command does, for the command line and the Python binding alike. Nothing here prints.
//!
//! Not part of the stable interface.

mod answer;
mod evaluate;
mod failure;
mod files;
mod saa;
mod solve;
mod threads;

pub use crate::solve::running_methods;
pub use answer::Answer;
pub use evaluate::Evaluate;
pub use failure::Failure;
pub use files::{Generated, Kind, generate, later_share, save_fit};
pub use saa::Saa;
pub use solve::{Solve, describe};
pub use threads::on_threads;
