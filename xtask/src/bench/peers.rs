//! Every method and two other solvers, with equal limits, as patients and scenarios grow.

use super::setting::Bench;
use crate::job::{Job, Record, Source, Work};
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

/// A table's name and title, and its cell for a run.
type View<'a> = (&'a str, &'a str, &'a dyn Fn(&Record) -> String);

pub fn tables(bench: &Bench<'_>, peers: &Peers, python: &Path) -> Vec<Table> {
    let seed = bench.seed;
    let time =
        |record: &Record| if record.finished() { format!("{:.2} s", record.seconds) } else { "-".into() };
    let views: [View<'_>; 4] = [
        ("peers-time", "Time to the gap (a dash: not reached)", &time),
        ("peers-gap", "Final gap", &gap),
        ("peers-objective", "Objective", &|record| whole(record.objective)),
        ("peers-memory", "Peak memory, MB", &|record| whole(record.peak_mb)),
    ];
    let notes = format!(
        "Generated instances, seed {seed}. Each run stops at a gap of {} or after {} s, on one thread.",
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
            let ours = |&method: &Method| {
                Job::new(Source::generated(size, seed, *scenarios), method, peers.gap, peers.seconds, seed)
            };
            let theirs = |solver: &str| Job {
                work: Work::Peer { solver: solver.into(), python: python.into() },
                ..ours(&Method::Mip)
            };
            let jobs = Method::ALL.iter().map(ours).chain(SOLVERS.map(theirs));
            let cells: Vec<String> =
                jobs.map(|job| cell(table.get(&bench.store, &job).as_ref(), text)).collect();
            table.rows.push([size.clone(), scenarios.to_string()].into_iter().chain(cells).collect());
        }
        table
    };
    views.map(view).into()
}
