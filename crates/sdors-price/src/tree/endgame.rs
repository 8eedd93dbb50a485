//! A node's stored lists as one set-partitioning problem for SCIP, whose propagation and strong branching get
//! through a plateau that plain branching does not.

mod tallies;

use crate::master::problem::{Column, Problem, TOTALS};
use crate::master::restrictions::Restrictions;
use sdors_scip::{Callbacks, Kind, Mip, Point, Row, ScipError, Search, Var};

/// SCIP lets a variable be this far from a whole number, and compares costs to about this share of their size.
const SCIP_TOLERANCE: f64 = 1e-6;

/// Whether SCIP can tell schedules of about this cost from those that are dearer by `difference`.
pub(super) fn can_resolve(problem: &Problem<'_>, cost: f64, difference: f64) -> bool {
    let instance = problem.instance;
    let of_suites =
        instance.suites().iter().map(|suite| suite.suite_cost + suite.rooms as f64 * suite.room_cost);
    let of_patients = instance.patient_ids().map(|patient| {
        problem.postpone_cost(patient).abs() + problem.booking_cost(patient, instance.days()).abs()
    });
    let size = (cost - problem.offset).abs() + of_suites.chain(of_patients).sum::<f64>();
    SCIP_TOLERANCE * size < difference
}

struct Watcher<'a> {
    problem: &'a Problem<'a>,
    columns: Vec<(Var, &'a Column)>,
    most_nodes: u64,
}

impl Callbacks for Watcher<'_> {
    fn proceed(&mut self, search: Search) -> bool {
        search.nodes <= self.most_nodes && !self.problem.finished()
    }

    fn improved(&mut self, point: &Point) {
        let used = self.columns.iter().filter(|(var, _)| point[*var] > 0.5).map(|&(_, column)| column);
        self.problem.tracker.offer(self.problem.schedule(used));
    }
}

/// Looks for the best schedule under `cutoff` that is made of these columns and keeps the restrictions. Says whether
/// the search was complete: then the tracker has that schedule, or there is none.
pub(super) fn solve(
    problem: &Problem<'_>,
    restrictions: &Restrictions,
    columns: &[Column],
    cutoff: f64,
    step: f64,
    most_nodes: u64,
) -> Result<bool, ScipError> {
    let instance = problem.instance;
    problem.tracker.count(|stats| stats.subproblems += 1);
    let mut mip = Mip::for_set_partitioning(cutoff - problem.offset)?;
    let mut count = |index: usize, cost: f64| {
        mip.var("count", Kind::Integer(restrictions.counts[index].low, restrictions.counts[index].high), cost)
    };
    let totals = TOTALS.map(|total| count(total, 0.0));
    let suites: Vec<Var> = instance
        .suite_ids()
        .map(|suite| count(problem.suite_count(suite), instance[suite].suite_cost))
        .collect();
    let rooms: Vec<Var> = problem
        .pools()
        .iter()
        .enumerate()
        .map(|(at, pool)| count(problem.room_count(at), instance[pool.suite].room_cost))
        .collect();
    for (total, parts) in totals.into_iter().zip([&suites, &rooms]) {
        mip.row("total", &Row::equal(parts.iter().map(|&var| (var, 1.0)).chain([(total, -1.0)]), 0.0))?;
    }

    let columns: Vec<(Var, &Column)> = columns
        .iter()
        .map(|column| (mip.var("list", Kind::Binary, problem.column_cost(column)), column))
        .collect();
    let mut covers = vec![Vec::new(); problem.patients()];
    let mut uses = vec![Vec::new(); problem.pools().len()];
    let mut shares = vec![Vec::new(); problem.limits().len()];
    for &(var, column) in &columns {
        column.patients.iter().for_each(|patient| covers[patient.0].push((var, 1.0)));
        uses[column.pool].push((var, 1.0));
        problem
            .amounts(column)
            .into_iter()
            .for_each(|(limit, amount)| shares[limit].push((var, amount as f64)));
    }
    for (patient, mut terms) in instance.patient_ids().zip(covers) {
        if !restrictions.patients[patient.0].booked {
            terms.push((mip.var("w", Kind::Binary, problem.postpone_cost(patient)), 1.0));
        }
        mip.row("cover", &Row::equal(terms, 1.0))?;
    }
    for ((pool, terms), &open) in problem.pools().iter().zip(uses).zip(&rooms) {
        pool.limits.iter().for_each(|&limit| shares[limit].push((open, 1.0)));
        mip.row("rooms", &Row::at_most(terms.into_iter().chain([(open, -1.0)]), 0.0))?;
        mip.row("suite", &Row::at_most([(open, 1.0), (suites[pool.suite.0], -(pool.rooms as f64))], 0.0))?;
    }
    for (limit, terms) in problem.limits().iter().zip(shares) {
        mip.row("limit", &Row::at_most(terms, limit.capacity as f64))?;
    }
    tallies::add(&mut mip, problem, &columns, step)?;
    Ok(mip.solve(&mut Watcher { problem, columns, most_nodes }, None, problem.tracker.time_left())?.complete)
}

#[cfg(test)]
mod tests;
