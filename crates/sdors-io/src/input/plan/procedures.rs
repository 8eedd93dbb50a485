//! Each procedure's law, and what its patients need unless they say otherwise.

use super::log;
use super::quantities::{CASE_MINUTES, LONGEST_CASE, MEAN, NIGHTS, ROOM_MINUTES};
use super::rules::Rule;
use super::settings::Settings;
use super::staff::SPECIALTY;
use super::tables::TableKind;
use crate::input::units::{check_durations, deviation};
use sdors_model::Lognormal;
use sdors_table::names::{Names, plain};
use sdors_table::write::unguard;
use sdors_table::{Column, Fault, Findings, Record, columns};
use std::collections::HashMap;

columns! {
    COLUMNS:
    PROCEDURE = Column::text("procedure").required();
    MEAN_MINUTES = Column::number("mean_minutes", MEAN).required();
    SD_MINUTES = Column::number("sd_minutes", CASE_MINUTES);
    MIN_MINUTES = Column::number("min_minutes", CASE_MINUTES);
    MAX_MINUTES = Column::number("max_minutes", CASE_MINUTES);
}

columns! {
    IN_ORDER_COLUMNS:
    WARD = Column::text("ward");
    NIGHTS_IN_BED = Column::number("nights", NIGHTS);
}

const TURNOVER_MINUTES: Column<'static> = Column::number("turnover_minutes", ROOM_MINUTES);
/// The waiting list may have this one too.
pub(super) const ALLOWED_ROOMS: Rule = Rule {
    column: Column::text("allowed_rooms").also(&["allowed_room", "allowed_theatres", "allowed_theaters"]),
    meaning: "a case goes only into the rooms that it names",
};

pub(super) const TABLE: TableKind = TableKind {
    name: "procedures",
    columns: &[COLUMNS],
    in_order_columns: &[IN_ORDER_COLUMNS, &[SPECIALTY]],
    rules: &[
        Rule { column: TURNOVER_MINUTES, meaning: "it is the time from such a case to the next" },
        ALLOWED_ROOMS,
    ],
};

/// The columns that a fit has for the reader alone, as a file or as rows in Python.
const FROM_FIT: [&str; 3] = ["cases", "note", "observed_sd_minutes"];

/// A name that is looked up only if a patient needs it.
#[derive(Clone)]
pub(super) struct Mention {
    pub name: String,
    /// Its cell, as a fault with no cause yet.
    pub place: Fault,
}

impl Mention {
    pub fn of(record: Record<'_>, column: Column<'_>) -> Option<Self> {
        record.given(column).map(|name| Self { name: name.into(), place: record.fault(column, "") })
    }

    /// A patient's own, or else their procedure's, or else a default.
    pub fn first_of(record: Record<'_>, column: Column<'_>, of_procedure: Option<&Self>) -> Option<Self> {
        Self::of(record.own(), column).or_else(|| of_procedure.cloned()).or_else(|| Self::of(record, column))
    }

    pub fn find(&self, names: &Names, kind: &str) -> Result<usize, Fault> {
        names.find(kind, &self.name).map_err(|cause| self.place.with_cause(cause + &self.place.cause))
    }
}

/// What a row says of its procedure's duration.
#[derive(Clone, Copy)]
pub(super) enum Minutes {
    Law(Lognormal),
    /// A law whose spread is still to come from the log.
    MeanOnly(Lognormal),
    /// Nothing, so the log gives it all.
    LeftToTheLog,
    /// The row has a fault.
    Wrong,
}

pub(super) struct Procedure {
    pub minutes: Minutes,
    pub specialty: Option<Mention>,
    pub ward: Option<Mention>,
    pub nights: Option<f64>,
    pub rooms: Option<Mention>,
    pub turnover: Option<u16>,
}

pub(super) struct Procedures {
    pub names: Names,
    pub all: Vec<Procedure>,
}

pub(super) fn read(settings: &Settings, findings: &mut Findings) -> Option<Procedures> {
    let optional: &[&str] = if settings.tables.names(log::TABLE) { &[MEAN_MINUTES.name] } else { &[] };
    let table = settings.tables.open(TABLE, optional, findings)?;
    findings.warnings.extend(settings.tables.spare(TABLE, &table).all_but(&FROM_FIT));
    findings.warnings.extend(check_durations(&table, MEAN_MINUTES, SD_MINUTES));
    let mut names = Vec::new();
    let mut all = Vec::new();
    let mut rows = HashMap::new();
    for record in table.records() {
        let procedure = Procedure {
            minutes: minutes(record, settings, findings).unwrap_or(Minutes::Wrong),
            specialty: Mention::of(record, SPECIALTY),
            ward: Mention::of(record, WARD),
            nights: findings.keep(record.number(NIGHTS_IN_BED)).flatten(),
            rooms: Mention::of(record, ALLOWED_ROOMS.column),
            turnover: findings.keep(record.number(TURNOVER_MINUTES)).flatten().map(|minutes| minutes as u16),
        };
        let Some(name) = findings.keep(record.required_text(PROCEDURE)).map(unguard) else { continue };
        if let Some(earlier) = rows.insert(plain(name), record.row()) {
            findings.errors.push(record.fault(PROCEDURE, format!("\"{name}\" is also in row {earlier}")));
            continue;
        }
        names.push(name.to_string());
        all.push(procedure);
    }
    table.has(PROCEDURE).then(|| Procedures { names: Names::new(names), all })
}

fn minutes(record: Record<'_>, settings: &Settings, findings: &mut Findings) -> Option<Minutes> {
    let has_a_log = settings.tables.names(log::TABLE);
    let own = record.own();
    if has_a_log
        && [MEAN_MINUTES, SD_MINUTES, MIN_MINUTES, MAX_MINUTES]
            .iter()
            .all(|&column| own.given(column).is_none())
    {
        return Some(Minutes::LeftToTheLog);
    }
    if has_a_log && own.given(SD_MINUTES).is_none() {
        return law(own, Some(0.0), findings).map(Minutes::MeanOnly);
    }
    law(record, settings.spread, findings).map(Minutes::Law)
}

fn law(record: Record<'_>, spread: Option<f64>, findings: &mut Findings) -> Option<Lognormal> {
    let mean = findings.keep(record.required_number(MEAN_MINUTES));
    let sd = findings.keep(deviation(record, SD_MINUTES));
    let min = findings.keep(record.number(MIN_MINUTES));
    let max = findings.keep(record.number(MAX_MINUTES));
    if sd == Some(None) && spread.is_none() {
        findings.errors.push(
            record.lacking(&[SD_MINUTES], "each procedure needs sd_minutes, unless [defaults] has a spread"),
        );
    }

    let mean = mean?;
    let sd = sd?.or(spread.map(|spread| spread * mean))?;
    let min = min?.unwrap_or(0.0);
    let max = max?.unwrap_or(LONGEST_CASE);
    let at_fault = if min > mean { MIN_MINUTES } else { MAX_MINUTES };
    let law = Lognormal::new(mean, sd).and_then(|law| law.between(min, max));
    findings.keep(law.map_err(|error| record.fault(at_fault, error)))
}
