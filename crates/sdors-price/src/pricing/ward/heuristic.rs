//! Heuristic pricing: beams over all candidates, and over each of the LP's lists with a few strangers.

use super::beam::Beam;
use super::line_up::LineUp;
use crate::master::duals::{Found, WORTHWHILE};
use crate::master::problem::{Column, Problem};
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::Effort;
use crate::pricing::subproblem::Subproblem;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;
use sdors_model::{PatientId, RoomModel, Stream};
use sdors_ward::InOrder;
use std::ops::Range;

/// The candidates that a search from a seed sees besides the seed's own patients.
const STRANGERS: usize = 20;
/// Searches vary in how much they shun variance, within this range; see [`Beam::new`].
const CAUTION: Range<f64> = 0.3..2.0;
/// A rough gain can be too low by this share of the threshold.
const ROUGHNESS: f64 = 0.001;
/// The best lists that are costed exactly: from a seed's search, and from a search of all candidates.
const LISTS_FROM_SEED: usize = 2;
const LISTS_FROM_ALL: usize = 5;
/// The searches of all candidates come last and take longest, so tasks are kept short.
const SEARCHES_PER_TASK: usize = 2;

struct Start<'a> {
    subproblem: &'a Subproblem,
    seed: Option<&'a Column>,
}

pub(super) fn price(
    problem: &Problem<'_>,
    model: &InOrder,
    restrictions: &Restrictions,
    subproblems: &[Subproblem],
    seeds: &[&Column],
    effort: Effort,
) -> Vec<Found> {
    let subproblem_of = Subproblem::by_pool(subproblems, problem.pools().len());
    let from_seeds = seeds
        .iter()
        .filter_map(|&seed| Some(Start { subproblem: subproblem_of[seed.pool]?, seed: Some(seed) }));
    let from_all = subproblems
        .iter()
        .flat_map(|subproblem| (0..=effort.kicks).map(move |_| Start { subproblem, seed: None }));
    // With few candidates, a search from a seed would only repeat the search of all.
    let starts: Vec<Start<'_>> =
        from_seeds.filter(|start| start.subproblem.candidates.len() > STRANGERS).chain(from_all).collect();

    let search = |(index, &Start { subproblem, seed }): (usize, &Start<'_>)| {
        if problem.tracker.expired() {
            return Vec::new();
        }
        let mut rng =
            Stream::Search(effort.round).rng(problem.options.seed ^ (index as u64) << 32, "pricing");
        let profitable = subproblem.candidates.partition_point(|patient| subproblem.profits[patient.0] > 0.0);
        let profitable = &subproblem.candidates[..profitable];
        let mut seen: Vec<PatientId> = match seed {
            Some(_) => profitable.sample(&mut rng, STRANGERS).copied().collect(),
            None => profitable
                .sample(&mut rng, (profitable.len() / effort.sample).max(STRANGERS))
                .copied()
                .collect(),
        };
        if let Some(seed) = seed {
            let stays = |patient: &&PatientId| {
                !subproblem.pinned.contains(patient) && restrictions.admits(**patient, seed.pool)
            };
            seen.retain(|patient| !seed.patients.contains(patient));
            seen.extend(seed.patients.iter().filter(stays));
        }
        let line_up = LineUp::new(model, problem.instance.turnover(), subproblem, seen.into_iter());
        let mut beam = Beam::new(&line_up, rng.random_range(CAUTION));
        (0..line_up.stages.len()).for_each(|stage| beam.advance(stage));

        let exactly = |list: Vec<PatientId>| {
            let excess =
                subproblem.profit(&list) - model.risk(subproblem.suite, &list) - subproblem.threshold;
            (excess > WORTHWHILE).then(|| Found { excess, column: Column::new(subproblem.pools[0], &list) })
        };
        let lists = beam.lists_above(subproblem.threshold - ROUGHNESS * subproblem.threshold.abs());
        let most = if seed.is_some() { LISTS_FROM_SEED } else { LISTS_FROM_ALL };
        lists.filter(|list| restrictions.pairs_hold(list)).take(most).filter_map(exactly).collect()
    };
    starts.par_iter().with_max_len(SEARCHES_PER_TASK).enumerate().flat_map_iter(search).collect()
}
