//! Who must be booked, settled before any cost is weighed.
//!
//! First the fixed bookings are shared among their days' rooms, then as many other mandatory patients are booked as the
//! limits on risk allow. Each question is a solve of its own with no other cost. One solve with a huge penalty would
//! do too, but its duals would drown the real costs, and its gap would mean nothing.

// Each part uses only those above it.

mod pins;
mod placer;
mod verdict;

mod case_by_case;
mod contest;
mod staffing;

mod fit;
mod mandatory;

mod excuses;
mod fixed;
mod pinnings;

mod settled;

mod contenders;

pub use contenders::Contenders;

use crate::error::PriceError;
use crate::options::Options;
use placer::Placer;
use sdors_model::Instance;
use sdors_search::{Stop, Tracker};
use sdors_ward::InOrder;
use settled::Settled;

/// An instance that is ready for [`solve_in_order`](crate::solve_in_order).
#[derive(Debug)]
#[non_exhaustive]
pub struct Placement {
    /// It has a feasible schedule. In its instance, the patients who cannot be placed are not mandatory, and fixed
    /// bookings that must break a limit on risk are fixed to a room. Its bound is for that instance.
    pub tracker: Tracker<InOrder>,
    /// Whether it is proved that no schedule leaves fewer patients unplaced, counting the most urgent first.
    pub proved: bool,
}

/// Keeps every fixed booking, and books as many other mandatory patients as the limits allow, the most urgent first.
/// The clock of `stop` starts here.
pub fn place_mandatory(instance: &Instance, stop: Stop, options: &Options) -> Result<Placement, PriceError> {
    let placer = Placer::start(stop.clone(), *options);
    let settled = Settled::new(&placer, instance)?;
    Ok(Placement { tracker: settled.candidate.into_tracker(&placer, stop)?, proved: settled.unplaced_proved })
}
