//! The ranges of numbers that several tables have.

use sdors_model::limits;
use sdors_table::Quantity;

pub(super) const LONGEST_CASE: f64 = limits::CASE_MINUTES as f64;
pub(super) const MEAN: Quantity = Quantity::real(1.0, LONGEST_CASE).minutes();
pub(super) const CASE_MINUTES: Quantity = Quantity::real(0.0, LONGEST_CASE).minutes();
pub(super) const COST: Quantity = Quantity::real(0.0, limits::COST);
