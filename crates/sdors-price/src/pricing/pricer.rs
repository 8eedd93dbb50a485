//! What branch-and-price asks of a room model, beyond the cost of a list.

use super::subproblem::{Lists, Subproblem};
use crate::master::duals::{Duals, Found};
use crate::master::problem::Column;
use crate::master::restrictions::Restrictions;
use sdors_model::{PatientId, Schedule, SuiteId};
use sdors_search::Annealing;

/// The pricing oracle of one room model on one problem.
///
/// Each call is a whole round, so the callers need no type parameter while the loops inside stay monomorphic.
/// Effort is counted in *work*, about one vector instruction each, and never in seconds, so that the same seed
/// gives the same schedule.
pub(crate) trait Pricer: Sync {
    /// How work relates to time for this model.
    fn pace(&self) -> Pace;

    /// Local search on this model, until the moves or the time are used up.
    fn anneal(&self, annealing: &Annealing, start: &Schedule) -> Schedule;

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

    /// The same for the soft master, which wants many varied lists more than the best ones.
    fn price_broadly(
        &self,
        restrictions: &Restrictions,
        subproblems: &[Subproblem],
        seeds: &[&Column],
        effort: Effort,
    ) -> Vec<Found> {
        self.price_heuristically(restrictions, subproblems, seeds, effort)
    }

    /// Prices until it has a column or has shown that there is none, as far as time and memory allow. Nothing if
    /// the time runs out before anything is proved.
    fn price_exactly(&self, restrictions: &Restrictions, duals: Duals) -> Option<Priced>;

    /// The lowest ceilings that an allowance of work can prove.
    fn price_within(&self, restrictions: &Restrictions, duals: Duals, allowance: Allowance) -> Attempt;

    /// Rising bounds at any duals, for about this much work and with no columns, if the room model has such a search.
    fn quick_bounds(&self, _restrictions: &Restrictions, _duals: Duals, _work: u64, _on_bound: &dyn Fn(f64)) {
    }

    /// A bound from one whole search at any duals, for [`SoftUse::Ladder`]. `are_far_off` says that few lists come
    /// near their thresholds. Nothing if the time runs out.
    fn bound_at(&self, _restrictions: &Restrictions, _duals: Duals, _are_far_off: bool) -> Option<Bounded> {
        None
    }

    /// Every list that beats its subproblem's threshold, unless that takes more lists or work than this.
    fn enumerate(
        &self,
        restrictions: &Restrictions,
        subproblems: &[Subproblem],
        most_lists: usize,
        most_work: u64,
    ) -> Option<Vec<Lists>>;
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Pace {
    /// The work of exact pricing that counts as cheap: about a tenth of a second.
    pub cheap_work: u64,
    /// The work that takes as long as one move of local search.
    pub work_per_move: u64,
    /// The work of a short local search, for each pair of patients.
    pub search_per_pair: u64,
    pub soft_use: SoftUse,
}

/// What the root of a large instance takes from the soft master.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum SoftUse {
    /// The LP's first columns.
    Columns,
    /// Besides those, a dive and a bound. That suits pricing whose weakest round is quick and near the LP.
    ScheduleAndBound,
    /// Besides those, a dive and a ladder of bounds at capped duals. That suits pricing which is slow only
    /// because patients who are likely to be cancelled nearly pay their way.
    Ladder,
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

/// A bound, and what its search took.
pub(crate) struct Bounded {
    pub bound: f64,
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
