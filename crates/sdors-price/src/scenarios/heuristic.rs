//! Heuristic pricing: hill climbing from the lists that the LP uses. It proves nothing.

use super::bytes::STRIPE;
use super::room::Room;
use super::sieve::Sieve;
use super::staircase::Stairs;
use crate::master::duals::{Found, WORTHWHILE};
use crate::master::problem::Column;
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::Effort;
use crate::pricing::subproblem::Subproblem;
use fearless_simd::{Level, Simd, dispatch};
use rand::RngExt;
use rand_pcg::Pcg64;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use sdors_model::{PatientId, Stream};

/// The most patients that a kick drops from a list.
const MOST_DROPPED: usize = 3;
/// A step of a climb must gain this much.
const SMALLEST_GAIN: f64 = 1e-3;
/// Sifting a stripe takes as long as costing this many candidates.
const CANDIDATES_PER_STRIPE: usize = 8;

/// Climbs from each seed, and from each subproblem's empty room.
pub(super) fn price(
    room: Room<'_>,
    restrictions: &Restrictions,
    subproblems: &[Subproblem],
    seeds: &[&Column],
    effort: Effort,
) -> Vec<Found> {
    let problem = room.problem;
    let subproblem_of = Subproblem::by_pool(subproblems, problem.pools().len());
    let from_seeds =
        seeds.iter().filter_map(|seed| Some((subproblem_of[seed.pool]?, seed.patients.as_slice())));
    let from_empty = subproblems.iter().map(|subproblem| (subproblem, subproblem.pinned.as_slice()));
    let starts: Vec<(&Subproblem, &[PatientId])> = from_seeds.chain(from_empty).collect();
    let level = Level::new();
    let search = |(index, &(subproblem, seed)): (usize, &(&Subproblem, &[PatientId]))| {
        let mut found = Vec::new();
        let mut rng =
            Stream::Search(effort.round).rng(problem.options.seed ^ (index as u64) << 32, "pricing");
        let mut list = seed.to_vec();
        list.sort_by_key(|patient| !subproblem.pinned.contains(patient));
        let stairs = Stairs::new(room.blocks(), room.capacity(subproblem));
        let sieve = Sieve::new(problem.instance);
        let mut climber = Climber { room, restrictions, subproblem, stairs, sieve, over: Vec::new() };
        for kick in (0..=effort.kicks).take_while(|_| !problem.tracker.expired()) {
            let start = if kick == 0 { list.clone() } else { climber.shake(&list, &mut rng) };
            let offset = rng.random_range(0..effort.sample);
            let peak = dispatch!(level, simd => climber.climb(simd, start, offset, effort.sample));
            found.extend(in_best_pool(room, restrictions, subproblems, &peak));
        }
        if subproblem.pinned.is_empty() {
            found.extend(in_best_pool(room, restrictions, subproblems, seed));
        }
        found
    };
    starts.par_iter().enumerate().flat_map_iter(search).collect()
}

/// The list in the pool where it beats the threshold by most, if it beats any.
pub(super) fn in_best_pool(
    room: Room<'_>,
    restrictions: &Restrictions,
    subproblems: &[Subproblem],
    list: &[PatientId],
) -> Option<Found> {
    let instance = room.problem.instance;
    let pins = list.iter().filter(|&&patient| instance[patient].fixed_room().is_some()).count();
    let mut risks: FxHashMap<u16, f64> = FxHashMap::default();
    let mut best_excess = WORTHWHILE;
    let mut best_pool = None;
    for subproblem in subproblems.iter().filter(|subproblem| subproblem.pinned.len() == pins) {
        let excess_without_risk = subproblem.profit(list) - subproblem.threshold;
        if excess_without_risk <= best_excess {
            continue;
        }
        let capacity = room.capacity(subproblem);
        let risk = *risks.entry(capacity).or_insert_with(|| room.recourse.expected_cost(list, capacity));
        let pool = subproblem.pools[0];
        let is_allowed = || {
            subproblem.pinned.iter().all(|patient| list.contains(patient))
                && list.iter().all(|&patient| instance[patient].allowed_in(&instance[subproblem.suite]))
                && restrictions.allows(pool, list)
        };
        if excess_without_risk - risk > best_excess && is_allowed() {
            best_excess = excess_without_risk - risk;
            best_pool = Some(pool);
        }
    }
    best_pool.map(|pool| Found { excess: best_excess, column: Column::new(pool, list) })
}

