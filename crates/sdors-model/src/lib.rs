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

mod checks;
mod duration;
mod error;
mod generator;
mod ids;
mod instance;
pub mod limits;
mod list;
mod paper;
#[doc(hidden)]
pub mod part;
mod patient;
mod policy;
mod quota;
mod rates;
mod room_model;
mod rules;
mod running_order;
mod scenarios;
mod schedule;
#[doc(hidden)]
pub mod sharing;
mod staffing;
mod stream;
mod suite;
mod teams;

pub use duration::Lognormal;
pub use error::ModelError;
pub use generator::{Generator, Size};
pub use ids::{HospitalId, PatientId, SpecialtyId, SuiteId, SurgeonId, WardId};
pub use instance::Instance;
pub use list::RoomList;
pub use paper::{FormatError, PaperInstance};
pub use patient::{Booking, Patient, Position};
pub use policy::Policy;
pub use quota::{Quota, Shift};
pub use rates::{Per, Rates};
pub use room_model::RoomModel;
pub use rules::Violation;
pub use running_order::RunningOrder;
pub use scenarios::Scenarios;
pub use schedule::{Costs, Schedule, relative_gap};
pub use stream::Stream;
pub use suite::{Session, Suite};
pub use teams::{Beds, Duty, Stay, Surgeon, Teams};
