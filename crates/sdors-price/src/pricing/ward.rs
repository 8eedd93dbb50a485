//! Pricing for the ward's room, which runs its list in order on the durations' own distributions.
//!
//! The running order is fixed, so a list is a subsequence of the candidates, and its chances depend only on its
//! sequence of laws. [`beam`] finds good lists on a coarse grid. [`diagram`] goes through the candidates backwards
//! and bounds what any ending of a list can gain; [`labels`] goes forwards under that bound, and is exact.

mod beam;
mod diagram;
mod heuristic;
mod labels;
mod line_up;
mod merging;
mod places;
pub(crate) mod pricer;
mod references;
mod round;
mod search;
#[cfg(test)]
mod tests;
