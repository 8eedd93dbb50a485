use super::heuristic;
use super::labels::Goal;
use super::places::chances_by_place;
use super::round::Round;
use super::search::{GROWTH, Searcher, Strength};
use crate::master::duals::{Duals, Found};
use crate::master::problem::{Column, Problem};
use crate::master::restrictions::Restrictions;
use crate::pricing::fluid::{self, Charge};
use crate::pricing::pricer::{Aim, Allowance, Attempt, Effort, Pace, Place, Priced, Pricer, SoftUse};
use crate::pricing::subproblem::{Lists, Subproblem};
use rayon::prelude::*;
use sdors_model::{PatientId, Schedule, SuiteId};
use sdors_search::Annealing;
use sdors_ward::InOrder;
use sdors_ward::steps::{CHANCE_TOLERANCE, Rough};
use std::sync::{Mutex, PoisonError};

/// A unit of work takes a few nanoseconds of one core.
const PACE: Pace = Pace {
    cheap_work: 100_000_000,
    work_per_move: 1_000,
    search_per_pair: 40_000,
    soft_use: SoftUse::ScheduleAndBound,
};
/// A round that would reach the gap with one more strength may take this many times the allowance.
const STRETCH_FOR_THE_GAP: u64 = 3;
/// A round ends early once the lists found could lower the LP by this share of what the ceilings still cost.
const SHARE_FOUND: f64 = 0.5;
/// With one law, places are told apart up to this chance of cancellation, and up to this many in a list.
const HOPELESS: f64 = 0.95;
const MOST_PLACES: usize = 100;

pub(crate) struct WardPricer<'a> {
    problem: &'a Problem<'a>,
    model: &'a InOrder,
    /// For each pool, the strength at which the root's next round starts.
    root_strengths: Mutex<Vec<Strength>>,
}

impl<'a> WardPricer<'a> {
    pub fn new(problem: &'a Problem<'a>, model: &'a InOrder) -> Self {
        Self { problem, model, root_strengths: Mutex::new(vec![Strength::default(); problem.pools().len()]) }
    }

    fn searcher<'s>(&'s self, restrictions: &'s Restrictions, subproblems: &'s [Subproblem]) -> Searcher<'s> {
        Searcher { problem: self.problem, model: self.model, restrictions, subproblems }
    }

    /// Refines a round for as long as that is of use and the allowance lasts. Each step's bound goes to `on_bound`.
    fn refine_within(&self, round: &mut Round<'_>, allowance: Allowance, on_bound: &dyn Fn(f64)) -> Aim {
        let target = self.problem.tracker.target();
        loop {
            let (bound, hope) = (round.bound(), round.best_hope());
            on_bound(bound);
            let needs_new_duals =
                round.has_clear_columns() && allowance.lp_value - hope > SHARE_FOUND * (hope - bound);
            let stretch = if hope > target { STRETCH_FOR_THE_GAP } else { 1 };
            let is_affordable = round.work + round.next_work() <= allowance.work.saturating_mul(stretch);
            if round.is_exact() {
                return Aim::Exact;
            } else if bound >= target || needs_new_duals {
                return Aim::TheGap;
            } else if !round.can_be_refined() || !is_affordable {
                return Aim::Affordable;
            }
            round.refine();
        }
    }

    /// The cases that start take at most the day and their overtime, so at a price of a minute each pays for its
    /// load. Where overtime is cheaper than that price, a case is let off the most overtime that it can cause.
    fn charge(&self, patient: PatientId, suite: SuiteId, price: f64) -> Charge {
        let case = self.model.case(patient);
        let law = &self.model.laws()[case.law];
        let overtime_cost = self.model.room(suite).overtime_cost;
        let let_off = if price > overtime_cost { law.worst_overtime() } else { 0.0 };
        let minutes = law.mean + f64::from(self.problem.instance.turnover()) - let_off;
        let operating = price * minutes + overtime_cost * let_off;
        let cancelled =
            if case.cancel_cost < operating { (case.cancel_limit + CHANCE_TOLERANCE).min(1.0) } else { 0.0 };
        Charge {
            cost: operating + cancelled * (case.cancel_cost - operating),
            minutes: (1.0 - cancelled) * minutes,
        }
    }
}

