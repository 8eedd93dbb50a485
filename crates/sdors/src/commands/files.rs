//! Generating an instance, and the parts of `fit` and `backtest` that every door shares.

use super::failure::Failure;
use clap::ValueEnum;
use sdors_io::{Fit, WeekKind};
use sdors_model::{Generator, PaperInstance, Size};
use std::path::Path;

/// What is generated.
#[derive(Clone, Copy, ValueEnum)]
pub enum Kind {
    /// An instance that follows the paper's Table A.1
    Paper,
    /// The same with five procedures of 55 to 280 minutes
    Mixed,
    /// The same with three procedures of 40 to 85 minutes
    Short,
    /// A week with one law for all patients
    Alike,
    /// A week with 31 procedures, in rooms that take anyone
    Pooled,
    /// A week of sessions that belong to surgeons
    Blocks,
    /// The same, with a law for each patient
    Own,
    /// A week with suites, a rota of surgeons, and beds
    Open,
    /// A week of sessions with a case mix like a hospital trust's
    Trust,
}

/// What a [`Kind`] comes to.
pub enum Generated {
    /// An instance in the paper's format.
    Instance(PaperInstance),
    /// A plan of this kind, which is several files.
    Week(WeekKind),
}

/// Generates an instance, or says which kind of week is meant.
pub fn generate(size: Size, kind: Kind, scenarios: usize, seed: u64) -> Result<Generated, Failure> {
    let mut generator = match kind {
        Kind::Paper => Generator::new(size),
        Kind::Mixed => Generator::mixed(size),
        Kind::Short => Generator::short(size),
        Kind::Alike => return Ok(Generated::Week(WeekKind::Alike)),
        Kind::Pooled => return Ok(Generated::Week(WeekKind::Pooled)),
        Kind::Blocks => return Ok(Generated::Week(WeekKind::Blocks)),
        Kind::Own => return Ok(Generated::Week(WeekKind::Own)),
        Kind::Open => return Ok(Generated::Week(WeekKind::Open)),
        Kind::Trust => return Ok(Generated::Week(WeekKind::Trust)),
    };
    generator.scenarios = scenarios;
    Ok(Generated::Instance(generator.generate(seed)?))
}

/// [`Fit::save`], unless the name is a workbook's.
pub fn save_fit(fit: &Fit, path: &Path) -> Result<Vec<String>, Failure> {
    if path
        .extension()
        .is_some_and(|ending| ["xlsx", "xls", "xlsb", "ods"].iter().any(|book| ending == *book))
    {
        return Err(Failure::usage("the table is written as CSV; end --out in .csv"));
    }
    Ok(fit.save(path)?)
}

/// The share of a log that a backtest predicts, from a fraction or a percentage.
pub fn later_share(text: &str) -> Result<f64, String> {
    let (number, whole) = text.strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    let share = number.trim().parse::<f64>().ok().map(|number| number / whole);
    let cause = "give a fraction between 0 and 1, or a percentage such as 25%";
    share.filter(|&share| 0.0 < share && share < 1.0).ok_or_else(|| cause.into())
}
