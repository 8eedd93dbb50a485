use super::heuristic::{Beams, Costing};
use super::knapsacks::Knapsacks;
use super::labels::Goal;
use super::methods::Record;
use super::places::chances_by_place;
use super::round::{Means, Round};
use super::search::{GROWTH, Searcher, Strength};
use crate::master::duals::{Duals, Found};
use crate::master::problem::{Column, Problem};
use crate::master::restrictions::Restrictions;
use crate::pricing::fluid::{self, Charge};
use crate::pricing::pricer::{Aim, Allowance, Attempt, Effort, Place, Priced, Pricer};
use crate::pricing::subproblem::{Lists, Subproblem};
use rayon::prelude::*;
use sdors_model::{PatientId, SuiteId};
use sdors_ward::InOrder;
use sdors_ward::steps::{CHANCE_TOLERANCE, Rough};
use std::borrow::Cow;
use std::sync::{Mutex, MutexGuard, PoisonError};

const CHEAP_WORK: u64 = 100_000_000;
/// A round that would reach the gap with one more strength may take this many times the allowance.
const STRETCH_FOR_THE_GAP: u64 = 3;
/// A round ends early once the lists found could lower the LP by this share of what the ceilings still cost.
const SHARE_FOUND: f64 = 0.5;
/// With one law, places are told apart up to this chance of cancellation, and up to this many in a list.
const HOPELESS: f64 = 0.95;
const MOST_PLACES: usize = 100;

pub(crate) struct WardPricer<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) model: &'a InOrder,
    pub(super) rough: Rough<'a>,
    knapsacks: Knapsacks<'a>,
    /// For each pool, what the root's rounds have tried.
    records: Mutex<Vec<Record>>,
}

impl<'a> WardPricer<'a> {
    pub fn new(problem: &'a Problem<'a>, model: &'a InOrder) -> Self {
        let records = Mutex::new(vec![Record::default(); problem.pools().len()]);
        Self { problem, model, rough: Rough(model), knapsacks: Knapsacks::new(problem, model), records }
    }

    fn records(&self) -> MutexGuard<'_, Vec<Record>> {
        self.records.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A round that starts where the root's last one ended. Nothing if the time runs out.
    pub(super) fn start_at_the_root<'s>(
        &'s self,
        restrictions: Cow<'s, Restrictions>,
        duals: Duals,
    ) -> Option<Round<'s>> {
        let means = Means { problem: self.problem, model: self.model, knapsacks: Some(&self.knapsacks) };
        Round::start(means, restrictions, duals, |pool| self.records()[pool])
    }

    pub(super) fn note_records(&self, round: &Round<'_>) {
        round.note_records(&mut self.records());
    }

    /// Refines a round for as long as that is of use and the allowance lasts.
    fn refine_within(&self, round: &mut Round<'_>, allowance: Allowance) -> Aim {
        let tracker = self.problem.tracker;
        let target = tracker.target();
        loop {
            let (bound, hope, step) = (round.bound(), round.best_hope(), round.next_step());
            tracker.prove_for_all(bound);
            let needs_new_duals =
                round.has_clear_columns() && allowance.lp_value - hope > SHARE_FOUND * (hope - bound);
            let stretch = if hope > target { STRETCH_FOR_THE_GAP } else { 1 };
            let is_affordable = round.work + step.work <= allowance.work.saturating_mul(stretch);
            if round.is_exact() {
                return Aim::Exact;
            } else if bound >= target || needs_new_duals {
                return Aim::TheGap;
            } else if !round.can_be_refined() || !is_affordable {
                return Aim::Affordable;
            }
            round.refine(&step);
        }
    }

    /// The cases that start take at most the day and their overtime, so at a price of a minute each pays for its
    /// load. Where overtime is cheaper than that price, a case is let off the most overtime that it can cause.
    fn charge(&self, patient: PatientId, suite: SuiteId, price: f64) -> Charge {
        let case = self.model.case(patient);
        let law = self.model.law(case);
        let overtime_cost = self.model.room(suite).overtime_cost;
        let let_off = if price > overtime_cost { law.worst_overtime() } else { 0.0 };
        let minutes = law.mean + law.turnover as f64 - let_off;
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
    fn cheap_work(&self) -> u64 {
        CHEAP_WORK
    }

    fn fluid_bound(&self) -> f64 {
        fluid::bound(self.problem, |patient, suite, price| self.charge(patient, suite, price))
    }

    fn objective_step(&self) -> Option<f64> {
        None
    }

    fn places(&self, suite: SuiteId) -> Option<Vec<Place>> {
        let law = self.model.only_law()?;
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
        let beams = Beams { problem: self.problem, model: self.model, restrictions, costing: Costing::Exact };
        beams.price(subproblems, seeds, effort)
    }

    fn price_broadly(
        &self,
        restrictions: &Restrictions,
        subproblems: &[Subproblem],
        seeds: &[&Column],
        effort: Effort,
    ) -> Vec<Found> {
        let beams = Beams { problem: self.problem, model: self.model, restrictions, costing: Costing::Rough };
        beams.price(subproblems, seeds, effort)
    }

    fn rough_risk(&self, suite: SuiteId, list: &[PatientId]) -> Option<f64> {
        Some(self.rough.risk_without_limits(suite, list))
    }

    fn price_exactly(&self, restrictions: &Restrictions, duals: Duals) -> Option<Priced> {
        let means = Means { problem: self.problem, model: self.model, knapsacks: None };
        let mut round = Round::start(means, Cow::Borrowed(restrictions), duals, |_| Record::default())?;
        while round.can_be_refined() && !round.has_clear_columns() {
            round.refine(&round.next_step());
        }
        Some(round.finish())
    }

    fn price_within(&self, restrictions: &Restrictions, duals: Duals, allowance: Allowance) -> Attempt {
        let Some(mut round) = self.start_at_the_root(Cow::Borrowed(restrictions), duals) else {
            return Attempt { aim: Aim::Affordable, priced: None };
        };
        let aim = self.refine_within(&mut round, allowance);
        self.note_records(&round);
        Attempt { aim, priced: Some(round.finish()) }
    }

    fn enumerate(
        &self,
        restrictions: &Restrictions,
        subproblems: &[Subproblem],
        most_lists: usize,
        most_work: u64,
    ) -> Option<Vec<Lists>> {
        let searcher = Searcher { problem: self.problem, model: self.model, restrictions, subproblems };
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
