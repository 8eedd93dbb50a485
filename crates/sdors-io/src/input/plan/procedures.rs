//! The law of each procedure's duration.

use super::quantities::{CASE_MINUTES, LONGEST_CASE, MEAN};
use super::settings::{Settings, TableKind};
use sdors_model::Lognormal;
use sdors_table::names::{Names, plain};
use sdors_table::write::unguard;
use sdors_table::{Column, Findings, Record, columns};
use std::collections::HashMap;

columns! {
    COLUMNS:
    PROCEDURE = Column::text("procedure").required();
    MEAN_MINUTES = Column::number("mean_minutes", MEAN).required();
    SD_MINUTES = Column::number("sd_minutes", CASE_MINUTES).required();
    MIN_MINUTES = Column::number("min_minutes", CASE_MINUTES);
    MAX_MINUTES = Column::number("max_minutes", CASE_MINUTES);
}

pub(super) const TABLE: TableKind =
    TableKind { name: "procedures", required: false, columns: COLUMNS, in_order_columns: &[] };

pub(super) struct Procedures {
    pub names: Names,
    /// `None` where the row is wrong.
    pub laws: Vec<Option<Lognormal>>,
}

pub(super) fn read(settings: &Settings, findings: &mut Findings) -> Option<Procedures> {
    let table = settings.table(TABLE, findings)?;
    let mut names = Vec::new();
    let mut laws = Vec::new();
    let mut rows = HashMap::new();
    for record in table.records() {
        let law = law(record, findings);
        let Some(name) = findings.keep(record.required_text(PROCEDURE)).map(unguard) else { continue };
        if let Some(earlier) = rows.insert(plain(name), record.row()) {
            findings.errors.push(record.fault(PROCEDURE, format!("\"{name}\" is also in row {earlier}")));
            continue;
        }
        names.push(name.to_string());
        laws.push(law);
    }
    table.has(PROCEDURE).then(|| Procedures { names: Names::new(names), laws })
}

fn law(record: Record<'_>, findings: &mut Findings) -> Option<Lognormal> {
    let mean = findings.keep(record.required_number(MEAN_MINUTES));
    let sd = findings.keep(record.required_number(SD_MINUTES));
    let min = findings.keep(record.number(MIN_MINUTES));
    let max = findings.keep(record.number(MAX_MINUTES));

    let mean = mean?;
    let min = min?.unwrap_or(0.0);
    let max = max?.unwrap_or(LONGEST_CASE);
    let at_fault = if min > mean { MIN_MINUTES } else { MAX_MINUTES };
    let law = Lognormal::new(mean, sd?).and_then(|law| law.between(min, max));
    findings.keep(law.map_err(|error| record.fault(at_fault, error)))
}
