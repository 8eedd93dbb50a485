//! Branch-and-price, the default method.
//!
//! A column is one room's list. Each patient is covered once or postponed, and a suite's columns sum to at
//! most its room count. Every bound is Lagrangian: it holds for whatever duals the LP solver returns.
//!
//! `docs/price.md` has the steps, and defines the few words that are not the field's.
//!
//! ```no_run
//! use sdors_model::{Generator, Rates};
//! use sdors_search::{Stop, Tracker};
//!
//! let instance = Generator::new("25-2-3-3".parse()?).generate(1)?.to_instance(&Rates::default())?;
//! let tracker = Tracker::new(instance, Stop::default());
//! sdors_price::solve(&tracker, &sdors_price::Options::default())?;
//! assert_eq!(tracker.outcome().gap(), Some(0.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

// Each part uses only those above it.

mod error;
mod options;

mod master;

mod pricing;

mod generation;

mod branching;

mod primal;

mod tree;

mod toolkit;

mod pipeline;

// The two room models. Neither uses the other.
mod scenarios;
mod ward;

mod solve;

mod placement;

pub use error::PriceError;
pub use options::Options;
#[doc(hidden)]
pub use placement::Contenders;
pub use placement::{Placement, place_mandatory};
pub use solve::{solve, solve_in_order};
