//! Whether the paper's methods, as built here, are a fair opponent: minutes of them against the paper's hours.

use super::config::Baseline;
use super::study::Study;
use crate::job::{Job, Record};
use crate::table::{Table, beside, cell, percent, time_or_gap};
use anyhow::{Context, Result};
use sdors::{Method, Preset};

const BENDERS: [Method; 3] = [Method::TwoBdd, Method::TwoLbbd, Method::ThreeLbbd];

pub fn tables(study: &Study<'_>) -> Result<[Table; 2]> {
    let baseline = study.config.baseline.as_ref().context("the profile has no section [baseline]")?;
    Ok([large(study, baseline)?, small(study, baseline)?])
}

fn job(study: &Study<'_>, size: &str, method: Method, seconds: f64) -> Result<Job> {
    Ok(Job::new(study.source(size)?, method, study.config.gap, seconds, study.config.seed))
}

fn large(study: &Study<'_>, baseline: &Baseline) -> Result<Table> {
    let notes = format!(
        "{} Preset tuned, {} s on one thread. The paper's best is the smallest gap of its four methods after 3 hours.",
        study.origin(),
        baseline.seconds
    );
    let header = ["instance"]
        .into_iter()
        .chain(BENDERS.map(Method::name))
        .chain(["the paper's best", "ours is smaller"]);
    let mut table = Table::new("baseline", "The tuned methods against the paper's best gap", header, notes);
    for size in &baseline.large {
        let mut records: Vec<Option<Record>> = Vec::new();
        for method in BENDERS {
            records.push(
                table.get(&study.store, &job(study, size, method, baseline.seconds)?.with(Preset::Tuned)),
            );
        }
        let ours = records.iter().flatten().filter_map(Record::gap).reduce(f64::min);
        let printed = study.paper.time_or_gap.get(size).into_iter().flatten();
        let theirs = printed.filter_map(|printed| printed_gap(printed)).reduce(f64::min);
        let verdict = ours.zip(theirs).map_or("", |(ours, theirs)| if ours < theirs { "yes" } else { "no" });

        let mut row = vec![size.clone()];
        row.extend(records.iter().map(|record| cell(record.as_ref(), time_or_gap)));
        row.extend([theirs.map_or(String::new(), |gap| percent(gap, 1)), verdict.into()]);
        table.rows.push(row);
    }
    Ok(table)
}

/// A cell of the paper's table, such as `8.7 %`.
fn printed_gap(cell: &str) -> Option<f64> {
    Some(cell.strip_suffix(" %")?.parse::<f64>().ok()? / 100.0)
}

fn small(study: &Study<'_>, baseline: &Baseline) -> Result<Table> {
    let notes = format!(
        "{} On one thread: tuned 3-lbbd to a gap of {} within {} s, with the paper's time in brackets, and mip under \
         the preset paper for {} s.",
        study.origin(),
        percent(study.config.gap, 1),
        baseline.small_seconds,
        baseline.seconds
    );
    let header = ["instance", "3-lbbd: time or gap", "mip: first LP bound", "mip: time or gap"];
    let mut table = Table::new("baseline-small", "The small instances", header, notes);
    let column = study.paper.methods.iter().position(|&method| method == Method::ThreeLbbd);
    for size in &baseline.small {
        let three_stage = job(study, size, Method::ThreeLbbd, baseline.small_seconds)?.with(Preset::Tuned);
        let three_stage = table.get(&study.store, &three_stage);
        let mip = table.get(&study.store, &job(study, size, Method::Mip, baseline.seconds)?);
        let printed = study.paper.time_or_gap.get(size).zip(column).map(|(row, column)| &row[column]);
        table.rows.push(vec![
            size.clone(),
            beside(cell(three_stage.as_ref(), time_or_gap), printed),
            cell(mip.as_ref(), first_lp_bound),
            cell(mip.as_ref(), time_or_gap),
        ]);
    }
    Ok(table)
}

/// Before its first LP, SCIP's bound books every patient in every room at once, and so is several times the
/// objective. An LP books each patient once.
fn first_lp_bound(record: &Record) -> String {
    let is_from_lp =
        |bound: f64| record.objective.is_some_and(|best| sdors::model::relative_gap(best, bound) < 1.0);
    let first = record.trace.iter().find(|moment| moment.bound.is_some_and(is_from_lp));
    first.map_or("none".into(), |moment| format!("{:.1} s", moment.seconds))
}
