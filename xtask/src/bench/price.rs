//! Branch-and-price over time, and on more threads and scenarios.

use super::setting::Bench;
use super::worst::{Runs, range};
use crate::job::{Job, Record};
use crate::table::{Table, cell, gap, percent};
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

/// How far the schedule at a moment was from the run's last.
fn shortfall(record: &Record, seconds: f64) -> Option<f64> {
    let last = record.objective?;
    Some((record.at(seconds)?.objective - last) / last.abs())
}

pub fn anytime(bench: &Bench<'_>, anytime: &Anytime) -> Result<Table> {
    let notes = format!(
        "{} Each cell is the worst of them. {} threads, a gap of 0 and {} s. Distances are from the run's last schedule.",
        bench.seeded_origin(),
        bench.threads,
        anytime.seconds
    );
    let header = ["instance", "first schedule, s", "at 1 s", "at 10 s", "last gap"];
    let mut table = Table::new("anytime", "Schedules over time", header, notes);
    for name in &anytime.instances {
        let reference = bench.has_reference(name).then(|| bench.source(name)).transpose()?;
        let sources = bench.seeded(reference, |seed| bench.generated(name, seed))?;
        let jobs = sources.into_iter().map(|source| bench.job(source, 0.0, anytime.seconds));
        let runs = Runs::of(jobs, &bench.store, &mut table);

        table.rows.push(vec![
            name.clone(),
            runs.highest_cell(
                |record| Some(record.trace.first()?.seconds),
                |seconds| format!("{seconds:.3}"),
            ),
            runs.highest_cell(|record| shortfall(record, 1.0), |share| percent(share, 2)),
            runs.highest_cell(|record| shortfall(record, 10.0), |share| percent(share, 2)),
            cell(runs.highest(Record::gap), gap),
        ]);
    }
    Ok(table)
}

pub fn scaling(bench: &Bench<'_>, scaling: &Scaling) -> Table {
    let notes = format!(
        "The worst of generated instances of seeds {:?}, to a gap of {} within {} s. Ratios are to the same seed's run \
         on {} threads with the fewest scenarios. The work is the same on any number of threads.",
        bench.seeds,
        percent(scaling.gap, 1),
        scaling.seconds,
        bench.threads
    );
    let header =
        ["instance", "scenarios", "threads", "seconds (ratios)", "in pricing (ratios)", "peak MB (ratios)"];
    let mut table = Table::new("scaling", "Threads and scenarios", header, notes);
    let Some(&fewest) = scaling.scenarios.first() else { return table };
    let measures: [fn(&Record) -> Option<f64>; 3] =
        [|run| Some(run.seconds), |run| Some(run.stats.subproblem_seconds), |run| run.peak_mb];
    for size in &scaling.sizes {
        let runs = |scenarios: usize, threads: usize, table: &mut Table| {
            let sources = bench.of_size(size, scenarios);
            let jobs =
                sources.map(|source| Job { threads, ..bench.job(source, scaling.gap, scaling.seconds) });
            Runs::of(jobs, &bench.store, table)
        };
        let base = runs(fewest, bench.threads, &mut table);
        let on_all_threads = scaling.scenarios.iter().map(|&count| (count, bench.threads));
        for (scenarios, threads) in on_all_threads.chain([(fewest, 1)]) {
            let runs = runs(scenarios, threads, &mut table);
            let with_ratios = |figure: fn(&Record) -> Option<f64>| {
                let ratios = range(&runs.ratios(&base, figure), |ratio| format!("{ratio:.1}"));
                cell(runs.highest(figure), |run| format!("{:.2} ({ratios})", figure(run).unwrap_or(f64::NAN)))
            };
            let setting = [size.clone(), scenarios.to_string(), threads.to_string()];
            table.rows.push(setting.into_iter().chain(measures.map(with_ratios)).collect());
        }
    }
    table
}
