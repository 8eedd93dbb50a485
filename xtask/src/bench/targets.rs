//! Branch-and-price on scenarios against its targets.

use super::setting::Bench;
use crate::job::{Record, Source};
use crate::table::{Table, cell, percent, whole};
use anyhow::Result;
use sdors::Progress;
use sdors::model::relative_gap;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Target {
    /// Gives all instances one row, with this name.
    group: Option<String>,
    instances: Vec<String>,
    /// Each instance is also generated with these seeds.
    #[serde(default)]
    seeds: Vec<u64>,
    gap: f64,
    seconds: f64,
    /// The solve's own gap and time limit, where they are not the target's.
    asked: Option<Asked>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
struct Asked {
    gap: f64,
    seconds: f64,
}

struct Run {
    name: String,
    record: Option<Record>,
}

fn gap_of(point: &Progress) -> f64 {
    point.bound.map_or(f64::INFINITY, |bound| relative_gap(point.objective, bound))
}

impl Target {
    /// When the run first had the target's gap.
    fn reached(&self, record: &Record) -> Option<f64> {
        record.trace.iter().find(|point| gap_of(point) <= self.gap).map(|point| point.seconds)
    }

    /// The run's gap when the target's time was up.
    fn gap_in_time(&self, record: &Record) -> f64 {
        record.at(self.seconds).map_or(f64::INFINITY, gap_of)
    }

    fn is_met(&self, record: &Record) -> bool {
        self.gap_in_time(record) <= self.gap
    }

    /// Runs that never reach the gap are worse than those that do, and go by their gaps.
    fn badness(&self, run: &Run) -> [f64; 2] {
        let Some(record) = &run.record else { return [f64::INFINITY; 2] };
        self.reached(record).map_or([self.gap_in_time(record), 0.0], |seconds| [0.0, seconds])
    }

    fn runs(&self, bench: &Bench<'_>, table: &mut Table, name: &str) -> Result<Vec<Run>> {
        let Asked { gap, seconds } = self.asked.unwrap_or(Asked { gap: self.gap, seconds: self.seconds });
        let mut sources: Vec<(String, Source)> = Vec::new();
        if self.seeds.is_empty() || bench.has_reference(name) {
            sources.push((name.into(), bench.source(name)?));
        }
        for &seed in &self.seeds {
            sources.push((format!("seed {seed}"), bench.generated(name, seed)?));
        }
        let run =
            |(name, source)| Run { name, record: table.get(&bench.store, &bench.job(source, gap, seconds)) };
        Ok(sources.into_iter().map(run).collect())
    }

    fn row(&self, name: &str, runs: &[Run]) -> Vec<String> {
        let by_badness = |a: &&Run, b: &&Run| {
            self.badness(a).partial_cmp(&self.badness(b)).unwrap_or(std::cmp::Ordering::Equal)
        };
        let worst = runs.iter().max_by(by_badness);
        let met =
            runs.iter().filter_map(|run| run.record.as_ref()).filter(|record| self.is_met(record)).count();
        let first = [
            name.into(),
            self.asked.map_or("the target".into(), |asked| percent(asked.gap, 1)),
            format!("{} in {} s", percent(self.gap, 1), self.seconds),
            format!("{met} of {}", runs.len()),
            worst.map_or(
                String::new(),
                |run| if run.name == name { "reference".into() } else { run.name.clone() },
            ),
        ];
        let cells: [&dyn Fn(&Record) -> String; 3] = [
            &|record| self.reached(record).map_or("-".into(), |seconds| format!("{seconds:.2}")),
            &|record| percent(self.gap_in_time(record), 2),
            &|record| whole(record.peak_mb),
        ];
        let record = worst.and_then(|run| run.record.as_ref());
        first.into_iter().chain(cells.map(|text| cell(record, text))).collect()
    }
}

pub fn table(bench: &Bench<'_>, targets: &[Target]) -> Result<Table> {
    let notes = format!(
        "{} {} threads, 100 scenarios. The last columns are of the worst run.",
        bench.origin(),
        bench.threads
    );
    let header =
        ["instances", "gap asked", "target", "met", "worst", "seconds to the gap", "gap in time", "peak MB"];
    let mut table = Table::new("targets", "Time to a proven gap", header, notes);
    for target in targets {
        let mut of_group = Vec::new();
        for name in &target.instances {
            let runs = target.runs(bench, &mut table, name)?;
            if target.group.is_some() {
                of_group.extend(runs);
            } else {
                table.rows.push(target.row(name, &runs));
            }
        }
        table.rows.extend(target.group.as_ref().map(|group| target.row(group, &of_group)));
    }
    Ok(table)
}
