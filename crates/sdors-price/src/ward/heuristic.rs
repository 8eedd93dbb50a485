//! Heuristic pricing: beams over a shortlist of the candidates, and over each of the LP's lists with a few strangers.

use super::search::{line_up, offer, within_quotas};
use crate::master::duals::{Found, WORTHWHILE};
use crate::master::problem::{Column, Problem};
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::Effort;
use crate::pricing::subproblem::Subproblem;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
use rayon::prelude::*;
use sdors_model::{PatientId, RoomModel, Stream};
use sdors_ward::InOrder;
use sdors_ward::steps::{Beam, RoughList, Shortlist};
use std::ops::Range;

/// Searches vary in how much they shun variance, within this range; see [`Beam::new`].
const CAUTION: Range<f64> = 0.3..2.0;
/// A rough gain can be too low by this share of the threshold.
const ROUGHNESS: f64 = 0.001;
/// The searches with no seed come last and take longest, so tasks are kept short.
const SEARCHES_PER_TASK: usize = 2;
/// The work of a beam for each of its stages, and of an exact risk for each case and minute of the day.
pub(super) const WORK_PER_STAGE: u64 = 2_000;
const RISK_WORK_PER_MINUTE: u64 = 20;

/// The candidates of a subproblem that any search may see.
const SHORTLISTED: usize = 96;
/// A search from a seed sees so many of those, at random. Searches that all saw the same few overpriced patients would
/// give columns that do not fit together.
const STRANGERS: usize = 10;
/// A search with no seed sees so many of the best.
const BEST_CANDIDATES: usize = 48;
/// The best lists that a search returns. For the soft master, one with no seed returns just one.
const LISTS_PER_SEARCH: usize = 2;

/// Whether the lists found are costed again exactly.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Costing {
    Exact,
    Rough,
}

#[derive(Clone, Copy)]
struct Start<'a> {
    subproblem: &'a Subproblem,
    shortlist: &'a [PatientId],
    seed: Option<&'a Column>,
}

/// One round.
pub(super) struct Beams<'a> {
    pub problem: &'a Problem<'a>,
    pub model: &'a InOrder,
    pub restrictions: &'a Restrictions,
    pub costing: Costing,
}

impl Beams<'_> {
    pub fn price(&self, subproblems: &[Subproblem], seeds: &[&Column], effort: Effort) -> Vec<Found> {
        let problem = self.problem;
        let shortlists: Vec<Vec<PatientId>> =
            subproblems.par_iter().map(|subproblem| self.shortlist(subproblem)).collect();
        let mut start_of = vec![None; problem.pools().len()];
        let mut unseeded = Vec::new();
        for (subproblem, shortlist) in subproblems.iter().zip(&shortlists) {
            let start = Start { subproblem, shortlist, seed: None };
            unseeded.extend(std::iter::repeat_n(start, 1 + effort.kicks));
            // With few candidates, a search from a seed would only repeat that one.
            if shortlist.len() > 2 * STRANGERS {
                subproblem.pools.iter().for_each(|&pool| start_of[pool] = Some(start));
            }
        }
        let seeded =
            seeds.iter().filter_map(|&seed| Some(Start { seed: Some(seed), ..start_of[seed.pool]? }));
        // The soft master has no use for many more of these lists than there are rooms.
        if self.costing == Costing::Rough && unseeded.len() > problem.rooms() {
            let mut rng = Stream::Search(effort.round).rng(problem.options.seed, "starts");
            unseeded = unseeded.sample(&mut rng, problem.rooms()).copied().collect();
        }
        let starts: Vec<Start<'_>> = seeded.chain(unseeded).collect();
        let search = |(index, start): (usize, &Start<'_>)| {
            let mut rng =
                Stream::Search(effort.round).rng(problem.options.seed ^ (index as u64) << 32, "pricing");
            if problem.tracker.expired() { Vec::new() } else { self.search(start, &mut rng) }
        };
        starts.par_iter().with_max_len(SEARCHES_PER_TASK).enumerate().flat_map_iter(search).collect()
    }

    fn shortlist(&self, subproblem: &Subproblem) -> Vec<PatientId> {
        let offers = subproblem.candidates.iter().map(|&patient| offer(subproblem, patient));
        let shortlist =
            Shortlist::new(self.model, self.model.room(subproblem.suite), offers, SHORTLISTED, || 1.0);
        shortlist.offers().map(|offer| offer.patient).collect()
    }

    fn search(&self, &Start { subproblem, shortlist, seed }: &Start<'_>, rng: &mut Pcg64) -> Vec<Found> {
        let seen: Vec<PatientId> = match seed {
            None => shortlist.iter().take(BEST_CANDIDATES).copied().collect(),
            Some(Column { pool, patients, .. }) => {
                let stays = |patient: &&PatientId| {
                    !subproblem.pinned.contains(patient)
                        && self.restrictions.admits(**patient, *pool)
                        && subproblem.profits[patient.0].is_finite()
                };
                let strangers =
                    shortlist.sample(rng, STRANGERS).filter(|stranger| !patients.contains(stranger));
                patients.iter().filter(stays).chain(strangers).copied().collect()
            }
        };
        let line_up =
            within_quotas(line_up(self.model, subproblem, seen.into_iter()), self.problem, subproblem);
        self.problem.spend(WORK_PER_STAGE * line_up.stages.len() as u64);

        let mut beam = Beam::run(&line_up, rng.random_range(CAUTION));
        let lists = beam.lists_above(subproblem.threshold - ROUGHNESS * subproblem.threshold.abs());
        let allowed = lists.filter(|list| self.restrictions.pairs_hold(&list.patients));
        let most = if seed.is_none() && self.costing == Costing::Rough { 1 } else { LISTS_PER_SEARCH };
        allowed.take(most).filter_map(|list| self.column(subproblem, &list)).collect()
    }

    /// Nothing unless the list beats the threshold.
    fn column(&self, subproblem: &Subproblem, RoughList { patients, gain }: &RoughList) -> Option<Found> {
        let gain = match self.costing {
            Costing::Rough => *gain,
            Costing::Exact => {
                self.problem.spend(
                    RISK_WORK_PER_MINUTE
                        * (patients.len() * self.model.room(subproblem.suite).minutes) as u64,
                );
                subproblem.profit(patients) - self.model.risk(subproblem.suite, patients)
            }
        };
        let excess = gain - subproblem.threshold;
        (excess > WORTHWHILE).then(|| Found { excess, column: subproblem.column(patients) })
    }
}
