//! The hospital's own cases, from which a plan learns its patients' laws.

use super::settings::Settings;
use super::tables::TableKind;
use super::week::Week;
use crate::input::log::cases::{Log, Reading};
use crate::input::log::columns::{
    BOOKED_MINUTES, Columns, DATE, END, LOG, MINUTES, PROCEDURE, ROOM, SPECIALTY, START, SURGEON,
};
use crate::input::log::history::{History, first_of};
use crate::input::log::options::usual_minutes;
use sdors_learn::{Basis, Law, Laws, Source, Traits};
use sdors_table::names::Names;
use sdors_table::{Column, Fault, Findings, Table};

/// The columns that a log may have beside its cases' procedures and durations.
const FURTHER: &[Column<'static>] = &[SURGEON, SPECIALTY, DATE, ROOM, BOOKED_MINUTES];

pub(super) const TABLE: TableKind = TableKind {
    name: LOG,
    columns: &[],
    in_order_columns: &[&[PROCEDURE, MINUTES, START, END], FURTHER],
    rules: &[],
};

/// With fewer cases, the spreads are more assumed than learnt.
const FEW_CASES: usize = 100;
/// The most unusable rows that get a warning each.
const ROWS_SHOWN: usize = 10;

/// What a waiting list says of a case, in the user's own names.
#[derive(Clone, Copy)]
pub(super) struct Asked<'a> {
    pub procedure: &'a str,
    pub specialty: Option<&'a str>,
    pub surgeon: Option<&'a str>,
    pub booked_minutes: Option<f64>,
}

/// The law to plan a case with.
pub(super) struct Answer {
    pub law: Law,
    /// Such as `41 cases, 6 by this surgeon`.
    pub basis: String,
    pub is_borrowed: bool,
}

pub(super) struct Learnt {
    laws: Laws,
    pub cases: usize,
    pub procedures: Names,
    specialties: Names,
    pub surgeons: Names,
    /// Of the plan's lists.
    usual_list_minutes: f64,
    turnover: f64,
}

/// Nothing if the plan names no log, or it cannot be read.
pub(super) fn read(settings: &Settings, week: Option<&Week>, findings: &mut Findings) -> Option<Learnt> {
    let table = settings.tables.open_log(TABLE, findings)?;
    let columns = Columns { minutes: findings.keep(usual_minutes(&table))?, ..Columns::USUAL };
    if !table.has(PROCEDURE) {
        return None;
    }
    let reading = Reading { columns, unit: settings.log_unit, drop_outliers: false, is_of_a_plan: true };
    let log = Log::read(&table, reading).map_err(|error| findings.errors.extend(error.faults)).ok()?;
    let history = History::of(&table, &log, columns);
    let laws = Laws::learn(&history.cases)?;

    findings.warnings.extend(settings.tables.slips(&table, FURTHER));
    findings.warnings.extend(of_rows(&table, &log));
    findings.warnings.extend(log.warnings.into_iter().chain(history.warnings));
    if history.cases.iter().any(|case| case.traits.booked_minutes.is_some()) && !laws.uses_booked_minutes() {
        let cause = "over a quarter of the cases have none, so booked minutes are not used";
        findings.warnings.push(table.header().fault(BOOKED_MINUTES, cause));
    }
    Some(Learnt {
        laws,
        cases: history.cases.len(),
        procedures: history.procedures,
        specialties: history.specialties,
        surgeons: history.surgeons,
        usual_list_minutes: week.map_or(0.0, usual_list_minutes),
        turnover: settings.turnover.into(),
    })
}

/// Warnings of the rows that are left out, of cases that are far from the rest, and of too few cases.
fn of_rows(table: &Table, log: &Log<'_>) -> Vec<Fault> {
    let of_file = |cause: String| Fault::new(table.file(), cause);
    let (cases, unusable) = (log.cases.len(), log.unusable.len());
    let mut warnings: Vec<Fault> = log.unusable.iter().take(ROWS_SHOWN).cloned().collect();
    if unusable > 0 {
        let rest = if unusable > ROWS_SHOWN { "; sdors fit lists them all" } else { "" };
        warnings.push(of_file(format!(
            "durations are learnt from {}, without {unusable} of the rows{rest}",
            count(cases)
        )));
    }
    warnings.extend(first_of(&log.outliers, ""));
    if cases < FEW_CASES {
        warnings.push(of_file(format!(
            "has only {}, so the spreads rest largely on those that are usual in hospitals, and the chances are rough",
            count(cases)
        )));
    }
    warnings
}

fn usual_list_minutes(week: &Week) -> f64 {
    let rooms: usize = week.suites.iter().map(|suite| suite.rooms).sum();
    let minutes: usize =
        week.suites.iter().map(|suite| suite.rooms * usize::from(suite.list_minutes())).sum();
    minutes as f64 / rooms.max(1) as f64
}

fn count(cases: usize) -> String {
    if cases == 1 { "1 case".into() } else { format!("{cases} cases") }
}

impl Learnt {
    pub fn uses_booked_minutes(&self) -> bool {
        self.laws.uses_booked_minutes()
    }

    pub fn answer(&self, asked: Asked<'_>) -> Answer {
        let prediction = self.laws.predict(Traits {
            procedure: self.procedures.position(asked.procedure),
            specialty: asked.specialty.and_then(|name| self.specialties.position(name)),
            surgeon: asked.surgeon.and_then(|name| self.surgeons.position(name)),
            booked_minutes: asked.booked_minutes,
        });
        Answer {
            law: prediction.on_a_list(self.usual_list_minutes, self.turnover),
            basis: self.describe(prediction.basis, asked),
            is_borrowed: prediction.basis.source != Source::Procedure,
        }
    }

    fn describe(&self, basis: Basis, asked: Asked<'_>) -> String {
        let cases = count(basis.cases);
        let of_procedure = match basis.source {
            Source::Procedure => cases,
            Source::Specialty(specialty) => {
                format!("never seen; {cases} of {}", self.specialties.all[specialty])
            }
            Source::AllCases => format!("never seen; all {cases}"),
        };
        let of_surgeon = match (basis.by_surgeon, basis.source) {
            (None, _) if asked.surgeon.is_some() && !self.surgeons.all.is_empty() => {
                ", and a surgeon not in the log".into()
            }
            (None, _) => String::new(),
            (Some(0), Source::Procedure) => ", none by this surgeon".into(),
            (Some(cases), Source::Procedure) => format!(", {cases} by this surgeon"),
            (Some(_), _) => ", at this surgeon's pace".into(),
        };
        let booked = if basis.uses_booked_minutes { ", with the booked minutes" } else { "" };
        format!("{of_procedure}{of_surgeon}{booked}")
    }
}
