//! Lognormal durations per procedure from a case log.

use sdors_table::names::{lookalikes, plain};
use sdors_table::write::to_csv;
use sdors_table::{
    Column, DateOrder, Fault, Findings, InputError, Locale, LocaleHints, Moment, Quantity, Record, Schema,
    read_table, split_sheet,
};
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// A procedure with fewer cases borrows spread from the others.
const ENOUGH_CASES: usize = 10;
/// The ratio of spread to mean when no procedure shows one: the paper's 40 in 160.
const DEFAULT_VARIATION: f64 = 0.25;
/// A case that seems longer than a day is a slip in the log.
const PLAUSIBLE: Quantity = Quantity::real(1.0, 1440.0).minutes();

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
}

impl FitOptions {
    /// Options with no locale set.
    pub fn new(procedure: String, durations: Durations) -> Self {
        Self { procedure, durations, locale: Locale::default() }
    }
}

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
    /// Anything else that the user should know.
    pub warnings: Vec<Fault>,
}

/// One procedure's cases.
struct Cases<'a> {
    name: &'a str,
    minutes: Vec<f64>,
}

/// Fits by matching mean and standard deviation, which keeps the expected room time right whatever the true law.
pub fn fit(log: &Path, options: &FitOptions) -> Result<Fit, InputError> {
    let (file, sheet) = split_sheet(log);
    let procedure = Column::text(&options.procedure).required();
    let columns = match &options.durations {
        Durations::Minutes(minutes) => vec![procedure, Column::number(minutes, PLAUSIBLE).required()],
        Durations::Between(start, end) => {
            vec![procedure, Column::text(start).required(), Column::text(end).required()]
        }
    };
    let hints =
        LocaleHints { date_order: "--date-order dmy or mdy", decimal_mark: "--decimal-mark point or comma" };
    let schema = Schema { locale: options.locale, hints, ..Schema::new("log", &columns) };
    let mut findings = Findings::default();
    let table = read_table(&file, sheet.as_deref(), &schema, &mut findings)?;
    findings.check()?;

    let mut cases: BTreeMap<String, Cases<'_>> = BTreeMap::new();
    let mut unusable = Vec::new();
    for record in table.records() {
        let minutes = match &options.durations {
            Durations::Minutes(minutes) => record.required_number(Column::number(minutes, PLAUSIBLE)),
            Durations::Between(start, end) => between(record, Column::text(start), Column::text(end))?,
        };
        match record.check_width().and_then(|()| Ok((record.required_text(procedure)?, minutes?))) {
            Ok((name, _))
                if ["total", "totals", "grand total", "subtotal"].contains(&plain(name).as_str()) =>
            {
                unusable.push(record.fault(procedure, "this is a total, not a case"));
            }
            Ok((name, minutes)) => {
                cases.entry(plain(name)).or_insert(Cases { name, minutes: Vec::new() }).minutes.push(minutes);
            }
            Err(fault) => unusable.push(fault),
        }
    }
    if cases.is_empty() {
        findings.errors = [vec![Fault::new(&file, "has no usable case")], unusable].concat();
        return Err(findings.fail());
    }
    let mut procedures: Vec<FittedProcedure> =
        cases.values().map(|cases| observe(cases.name, &cases.minutes)).collect();
    borrow_spread(&mut procedures);
    let alike = lookalikes(cases.values().map(|cases| cases.name));
    findings.warnings.extend(alike.into_iter().map(|cause| Fault::new(&file, cause)));
    Ok(Fit { file, procedures, unusable, warnings: findings.warnings })
}

