//! Weeks whose lists run in order.

use super::setting::Bench;
use super::worst::{Runs, range};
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

    fn sources(&self, bench: &Bench<'_>) -> Result<Vec<Source>> {
        bench.seeded(bench.reference_week(&self.name).transpose()?, |seed| self.generated(bench, seed))
    }

    fn job(&self, bench: &Bench<'_>, source: Source) -> Job {
        bench.job(source, self.gap, self.seconds)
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
        let mut jobs = Vec::new();
        for &seed in &weeks.seeds {
            jobs.push(week.job(bench, week.generated(bench, seed)?));
        }
        if !jobs.is_empty() {
            let generated = Runs::of(jobs, &bench.store, &mut table);
            runs.push((format!("{}, generated", week.name), generated.worst().cloned()));
        }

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
    let notes = format!("{} Each run goes to its target's gap.", bench.seeded_origin());
    let header = ["week".into(), "1 thread".into(), format!("{} threads", bench.threads), "ratio".into()];
    let mut table = Table::new("weeks-threads", "Seconds on one thread and on all", header, notes);
    let time = |record: &Record| Some(record.seconds);
    for week in weeks.named(&weeks.threads) {
        let sources = week.sources(bench)?;
        let [one, all] = [1, bench.threads].map(|threads| {
            let seconds = week.seconds * bench.threads as f64;
            let jobs =
                sources.iter().map(|source| Job { threads, seconds, ..week.job(bench, source.clone()) });
            Runs::of(jobs, &bench.store, &mut table)
        });
        let figures = [one.figures(time), all.figures(time), one.ratios(&all, time)];
        let cells = figures.map(|figures| range(&figures, |figure| format!("{figure:.2}")));
        table.rows.push([week.name.clone()].into_iter().chain(cells).collect());
    }
    Ok(table)
}

pub fn comparison(bench: &Bench<'_>, weeks: &Weeks) -> Result<Table> {
    let Comparison { weeks: names, scenarios, slacks, gap: goal, seconds } = &weeks.comparison;
    let notes = format!(
        "{} Each solve stops at a gap of {} or after {seconds} s, and its lists are then costed exactly in order. \
         The gap is that of the model that was solved. The last two columns are of the worst instance.",
        bench.seeded_origin(),
        percent(*goal, 1)
    );
    let header = ["week", "planned on", "above exact", "rooms", "worst chance of cancellation", "own gap"];
    let mut table = Table::new("weeks-comparison", "Ways to plan, by exact cost", header, notes);
    let bases: Vec<Basis> = [Basis::Exact]
        .into_iter()
        .chain(scenarios.iter().map(|&count| Basis::Scenarios(count)))
        .chain(slacks.iter().map(|&slack| Basis::Means { slack }))
        .collect();
    for week in weeks.named(names) {
        let sources = week.sources(bench)?;
        let runs = |basis: Basis, table: &mut Table| {
            let jobs = sources.iter().map(|source| bench.job(source.clone(), *goal, *seconds));
            Runs::of(jobs.map(|job| Job { work: Work::Compare { basis }, ..job }), &bench.store, table)
        };
        let exact = runs(Basis::Exact, &mut table).figures(|record| record.exact_cost);
        for &basis in &bases {
            let runs = runs(basis, &mut table);
            let costs = runs.figures(|record| record.exact_cost);
            let above: Vec<f64> =
                costs.iter().zip(&exact).map(|(cost, exact)| (cost - exact) / exact.abs()).collect();
            let riskiest = runs.highest(|record| record.worst_cancel_chance);
            table.rows.push(vec![
                week.name.clone(),
                basis.name(),
                range(&above, |share| percent(share, 2)),
                range(&runs.figures(|record| Some(record.rooms as f64)), |rooms| rooms.to_string()),
                cell(riskiest, |record| percent(record.worst_cancel_chance.unwrap_or(f64::NAN), 0)),
                cell(runs.highest(Record::gap), gap),
            ]);
        }
    }
    Ok(table)
}
