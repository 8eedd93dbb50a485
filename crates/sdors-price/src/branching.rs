//! What to branch on. If nothing is fractional here, the LP's solution is a schedule.

use crate::master::{Master, WHOLE};
use crate::rules::Decision;
use sdors_model::PatientId;
use std::collections::BTreeMap;

/// Two decisions that together leave out no schedule, while each cuts off the LP's solution.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Split {
    pub down: Decision,
    pub up: Decision,
    /// How far the LP's solution is from `down` towards `up`.
    pub fraction: f64,
}

impl Split {
    /// The side nearer to the LP's solution, then the other.
    pub fn sides(&self) -> [Decision; 2] {
        if self.fraction >= 0.5 { [self.up, self.down] } else { [self.down, self.up] }
    }
}

fn most_fractional(splits: impl Iterator<Item = Split>) -> Option<Split> {
    let distance = |split: &Split| (split.fraction - 0.5).abs();
    splits
        .filter(|split| distance(split) < 0.5 - 10.0 * WHOLE)
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// A split on all open suites, all open rooms, one suite or one pool's rooms, in that order. These leave
/// pricing as it is.
pub(crate) fn on_counts(master: &Master<'_>) -> Option<Split> {
    let split = |count: usize| {
        let (value, below) = (master.count(count), master.count(count).max(0.0) as usize);
        Split {
            down: Decision::AtMost(count, below),
            up: Decision::AtLeast(count, below + 1),
            fraction: value - below as f64,
        }
    };
    let (rooms, end) = (master.problem.room_count(0), master.problem.counts());
    [0..1, 1..2, 2..rooms, rooms..end].into_iter().find_map(|counts| most_fractional(counts.map(split)))
}

pub(crate) fn choose(master: &Master<'_>) -> Option<Split> {
    on_counts(master).or_else(|| on_booking(master)).or_else(|| on_pairs(master)).or_else(|| on_pools(master))
}

fn on_booking(master: &Master<'_>) -> Option<Split> {
    let split = |p: PatientId| Split {
        down: Decision::Left(p),
        up: Decision::Booked(p),
        fraction: 1.0 - master.unbooked(p),
    };
    most_fractional(master.problem.instance.patient_ids().map(split))
}

/// Ryan and Foster's rule.
fn on_pairs(master: &Master<'_>) -> Option<Split> {
    let mut shares: BTreeMap<(PatientId, PatientId), f64> = BTreeMap::new();
    for (_, column, value) in master.support() {
        for (at, &p) in column.patients.iter().enumerate() {
            column.patients[at + 1..].iter().for_each(|&q| *shares.entry((p, q)).or_default() += value);
        }
    }
    let split =
        |((p, q), fraction)| Split { down: Decision::Apart(p, q), up: Decision::Together(p, q), fraction };
    most_fractional(shares.into_iter().map(split))
}

fn on_pools(master: &Master<'_>) -> Option<Split> {
    let mut shares: BTreeMap<(PatientId, usize), f64> = BTreeMap::new();
    for (_, column, value) in master.support() {
        column.patients.iter().for_each(|&p| *shares.entry((p, column.pool)).or_default() += value);
    }
    let split = |((p, pool), fraction)| Split {
        down: Decision::Never(p, pool),
        up: Decision::Only(p, pool),
        fraction,
    };
    most_fractional(shares.into_iter().map(split))
}
