//! Diving: rounds the LP step by step, with heuristic pricing after each step, until it is a schedule.

use crate::branching;
use crate::generation::heuristic::HeuristicGeneration;
use crate::master::restricted::{Master, Solved, Used, WHOLE};
use crate::master::restrictions::{Decision, Restrictions};
use crate::pricing::pricer::Pricer;
use rand::RngExt;
use sdors_model::{Schedule, Stream};
use sdors_scip::ScipError;

/// The share of the undecided rooms that one step fixes.
const STRIDE: f64 = 0.08;
/// The rounds of pricing after each step.
const ROUNDS_PER_STEP: u32 = 4;
/// The most that a later dive adds to a value, or takes from it, before rounding.
const JITTER: f64 = 0.25;

/// Dives from a master's solution. Run 0 always rounds to the nearest; later runs vary.
pub(super) fn dive(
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
    loop {
        let solved = HeuristicGeneration::warm(pricer).run(&mut master, &restrictions, ROUNDS_PER_STEP)?;
        match (solved, other_side.take()) {
            (Solved::Optimal, _) => {}
            (Solved::Infeasible, Some(other)) => {
                restrictions = other;
                master.restrict(&restrictions)?;
                continue;
            }
            _ => return Ok(None),
        }
        if let Some(mut split) = branching::on_counts(&master) {
            split.fraction += jitter();
            let [near, far] = split.sides();
            other_side.insert(restrictions.clone()).add(far);
            restrictions.add(near);
        } else if master.support().all(|used| used.value > 1.0 - WHOLE) {
            return Ok(Some(problem.schedule(master.support().map(|used| used.column))));
        } else {
            let chosen = columns_to_fix(&master, &mut restrictions, &mut jitter);
            if chosen.is_empty() {
                return Ok(None);
            }
            chosen.into_iter().try_for_each(|index| master.fix(index))?;
        }
        master.restrict(&restrictions)?;
    }
}

/// The columns nearest to 1 that fit together. Their patients leave pricing.
fn columns_to_fix(
    master: &Master<'_>,
    restrictions: &mut Restrictions,
    jitter: &mut impl FnMut() -> f64,
) -> Vec<usize> {
    let problem = master.problem;
    let mut rooms_left: Vec<f64> =
        (0..problem.pools().len()).map(|pool| master.count(problem.room_count(pool))).collect();
    let (fixed, mut free): (Vec<Used<'_>>, Vec<Used<'_>>) = master.support().partition(|used| used.fixed);
    let mut beds_left: Vec<isize> = problem.limits().iter().map(|limit| limit.capacity as isize).collect();
    for Used { column, .. } in fixed {
        rooms_left[column.pool] -= 1.0;
        problem.nights(column.pool, &column.patients).for_each(|night| beds_left[night] -= 1);
    }
    let stride = (STRIDE * free.iter().map(|used| used.value).sum::<f64>()).ceil() as usize;
    free.iter_mut().for_each(|used| used.value += jitter());
    free.sort_by(|a, b| b.value.total_cmp(&a.value));
    let mut chosen = Vec::new();
    for Used { index, column, .. } in free {
        let has_a_room = rooms_left[column.pool].round() >= 1.0;
        let nights = || problem.nights(column.pool, &column.patients);
        let has_beds = nights()
            .all(|night| nights().filter(|&other| other == night).count() as isize <= beds_left[night]);
        if chosen.len() < stride
            && has_a_room
            && has_beds
            && restrictions.allows(column.pool, &column.patients)
        {
            rooms_left[column.pool] -= 1.0;
            nights().for_each(|night| beds_left[night] -= 1);
            column.patients.iter().for_each(|&patient| restrictions.add(Decision::Left(patient)));
            chosen.push(index);
        }
    }
    chosen
}
