//! Lists one change away from those that the soft master uses. It proves nothing.
//!
//! A climb scans every candidate many times to end at one list, and most climbs end at the same few overpriced
//! patients. Here each scan is of a few stripes and gives a list or two, so that every patient gets new ones.

use super::bytes::STRIPE;
use super::heuristic::in_best_pool;
use super::room::Room;
use super::sieve::Sieve;
use super::staircase::Stairs;
use crate::master::duals::Found;
use crate::master::problem::Column;
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::Effort;
use crate::pricing::subproblem::Subproblem;
use fearless_simd::{Level, Simd, dispatch};
use rand::RngExt;
use rayon::prelude::*;
use sdors_model::{PatientId, Stream};

/// The seeds in one task.
const SEEDS_PER_TASK: usize = 16;

/// A subproblem with a profit for every patient, stripe by stripe. Whoever is no candidate has the lowest there is.
struct Offer<'a> {
    subproblem: &'a Subproblem,
    profits: Vec<[f32; STRIPE]>,
}

impl<'a> Offer<'a> {
    fn new(subproblem: &'a Subproblem) -> Self {
        let mut profits = vec![[f32::MIN; STRIPE]; subproblem.profits.len().div_ceil(STRIPE)];
        for patient in &subproblem.candidates {
            profits.as_flattened_mut()[patient.0] = subproblem.profits[patient.0] as f32;
        }
        Self { subproblem, profits }
    }
}

/// Each seed with a patient dropped, added or replaced. A scan sees one stripe in `effort.sample`.
pub(super) fn price(
    room: Room<'_>,
    restrictions: &Restrictions,
    subproblems: &[Subproblem],
    seeds: &[&Column],
    effort: Effort,
) -> Vec<Found> {
    let problem = room.problem;
    let offers: Vec<Offer<'_>> = subproblems.iter().map(Offer::new).collect();
    let mut offer_of = vec![None; problem.pools().len()];
    for offer in &offers {
        offer.subproblem.pools.iter().for_each(|&pool| offer_of[pool] = Some(offer));
    }
    let from_seeds = seeds.iter().filter_map(|seed| Some((offer_of[seed.pool]?, seed.patients.as_slice())));
    let from_empty = offers.iter().map(|offer| (offer, offer.subproblem.pinned.as_slice()));
    let starts: Vec<(&Offer<'_>, &[PatientId])> = from_seeds.chain(from_empty).collect();

    let mut costs = vec![[0.0; STRIPE]; problem.patients().div_ceil(STRIPE)];
    for (cost, patient) in costs.as_flattened_mut().iter_mut().zip(problem.instance.patients()) {
        *cost = patient.cancel_cost as f32;
    }
    let level = Level::new();
    let task = |(index, starts): (usize, &[(&Offer<'_>, &[PatientId])])| {
        let mut rng =
            Stream::Search(effort.round).rng(problem.options.seed ^ (index as u64) << 32, "neighbours");
        let mut scanner =
            Scanner { room, costs: &costs, sieve: Sieve::new(problem.instance), lists: Vec::new() };
        for &(offer, seed) in starts.iter().take_while(|_| !problem.tracker.expired()) {
            let sample = effort.sample.min(costs.len()).max(1);
            let stripes = Stripes { first: rng.random_range(0..sample), step: sample };
            dispatch!(level, simd => scanner.scan_around(simd, offer, seed, stripes));
        }
        let lists = scanner.lists.into_iter().filter(|list| !list.is_empty());
        lists.filter_map(|list| in_best_pool(room, restrictions, subproblems, &list))
    };
    let mut found: Vec<Found> = starts.par_chunks(SEEDS_PER_TASK).enumerate().flat_map_iter(task).collect();
    // The pools of a subproblem take turns, or all but the first would starve.
    for (turn, Found { column, .. }) in found.iter_mut().enumerate() {
        if let Some(Offer { subproblem, .. }) = offer_of[column.pool] {
            column.pool = subproblem.pools[turn % subproblem.pools.len()];
        }
    }
    found
}

#[derive(Clone, Copy)]
struct Stripes {
    first: usize,
    step: usize,
}

struct Scanner<'a> {
    room: Room<'a>,
    /// Each patient's cost of cancellation.
    costs: &'a [[f32; STRIPE]],
    sieve: Sieve,
    lists: Vec<Vec<PatientId>>,
}

impl Scanner<'_> {
    #[inline(always)]
    fn scan_around<S: Simd>(&mut self, simd: S, offer: &Offer<'_>, seed: &[PatientId], stripes: Stripes) {
        let (room, subproblem) = (self.room, offer.subproblem);
        let mut stairs = Stairs::new(room.blocks(), room.capacity(subproblem));
        let per_scenario = 1.0 / room.problem.instance.scenarios().count() as f32;
        // Dropping the position past the end drops nobody.
        for dropped in (0..=seed.len()).rev() {
            if seed.get(dropped).is_some_and(|patient| subproblem.pinned.contains(patient)) {
                continue;
            }
            let others = seed.iter().enumerate().filter(|&(at, _)| at != dropped);
            let rest: Vec<PatientId> = others.map(|(_, &patient)| patient).collect();
            stairs.set(simd, room, &rest);
            self.sieve.set_for_one(simd, stairs.top(), room.cheapest(&rest));
            let gain = subproblem.profit(&rest) as f32 - self.sieve.cost * per_scenario;

            let (mut most_added, mut newcomer) = (subproblem.threshold as f32 - gain, None);
            for stripe in (stripes.first..self.costs.len()).step_by(stripes.step) {
                let mut added = room.bytes.count_over(stripe, &self.sieve.single);
                for ((added, profit), &cost) in
                    added.iter_mut().zip(&offer.profits[stripe]).zip(&self.costs[stripe])
                {
                    *added = profit - self.sieve.charge_alone(cost, *added) * per_scenario;
                }
                for (at, &added) in added.iter().enumerate() {
                    let patient = PatientId(stripe * STRIPE + at);
                    if added > most_added && !seed.contains(&patient) {
                        (most_added, newcomer) = (added, Some(patient));
                    }
                }
            }
            self.lists.extend(newcomer.map(|newcomer| [&rest[..], &[newcomer]].concat()));
            if dropped == seed.len() || gain > subproblem.threshold as f32 {
                self.lists.push(rest);
            }
        }
    }
}
