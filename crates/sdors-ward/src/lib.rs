//! A ward's room: it runs its list in order, and cancels a case that is expected to end past the limit.
//!
//! Nothing is sampled. The minutes left after each case are a distribution: the part that is too short for
//! the next case stays put, and the rest is convolved with that case's law.
//!
//! ```
//! use sdors_model::{Generator, PatientId, Rates, SuiteId};
//! use sdors_ward::InOrder;
//!
//! let instance = Generator::new("3-1-1-1".parse()?).generate(1)?.to_instance(&Rates::default())?;
//! let figures = InOrder::new(&instance).figures(SuiteId(0), &[0, 1, 2].map(PatientId));
//! assert!(figures.cancel_chances[0] < 1e-12 && figures.cancel_chances[2] > 0.4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

mod beam;
mod clock;
mod ending;
mod judge;
mod kernel;
mod knapsack;
mod law;
mod line_up;
mod model;
mod outlook;
mod reference;
mod replay;
mod rough;
mod rough_model;
mod shortlist;
mod tails;

pub use judge::{Breach, Judgement, Limit, judge};
#[doc(hidden)]
pub use judge::{judge_with, passed_limits};
pub use model::{Figures, InOrder};
pub use reference::reference_figures;
pub use replay::Replay;

/// A list one case at a time, for the workspace's solvers; not part of the stable interface.
#[doc(hidden)]
pub mod steps {
    pub use crate::beam::{Beam, RoughList};
    pub use crate::clock::{Chances, Clock};
    pub use crate::knapsack::{Ceilings, Knapsack};
    pub use crate::law::Law;
    pub use crate::line_up::{LineUp, Offer, Outlay, Stage};
    pub use crate::model::{CHANCE_TOLERANCE, Case, Room};
    pub use crate::outlook::{Outlook, Terms, Weights};
    pub use crate::rough::{CELLS, Cells, RoughClock, RoughLaw};
    pub use crate::rough_model::Rough;
    pub use crate::shortlist::{Shortlist, share_of_day};
    pub use crate::tails::{Resolution, Tails};
}
