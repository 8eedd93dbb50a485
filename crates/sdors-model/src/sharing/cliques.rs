//! The places of which one surgeon can have only one.

use crate::{HospitalId, Suite};
use std::collections::BTreeMap;

/// The most limits that one surgeon's day is written with at full strength.
const MOST_CLIQUES: usize = 64;

/// Sets of one surgeon's pools on one day, any two of which clash. Every clashing pair is in some set.
pub(super) fn clashing<'a>(pools: &[usize], suite: impl Fn(usize) -> &'a Suite) -> Vec<Vec<usize>> {
    let mut hospitals: BTreeMap<HospitalId, Vec<usize>> = BTreeMap::new();
    pools.iter().for_each(|&pool| hospitals.entry(suite(pool).hospital).or_default().push(pool));
    // Within a hospital, lists clash if they run at one moment, and it is enough to look at their starts.
    let at_once = |pools: &Vec<usize>| {
        let running_at = |moment: u16| {
            pools.iter().copied().filter(|&pool| suite(pool).hours().contains(&moment)).collect()
        };
        let mut sets: Vec<Vec<usize>> =
            pools.iter().map(|&pool| running_at(suite(pool).hours().start)).collect();
        sets.sort();
        sets.dedup();
        let is_within = |set: &Vec<usize>, other: &Vec<usize>| {
            other.len() > set.len() && set.iter().all(|pool| other.contains(pool))
        };
        sets.iter().filter(|set| !sets.iter().any(|other| is_within(set, other))).cloned().collect::<Vec<_>>()
    };
    let by_hospital: Vec<Vec<Vec<usize>>> = hospitals.values().map(at_once).collect();
    // Any two hospitals' lists clash, so one set from each hospital makes a larger set.
    let unions = |ours: &[Vec<usize>], theirs: &[Vec<usize>]| -> Vec<Vec<usize>> {
        ours.iter().flat_map(|one| theirs.iter().map(move |other| [&one[..], other].concat())).collect()
    };
    let ways = by_hospital.iter().map(Vec::len).fold(1, usize::saturating_mul);
    if ways <= MOST_CLIQUES || by_hospital.len() == 1 {
        return by_hospital.iter().fold(vec![Vec::new()], |so_far, sets| unions(&so_far, sets));
    }
    let pairs = (0..by_hospital.len()).flat_map(|one| (0..one).map(move |other| (one, other)));
    pairs.flat_map(|(one, other)| unions(&by_hospital[one], &by_hospital[other])).collect()
}
