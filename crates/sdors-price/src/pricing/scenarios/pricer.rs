use super::discount::{Chooser, discounted};
use super::exact::goal::Goal;
use super::exact::search::search;
use super::heuristic;
use super::loads::SortedLoads;
use super::room::Room;
use super::step::objective_step;
use crate::master::duals::{Duals, Found};
use crate::master::problem::{Column, Problem};
use crate::master::restrictions::Restrictions;
use crate::pricing::fluid;
use crate::pricing::pricer::{Aim, Allowance, Attempt, Effort, Pace, Priced, Pricer, SoftUse};
use crate::pricing::subproblem::{Lists, Subproblem};
use sdors_knapsack::Recourse;
use sdors_model::Schedule;
use sdors_search::Annealing;

/// Up to this many blocks of scenarios, overheads set the pace more than the blocks do.
const FEW_BLOCKS: usize = 8;
/// Cheap work for each [`FEW_BLOCKS`] blocks.
const CHEAP_WORK: u64 = 150_000_000;
/// The work of a move of local search, for each block.
const MOVE_WORK_PER_BLOCK: u64 = 50;
/// A round is given up at this many times its allowance: the sample that approved it can be far off.
const OVERRUN: u64 = 12;

pub(crate) struct ScenarioPricer<'a> {
    room: Room<'a>,
}

impl<'a> ScenarioPricer<'a> {
    pub fn new(problem: &'a Problem<'a>, recourse: &'a Recourse) -> Self {
        Self { room: Room { problem, recourse } }
    }

    /// A whole search at these duals, or nothing if it takes more than `most_work`.
    fn price(&self, restrictions: &Restrictions, duals: Duals, most_work: u64) -> Option<Priced> {
        let subproblems = Subproblem::all(self.room.problem, restrictions, &duals);
        let finished = search(self.room, restrictions, &subproblems, Goal::Best, most_work)?;
        let mut found = Vec::new();
        let mut ceilings = duals.thresholds.clone();
        for list in finished.lists.iter().flat_map(Lists::iter) {
            let Subproblem { pools, threshold, .. } = &subproblems[list.subproblem];
            pools.iter().for_each(|&pool| ceilings[pool] = ceilings[pool].max(list.gain));
            found.push(Found { excess: list.gain - threshold, column: Column::new(pools[0], list.patients) });
        }
        Some(Priced { duals, found, ceilings, work: finished.work })
    }
}

impl Pricer for ScenarioPricer<'_> {
    fn pace(&self) -> Pace {
        let blocks = self.room.blocks();
        Pace {
            soft_use: SoftUse::Columns,
            cheap_work: CHEAP_WORK * blocks.div_ceil(FEW_BLOCKS) as u64,
            work_per_move: MOVE_WORK_PER_BLOCK * blocks.max(FEW_BLOCKS) as u64,
        }
    }

    fn anneal(&self, annealing: &Annealing, start: &Schedule) -> Schedule {
        let Room { problem, recourse } = self.room;
        annealing.improve_with(problem.instance, recourse, start, || problem.tracker.expired())
    }

    fn fluid_bound(&self) -> f64 {
        let instance = self.room.problem.instance;
        let loads: Vec<SortedLoads> = instance.patient_ids().map(|p| SortedLoads::new(instance, p)).collect();
        fluid::bound(self.room.problem, |patient, _, price| loads[patient.0].charge(price))
    }

    fn objective_step(&self) -> Option<f64> {
        objective_step(self.room.problem.instance)
    }

    fn price_heuristically(
        &self,
        restrictions: &Restrictions,
        subproblems: &[Subproblem],
        seeds: &[&Column],
        effort: Effort,
    ) -> Vec<Found> {
        heuristic::price(self.room, restrictions, subproblems, seeds, effort)
    }

    fn price_exactly(&self, restrictions: &Restrictions, duals: Duals) -> Option<Priced> {
        self.price(restrictions, duals, u64::MAX)
    }

    fn price_within(&self, restrictions: &Restrictions, duals: Duals, allowance: Allowance) -> Attempt {
        let chooser =
            Chooser { room: self.room, restrictions, duals: &duals, cheap_work: self.pace().cheap_work };
        let Some(discount) = chooser.choose(allowance) else {
            return Attempt { aim: Aim::Affordable, priced: None };
        };
        let duals = discounted(self.room.problem.instance, &duals, discount.total);
        Attempt {
            aim: discount.aim,
            priced: self.price(restrictions, duals, allowance.work.saturating_mul(OVERRUN)),
        }
    }

    fn enumerate(
        &self,
        restrictions: &Restrictions,
        subproblems: &[Subproblem],
        most_lists: usize,
        most_work: u64,
    ) -> Option<Vec<Lists>> {
        Some(search(self.room, restrictions, subproblems, Goal::All { most_lists }, most_work)?.lists)
    }
}