/// Works on lists that begin with the subproblem's pinned patients.
struct Climber<'a> {
    room: Room<'a>,
    restrictions: &'a Restrictions,
    subproblem: &'a Subproblem,
    stairs: Stairs,
    sieve: Sieve,
    /// For each patient, the scenarios in which they do not fit the list on the stairs.
    over: Vec<[f32; STRIPE]>,
}

impl Climber<'_> {
    /// Drops a few patients, and adds one at random.
    fn shake(&self, list: &[PatientId], rng: &mut Pcg64) -> Vec<PatientId> {
        let Subproblem { pinned, candidates, .. } = self.subproblem;
        let mut list = list.to_vec();
        for _ in 0..rng.random_range(1..=MOST_DROPPED).min(list.len() - pinned.len()) {
            list.swap_remove(rng.random_range(pinned.len()..list.len()));
        }
        let newcomer = candidates.get(rng.random_range(0..candidates.len().max(1)));
        list.extend(newcomer.filter(|patient| !list.contains(patient)));
        list
    }

    /// Fills `over` if that pays for so many candidates, and else empties it.
    #[inline(always)]
    fn count_misfits<S: Simd>(&mut self, simd: S, candidates: usize) {
        let stripes = self.room.problem.patients().div_ceil(STRIPE);
        self.over.clear();
        if candidates >= CANDIDATES_PER_STRIPE * (stripes + 1) {
            self.sieve.set_for_one(simd, self.stairs.top(), self.room.cheapest(&self.stairs.list));
            for stripe in 0..stripes {
                self.over.push(self.room.bytes.count_over(stripe, &self.sieve.single));
            }
        }
    }

    /// Adds, drops or replaces one patient for as long as that gains.
    #[inline(always)]
    fn climb<S: Simd>(
        &mut self,
        simd: S,
        mut list: Vec<PatientId>,
        offset: usize,
        sample: usize,
    ) -> Vec<PatientId> {
        let (room, subproblem) = (self.room, self.subproblem);
        let instance = room.problem.instance;
        let per_scenario = 1.0 / instance.scenarios().count() as f64;
        let mut gain = if self.restrictions.pairs_hold(&list) {
            room.gain(subproblem, &list)
        } else {
            f64::NEG_INFINITY
        };
        let mut rest = Vec::new();
        while !room.problem.tracker.expired() {
            let mut to_beat = gain + SMALLEST_GAIN;
            let mut best_neighbour = None;
            // Dropping the position past the end drops nobody.
            for dropped in (subproblem.pinned.len()..=list.len()).rev() {
                rest.clear();
                rest.extend(
                    list.iter().enumerate().filter(|&(at, _)| at != dropped).map(|(_, &patient)| patient),
                );
                let gain_of_rest = room.gain(subproblem, &rest);
                if gain_of_rest > to_beat && self.restrictions.pairs_hold(&rest) {
                    to_beat = gain_of_rest;
                    best_neighbour = Some(rest.clone());
                }
                self.stairs.set(simd, room, &rest);
                self.count_misfits(simd, subproblem.candidates.len() / sample);
                let over = self.over.as_flattened();
                let profit = subproblem.profit(&rest);
                for &patient in subproblem.candidates.iter().skip(offset).step_by(sample) {
                    if gain_of_rest + subproblem.profits[patient.0] <= to_beat {
                        break;
                    }
                    let cost = instance[patient].cancel_cost as f32;
                    let least_added =
                        self.sieve.charge_alone(cost, over.get(patient.0).copied().unwrap_or(0.0));
                    if gain_of_rest + subproblem.profits[patient.0] - f64::from(least_added) * per_scenario
                        <= to_beat
                    {
                        continue;
                    }
                    let rough_risk =
                        f64::from(self.stairs.top().cost_with(simd, room.recourse.loads(patient), cost))
                            * per_scenario;
                    if profit + subproblem.profits[patient.0] - rough_risk > to_beat
                        && !list.contains(&patient)
                    {
                        let longer = [&rest[..], &[patient]].concat();
                        let exact = room.gain(subproblem, &longer);
                        if exact > to_beat && self.restrictions.pairs_hold(&longer) {
                            to_beat = exact;
                            best_neighbour = Some(longer);
                        }
                    }
                }
            }
            let Some(better) = best_neighbour else { break };
            gain = to_beat;
            list = better;
        }
        list
    }
}
