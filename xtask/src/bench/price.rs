//! Branch-and-price over time, and on more threads and scenarios.

use super::setting::Bench;
use crate::job::{Job, Record, Source};
use crate::table::{Table, cell, gap, percent, whole};
use anyhow::Result;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Anytime {
    instances: Vec<String>,
    seconds: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scaling {
    sizes: Vec<String>,
    scenarios: Vec<usize>,
    gap: f64,
    seconds: f64,
}

/// The objective at a moment of the run.
fn objective_at(record: &Record, seconds: f64) -> Option<f64> {
    record.trace.iter().take_while(|point| point.seconds <= seconds).last().map(|point| point.objective)
}

/// How far the schedule at a moment was from a later value.
fn shortfall(record: &Record, seconds: f64, from: Option<f64>) -> String {
    objective_at(record, seconds)
        .zip(from)
        .map_or("none".into(), |(then, best)| percent((then - best) / best.abs(), 2))
}

pub fn anytime(bench: &Bench<'_>, anytime: &Anytime) -> Result<Table> {
    let notes = format!(
        "{} {} threads, a gap of 0 and {} s. Distances are from the run's last schedule.",
        bench.origin(),
        bench.threads,
        anytime.seconds
    );
    let mut table = Table::new(
        "anytime",
        "Schedules over time",
        ["instance", "first schedule, s", "at 1 s", "at 10 s", "last objective", "last gap"],
        notes,
    );
    for name in &anytime.instances {
        let source = bench.source(name)?;
        let record = table.get(&bench.store, &bench.job(source, 0.0, anytime.seconds));
        let cells: [&dyn Fn(&Record) -> String; 5] = [
            &|record| record.trace.first().map_or("none".into(), |point| format!("{:.3}", point.seconds)),
            &|record| shortfall(record, 1.0, record.objective),
            &|record| shortfall(record, 10.0, record.objective),
            &|record| whole(record.objective),
            &gap,
        ];
        table
            .rows
            .push([name.clone()].into_iter().chain(cells.map(|text| cell(record.as_ref(), text))).collect());
    }
    Ok(table)
}

pub fn scaling(bench: &Bench<'_>, scaling: &Scaling) -> Table {
    let notes = format!(
        "Generated instances, seed {}, to a gap of {} within {} s. Ratios are to the size's run on {} threads with the fewest scenarios. \
         The work is the same on any number of threads.",
        bench.seed,
        percent(scaling.gap, 1),
        scaling.seconds,
        bench.threads
    );
    let header = [
        "instance",
        "scenarios",
        "threads",
        "gap",
        "seconds (ratio)",
        "in pricing (ratio)",
        "peak MB (ratio)",
    ];
    let mut table = Table::new("scaling", "Threads and scenarios", header, notes);
    for size in &scaling.sizes {
        let settings = scaling
            .scenarios
            .iter()
            .map(|&count| (count, bench.threads))
            .chain(scaling.scenarios.first().map(|&count| (count, 1)));
        let mut base: Option<Record> = None;
        for (scenarios, threads) in settings {
            let source = Source::generated(size, bench.seed, scenarios);
            let record =
                table.get(&bench.store, &Job { threads, ..bench.job(source, scaling.gap, scaling.seconds) });
            base = base.or(record.clone());
            let measures: [fn(&Record) -> f64; 3] =
                [|r| r.seconds, |r| r.stats.subproblem_seconds, |r| r.peak_mb.unwrap_or(f64::NAN)];
            let with_ratio = |of: fn(&Record) -> f64| {
                cell(record.as_ref(), |r| {
                    format!("{:.2} ({:.2})", of(r), of(r) / base.as_ref().map_or(f64::NAN, of))
                })
            };
            let first =
                [size.clone(), scenarios.to_string(), threads.to_string(), cell(record.as_ref(), gap)];
            table.rows.push(first.into_iter().chain(measures.map(with_ratio)).collect());
        }
    }
    table
}
