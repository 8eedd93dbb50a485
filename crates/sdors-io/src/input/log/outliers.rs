//! Cases that are far from the rest of their procedure.

use sdors_table::median;

/// The fewest cases that can show one of them to be far, and the fewest that show their spread well.
const FEWEST_CASES: usize = 3;
const MANY_CASES: usize = 8;
/// A case is far from this many robust deviations off the median, in logarithms, and from this factor.
const DEVIATIONS: f64 = 4.5;
const LEAST_FACTOR: f64 = 2.5;
const LEAST_FACTOR_AMONG_FEW: f64 = 4.0;
/// A normal law's deviation over its median absolute deviation.
const DEVIATION_PER_MAD: f64 = 1.4826;

/// The lengths that are usual for a procedure.
pub(super) struct Usual {
    pub median: f64,
    factor: f64,
}

impl Usual {
    /// Nothing for too few cases.
    pub fn of(minutes: &[f64]) -> Option<Self> {
        let middle = median(minutes.to_vec()).filter(|_| minutes.len() >= FEWEST_CASES)?;
        let spread =
            DEVIATION_PER_MAD * median(minutes.iter().map(|value| (value / middle).ln().abs()).collect())?;
        let least = if minutes.len() >= MANY_CASES { LEAST_FACTOR } else { LEAST_FACTOR_AMONG_FEW };
        Some(Self { median: middle, factor: (DEVIATIONS * spread).exp().max(least) })
    }

    /// Around the few cases that are beyond doubt.
    pub fn near(minutes: &[f64]) -> Option<Self> {
        Self::of(minutes)
            .or_else(|| Some(Self { median: median(minutes.to_vec())?, factor: LEAST_FACTOR_AMONG_FEW }))
    }

    pub fn is_far(&self, minutes: f64) -> bool {
        !(self.median / self.factor..=self.median * self.factor).contains(&minutes)
    }
}
