//! The law of each procedure's duration.

use super::settings::Settings;
use crate::fault::{Fault, Findings};
use crate::names::{Names, plain};
use crate::table::{Quantity, Row, Table, write::unguard};
use sdors_model::{Lognormal, limits};
use std::collections::HashMap;

const REQUIRED: [&str; 3] = ["procedure", "mean_minutes", "sd_minutes"];
pub(super) const OPTIONAL: [&str; 2] = ["min_minutes", "max_minutes"];

const LONGEST: f64 = limits::CASE_MINUTES as f64;
pub(super) const MEAN: Quantity = Quantity::real(1.0, LONGEST).minutes();
pub(super) const SPREAD: Quantity = Quantity::real(0.0, LONGEST).minutes();

pub(super) struct Procedures {
    pub names: Names,
    /// `None` where the row is wrong.
    pub laws: Vec<Option<Lognormal>>,
}

pub(super) fn read(settings: &Settings, findings: &mut Findings) -> Option<Procedures> {
    let table = settings.table(
        "procedures",
        [&REQUIRED, &OPTIONAL, &[&REQUIRED[1..], &OPTIONAL].concat()],
        findings,
    )?;
    let (mut names, mut laws, mut seen) = (Vec::new(), Vec::new(), HashMap::new());
    for row in &table.rows {
        let law = law(&table, row, findings);
        let Some(name) = findings.keep(table.required_text(row, "procedure")).map(unguard) else { continue };
        match seen.insert(plain(name), row.number) {
            Some(earlier) => findings.errors.push(table.fault(
                row,
                "procedure",
                format!("\"{name}\" is also in row {earlier}"),
            )),
            None => {
                names.push(name.to_string());
                laws.push(law);
            }
        }
    }
    table.has("procedure").then(|| Procedures { names: Names::new(names), laws })
}

fn law(table: &Table, row: &Row, findings: &mut Findings) -> Option<Lognormal> {
    let mean = findings.keep(table.required_number(row, "mean_minutes", MEAN));
    let sd = findings.keep(table.required_number(row, "sd_minutes", SPREAD));
    let [min, max] = OPTIONAL.map(|name| findings.keep(table.number(row, name, SPREAD)));
    let (mean, sd, min, max) = (mean?, sd?, min?.unwrap_or(0.0), max?.unwrap_or(LONGEST));
    let law: Result<Lognormal, Fault> = Lognormal::new(mean, sd)
        .and_then(|law| law.between(min, max))
        .map_err(|error| table.fault(row, if min > mean { "min_minutes" } else { "max_minutes" }, error));
    findings.keep(law)
}
