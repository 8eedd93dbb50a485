//! Lognormal durations per procedure from a case log.

pub(crate) mod law;
pub(crate) mod minutes;
mod outliers;

use super::units::{likely_unit, unit_in_heading};
use law::{FittedProcedure, borrow_spread, observe};
use minutes::{Length, Unit, is_bare};
use outliers::Usual;
use sdors_table::names::{lookalikes, plain};
use sdors_table::{
    Column, Document, Fault, Findings, InputError, Locale, LocaleHints, Quantity, Record, Schema, Table,
    is_summary_word, median, open_table,
};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// With no other case to go by, one that may rest on a placeholder is left out from this many minutes.
const LONG_FOR_A_PLACEHOLDER: f64 = 480.0;
/// A log spans years, so none of its dates counts as far from the others.
const NEVER_FAR: i64 = i64::MAX;

/// Where a log has each case's duration.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Durations {
    /// A column of minutes.
    Minutes(String),
    /// A column of start times and one of end times.
    Between(String, String),
}

/// How to read a log.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FitOptions {
    /// The heading of the procedure column.
    pub procedure: String,
    /// The headings that give the duration.
    pub durations: Durations,
    /// For ambiguous dates and numbers.
    pub locale: Locale,
    /// The unit of plain numbers. Without one, durations are minutes, and starts and ends are times of day.
    pub unit: Option<Unit>,
    /// Whether cases that are far from the rest of their procedure are left out, and not only listed.
    pub drop_outliers: bool,
}

impl FitOptions {
    /// Options with no locale set.
    pub fn new(procedure: String, durations: Durations) -> Self {
        Self { procedure, durations, locale: Locale::default(), unit: None, drop_outliers: false }
    }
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
}

struct Case<'t> {
    record: Record<'t>,
    procedure: &'t str,
    length: Length,
}

/// Fits by matching mean and standard deviation, which keeps the expected room time right whatever the true law.
pub fn fit(log: &Path, options: &FitOptions) -> Result<Fit, InputError> {
    fit_document(&Document::read(log)?, options)
}

/// [`fit`], of a file that has been read or of rows that a program holds.
#[doc(hidden)]
pub fn fit_document(log: &Document, options: &FitOptions) -> Result<Fit, InputError> {
    let file = log.name.clone();
    let columns = columns(options);
    let hints =
        LocaleHints { date_order: "--date-order dmy or mdy", decimal_mark: "--decimal-mark point or comma" };
    let schema = Schema { locale: options.locale, hints, ..Schema::new("log", &columns) };
    let mut findings = Findings::default();
    let table = open_table(log, &schema, &mut findings)?;
    findings.check()?;

    let (unusable, warnings) = (table.asides.clone(), findings.warnings);
    let mut fit = Fit { file, procedures: Vec::new(), unusable, outliers: Vec::new(), warnings };
    let mut by_procedure: BTreeMap<String, Vec<Case<'_>>> = BTreeMap::new();
    for record in table.records() {
        match read_case(record, &columns, options.unit)? {
            Ok(case) => by_procedure.entry(plain(case.procedure)).or_default().push(case),
            Err(fault) => fit.unusable.push(fault),
        }
    }
    for cases in by_procedure.values() {
        fit.add(cases, columns[columns.len() - 1], options.drop_outliers);
    }
    fit.unusable.sort_by_key(|fault| fault.row);
    fit.outliers.sort_by_key(|fault| fault.row);
    let other_unit = other_unit(&table, &columns, options.unit);
    if fit.procedures.is_empty() {
        let faults =
            [Fault::new(&fit.file, "has no usable case")].into_iter().chain(other_unit).chain(fit.unusable);
        return Err(Findings { errors: faults.collect(), ..Findings::default() }.fail());
    }
    borrow_spread(&mut fit.procedures);
    let alike = lookalikes(fit.procedures.iter().map(|fitted| fitted.procedure.as_str()));
    fit.warnings
        .extend(other_unit.into_iter().chain(alike.into_iter().map(|cause| Fault::new(table.file(), cause))));
    Ok(fit)
}

