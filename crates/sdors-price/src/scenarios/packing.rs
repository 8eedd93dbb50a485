//! Exact pricing on one scenario where no good list cancels anybody, as in the deterministic model. It is then a plain
//! knapsack problem, whose table bounds a search that keeps the decisions on pairs.

use super::exact::goal::{Finished, Goal};
use super::room::Room;
use crate::master::restrictions::Restrictions;
use crate::pricing::enumerated::Most;
use crate::pricing::subproblem::{Lists, PricedList, Subproblem};
use rayon::prelude::*;
use sdors_model::PatientId;

/// The work of this many cells of a table is 1, and one step of the search takes so much.
const CELLS_PER_WORK: usize = 4;
const WORK_PER_STEP: u64 = 4;
/// The work between looks at the clock.
const WORK_BETWEEN_LOOKS: u64 = 1 << 20;

/// Whether these subproblems are all of that sort.
pub(super) fn applies(room: Room<'_>, subproblems: &[Subproblem]) -> bool {
    room.problem.instance.scenarios().count() == 1
        && subproblems.iter().all(|subproblem| cancelling_never_pays(room, subproblem))
}

/// Searches every subproblem. Nothing if the work, the room for lists or the time ran out.
pub(super) fn search(
    room: Room<'_>,
    restrictions: &Restrictions,
    subproblems: &[Subproblem],
    goal: Goal,
    most_work: u64,
) -> Option<Finished> {
    let most_lists = if let Goal::All { most_lists } = goal { most_lists } else { usize::MAX };
    let search_one = |(index, subproblem): (usize, &Subproblem)| {
        let mut packer = Packer::new(
            room,
            restrictions,
            subproblem,
            index,
            goal,
            Most { work: most_work, lists: most_lists },
        );
        packer.search();
        (packer.found, packer.work)
    };
    let (lists, each_work): (Vec<Lists>, Vec<u64>) =
        subproblems.par_iter().enumerate().map(search_one).unzip();
    let work: u64 = each_work.iter().sum();
    let found: usize = lists.iter().map(Lists::len).sum();
    let is_complete = work <= most_work && found <= most_lists && !room.problem.tracker.expired();
    is_complete.then_some(Finished { lists, work })
}

/// Whether every list that cancels somebody stays under the threshold, even with all the profit there is.
fn cancelling_never_pays(room: Room<'_>, subproblem: &Subproblem) -> bool {
    let everyone = || subproblem.pinned.iter().chain(&subproblem.candidates);
    let all_profit: f64 = everyone().map(|patient| subproblem.profits[patient.0].max(0.0)).sum();
    everyone().all(|&patient| all_profit - room.problem.instance[patient].cancel_cost < subproblem.threshold)
}

struct Packer<'a> {
    room: Room<'a>,
    restrictions: &'a Restrictions,
    subproblem: &'a Subproblem,
    index: usize,
    goal: Goal,
    most: Most,
    /// The candidates, with those first whom a decision pairs: below them the table is exact.
    order: Vec<PatientId>,
    /// For each place in that order and each number of minutes, the most profit of the candidates from there on.
    table: Vec<Vec<f64>>,
    list: Vec<PatientId>,
    threshold: f64,
    found: Lists,
    work: u64,
    is_spent: bool,
}

impl<'a> Packer<'a> {
    fn new(
        room: Room<'a>,
        restrictions: &'a Restrictions,
        subproblem: &'a Subproblem,
        index: usize,
        goal: Goal,
        most: Most,
    ) -> Self {
        let mut order = subproblem.candidates.clone();
        order.sort_by_key(|patient| !restrictions.patients[patient.0].is_paired());
        let width = usize::from(room.capacity(subproblem)) + 1;
        let mut table = vec![vec![0.0; width]];
        for &patient in order.iter().rev() {
            let (later, profit) = (&table[table.len() - 1], subproblem.profits[patient.0]);
            let mut row = later.clone();
            for (best, rest) in row.iter_mut().skip(load(room, patient)).zip(later) {
                *best = if rest + profit > *best { rest + profit } else { *best };
            }
            table.push(row);
        }
        table.reverse();
        let work = (table.len() * width / CELLS_PER_WORK) as u64;
        let (list, threshold, found) = (subproblem.pinned.clone(), subproblem.threshold, Lists::default());
        Self {
            room,
            restrictions,
            subproblem,
            index,
            goal,
            most,
            order,
            table,
            list,
            threshold,
            found,
            work,
            is_spent: false,
        }
    }

    /// Each first patient starts from the same threshold, so that each gives their best list.
    fn search(&mut self) {
        let pinned: usize = self.list.iter().map(|&patient| load(self.room, patient)).sum();
        let Some(spare) = usize::from(self.room.capacity(self.subproblem)).checked_sub(pinned) else {
            return;
        };
        let profit = self.subproblem.profit(&self.list);
        if !self.list.is_empty() {
            self.record(profit);
        }
        let threshold = self.threshold;
        for first in 0..self.order.len() {
            self.threshold = threshold;
            self.add(first, spare, profit);
        }
    }

    /// Searches the lists that go on with the candidate at this place.
    fn add(&mut self, place: usize, spare: usize, profit: f64) {
        self.spend();
        let patient = self.order[place];
        let Some(spare) = spare.checked_sub(load(self.room, patient)) else { return };
        let profit = profit + self.subproblem.profits[patient.0];
        if profit + self.table[place + 1][spare] <= self.threshold || !self.may_join(place) {
            return;
        }
        self.list.push(patient);
        self.record(profit);
        for next in place + 1..self.order.len() {
            if self.is_spent || profit + self.table[next][spare] <= self.threshold {
                break;
            }
            self.add(next, spare, profit);
            if self.restrictions.patients[self.order[next].0]
                .together
                .iter()
                .any(|mate| self.list.contains(mate))
            {
                break;
            }
        }
        self.list.pop();
    }

    fn may_join(&self, place: usize) -> bool {
        let own = &self.restrictions.patients[self.order[place].0];
        own.together.iter().all(|mate| self.list.contains(mate) || self.order[place..].contains(mate))
            && !own.apart.iter().any(|other| self.list.contains(other))
    }

    fn record(&mut self, gain: f64) {
        if gain > self.threshold && self.restrictions.pairs_hold(&self.list) {
            self.found.push(PricedList { patients: &self.list, subproblem: self.index, gain });
            if !matches!(self.goal, Goal::All { .. }) {
                self.threshold = gain;
            }
        }
    }

    fn spend(&mut self) {
        self.work += WORK_PER_STEP;
        let looks_at_the_clock = self.work % WORK_BETWEEN_LOOKS < WORK_PER_STEP;
        self.is_spent |= self.work > self.most.work
            || self.found.len() > self.most.lists
            || (looks_at_the_clock && self.room.problem.tracker.expired());
    }
}

fn load(room: Room<'_>, patient: PatientId) -> usize {
    room.problem.instance.load(patient, 0).into()
}
