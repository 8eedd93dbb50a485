//! Plans with a hospital trust's case mix: how soon the schedule is good, and how soon that is proved.

use super::setting::Bench;
use super::worst::Runs;
use crate::basis::Basis;
use crate::job::{Job, Record, Source, Work};
use crate::table::{Table, percent, whole};
use anyhow::{Context, Result};
use serde::Deserialize;
use std::path::Path;

const SOLVERS: [&str; 2] = ["highs", "cp-sat"];

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Trust {
    plans: Vec<Plan>,
    /// When the first gap is read, and when the runs stop.
    early_seconds: f64,
    seconds: f64,
    analyst: Analyst,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Plan {
    /// Its folder in `trust/`.
    name: String,
    /// Of what is generated in its place.
    size: String,
    /// The schedule's distance from the best known.
    off: Goal,
    gap: Goal,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
struct Goal {
    share: f64,
    seconds: f64,
}

/// What a hospital's analyst would write: an assignment model on mean minutes.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Analyst {
    plans: Vec<String>,
    slacks: Vec<f64>,
    /// How near the best a schedule must come.
    within: f64,
    seconds: f64,
}

#[derive(Deserialize)]
struct Reference {
    week: String,
    best: f64,
}

impl Goal {
    fn text(self) -> String {
        format!("{} in {} s", percent(self.share, 1), self.seconds)
    }
}

impl Plan {
    /// The trust's plan, or else one that is generated with the seed.
    fn source(&self, bench: &Bench<'_>, seed: u64) -> Result<Source> {
        match bench.data {
            Some(data) => Source::file(&data.join("trust").join(&self.name)),
            None => bench.generated_week("trust", &self.size, seed),
        }
    }

    fn best_known(&self, bench: &Bench<'_>) -> Result<Option<f64>> {
        let Some(data) = bench.data else { return Ok(None) };
        let path = data.join("trust/reference.csv");
        let rows: Vec<Reference> = csv::Reader::from_path(&path)
            .and_then(|mut reader| reader.deserialize().collect())
            .with_context(|| path.display().to_string())?;
        Ok(rows.iter().find(|row| row.week == self.name).map(|row| row.best))
    }
}

fn distance(cost: f64, best: f64) -> f64 {
    (cost - best) / best.abs()
}

pub fn targets(bench: &Bench<'_>, trust: &Trust) -> Result<Table> {
    let origin = match bench.data {
        Some(_) => "The trust's plans, solved with seeds",
        None => "Generated plans of seeds",
    };
    let notes = format!(
        "{origin} {:?}; each cell is the worst of them. {} threads. Off is the distance from the best schedule known \
         beforehand, or from the run's last where none is.",
        bench.seeds, bench.threads
    );
    let header = [
        "plan".into(),
        "target: off".into(),
        "off then".into(),
        "target: gap".into(),
        "gap then".into(),
        format!("gap at {} s", trust.early_seconds),
        format!("off at {} s", trust.seconds),
        format!("gap at {} s", trust.seconds),
        "peak MB".to_string(),
    ];
    let mut table = Table::new("trust", "A hospital trust's case mix", header, notes);
    for plan in &trust.plans {
        let mut jobs = Vec::new();
        for &seed in &bench.seeds {
            jobs.push(Job { seed, ..bench.job(plan.source(bench, seed)?, 0.0, trust.seconds) });
        }
        let runs = Runs::of(jobs, &bench.store, &mut table);
        let best = plan.best_known(bench)?;

        let share = |share: f64| percent(share, 2);
        let off_at = |seconds: f64| {
            let off =
                |record: &Record| Some(distance(record.at(seconds)?.objective, best.or(record.objective)?));
            runs.highest_cell(off, share)
        };
        let gap_at = |seconds: f64| runs.highest_cell(|record| record.at(seconds)?.gap(), share);
        table.rows.push(vec![
            plan.name.clone(),
            plan.off.text(),
            off_at(plan.off.seconds),
            plan.gap.text(),
            gap_at(plan.gap.seconds),
            gap_at(trust.early_seconds),
            off_at(trust.seconds),
            gap_at(trust.seconds),
            runs.highest_cell(|record| record.peak_mb, |megabytes| whole(Some(megabytes))),
        ]);
    }
    Ok(table)
}

/// One solver's run at one slack, if it found a schedule.
struct Attempt {
    slack: f64,
    cost: f64,
    record: Record,
}

impl Attempt {
    fn new(slack: f64, record: Record) -> Option<Self> {
        Some(Self { slack, cost: record.exact_cost?, record })
    }

    fn cells(&self, best: f64, within: f64) -> [String; 4] {
        let near = self.record.exact_trace.iter().find(|point| distance(point.cost, best) <= within);
        [
            whole(Some(self.cost)),
            percent(distance(self.cost, best), 2),
            format!("{} of {}", self.record.lists_over_a_limit.unwrap_or(0), self.record.rooms),
            near.map_or("-".into(), |point| format!("{:.1}", point.seconds)),
        ]
    }
}

pub fn analyst(bench: &Bench<'_>, trust: &Trust, python: &Path) -> Result<Table> {
    let Analyst { plans, slacks, within, seconds } = &trust.analyst;
    let notes = format!(
        "{} Each run has {} threads and {seconds} s. The model is tried with slacks of {slacks:?}, and a solver's rows are \
         its cheapest schedule and the one with fewest lists over a limit. The best is the cheapest that keeps the limits.",
        bench.origin(),
        bench.threads
    );
    let near = format!("seconds to within {}", percent(*within, 0));
    let header = ["plan", "solver", "exact cost", "above the best", "lists over a limit on risk", &near];
    let mut table = Table::new("analyst", "Beside an assignment model on mean minutes", header, notes);
    for plan in trust.plans.iter().filter(|plan| plans.contains(&plan.name)) {
        let job = bench.job(plan.source(bench, bench.seed)?, 0.0, *seconds);
        let mut attempt = |slack: f64, work: Work| {
            Attempt::new(slack, table.get(&bench.store, &Job { work, ..job.clone() })?)
        };
        let ours = attempt(0.0, Work::Compare { basis: Basis::Exact });
        let theirs = SOLVERS.map(|solver| {
            let work = |slack| Work::Assignment { solver: solver.into(), python: python.into(), slack };
            slacks.iter().filter_map(|&slack| attempt(slack, work(slack))).collect::<Vec<Attempt>>()
        });

        let Some(ours) = ours else { continue };
        let safe = theirs.iter().flatten().filter(|attempt| attempt.record.lists_over_a_limit == Some(0));
        let best = safe.map(|attempt| attempt.cost).chain(plan.best_known(bench)?).fold(ours.cost, f64::min);
        let mut add_row = |name: String, cells: [String; 4]| {
            table.rows.push([plan.name.clone(), name].into_iter().chain(cells).collect());
        };
        add_row("sdors".into(), ours.cells(best, *within));
        for (solver, attempts) in SOLVERS.iter().zip(&theirs) {
            if attempts.is_empty() {
                add_row(solver.to_string(), ["no schedule", "-", "-", "-"].map(String::from));
            }
            for attempt in cheapest_and_safest(attempts) {
                add_row(
                    format!("{solver}, {} slack", percent(attempt.slack, 0)),
                    attempt.cells(best, *within),
                );
            }
        }
    }
    Ok(table)
}

/// One attempt, if it is both.
fn cheapest_and_safest(attempts: &[Attempt]) -> Vec<&Attempt> {
    let mut by_cost: Vec<&Attempt> = attempts.iter().collect();
    by_cost.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let safest = by_cost.iter().min_by_key(|attempt| attempt.record.lists_over_a_limit);
    let mut chosen: Vec<&Attempt> = by_cost.first().into_iter().chain(safest).copied().collect();
    chosen.dedup_by_key(|attempt| attempt.slack);
    chosen
}
