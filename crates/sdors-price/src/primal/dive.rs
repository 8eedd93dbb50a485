//! Diving: rounds the LP step by step, with heuristic pricing after each step, until it is a schedule.

use super::heuristic::{Brief, Heuristic, Relaxation};
use crate::branching::{self, Split};
use crate::generation::heuristic::HeuristicGeneration;
use crate::master::leftover::Leftover;
use crate::master::problem::{ALL_ROOMS, ALL_SUITES, Problem};
use crate::master::restricted::{Master, Solved, Used, WHOLE};
use crate::master::restrictions::{Decision, Restrictions};
use crate::pricing::pricer::Pricer;
use rand::RngExt;
use sdors_model::{Schedule, Stream};
use sdors_scip::ScipError;

/// The share of the undecided rooms that one step fixes.
const STRIDE: f64 = 0.08;
/// The rounds of pricing after each step. With sessions or surgeons, a round has many more searches.
const ROUNDS_PER_STEP: u32 = 4;
const ROUNDS_WITH_TEAMS: u32 = 2;
/// The most that a later dive adds to a value, or takes from it, before rounding.
const JITTER: f64 = 0.25;

pub(super) struct Dive<'a> {
    pricer: &'a dyn Pricer,
    runs: u32,
}

impl<'a> Dive<'a> {
    pub fn new(pricer: &'a dyn Pricer) -> Self {
        Self { pricer, runs: 0 }
    }
}

impl Heuristic for Dive<'_> {
    fn search(&mut self, brief: &Brief<'_>) -> Result<Option<Schedule>, ScipError> {
        let Relaxation::Lp { master, restrictions } = brief.relaxation else { return Ok(None) };
        self.runs += 1;
        dive(master, self.pricer, restrictions, self.runs - 1)
    }
}

/// Dives from a master's solution. Run 0 always rounds to the nearest; later runs vary.
fn dive(
    from: &Master<'_>,
    pricer: &dyn Pricer,
    restrictions: &Restrictions,
    run: u32,
) -> Result<Option<Schedule>, ScipError> {
    let problem = from.problem;
    let mut master = from.fork(restrictions)?;
    let mut restrictions = restrictions.clone();
    let mut rng = Stream::Search(run).rng(problem.options.seed, "dive");
    let mut jitter = || if run == 0 { 0.0 } else { rng.random_range(-JITTER..JITTER) };
    let mut other_side: Option<Restrictions> = None;
    let mut leftover = Leftover::all(problem);
    let with_teams = has_teams(problem);
    let rounds = if with_teams { ROUNDS_WITH_TEAMS } else { ROUNDS_PER_STEP };
    loop {
        let priced = if with_teams { leftover.for_pricing(&restrictions) } else { restrictions.clone() };
        let solved = HeuristicGeneration::warm(pricer).run(&mut master, &priced, rounds)?;
        match (solved, other_side.take()) {
            (Solved::Optimal, _) => {}
            (Solved::Infeasible, Some(other)) => {
                restrictions = other;
                master.restrict(&restrictions)?;
                continue;
            }
            _ => return Ok(None),
        }
        if let Some(mut split) = count_to_round(&master) {
            split.fraction += jitter();
            let [near, far] = split.sides();
            other_side.insert(restrictions.clone()).add(far);
            restrictions.add(near);
        } else if master.support().all(|used| used.value > 1.0 - WHOLE) {
            return Ok(Some(problem.schedule(master.support().map(|used| used.column))));
        } else {
            let chosen = columns_to_fix(&master, &mut restrictions, &mut leftover, &mut jitter);
            if chosen.is_empty() {
                return Ok(None);
            }
            chosen.into_iter().try_for_each(|index| master.fix(index))?;
        }
        master.restrict(&restrictions)?;
    }
}

/// Whether some pool is one surgeon's list or one session. Fixing a list settles such a pool, and there are too
/// many of them to round one by one.
fn has_teams(problem: &Problem<'_>) -> bool {
    (0..problem.pools().len()).any(|pool| is_one_list(problem, pool))
}

fn is_one_list(problem: &Problem<'_>, pool: usize) -> bool {
    let pool = &problem.pools()[pool];
    pool.surgeon.is_some() || problem.instance[pool.suite].session.is_some()
}

/// A fractional number of suites or rooms that fixing lists would not settle.
fn count_to_round(master: &Master<'_>) -> Option<Split> {
    let problem = master.problem;
    let mut values: Vec<f64> = (0..problem.counts()).map(|count| master.count(count)).collect();
    for (index, pool) in problem.pools().iter().enumerate().filter(|&(index, _)| is_one_list(problem, index))
    {
        values[problem.room_count(index)] = 0.0;
        values[ALL_ROOMS] = 0.0;
        if problem.instance[pool.suite].session.is_some() {
            values[problem.suite_count(pool.suite)] = 0.0;
            values[ALL_SUITES] = 0.0;
        }
    }
    branching::on_count_values(problem, |count| values[count])
}

/// The columns nearest to 1 that fit together. Their patients leave pricing.
fn columns_to_fix(
    master: &Master<'_>,
    restrictions: &mut Restrictions,
    leftover: &mut Leftover<'_>,
    jitter: &mut impl FnMut() -> f64,
) -> Vec<usize> {
    let problem = master.problem;
    let mut free: Vec<Used<'_>> = master.support().filter(|used| !used.fixed).collect();
    let stride = (STRIDE * free.iter().map(|used| used.value).sum::<f64>()).ceil() as usize;
    free.iter_mut().for_each(|used| used.value += jitter());
    free.sort_by(|a, b| b.value.total_cmp(&a.value));
    let mut chosen = Vec::new();
    for Used { index, column, .. } in free {
        let taken = problem.pools()[column.pool].rooms - leftover.rooms[column.pool];
        let open_rooms = master.count(problem.room_count(column.pool)).round() as usize;
        let has_a_room = is_one_list(problem, column.pool) || taken < open_rooms;
        if chosen.len() < stride
            && has_a_room
            && leftover.fits(column)
            && restrictions.allows_column(problem, column)
        {
            leftover.take(column);
            column.patients.iter().for_each(|&patient| restrictions.add(Decision::Left(patient)));
            chosen.push(index);
        }
    }
    chosen
}
