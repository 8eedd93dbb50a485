//! Diving: rounds the LP step by step, with heuristic pricing after each step, until it is a schedule.

use crate::branching;
use crate::descent::Descent;
use crate::master::{Master, Solved, WHOLE};
use crate::rules::{Decision, Rules};
use rand::RngExt;
use sdors_model::{Schedule, Stream};
use sdors_scip::ScipError;

/// The share of the undecided rooms that one step fixes.
const STRIDE: f64 = 0.08;

/// Dives from a master's solution. Run 0 always rounds to the nearest; later runs vary.
pub(crate) fn dive(from: &Master<'_>, rules: &Rules, run: u32) -> Result<Option<Schedule>, ScipError> {
    let problem = from.problem;
    let (mut master, mut rules) = (from.fork(rules)?, rules.clone());
    let mut rng = Stream::Search(run).rng(problem.options.seed, "dive");
    let mut jitter = || if run == 0 { 0.0 } else { rng.random_range(-0.25..0.25) };
    let mut other_side: Option<Rules> = None;
    loop {
        match (Descent::warm().run(&mut master, &rules, 4)?, other_side.take()) {
            (Solved::Optimal, _) => {}
            (Solved::Infeasible, Some(other)) => {
                rules = other;
                master.apply(&rules)?;
                continue;
            }
            _ => return Ok(None),
        }
        if let Some(mut split) = branching::on_counts(&master) {
            split.fraction += jitter();
            let [near, far] = split.sides();
            other_side.insert(rules.clone()).add(far);
            rules.add(near);
        } else if master.support().all(|(_, _, value)| value > 1.0 - WHOLE) {
            return Ok(Some(problem.schedule(master.support().map(|used| used.1))));
        } else {
            let chosen = columns_to_fix(&master, &mut rules, &mut jitter);
            if chosen.is_empty() {
                return Ok(None);
            }
            chosen.into_iter().try_for_each(|index| master.fix(index))?;
        }
        master.apply(&rules)?;
    }
}

/// The columns nearest to 1 that fit together. Their patients leave pricing.
fn columns_to_fix(master: &Master<'_>, rules: &mut Rules, jitter: &mut impl FnMut() -> f64) -> Vec<usize> {
    let problem = master.problem;
    let mut rooms_left: Vec<f64> =
        (0..problem.pools.len()).map(|pool| master.count(problem.room_count(pool))).collect();
    let (fixed, free): (Vec<_>, Vec<_>) = master.support().partition(|used| master.is_fixed(used.0));
    fixed.iter().for_each(|used| rooms_left[used.1.pool] -= 1.0);
    let stride = (STRIDE * free.iter().map(|used| used.2).sum::<f64>()).ceil() as usize;
    let mut ranked: Vec<_> =
        free.into_iter().map(|(index, column, value)| (value + jitter(), index, column)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut chosen = Vec::new();
    for (_, index, column) in ranked {
        if chosen.len() < stride
            && rooms_left[column.pool] > 0.5
            && rules.allows(column.pool, &column.patients)
        {
            rooms_left[column.pool] -= 1.0;
            column.patients.iter().for_each(|&patient| rules.add(Decision::Left(patient)));
            chosen.push(index);
        }
    }
    chosen
}
