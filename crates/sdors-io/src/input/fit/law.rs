//! From a procedure's cases to its mean and spread.

use serde::Serialize;

/// A procedure with fewer cases borrows spread from the others.
const ENOUGH_CASES: usize = 10;
/// The ratio of spread to mean when no procedure shows one: the paper's 40 in 160.
const DEFAULT_VARIATION: f64 = 0.25;

/// What the `note` column says of a spread that is not the cases' own.
pub(crate) const NOTES: [&str; 3] = [
    "one case: typical spread assumed",
    "no spread: typical spread assumed",
    "few cases: spread blended with the typical one",
];

/// One procedure's law.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FittedProcedure {
    /// Its name as the log first spells it.
    pub procedure: String,
    /// Its usable cases.
    pub cases: usize,
    /// Their mean.
    pub mean_minutes: f64,
    /// The standard deviation to plan with.
    pub sd_minutes: f64,
    /// The cases' own standard deviation.
    pub observed_sd_minutes: f64,
    /// Why the two differ, if they do.
    pub note: Option<&'static str>,
}

pub(super) fn observe(name: &str, minutes: &[f64]) -> FittedProcedure {
    let count = minutes.len() as f64;
    let mean = minutes.iter().sum::<f64>() / count;
    let sd =
        (minutes.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0).max(1.0)).sqrt();
    let sd = if sd < 1e-9 { 0.0 } else { sd };
    FittedProcedure {
        procedure: name.into(),
        cases: minutes.len(),
        mean_minutes: mean,
        sd_minutes: sd,
        observed_sd_minutes: sd,
        note: None,
    }
}

/// No surgery is certain, so a procedure with no spread gets the log's median ratio of spread to mean. One with
/// few cases is made up to [`ENOUGH_CASES`] with imaginary cases of that spread.
pub(super) fn borrow_spread(procedures: &mut [FittedProcedure]) {
    let informative =
        procedures.iter().filter(|fitted| fitted.cases >= ENOUGH_CASES && fitted.sd_minutes > 0.0);
    let mut ratios: Vec<f64> = informative.map(|fitted| fitted.sd_minutes / fitted.mean_minutes).collect();
    ratios.sort_by(f64::total_cmp);
    let variation = ratios.get(ratios.len() / 2).copied().unwrap_or(DEFAULT_VARIATION);
    let [one_case, no_spread, few_cases] = NOTES;
    for fitted in procedures {
        let typical = variation * fitted.mean_minutes;
        if fitted.sd_minutes == 0.0 {
            fitted.sd_minutes = typical;
            fitted.note = Some(if fitted.cases == 1 { one_case } else { no_spread });
        } else if fitted.cases < ENOUGH_CASES {
            let own = (fitted.cases - 1) as f64 / (ENOUGH_CASES - 1) as f64;
            fitted.sd_minutes = (own * fitted.sd_minutes.powi(2) + (1.0 - own) * typical.powi(2)).sqrt();
            fitted.note = Some(few_cases);
        }
    }
}
