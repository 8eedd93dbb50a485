//! The stochastic distributed operating room scheduling problem of Guo, Bodur, Aleman and Urbach.
//!
//! An [`Instance`] holds patients, suites and duration [`Scenarios`]; a [`Schedule`] answers it.
//!
//! ```
//! use sdors_model::{Generator, Rates, Schedule};
//!
//! let instance = Generator::new("10-2-3-3".parse()?).generate(7)?.to_instance(&Rates::default())?;
//! assert_eq!(instance.suites().len(), 6);
//! assert_eq!(Schedule::default().postponed(&instance).len(), 10);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

mod duration;
mod error;
mod generator;
mod ids;
mod instance;
pub mod limits;
mod paper;
mod patient;
mod policy;
mod rates;
mod room_model;
mod scenarios;
mod schedule;
mod stream;
mod suite;

pub use duration::Lognormal;
pub use error::ModelError;
pub use generator::{Generator, Size};
pub use ids::{HospitalId, PatientId, SuiteId};
pub use instance::Instance;
pub use paper::{FormatError, PaperInstance};
pub use patient::{Booking, Patient, Position};
pub use policy::Policy;
pub use rates::Rates;
pub use room_model::RoomModel;
pub use scenarios::Scenarios;
pub use schedule::{Costs, RoomList, Schedule, Violation, relative_gap};
pub use stream::Stream;
pub use suite::Suite;
