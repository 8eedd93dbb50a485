//! Each procedure's own mean and deviation, which is all that `sdors fit` takes from a log.

use crate::law::Law;

/// A procedure with fewer cases borrows spread from the others.
const ENOUGH_CASES: usize = 10;
/// The ratio of spread to mean when no procedure shows one: the paper's 40 in 160.
const DEFAULT_VARIATION: f64 = 0.25;
/// A smaller deviation is only rounding.
const NO_SPREAD: f64 = 1e-9;

/// Why a spread is not the cases' own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Borrowed {
    /// There is one case.
    OneCase,
    /// All took the same.
    NoSpread,
    /// There are few, so it is blended.
    FewCases,
}

/// One procedure's plain law.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Plain {
    /// The one to plan with.
    pub law: Law,
    /// The cases' own standard deviation.
    pub observed_sd: f64,
    /// Why the two differ, if they do.
    pub borrowed: Option<Borrowed>,
}

/// From the minutes of each procedure, which has at least one case.
///
/// No surgery is certain, so a procedure with no spread gets the log's median ratio of spread to mean. One with
/// few cases is made up to ten with imaginary cases of that spread.
pub fn plain_laws(procedures: &[Vec<f64>]) -> Vec<Plain> {
    let observed: Vec<Law> = procedures.iter().map(|minutes| moments(minutes)).collect();
    let each = || procedures.iter().map(Vec::len).zip(observed.iter().copied());
    let informative = each().filter(|&(cases, own)| cases >= ENOUGH_CASES && own.sd > 0.0);
    let mut ratios: Vec<f64> = informative.map(|(_, own)| own.sd / own.mean).collect();
    ratios.sort_by(f64::total_cmp);
    let variation = ratios.get(ratios.len() / 2).copied().unwrap_or(DEFAULT_VARIATION);
    each().map(|(cases, own)| with_borrowed_spread(cases, own, variation * own.mean)).collect()
}

fn moments(minutes: &[f64]) -> Law {
    let count = minutes.len() as f64;
    let mean = minutes.iter().sum::<f64>() / count;
    let sd =
        (minutes.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0).max(1.0)).sqrt();
    Law { mean, sd: if sd < NO_SPREAD { 0.0 } else { sd } }
}

fn with_borrowed_spread(cases: usize, own: Law, typical_sd: f64) -> Plain {
    let (sd, borrowed) = if own.sd == 0.0 {
        (typical_sd, Some(if cases == 1 { Borrowed::OneCase } else { Borrowed::NoSpread }))
    } else if cases < ENOUGH_CASES {
        let own_share = (cases - 1) as f64 / (ENOUGH_CASES - 1) as f64;
        let variance = own_share * own.sd.powi(2) + (1.0 - own_share) * typical_sd.powi(2);
        (variance.sqrt(), Some(Borrowed::FewCases))
    } else {
        (own.sd, None)
    };
    Plain { law: Law { sd, ..own }, observed_sd: own.sd, borrowed }
}
