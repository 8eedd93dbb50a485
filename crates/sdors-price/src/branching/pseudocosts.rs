//! What decisions on pairs have added to the bound so far.

use super::Split;
use crate::master::restrictions::Decision;
use rustc_hash::FxHashMap;

/// A side that is expected to add nothing counts as adding this, so that the other side still matters.
const SMALLEST_RISE: f64 = 1e-3;

#[derive(Debug, Clone, Copy, Default)]
struct Tally {
    rise: f64,
    shift: f64,
}

impl Tally {
    fn add(&mut self, rise: f64, shift: f64) {
        self.rise += rise;
        self.shift += shift;
    }
}

#[derive(Debug, Default)]
pub(crate) struct Pseudocosts {
    each: FxHashMap<Decision, Tally>,
    together: Tally,
    apart: Tally,
}

impl Pseudocosts {
    /// Notes that a decision, which moved the LP's solution by `shift`, raised its value by `rise`.
    pub fn observe(&mut self, decision: Decision, shift: f64, rise: f64) {
        match decision {
            Decision::Together(..) => self.together.add(rise, shift),
            Decision::Apart(..) => self.apart.add(rise, shift),
            _ => return,
        }
        self.each.entry(decision).or_default().add(rise, shift);
    }

    /// The product of the rises to expect on both sides.
    pub fn score(&self, split: &Split) -> f64 {
        let expected = |decision: Decision, of_its_kind: Tally| {
            let tally = self.each.get(&decision).copied().unwrap_or(of_its_kind);
            let rate = if tally.shift > 0.0 { tally.rise / tally.shift } else { 1.0 };
            rate.max(SMALLEST_RISE) * split.shift(decision)
        };
        expected(split.up, self.together) * expected(split.down, self.apart)
    }
}
