//! Every file that users bring or get.
//!
//! Readers take tables as people save them, and report all that is wrong in one pass, each [`Fault`] with its
//! file, row and column. Writers replace a file in one step, and never one of the inputs.
#![forbid(unsafe_code)]

mod calendar;
mod fault;
mod fit;
mod input;
mod names;
mod output;
mod plan;
mod report;
mod result;
mod risk;
mod schedule;
mod starter;
mod table;
mod text;

pub use fault::{Fault, InputError};
pub use fit::{Durations, Fit, FitOptions, FittedProcedure, fit};
pub use input::{Input, LoadOptions};
pub use output::{OutputError, check_output, write_atomically, write_with};
pub use result::Review;
pub use risk::risk_warnings;
pub use schedule::read_schedule;
pub use starter::write_starter_plan;
pub use table::{DateOrder, DecimalMark, Locale};
pub use text::read_text;
