//! A log that is split in time, to see how well its earlier cases predict its later ones.

use super::log::cases::{Log, Reading};
use super::log::history::{History, first_of};
use super::log::options::{FitOptions, Opened, open, read_log};
use jiff::civil::Date;
use sdors_learn::Sorting;
use sdors_table::{Document, Fault, InputError};
use std::path::{Path, PathBuf};

/// Fewer cases show nothing.
const FEWEST_CASES: usize = 20;
/// With fewer later cases than this, a coverage may be five points off by chance.
const FEW_LATER_CASES: usize = 250;

/// How well a log's earlier cases predict its later ones. `Display` gives the tables for a terminal.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Backtest {
    /// The file that was read.
    pub file: PathBuf,
    /// How many cases were learnt from.
    pub earlier_cases: usize,
    /// How many were predicted.
    pub later_cases: usize,
    /// One fault for each row that was left out.
    pub unusable: Vec<Fault>,
    /// Anything else that the user should know.
    pub warnings: Vec<Fault>,
    /// The first day of the later cases.
    pub(crate) first_later_day: Option<Date>,
    pub(crate) specialties: Vec<String>,
    pub(crate) scores: sdors_learn::Backtest,
}

impl Backtest {
    /// The share of a log that is predicted, unless another is asked for.
    pub const LATER_SHARE: f64 = 0.25;
}

/// Learns on a log's earlier cases, and predicts about this share of its latest. A day is not split.
pub fn backtest(log: &Path, options: &FitOptions, later_share: f64) -> Result<Backtest, InputError> {
    backtest_document(&read_log(log)?, options, later_share)
}

/// [`backtest`], of a file that has been read or of rows that a program holds.
#[doc(hidden)]
pub fn backtest_document(
    document: &Document,
    options: &FitOptions,
    later_share: f64,
) -> Result<Backtest, InputError> {
    let Opened { table, columns, mut warnings } = open(document, options)?;
    let reading =
        Reading { columns, unit: options.unit, drop_outliers: options.drop_outliers, is_of_a_plan: false };
    let log = Log::read(&table, reading)?;
    let history = History::of(&table, &log, columns);
    let of_file = |cause: String| Fault::new(table.file(), cause);

    let count = history.cases.len();
    let (earlier, later) = history.cases.split_at(first_later_case(&history, later_share));
    let scores = (count >= FEWEST_CASES).then(|| sdors_learn::backtest(earlier, later)).flatten();
    let scores = scores.ok_or_else(|| {
        of_file(format!("a backtest needs at least {FEWEST_CASES} usable cases, and this has {count}"))
    })?;

    warnings.extend(log.warnings);
    warnings.extend(first_of(&log.outliers, ""));
    warnings.extend(history.sorting.map(|sorting| of_file(not_in_time(sorting))));
    if later.len() < FEW_LATER_CASES {
        warnings
            .push(of_file(format!("only {} cases are predicted, so these figures are rough", later.len())));
    }
    warnings.extend(history.warnings);
    Ok(Backtest {
        file: document.name.clone(),
        earlier_cases: earlier.len(),
        later_cases: later.len(),
        unusable: log.unusable,
        warnings,
        first_later_day: history.dates.map(|dates| dates[earlier.len()]),
        specialties: history.specialties.all,
        scores,
    })
}

fn first_later_case(history: &History, later_share: f64) -> usize {
    let count = history.cases.len();
    let by_share = (((1.0 - later_share) * count as f64).round() as usize).max(1).min(count - 1);
    let first_of_its_day =
        history.dates.as_ref().map(|dates| dates.partition_point(|&date| date < dates[by_share]));
    first_of_its_day.filter(|&first| first > 0).unwrap_or(by_share)
}

fn not_in_time(sorting: Sorting) -> String {
    let by = match sorting {
        Sorting::Minutes => "length",
        Sorting::Procedure => "procedure",
        Sorting::Surgeon => "surgeon",
        Sorting::Specialty => "specialty",
    };
    format!(
        "has no dates and is sorted by {by}, so the cases that are predicted may not be the latest; name a column of \
         dates with --date"
    )
}
