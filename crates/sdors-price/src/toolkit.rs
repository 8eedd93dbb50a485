//! What the [pipeline](crate::pipeline) needs of a room model besides its pricing: which tools suit it, and how hard
//! to use them.

use crate::generation::soft::SoftMaster;
use crate::generation::warm_up::Cooling;
use crate::pricing::pricer::Pricer;
use crate::primal::heuristic::Heuristic;

/// One room model's tools for one problem.
pub(crate) trait Toolkit: Pricer {
    fn tuning(&self) -> Tuning;

    /// They run in this order. `has_the_cores` says that no other part would keep a second core busy.
    fn local_searches(&self, has_the_cores: bool) -> Vec<Box<dyn Heuristic + '_>>;

    /// A bound at the soft master's duals, which come long before the LP's. Nothing if the time runs out, or the
    /// model has none that is quicker than the LP.
    fn early_bound<'s>(&'s self, soft: &SoftMaster<'s>) -> Option<Box<dyn EarlyBound + 's>>;
}

/// A bound that has been given to the tracker, and that more work can raise.
pub(crate) trait EarlyBound: Send {
    /// Whether another step is likely to do more for the gap than the LP would.
    fn is_worth_tightening(&self) -> bool;

    fn tighten(&mut self);

    /// About the work of proving as much at other duals.
    fn work(&self) -> u64;
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Tuning {
    pub cooling: Cooling,
    /// The work of a short local search, for each pair of patients.
    pub search_per_pair: u64,
    /// The first local search, and the one after the soft master's dive, in short ones.
    pub first_search: f64,
    pub soft_polish: f64,
    /// Pricing gets this many times the work of local search.
    pub pricing_per_search: u64,
    /// Its turn between rounds of the LP, in units of cheap work.
    pub search_between_rounds: u64,
    /// Whether a dive is quick beside a round of exact pricing, so that one comes before each.
    pub dives_before_proving: bool,
}
