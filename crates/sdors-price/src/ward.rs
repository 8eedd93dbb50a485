//! Pricing for the ward's room, which runs its list in order on the durations' own distributions.
//!
//! The running order is fixed, so a list is a subsequence of the candidates. Beams find good lists on a coarse grid.
//! A ceiling on all lists comes from one of two methods. The [`knapsacks`] are within a few percent in milliseconds,
//! however long the lists are. The [`diagram`] goes through the candidates backwards and bounds what any ending of a
//! list can gain, and [`labels`] go forwards under that bound; that is exact in the end, and soon on short lists.

mod diagram;
mod endings;
mod heuristic;
mod knapsacks;
mod known;
mod labels;
mod merging;
mod methods;
mod places;
pub(crate) mod pricer;
mod references;
mod replanner;
mod round;
mod search;
#[cfg(test)]
mod tests;
mod toolkit;
