//! Lognormal durations per procedure from a case log.

use super::log::cases::{Log, Reading, alike};
use super::log::options::{FitOptions, Opened, open, read_log};
use super::log::turnover::{self, Turnover};
use sdors_learn::{Borrowed, Plain, plain_laws};
use sdors_table::names::plain;
use sdors_table::{Document, Fault, InputError};
use serde::Serialize;
use std::path::{Path, PathBuf};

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

/// What a log gave.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Fit {
    /// The file that was read.
    pub file: PathBuf,
    /// In order of name.
    pub procedures: Vec<FittedProcedure>,
    /// One fault for each row that was left out.
    pub unusable: Vec<Fault>,
    /// One for each case that is far from the rest of its procedure, but was used.
    pub outliers: Vec<Fault>,
    /// Anything else that the user should know.
    pub warnings: Vec<Fault>,
    /// The time between cases, if the log has rooms, days and clock times.
    pub turnover: Option<Turnover>,
}

/// Fits by matching mean and standard deviation, which keeps the expected room time right whatever the true law.
pub fn fit(log: &Path, options: &FitOptions) -> Result<Fit, InputError> {
    fit_document(&read_log(log)?, options)
}

/// [`fit`], of a file that has been read or of rows that a program holds.
#[doc(hidden)]
pub fn fit_document(document: &Document, options: &FitOptions) -> Result<Fit, InputError> {
    let Opened { table, columns, mut warnings } = open(document, options)?;
    let reading =
        Reading { columns, unit: options.unit, drop_outliers: options.drop_outliers, is_of_a_plan: false };
    let log = Log::read(&table, reading)?;
    let procedures = procedures(&log);
    // With a unit, starts count from any moment, and are no times of day.
    let has_clock_times = options.unit.is_none() || columns.minutes.is_some();
    let turnover = has_clock_times.then(|| turnover::seen(&log, columns)).flatten();
    warnings.extend(log.warnings);
    warnings.extend(alike(&table, procedures.iter().map(|fitted| fitted.procedure.as_str())));
    let file = document.name.clone();
    Ok(Fit { file, procedures, unusable: log.unusable, outliers: log.outliers, warnings, turnover })
}

fn procedures(log: &Log<'_>) -> Vec<FittedProcedure> {
    let named = log.procedures.all.iter().zip(log.minutes_by_procedure(|_| true));
    let (names, minutes): (Vec<&String>, Vec<Vec<f64>>) =
        named.filter(|(_, minutes)| !minutes.is_empty()).unzip();
    let [one_case, no_spread, few_cases] = NOTES;
    let fitted = |(at, Plain { law, observed_sd, borrowed }): (usize, Plain)| FittedProcedure {
        procedure: names[at].clone(),
        cases: minutes[at].len(),
        mean_minutes: law.mean,
        sd_minutes: law.sd,
        observed_sd_minutes: observed_sd,
        note: borrowed.map(|why| match why {
            Borrowed::OneCase => one_case,
            Borrowed::NoSpread => no_spread,
            Borrowed::FewCases => few_cases,
        }),
    };
    let mut procedures: Vec<FittedProcedure> =
        plain_laws(&minutes).into_iter().enumerate().map(fitted).collect();
    procedures.sort_by_cached_key(|fitted| plain(&fitted.procedure));
    procedures
}

impl Fit {
    /// The cases that were used.
    pub fn cases(&self) -> usize {
        self.procedures.iter().map(|fitted| fitted.cases).sum()
    }
}