/// A row's duration, or why it has none. The outer error is an order of day and month that matters and is not known.
fn between(record: Record<'_>, start: Column<'_>, end: Column<'_>) -> Result<Result<f64, Fault>, Fault> {
    let table = record.table;
    let spellings = match [start, end].map(|column| record.require(column, record.spelling(column)?)) {
        [Ok(start), Ok(end)] => [start, end],
        [Err(fault), _] | [_, Err(fault)] => return Ok(Err(fault)),
    };
    let minutes = |order: DateOrder| match spellings.map(|spelling| spelling.resolve(Some(order))) {
        [Some(start), Some(end)] => elapsed(start, end),
        _ => Err("has day and month the other way round from the rest".into()),
    };
    let found = match table.date_order(start).or(table.date_order(end)) {
        Some(order) => minutes(order),
        None => match (minutes(DateOrder::DayFirst), minutes(DateOrder::MonthFirst)) {
            (first, second) if first.as_ref().ok() == second.as_ref().ok() => first,
            _ => return Err(table.ambiguous_dates(end)),
        },
    };
    Ok(found.map_err(|cause| record.fault(end, cause)))
}

fn elapsed(start: Moment, end: Moment) -> Result<f64, String> {
    // A workbook shows midnight as a bare date.
    let (from, to) = match (start.minutes, end.minutes) {
        (None, None) => return Err("there is no time of day".into()),
        (None, _) | (_, None) if start.date == end.date && start.minutes.is_none() => {
            return Err("the start has no time of day".into());
        }
        (from, to) => (from.unwrap_or(0.0), to.unwrap_or(0.0)),
    };
    let days = match start.date.zip(end.date) {
        Some((first, last)) => last.duration_since(first).as_hours() as f64 / 24.0,
        // Without dates, an end that is over half a day before the start is on the next day.
        None => f64::from(to < from - 720.0),
    };
    match days * 1440.0 + to - from {
        ..=0.0 => Err("the case does not end after it starts".into()),
        minutes => PLAUSIBLE.check(minutes).map_err(|cause| format!("the minutes {cause}")),
    }
}

fn observe(name: &str, minutes: &[f64]) -> FittedProcedure {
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
fn borrow_spread(procedures: &mut [FittedProcedure]) {
    let informative =
        procedures.iter().filter(|fitted| fitted.cases >= ENOUGH_CASES && fitted.sd_minutes > 0.0);
    let mut ratios: Vec<f64> = informative.map(|fitted| fitted.sd_minutes / fitted.mean_minutes).collect();
    ratios.sort_by(f64::total_cmp);
    let variation = ratios.get(ratios.len() / 2).copied().unwrap_or(DEFAULT_VARIATION);
    for fitted in procedures {
        let typical = variation * fitted.mean_minutes;
        if fitted.sd_minutes == 0.0 {
            let note = if fitted.cases == 1 {
                "one case: typical spread assumed"
            } else {
                "no spread: typical spread assumed"
            };
            (fitted.sd_minutes, fitted.note) = (typical, Some(note));
        } else if fitted.cases < ENOUGH_CASES {
            let own = (fitted.cases - 1) as f64 / (ENOUGH_CASES - 1) as f64;
            fitted.sd_minutes = (own * fitted.sd_minutes.powi(2) + (1.0 - own) * typical.powi(2)).sqrt();
            fitted.note = Some("few cases: spread blended with the typical one");
        }
    }
}

impl Fit {
    /// The cases that were used.
    pub fn cases(&self) -> usize {
        self.procedures.iter().map(|fitted| fitted.cases).sum()
    }

    /// A procedures table for a plan.
    pub fn to_csv(&self) -> String {
        let header = ["procedure", "cases", "mean_minutes", "sd_minutes", "note"].map(String::from).to_vec();
        let row = |fitted: &FittedProcedure| {
            let (mean, sd) = (format!("{:.2}", fitted.mean_minutes), format!("{:.2}", fitted.sd_minutes));
            vec![
                fitted.procedure.clone(),
                fitted.cases.to_string(),
                mean,
                sd,
                fitted.note.unwrap_or_default().into(),
            ]
        };
        to_csv([header].into_iter().chain(self.procedures.iter().map(row)))
    }

    /// What `sdors fit --json` prints.
    pub fn to_json(&self) -> serde_json::Value {
        let unusable = self
            .unusable
            .iter()
            .map(|fault| serde_json::json!({"row": fault.row, "column": fault.column, "cause": fault.cause}));
        serde_json::json!({"format": 1, "cases": self.cases(), "procedures": self.procedures, "unusable": unusable.collect::<Vec<_>>()})
    }
}
