//! Every method and two other solvers, with equal limits, as patients and scenarios grow.

use super::setting::Bench;
use super::worst::Runs;
use crate::job::{Job, Record, Work};
use crate::table::{Table, cell, gap, percent, whole};
use sdors::Method;
use serde::Deserialize;
use std::path::Path;

const SOLVERS: [&str; 2] = ["highs", "cp-sat"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Peers {
    /// Sizes with their numbers of scenarios.
    instances: Vec<(String, usize)>,
    gap: f64,
    seconds: f64,
}

/// A table's name and title, and its cell for a method's runs.
type View<'a> = (&'a str, &'a str, &'a dyn Fn(&Runs) -> String);

pub fn tables(bench: &Bench<'_>, peers: &Peers, python: &Path) -> Vec<Table> {
    let time =
        |record: &Record| if record.finished() { format!("{:.2} s", record.seconds) } else { "-".into() };
    let rounded = |figure: f64| whole(Some(figure));
    let views: [View<'_>; 4] = [
        ("peers-time", "Time to the gap (a dash: not reached)", &|runs| cell(runs.worst(), time)),
        ("peers-gap", "Final gap", &|runs| cell(runs.highest(Record::gap), gap)),
        ("peers-objective", "Objective", &|runs| runs.highest_cell(|record| record.objective, rounded)),
        ("peers-memory", "Peak memory, MB", &|runs| runs.highest_cell(|record| record.peak_mb, rounded)),
    ];
    let notes = format!(
        "The worst of generated instances of seeds {:?}. Each run stops at a gap of {} or after {} s, on one thread.",
        bench.seeds,
        percent(peers.gap, 1),
        peers.seconds
    );
    let view = |(name, title, text): View<'_>| {
        let header = ["instance", "scenarios"]
            .into_iter()
            .chain(Method::ALL.iter().map(|method| method.name()))
            .chain(SOLVERS);
        let mut table = Table::new(name, title, header, notes.clone());
        for (size, scenarios) in &peers.instances {
            let ours = |&method: &Method| -> Vec<Job> {
                let sources = bench.of_size(size, *scenarios);
                sources.map(|source| Job::new(source, method, peers.gap, peers.seconds, bench.seed)).collect()
            };
            let theirs = |solver: &str| -> Vec<Job> {
                let work = Work::Peer { solver: solver.into(), python: python.into() };
                ours(&Method::Mip).into_iter().map(|job| Job { work: work.clone(), ..job }).collect()
            };
            let columns = Method::ALL.iter().map(ours).chain(SOLVERS.map(theirs));
            let cells: Vec<String> =
                columns.map(|jobs| text(&Runs::of(jobs, &bench.store, &mut table))).collect();
            table.rows.push([size.clone(), scenarios.to_string()].into_iter().chain(cells).collect());
        }
        table
    };
    views.map(view).into()
}
