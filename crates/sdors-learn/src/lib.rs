//! Cases in, laws out: how long a case will take, and how sure that is.
//!
//! [`Laws::learn`] takes a hospital's cases in the order in which they were done, and [`backtest`] judges such laws
//! on later cases. `docs/durations.md` has the method. Procedures, specialties and surgeons are numbered from 0.
//!
//! ```
//! use sdors_learn::{Case, Laws, Traits};
//!
//! let of = |procedure| Traits { procedure: Some(procedure), ..Traits::default() };
//! let case = |at: usize| Case { traits: of(at % 2), minutes: [30.0, 120.0][at % 2] + (at % 7) as f64, list: None };
//! let laws = Laws::learn(&Vec::from_iter((0..200).map(case))).expect("there are cases");
//! assert!((laws.predict(of(1)).law.mean - 123.0).abs() < 2.0);
//! assert!(laws.predict(Traits::default()).law.sd > 30.0);
//! ```
//!
//! This crate serves the workspace. Programs reach it through a plan's `log` and `sdors_io::backtest`.
#![forbid(unsafe_code)]

mod backtest;
mod calibration;
mod case;
mod catalogue;
mod design;
mod factors;
mod held_out;
mod hierarchy;
mod law;
mod laws;
mod lists;
mod model;
mod order;
mod plain;
mod score;
mod variances;

pub use backtest::{Backtest, Comparison, backtest};
pub use case::{Case, Experience, Traits};
pub use catalogue::{Basis, Source};
pub use law::Law;
pub use laws::{Laws, Prediction};
pub use order::{Sorting, mixed_order, sorting};
pub use plain::{Borrowed, Plain, plain_laws};
pub use score::{INTERVALS, Point, Score};
