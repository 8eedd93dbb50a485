//! Every file that users bring or get.
//!
//! Readers take tables as people save them, and report all that is wrong in one pass, each [`Fault`] with its
//! file, row and column. Writers replace a file in one step, and never one of the inputs.
#![forbid(unsafe_code)]

mod input;
mod output;

pub use input::actual::Actual;
pub use input::backtest::{Backtest, backtest};
pub use input::fit::{Fit, FittedProcedure, fit};
pub use input::load::Input;
pub use input::log::minutes::Unit;
pub use input::log::options::{Durations, FitOptions};
pub use input::log::turnover::Turnover;
pub use input::options::LoadOptions;
pub use input::schedule::read_schedule;
pub use output::evaluation::Evaluation;
pub use output::exact_review::ExactReview;
pub use output::files::{OutputError, check_output, write_atomically, write_with};
pub use output::generated::{WeekKind, write_generated_week};
pub use output::review::Review;
pub use output::risk::risk_warnings;
pub use output::starter::{write_session_plan, write_starter_plan};
pub use sdors_table::text::read_text;
pub use sdors_table::{DateOrder, DecimalMark, Fault, InputError, Locale};

/// What the command line, the board and the Python binding need besides. Not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::input::backtest::backtest_document;
    pub use crate::input::draft::{Restored, restore};
    pub use crate::input::fit::fit_document;
    pub use crate::input::log::options::read_log;
    pub use crate::input::schedule::open_schedule;
    pub use crate::input::setup::plan::{Edit, Setup};
    pub use crate::input::setup::shown::ShownSetup;
    pub use crate::input::setup::urgency::Scale;
    pub use crate::output::draft::store;
    pub use crate::output::files::{set_aside, write_new_files};
    pub use crate::output::folder::Rendered;
    pub use crate::output::generated::generated_week;
    pub use crate::output::labels::{Labels, ShownList, headlines};
    pub use crate::output::overview::shown::Headline;
    pub use crate::output::staged::abandon_writing;
    pub use sdors_table::{Content, Document, Value};
}
