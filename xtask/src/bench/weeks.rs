//! Weeks whose lists run in order.

use super::setting::Bench;
use crate::basis::Basis;
use crate::job::{Job, Record, Source, Work};
use crate::table::{Table, cell, gap, percent, whole};
use anyhow::Result;
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Weeks {
    /// Those of the generated weeks.
    seeds: Vec<u64>,
    targets: Vec<Week>,
    /// The weeks that are also solved on one thread.
    threads: Vec<String>,
    comparison: Comparison,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Week {
    /// Its folder among the reference weeks. It starts with the kind that is generated.
    name: String,
    size: String,
    gap: f64,
    seconds: f64,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Comparison {
    weeks: Vec<String>,
    scenarios: Vec<usize>,
    slacks: Vec<f64>,
    gap: f64,
    seconds: f64,
}

impl Weeks {
    fn named<'a>(&'a self, names: &'a [String]) -> impl Iterator<Item = &'a Week> {
        self.targets.iter().filter(|week| names.contains(&week.name))
    }
}

impl Week {
    fn generated(&self, bench: &Bench<'_>, seed: u64) -> Result<Source> {
        bench.generated_week(self.name.split('-').next().unwrap_or_default(), &self.size, seed)
    }

    /// The reference week, or without those a generated one.
    fn source(&self, bench: &Bench<'_>) -> Result<Source> {
        bench.reference_week(&self.name).unwrap_or_else(|| self.generated(bench, bench.seed))
    }

    fn job(&self, bench: &Bench<'_>, source: Source) -> Job {
        bench.job(source, self.gap, self.seconds)
    }
}

/// Runs that miss the gap are worse than those that reach it, and go by their gaps.
fn badness(record: Option<&Record>) -> [f64; 2] {
    match record {
        Some(record) if record.finished() => [0.0, record.seconds],
        _ => [record.and_then(Record::gap).unwrap_or(f64::INFINITY), 0.0],
    }
}

pub fn targets(bench: &Bench<'_>, weeks: &Weeks) -> Result<Table> {
    let notes =
        format!("{} threads. A generated row is the worst of seeds {:?}.", bench.threads, weeks.seeds);
    let header = ["week", "target", "met", "seconds", "gap", "first schedule, s", "peak MB"];
    let mut table = Table::new("weeks", "Time to a proven gap, with lists in order", header, notes);
    for week in &weeks.targets {
        let mut runs = Vec::new();
        if let Some(source) = bench.reference_week(&week.name).transpose()? {
            runs.push((week.name.clone(), table.get(&bench.store, &week.job(bench, source))));
        }
        let mut generated = Vec::new();
        for &seed in &weeks.seeds {
            generated.push(table.get(&bench.store, &week.job(bench, week.generated(bench, seed)?)));
        }
        let worst = generated
            .into_iter()
            .reduce(|a, b| if badness(a.as_ref()) < badness(b.as_ref()) { b } else { a });
        runs.extend(worst.map(|record| (format!("{}, generated", week.name), record)));

        let cells: [&dyn Fn(&Record) -> String; 5] = [
            &|record| if record.finished() && record.seconds <= week.seconds { "yes" } else { "no" }.into(),
            &|record| format!("{:.2}", record.seconds),
            &gap,
            &|record| record.trace.first().map_or("none".into(), |point| format!("{:.2}", point.seconds)),
            &|record| whole(record.peak_mb),
        ];
        for (name, record) in runs {
            let goal = format!("{} in {} s", percent(week.gap, 2), week.seconds);
            let figures = cells.map(|text| cell(record.as_ref(), text));
            table.rows.push([name, goal].into_iter().chain(figures).collect());
        }
    }
    Ok(table)
}

pub fn threads(bench: &Bench<'_>, weeks: &Weeks) -> Result<Table> {
    let notes = format!("{} Each run goes to its target's gap.", bench.origin());
    let header = ["week".into(), "1 thread".into(), format!("{} threads", bench.threads), "ratio".into()];
    let mut table = Table::new("weeks-threads", "Seconds in pricing", header, notes);
    for week in weeks.named(&weeks.threads) {
        let job =
            Job { seconds: week.seconds * bench.threads as f64, ..week.job(bench, week.source(bench)?) };
        let [one, all] = [1, bench.threads].map(|threads| {
            let record = table.get(&bench.store, &Job { threads, ..job.clone() });
            record.map_or(f64::NAN, |record| record.stats.subproblem_seconds)
        });
        let figures = [one, all, one / all].map(|figure| format!("{figure:.2}"));
        table.rows.push([week.name.clone()].into_iter().chain(figures).collect());
    }
    Ok(table)
}

pub fn comparison(bench: &Bench<'_>, weeks: &Weeks) -> Result<Table> {
    let Comparison { weeks: names, scenarios, slacks, gap: goal, seconds } = &weeks.comparison;
    let notes = format!(
        "{} Each solve stops at a gap of {} or after {seconds} s, and its lists are then costed exactly in order. \
         The gap is that of the model that was solved.",
        bench.origin(),
        percent(*goal, 1)
    );
    let header = [
        "week",
        "planned on",
        "exact cost",
        "above exact",
        "rooms",
        "worst chance of cancellation",
        "own gap",
    ];
    let mut table = Table::new("weeks-comparison", "Ways to plan, by exact cost", header, notes);
    let bases: Vec<Basis> = [Basis::Exact]
        .into_iter()
        .chain(scenarios.iter().map(|&count| Basis::Scenarios(count)))
        .chain(slacks.iter().map(|&slack| Basis::Means { slack }))
        .collect();
    for week in weeks.named(names) {
        let job = bench.job(week.source(bench)?, *goal, *seconds);
        let mut run =
            |basis: Basis| table.get(&bench.store, &Job { work: Work::Compare { basis }, ..job.clone() });
        let records: Vec<Option<Record>> = bases.iter().map(|&basis| run(basis)).collect();
        let exact = records[0].as_ref().and_then(|record| record.exact_cost).unwrap_or(f64::NAN);
        let cells: [&dyn Fn(&Record) -> String; 5] = [
            &|record| whole(record.exact_cost),
            &|record| percent((record.exact_cost.unwrap_or(f64::NAN) - exact) / exact.abs(), 2),
            &|record| record.rooms.to_string(),
            &|record| percent(record.worst_cancel_chance.unwrap_or(f64::NAN), 0),
            &gap,
        ];
        for (basis, record) in bases.iter().zip(&records) {
            let figures = cells.map(|text| cell(record.as_ref(), text));
            table.rows.push([week.name.clone(), basis.name()].into_iter().chain(figures).collect());
        }
    }
    Ok(table)
}
