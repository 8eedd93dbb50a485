//! The rows of a log that are usable cases, and why each other is not.

use super::columns::Columns;
use super::minutes::{self, Length, Unit, is_bare};
use super::outliers::Usual;
use crate::input::units::{likely_unit, unit_in_heading};
use sdors_table::names::{Register, lookalikes};
use sdors_table::{Fault, Findings, InputError, Record, Table, is_summary_word, median};

/// With no other case to go by, one that may rest on a placeholder is left out from this many minutes.
const LONG_FOR_A_PLACEHOLDER: f64 = 480.0;

#[derive(Clone, Copy)]
pub(crate) struct Reading<'a> {
    pub columns: Columns<'a>,
    pub unit: Option<Unit>,
    pub drop_outliers: bool,
    /// Whether the log is a plan's, so that messages name settings in place of options.
    pub is_of_a_plan: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Case<'t> {
    pub record: Record<'t>,
    /// Its position in [`Log::procedures`].
    pub procedure: usize,
    pub length: Length,
}

pub(crate) struct Log<'t> {
    /// At least one, in the table's order.
    pub cases: Vec<Case<'t>>,
    /// Some may have no case left.
    pub procedures: Register,
    /// One fault for each row that was left out.
    pub unusable: Vec<Fault>,
    /// One for each case that is far from the rest of its procedure, but was used.
    pub outliers: Vec<Fault>,
    pub warnings: Vec<Fault>,
}

/// A procedure's usual lengths, by its cases that are beyond doubt.
struct Norm {
    usual: Option<Usual>,
    /// For cases that may rest on a placeholder.
    roughly: Option<Usual>,
}

impl<'t> Log<'t> {
    pub fn read(table: &'t Table, reading: Reading<'_>) -> Result<Self, InputError> {
        let mut log = Self {
            cases: Vec::new(),
            procedures: Register::default(),
            unusable: table.asides.clone(),
            outliers: Vec::new(),
            warnings: Vec::new(),
        };
        for record in table.records() {
            match log.case(record, reading)? {
                Ok(case) => log.cases.push(case),
                Err(fault) => log.unusable.push(fault),
            }
        }
        log.sift(reading);
        log.unusable.sort_by_key(|fault| fault.row);
        let other_unit = other_unit(table, reading);
        if log.cases.is_empty() {
            let faults = [Fault::new(table.file(), "has no usable case")]
                .into_iter()
                .chain(other_unit)
                .chain(log.unusable);
            return Err(Findings { errors: faults.collect(), ..Findings::default() }.fail());
        }
        log.warnings.extend(other_unit);
        Ok(log)
    }

    /// Each procedure's minutes, which may be none.
    pub fn minutes_by_procedure(&self, counts: impl Fn(&Case<'_>) -> bool) -> Vec<Vec<f64>> {
        let mut minutes = vec![Vec::new(); self.procedures.all.len()];
        self.cases
            .iter()
            .filter(|case| counts(case))
            .for_each(|case| minutes[case.procedure].push(case.length.minutes));
        minutes
    }

    /// A row's case, or why it has none. The outer error stops the reading.
    fn case(&mut self, record: Record<'t>, reading: Reading<'_>) -> Result<Result<Case<'t>, Fault>, Fault> {
        let Reading { columns, unit, .. } = reading;
        let length = match columns.minutes {
            Some(minutes) => minutes::of_column(record, minutes, unit),
            None => minutes::between(record, [columns.start, columns.end], unit)?,
        };
        let case = || {
            record.check_width()?;
            let procedure = record.require(columns.procedure, record.given(columns.procedure))?;
            if !self.procedures.has_met(procedure) && is_summary_word(procedure) {
                return Err(record.fault(columns.procedure, "this is a total or an average, not a case"));
            }
            let length = length?;
            Ok(Case { record, procedure: self.procedures.enter(procedure), length })
        };
        Ok(case())
    }

    /// Notes the cases that are far from the rest of their procedure, and leaves out those that must go.
    fn sift(&mut self, reading: Reading<'_>) {
        let beyond_doubt = self.minutes_by_procedure(|case| !case.length.may_be_a_placeholder);
        let norm = |minutes: &Vec<f64>| Norm { usual: Usual::of(minutes), roughly: Usual::near(minutes) };
        let norms: Vec<Norm> = beyond_doubt.iter().map(norm).collect();
        self.cases.retain(|case| {
            let Some(how_far) = how_far(case, &norms[case.procedure], reading) else { return true };
            let note = |outcome: &str| {
                case.record.fault(reading.columns.of_duration(), format!("{how_far}, {outcome}"))
            };
            if case.length.may_be_a_placeholder {
                self.unusable.push(note("and looks like a placeholder; it is left out"));
            } else if reading.drop_outliers {
                self.unusable.push(note("and is left out"));
            } else if reading.is_of_a_plan {
                self.outliers.push(note("but is used"));
            } else {
                self.outliers.push(note("but is used; --drop-outliers leaves such cases out"));
            }
            !case.length.may_be_a_placeholder && !reading.drop_outliers
        });
    }
}

/// A warning for each name that differs from an earlier one only in punctuation.
pub(crate) fn alike<'a>(
    table: &Table,
    names: impl IntoIterator<Item = &'a str>,
) -> impl Iterator<Item = Fault> {
    lookalikes(names).into_iter().map(|cause| Fault::new(table.file(), cause))
}

/// Says so if a case is far from the rest.
fn how_far(case: &Case<'_>, norm: &Norm, reading: Reading<'_>) -> Option<String> {
    let Length { minutes, may_be_a_placeholder } = case.length;
    let usual = if may_be_a_placeholder { &norm.roughly } else { &norm.usual };
    let is_far = match usual {
        Some(usual) => usual.is_far(minutes),
        None => may_be_a_placeholder && minutes >= LONG_FOR_A_PLACEHOLDER,
    };
    is_far.then(|| {
        let procedure = case.record.text(reading.columns.procedure).unwrap_or_default();
        let typical =
            usual.as_ref().map_or(String::new(), |usual| format!(" (typically {:.0})", usual.median));
        format!("{minutes:.0} minutes is far from the rest of \"{procedure}\"{typical}")
    })
}

/// A warning if a column of plain numbers that is read as minutes looks like another unit.
fn other_unit(table: &Table, reading: Reading<'_>) -> Option<Fault> {
    let column = reading.columns.minutes.filter(|_| reading.unit.is_none())?;
    let values = table
        .records()
        .filter(|&record| is_bare(record, column))
        .filter_map(|record| record.number(column).ok()?);
    let typical = median(values.filter(|&value| value > 0.0).collect())?;
    let Some(unit) = likely_unit(typical) else { return unit_in_heading(table, column) };
    let remedy = if reading.is_of_a_plan {
        format!("log_unit = \"{unit}\" to plan.toml")
    } else {
        format!("--unit {unit}")
    };
    let cause = format!(
        "these are read as minutes, but a typical value of {typical} looks like {unit}; if so, add {remedy}"
    );
    Some(table.header().fault(column, cause))
}
