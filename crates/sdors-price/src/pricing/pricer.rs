//! What branch-and-price asks of a room model, beyond the cost of a list.

use super::subproblem::{Lists, Subproblem};
use crate::master::duals::{Duals, Found};
use crate::master::problem::Column;
use crate::master::restrictions::Restrictions;
use sdors_model::{PatientId, SuiteId};

/// The pricing oracle of one room model on one problem.
///
/// Each call is a whole round, so the callers need no type parameter while the loops inside stay monomorphic.
/// Effort is counted in [work](crate::master::problem::Problem::spend).
pub(crate) trait Pricer: Sync {
    /// The work of exact pricing that counts as cheap: about a tenth of a second.
    fn cheap_work(&self) -> u64;

    /// A bound on every schedule that needs no pricing.
    fn fluid_bound(&self) -> f64;

    /// An amount that every daily cost and every risk is a multiple of, if there is a useful one.
    fn objective_step(&self) -> Option<f64>;

    /// The useful places of a list in the suite, first to last, if a case's chances depend on its place alone.
    fn places(&self, _suite: SuiteId) -> Option<Vec<Place>> {
        None
    }

    /// The risk of a patient in such a place, unless they may not have it.
    fn cost_in_place(&self, _patient: PatientId, _place: Place) -> Option<f64> {
        None
    }

    /// Some lists that beat their thresholds, perhaps like the `seeds`. It proves nothing.
    fn price_heuristically(
        &self,
        restrictions: &Restrictions,
        subproblems: &[Subproblem],
        seeds: &[&Column],
        effort: Effort,
    ) -> Vec<Found>;

    /// The same for the soft master, which wants many varied lists more than the best ones. They may break a limit
    /// by a little.
    fn price_broadly(
        &self,
        restrictions: &Restrictions,
        subproblems: &[Subproblem],
        seeds: &[&Column],
        effort: Effort,
    ) -> Vec<Found> {
        self.price_heuristically(restrictions, subproblems, seeds, effort)
    }

    /// What such a list is taken to risk, if the room model has a figure that is quicker than the exact one.
    fn rough_risk(&self, _suite: SuiteId, _list: &[PatientId]) -> Option<f64> {
        None
    }

    /// Prices until it has a column or has shown that there is none, as far as time and memory allow. Nothing if
    /// the time runs out before anything is proved.
    fn price_exactly(&self, restrictions: &Restrictions, duals: Duals) -> Option<Priced>;

    /// The lowest ceilings that an allowance of work can prove.
    fn price_within(&self, restrictions: &Restrictions, duals: Duals, allowance: Allowance) -> Attempt;

    /// Every list that beats its subproblem's threshold, unless that takes more lists or work than this.
    fn enumerate(
        &self,
        restrictions: &Restrictions,
        subproblems: &[Subproblem],
        most_lists: usize,
        most_work: u64,
    ) -> Option<Vec<Lists>>;
}

/// One position of a list.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Place {
    pub cancel_chance: f64,
    /// The risk of filling it, whoever does.
    pub cost: f64,
}

/// How hard one round of heuristic pricing looks.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Effort {
    /// Further searches from a shaken start, after the plain one.
    pub kicks: usize,
    /// Each search sees only one in this many candidates. While the duals are rough that gives varied
    /// columns, where full searches would all end at the same few overpriced patients.
    pub sample: usize,
    /// Varies the random choices.
    pub round: u32,
}

/// A round of pricing that proves something.
pub(crate) struct Priced {
    /// The duals that it priced at, which need not be the LP's.
    pub duals: Duals,
    pub found: Vec<Found>,
    /// For each pool, a gain that none of its lists beats.
    pub ceilings: Vec<f64>,
    pub work: u64,
}

/// What the root can spend on a bound, and what it hopes for.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Allowance {
    pub work: u64,
    /// The LP's value, which no bound exceeds.
    pub lp_value: f64,
}

/// How close to the LP's value a round set out to prove.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    /// All the way: if it finds no column, the LP is solved.
    Exact,
    /// Close enough for the gap asked for, or as close as is of use until its columns are in the LP.
    TheGap,
    /// As close as the allowance affords.
    Affordable,
}

pub(crate) struct Attempt {
    pub aim: Aim,
    /// Nothing if no useful round was affordable.
    pub priced: Option<Priced>,
}