impl Pricer for WardPricer<'_> {
    fn pace(&self) -> Pace {
        PACE
    }

    fn anneal(&self, annealing: &Annealing, start: &Schedule) -> Schedule {
        annealing
            .improve_with(self.problem.instance, &Rough(self.model), start, || self.problem.tracker.expired())
    }

    fn fluid_bound(&self) -> f64 {
        fluid::bound(self.problem, |patient, suite, price| self.charge(patient, suite, price))
    }

    fn objective_step(&self) -> Option<f64> {
        None
    }

    fn places(&self, suite: SuiteId) -> Option<Vec<Place>> {
        let [law] = self.model.laws() else { return None };
        let room = self.model.room(suite);
        let useful = chances_by_place(self.model, room, law)
            .take(MOST_PLACES)
            .take_while(|chances| chances.cancel <= HOPELESS);
        Some(
            useful
                .map(|chances| Place {
                    cancel_chance: chances.cancel,
                    cost: room.overtime_cost * chances.late_minutes,
                })
                .collect(),
        )
    }

    fn cost_in_place(&self, patient: PatientId, place: Place) -> Option<f64> {
        let case = self.model.case(patient);
        (place.cancel_chance <= case.cancel_limit + CHANCE_TOLERANCE)
            .then_some(case.cancel_cost * place.cancel_chance)
    }

    fn price_heuristically(
        &self,
        restrictions: &Restrictions,
        subproblems: &[Subproblem],
        seeds: &[&Column],
        effort: Effort,
    ) -> Vec<Found> {
        heuristic::price(self.problem, self.model, restrictions, subproblems, seeds, effort)
    }

    fn price_exactly(&self, restrictions: &Restrictions, duals: Duals) -> Option<Priced> {
        let subproblems = Subproblem::all(self.problem, restrictions, &duals);
        let mut round =
            Round::start(self.searcher(restrictions, &subproblems), &duals, |_| Strength::default())?;
        while round.can_be_refined() && !round.has_clear_columns() {
            round.refine();
        }
        Some(round.finish())
    }

    fn price_within(&self, restrictions: &Restrictions, duals: Duals, allowance: Allowance) -> Attempt {
        let subproblems = Subproblem::all(self.problem, restrictions, &duals);
        let mut strengths = self.root_strengths.lock().unwrap_or_else(PoisonError::into_inner);
        let Some(mut round) =
            Round::start(self.searcher(restrictions, &subproblems), &duals, |pool| strengths[pool])
        else {
            return Attempt { aim: Aim::Affordable, priced: None };
        };
        let aim = self.refine_within(&mut round, allowance, &|_| {});
        round.note_strengths(&mut strengths, aim == Aim::Affordable);
        Attempt { aim, priced: Some(round.finish()) }
    }

    fn quick_bounds(&self, restrictions: &Restrictions, duals: Duals, work: u64, on_bound: &dyn Fn(f64)) {
        let subproblems =
            Subproblem::pooled(self.problem, Subproblem::all(self.problem, restrictions, &duals));
        let searcher = self.searcher(restrictions, &subproblems);
        if let Some(mut round) = Round::start(searcher, &duals, |_| Strength::default()) {
            self.refine_within(
                &mut round,
                Allowance { work, lp_value: self.problem.tracker.target() },
                on_bound,
            );
        }
    }

    fn enumerate(
        &self,
        restrictions: &Restrictions,
        subproblems: &[Subproblem],
        most_lists: usize,
        most_work: u64,
    ) -> Option<Vec<Lists>> {
        let searcher = self.searcher(restrictions, subproblems);
        let share = subproblems.len().max(1);
        let all_lists = |index: usize| {
            let mut strength = Strength::default();
            loop {
                let searched = searcher.search(index, Goal::All, strength, most_lists / share)?;
                if searched.is_exact() {
                    return Some(searched.lists);
                } else if strength == Strength::HIGHEST
                    || searched.work * GROWTH as u64 > most_work / share as u64
                {
                    return None;
                }
                strength = strength.next();
            }
        };
        (0..subproblems.len()).into_par_iter().with_max_len(1).map(all_lists).collect()
    }
}
