//! A log with no dates is taken to run in time, unless it has plainly been sorted.

use crate::case::Case;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;
use rustc_hash::{FxHashMap, FxHashSet};

/// Fewer cases may look sorted by chance.
const FEWEST_CASES: usize = 12;
/// A log is sorted by a trait if it has at most this many runs for each value, and those are this long on average.
const RUNS_PER_VALUE: f64 = 1.5;
const SHORTEST_RUNS: usize = 3;
/// It is sorted by length if this share of the steps within a procedure go one way.
const ONE_WAY_SHARE: f64 = 0.95;

/// What a log has been sorted by.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sorting {
    /// Its minutes, perhaps within each procedure.
    Minutes,
    /// Its procedures.
    Procedure,
    /// Its surgeons.
    Surgeon,
    /// Its specialties.
    Specialty,
}

impl Sorting {
    fn key(self, case: &Case) -> Option<usize> {
        match self {
            Self::Minutes => None,
            Self::Procedure => case.traits.procedure,
            Self::Surgeon => case.traits.surgeon,
            Self::Specialty => case.traits.specialty,
        }
    }

    fn holds_for(self, cases: &[Case]) -> bool {
        if self == Self::Minutes {
            return minutes_go_one_way(cases);
        }
        let runs = cases.chunk_by(|one, next| self.key(one) == self.key(next)).count();
        let values = cases.iter().map(|case| self.key(case)).collect::<FxHashSet<_>>().len();
        values > 1 && runs as f64 <= RUNS_PER_VALUE * values as f64 && SHORTEST_RUNS * runs <= cases.len()
    }
}

fn minutes_go_one_way(cases: &[Case]) -> bool {
    let mut latest: FxHashMap<Option<usize>, f64> = FxHashMap::default();
    let (mut rises, mut falls): (usize, usize) = (0, 0);
    for case in cases {
        let before = latest.insert(case.traits.procedure, case.minutes).unwrap_or(case.minutes);
        rises += usize::from(case.minutes > before);
        falls += usize::from(case.minutes < before);
    }
    rises + falls >= FEWEST_CASES && rises.max(falls) as f64 >= ONE_WAY_SHARE * (rises + falls) as f64
}

/// What the cases are sorted by, if that shows.
pub fn sorting(cases: &[Case]) -> Option<Sorting> {
    let all = [Sorting::Minutes, Sorting::Procedure, Sorting::Surgeon, Sorting::Specialty];
    all.into_iter().find(|sorting| cases.len() >= FEWEST_CASES && sorting.holds_for(cases))
}

/// Sorted cases in an order that could be that of time. Each run keeps its own order, and is spread over the whole.
pub fn mixed_order(mut cases: Vec<Case>, sorting: Sorting) -> Vec<Case> {
    if sorting == Sorting::Minutes {
        cases.shuffle(&mut Pcg64Mcg::seed_from_u64(0));
        return cases;
    }
    let mut placed: Vec<(f64, Case)> = Vec::new();
    for (run, number) in cases.chunk_by(|one, next| sorting.key(one) == sorting.key(next)).zip(0..) {
        // Runs of one case must not all fall on the same spot.
        let offset = (f64::from(number) * std::f64::consts::SQRT_2).fract();
        placed.extend(
            run.iter().enumerate().map(|(at, &case)| ((at as f64 + offset) / run.len() as f64, case)),
        );
    }
    placed.sort_by(|(one, _), (other, _)| one.total_cmp(other));
    placed.into_iter().map(|(_, case)| case).collect()
}