/// The procedure, then the duration or the start and the end.
fn columns(options: &FitOptions) -> Vec<Column<'_>> {
    let procedure = Column::text(&options.procedure);
    let columns = match &options.durations {
        Durations::Minutes(minutes) => vec![procedure, Column::number(minutes, Quantity::ANY_MINUTES)],
        Durations::Between(start, end) => {
            vec![procedure, Column::dates(start, NEVER_FAR), Column::dates(end, NEVER_FAR)]
        }
    };
    columns.into_iter().map(Column::required).collect()
}

/// A row's case, or why it has none. The outer error stops the whole fit.
fn read_case<'t>(
    record: Record<'t>,
    columns: &[Column<'_>],
    unit: Option<Unit>,
) -> Result<Result<Case<'t>, Fault>, Fault> {
    let length = match *columns {
        [_, start, end] => minutes::between(record, [start, end], unit)?,
        _ => minutes::of_column(record, columns[1], unit),
    };
    let case = || {
        record.check_width()?;
        let procedure = record.require(columns[0], record.given(columns[0]))?;
        if is_summary_word(procedure) {
            return Err(record.fault(columns[0], "this is a total or an average, not a case"));
        }
        Ok(Case { record, procedure, length: length? })
    };
    Ok(case())
}

/// A warning if a column of plain numbers that is read as minutes looks like another unit.
fn other_unit(table: &Table, columns: &[Column<'_>], given: Option<Unit>) -> Option<Fault> {
    let (&[_, column], None) = (columns, given) else { return None };
    let values = table
        .records()
        .filter(|&record| is_bare(record, column))
        .filter_map(|record| record.number(column).ok()?);
    let typical = median(values.filter(|&value| value > 0.0).collect())?;
    let Some(unit) = likely_unit(typical) else { return unit_in_heading(table, column) };
    let cause = format!(
        "these are read as minutes, but a typical value of {typical} looks like {unit}; if so, add --unit {unit}"
    );
    Some(table.header().fault(column, cause))
}

impl Fit {
    /// Fits one procedure. Its cases that are far from the rest are noted in `column`.
    fn add(&mut self, cases: &[Case<'_>], column: Column<'_>, drop_outliers: bool) {
        let beyond_doubt = cases.iter().filter(|case| !case.length.may_be_a_placeholder);
        let beyond_doubt: Vec<f64> = beyond_doubt.map(|case| case.length.minutes).collect();
        let (usual, roughly_usual) = (Usual::of(&beyond_doubt), Usual::near(&beyond_doubt));
        let mut used = Vec::new();
        for &Case { record, procedure, length: Length { minutes, may_be_a_placeholder } } in cases {
            let usual = if may_be_a_placeholder { &roughly_usual } else { &usual };
            let is_far =
                usual.as_ref().map_or(may_be_a_placeholder && minutes >= LONG_FOR_A_PLACEHOLDER, |usual| {
                    usual.is_far(minutes)
                });
            if !is_far {
                used.push(minutes);
                continue;
            }
            let typical =
                usual.as_ref().map_or(String::new(), |usual| format!(" (typically {:.0})", usual.median));
            let note = |outcome: &str| {
                record.fault(
                    column,
                    format!(
                        "{minutes:.0} minutes is far from the rest of \"{procedure}\"{typical}, {outcome}"
                    ),
                )
            };
            if may_be_a_placeholder {
                self.unusable.push(note("and looks like a placeholder; it is left out"));
            } else if drop_outliers {
                self.unusable.push(note("and is left out"));
            } else {
                self.outliers.push(note("but is used; --drop-outliers leaves such cases out"));
                used.push(minutes);
            }
        }
        if !used.is_empty() {
            self.procedures.push(observe(cases[0].procedure, &used));
        }
    }

    /// The cases that were used.
    pub fn cases(&self) -> usize {
        self.procedures.iter().map(|fitted| fitted.cases).sum()
    }
}
