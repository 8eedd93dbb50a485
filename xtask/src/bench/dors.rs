//! The deterministic model, beside published results of Gurobi.

use super::setting::Bench;
use crate::job::{Job, Record, Source};
use crate::table::{Table, cell, time_or_gap, whole};
use anyhow::{Context, Result};
use sdors::Deterministic;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Dors {
    seconds: f64,
}

impl Default for Dors {
    fn default() -> Self {
        Self { seconds: 10.0 }
    }
}

/// A row of `dors/published.csv`.
#[derive(Deserialize)]
struct Published {
    instance: String,
    objective: f64,
    proved: String,
    seconds: f64,
}

/// The objective with each postponement rewarded, as it was in the published runs.
fn as_published(record: &Record) -> Option<f64> {
    Some(record.objective? - 2.0 * record.postponement?)
}

pub fn table(bench: &Bench<'_>, dors: &Dors) -> Result<Table> {
    let notes = format!(
        "`--deterministic first --gap 0` for at most {} s on {} threads. Gurobi 10 had 900 s on another machine \
         (MitchellJC/math3205-project). Its model rewards a postponement where ours charges it; \"counted alike\" is our \
         schedule under its objective.",
        dors.seconds, bench.threads
    );
    let header =
        ["instance", "time or gap", "objective", "counted alike", "Gurobi's objective", "Gurobi's time"];
    let mut table = Table::new("dors", "The deterministic model", header, notes);
    let Some(folder) = bench.data.map(|data| data.join("dors")) else { return Ok(table) };
    let path = folder.join("published.csv");
    let rows = csv::Reader::from_path(&path).and_then(|mut reader| reader.deserialize().collect());
    let rows: Vec<Published> = rows.with_context(|| path.display().to_string())?;
    for published in rows {
        let source = Source::file(&folder.join(format!("{}.txt", published.instance)))?;
        let job = Job { deterministic: Some(Deterministic::First), ..bench.job(source, 0.0, dors.seconds) };
        let record = table.get(&bench.store, &job);
        table.rows.push(vec![
            published.instance,
            cell(record.as_ref(), time_or_gap),
            cell(record.as_ref(), |record| whole(record.objective)),
            cell(record.as_ref(), |record| whole(as_published(record))),
            whole(Some(published.objective)),
            if published.proved == "yes" {
                format!("{:.1} s", published.seconds)
            } else {
                "not proved".into()
            },
        ]);
    }
    Ok(table)
}
