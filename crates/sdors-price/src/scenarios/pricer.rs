use super::bytes::ByteLoads;
use super::discount::{Chooser, discounted};
use super::exact::goal::Goal;
use super::exact::group::Pooling;
use super::exact::search::search;
use super::excess;
use super::heuristic;
use super::loads::SortedLoads;
use super::neighbours;
use super::packing;
use super::room::{Room, Sifting, has_short_lists};
use super::step::objective_step;
use crate::master::bound::lagrangian_bound;
use crate::master::duals::{Duals, Found};
use crate::master::problem::{Column, Problem};
use crate::master::restrictions::Restrictions;
use crate::pricing::fluid;
use crate::pricing::pricer::{Aim, Allowance, Attempt, Effort, Priced, Pricer};
use crate::pricing::subproblem::{Lists, PricedList, Subproblem};
use sdors_knapsack::Recourse;
use sdors_model::PatientId;

/// Up to this many blocks of scenarios, overheads set the pace more than the blocks do.
pub(super) const FEW_BLOCKS: usize = 8;
/// Cheap work for each [`FEW_BLOCKS`] blocks.
const CHEAP_WORK: u64 = 150_000_000;
/// A round is given up at this many times its allowance: the sample that approved it can be far off.
const OVERRUN: u64 = 4;

/// A whole search.
pub(super) struct Searched {
    pub priced: Priced,
    /// The bound with [each excess charged to a patient](excess), and not to a pool.
    charged_bound: f64,
}

impl Searched {
    pub fn bound(&self, problem: &Problem<'_>, restrictions: &Restrictions) -> f64 {
        let Priced { duals, ceilings, .. } = &self.priced;
        lagrangian_bound(problem, restrictions, duals, ceilings).max(self.charged_bound)
    }
}

pub(crate) struct ScenarioPricer<'a> {
    problem: &'a Problem<'a>,
    recourse: &'a Recourse,
    bytes: ByteLoads,
    has_short_lists: bool,
}

impl<'a> ScenarioPricer<'a> {
    pub fn new(problem: &'a Problem<'a>, recourse: &'a Recourse) -> Self {
        let instance = problem.instance;
        let bytes = ByteLoads::new(instance, (0..problem.patients()).map(PatientId));
        Self { problem, recourse, bytes, has_short_lists: has_short_lists(instance) }
    }

    pub(super) fn room(&self) -> Room<'_> {
        let Self { problem, recourse, ref bytes, has_short_lists } = *self;
        let sifting = if has_short_lists { Sifting::WherePays } else { Sifting::Never };
        Room { problem, recourse, bytes, has_short_lists, sifting }
    }

    /// A whole search at these duals, or nothing if it takes more than `most_work`.
    pub(super) fn price(
        &self,
        restrictions: &Restrictions,
        duals: Duals,
        pooling: Pooling,
        most_work: u64,
    ) -> Option<Searched> {
        let subproblems = Subproblem::all(self.problem, restrictions, &duals);
        let finished = search(self.room(), restrictions, &subproblems, Goal::Best, pooling, most_work)?;
        let mut ceilings = duals.thresholds.clone();
        for list in finished.lists.iter().flat_map(Lists::iter) {
            let pools = &subproblems[list.subproblem].pools;
            pools.iter().for_each(|&pool| ceilings[pool] = ceilings[pool].max(list.gain));
        }
        let priced =
            Priced { duals, found: columns(&subproblems, &finished.lists), ceilings, work: finished.work };
        let charged_bound =
            excess::bound(self.problem, restrictions, &subproblems, &finished.lists, &priced.duals);
        Some(Searched { priced, charged_bound })
    }
}

fn columns(subproblems: &[Subproblem], lists: &[Lists]) -> Vec<Found> {
    let column = |list: PricedList<'_>| {
        let Subproblem { pools, threshold, .. } = &subproblems[list.subproblem];
        Found { excess: list.gain - threshold, column: Column::new(pools[0], list.patients) }
    };
    lists.iter().flat_map(Lists::iter).map(column).collect()
}

impl Pricer for ScenarioPricer<'_> {
    fn cheap_work(&self) -> u64 {
        CHEAP_WORK * self.room().blocks().div_ceil(FEW_BLOCKS) as u64
    }

    fn fluid_bound(&self) -> f64 {
        let instance = self.problem.instance;
        let loads: Vec<SortedLoads> = instance.patient_ids().map(|p| SortedLoads::new(instance, p)).collect();
        fluid::bound(self.problem, |patient, _, price| loads[patient.0].charge(price))
    }

    fn objective_step(&self) -> Option<f64> {
        objective_step(self.problem.instance)
    }

    fn price_heuristically(
        &self,
        restrictions: &Restrictions,
        subproblems: &[Subproblem],
        seeds: &[&Column],
        effort: Effort,
    ) -> Vec<Found> {
        // Exact pricing is then the quicker, unless decisions on many pairs hold it up.
        if packing::applies(self.room(), subproblems)
            && let Some(finished) =
                packing::search(self.room(), restrictions, subproblems, Goal::Best, CHEAP_WORK)
        {
            return columns(subproblems, &finished.lists);
        }
        heuristic::price(self.room(), restrictions, subproblems, seeds, effort)
    }

    fn price_broadly(
        &self,
        restrictions: &Restrictions,
        subproblems: &[Subproblem],
        seeds: &[&Column],
        effort: Effort,
    ) -> Vec<Found> {
        let price = if self.has_short_lists { neighbours::price } else { heuristic::price };
        price(self.room(), restrictions, subproblems, seeds, effort)
    }

    fn price_exactly(&self, restrictions: &Restrictions, duals: Duals) -> Option<Priced> {
        Some(self.price(restrictions, duals, Pooling::SameCapacity, u64::MAX)?.priced)
    }

    fn price_within(&self, restrictions: &Restrictions, duals: Duals, allowance: Allowance) -> Attempt {
        let chooser =
            Chooser { room: self.room(), restrictions, duals: &duals, cheap_work: self.cheap_work() };
        let Some(discount) = chooser.choose(allowance) else {
            return Attempt { aim: Aim::Affordable, priced: None };
        };
        let duals = discounted(self.room(), &duals, discount.total);
        let searched =
            self.price(restrictions, duals, Pooling::SameCapacity, discount.work.saturating_mul(OVERRUN));
        if let Some(searched) = &searched {
            self.problem.tracker.prove_for_all(searched.charged_bound);
        }
        Attempt { aim: discount.aim, priced: searched.map(|searched| searched.priced) }
    }

    fn enumerate(
        &self,
        restrictions: &Restrictions,
        subproblems: &[Subproblem],
        most_lists: usize,
        most_work: u64,
    ) -> Option<Vec<Lists>> {
        Some(
            search(
                self.room(),
                restrictions,
                subproblems,
                Goal::All { most_lists },
                Pooling::SameCapacity,
                most_work,
            )?
            .lists,
        )
    }
}
