//! The ranges of numbers that several tables have.

use sdors_model::limits;
use sdors_table::{Column, Fault, Quantity, Record};

pub(super) const LONGEST_CASE: f64 = limits::CASE_MINUTES as f64;
pub(super) const MEAN: Quantity = Quantity::real(1.0, LONGEST_CASE).minutes();
pub(super) const CASE_MINUTES: Quantity = Quantity::real(0.0, LONGEST_CASE).minutes();
pub(super) const COST: Quantity = Quantity::real(0.0, limits::COST);
pub(super) const ROOM_MINUTES: Quantity = Quantity::whole(0, limits::ROOM_MINUTES as usize).minutes();
pub(super) const NIGHTS: Quantity = Quantity::whole(0, limits::DAYS).days();

/// A day of at most this many minutes was probably meant as hours.
const HOURS_IN_A_DAY: f64 = 24.0;

/// A warning if a room's minutes look like hours.
pub(super) fn looks_like_hours(record: Record<'_>, column: Column<'_>, minutes: f64) -> Option<Fault> {
    (minutes <= HOURS_IN_A_DAY)
        .then(|| record.fault(column, "this is read as minutes; write 8 hours as 480 or 8:00"))
}
