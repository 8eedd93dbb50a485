//! The benchmarks of whole solves. Every run is made afresh, so the figures of one table come from one sitting.

mod chances;
mod dors;
mod peers;
mod price;
mod rules;
mod setting;
mod targets;
mod trust;
mod weeks;
mod worst;

use crate::runner::Store;
use crate::table::Table;
use anyhow::Result;
use clap::ValueEnum;
use serde::Deserialize;
use setting::Bench;
use std::path::{Path, PathBuf};

#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// A hospital trust's case mix against its targets
    Trust,
    /// Those plans beside an assignment model in HiGHS and CP-SAT
    Analyst,
    /// Whether stated chances come true on the trust's later weeks, and how soon a log is learnt; it needs --data
    Chances,
    /// Shared rooms, surgeons' minutes and rates by the hour against their targets; it needs --data
    Rules,
    /// price against its targets
    Targets,
    /// The deterministic model beside Gurobi's published results; it needs --data
    Dors,
    /// How soon price has a good schedule
    Anytime,
    /// price on more threads and more scenarios
    Scaling,
    /// price beside the paper's methods, HiGHS and CP-SAT
    Peers,
    /// Weeks with lists in order against their targets
    Weeks,
    /// Those weeks on one thread and on all
    Threads,
    /// Planning exactly, on scenarios and on means, by exact cost
    Comparison,
}

#[derive(clap::Args)]
pub struct Args {
    /// The parts to run [default: all]
    #[arg(value_name = "PART")]
    parts: Vec<Part>,
    /// A folder with trust/, ihtc/, published/, scale/, dors/, weeks/ and case-log/ [default: generate instances like them]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// A TOML file like configs/bench.toml
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Where runs and tables go
    #[arg(long, value_name = "DIR", default_value = "results/bench")]
    out: PathBuf,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Config {
    seed: u64,
    /// Those of the instances, in the parts that name none of their own. By default only `seed`.
    #[serde(default)]
    seeds: Vec<u64>,
    threads: usize,
    targets: Vec<targets::Target>,
    #[serde(default)]
    dors: dors::Dors,
    anytime: price::Anytime,
    scaling: price::Scaling,
    peers: peers::Peers,
    #[serde(default)]
    weeks: weeks::Weeks,
    #[serde(default)]
    trust: trust::Trust,
    #[serde(default)]
    chances: chances::Chances,
    #[serde(default)]
    rules: rules::Rules,
}

fn tables(bench: &Bench<'_>, config: &Config, part: Part, python: &Path) -> Result<Vec<Table>> {
    Ok(match part {
        Part::Trust => vec![trust::targets(bench, &config.trust)?],
        Part::Analyst => vec![trust::analyst(bench, &config.trust, python)?],
        Part::Chances => Vec::new(),
        Part::Rules => vec![rules::table(bench, &config.rules)?],
        Part::Targets => vec![targets::table(bench, &config.targets)?],
        Part::Dors => vec![dors::table(bench, &config.dors)?],
        Part::Anytime => vec![price::anytime(bench, &config.anytime)?],
        Part::Scaling => vec![price::scaling(bench, &config.scaling)],
        Part::Peers => peers::tables(bench, &config.peers, python),
        Part::Weeks => vec![weeks::targets(bench, &config.weeks)?],
        Part::Threads => vec![weeks::threads(bench, &config.weeks)?],
        Part::Comparison => vec![weeks::comparison(bench, &config.weeks)?],
    })
}

pub fn run(args: &Args) -> Result<()> {
    let path = args.config.clone().unwrap_or_else(|| crate::workspace::root().join("configs/bench.toml"));
    let config: Config = crate::workspace::read_config(&path)?;
    for &part in
        Part::value_variants().iter().filter(|part| args.parts.is_empty() || args.parts.contains(part))
    {
        let runs = args.out.join(format!("{part:?}").to_lowercase());
        if runs.join("runs").exists() {
            std::fs::remove_dir_all(runs.join("runs"))?;
        }
        let store = Store::new([runs.as_path()]);
        let bench = Bench {
            data: args.data.as_deref(),
            out: &args.out,
            seed: config.seed,
            seeds: if config.seeds.is_empty() { vec![config.seed] } else { config.seeds.clone() },
            threads: config.threads,
            store,
        };
        if part == Part::Chances {
            // Its solves are judged on what happened, which the store does not keep.
            for table in chances::tables(&bench, &config.chances)? {
                table.write(&args.out)?;
                println!("{}", table.markdown());
            }
            continue;
        }
        let needs_peers = matches!(part, Part::Peers | Part::Analyst);
        let python = if needs_peers { crate::peers::install()? } else { PathBuf::new() };
        tables(&bench, &config, part, &python)?;
        // The peers run on one thread each, and share the cores; price gets them all.
        bench.store.run(&bench.store.missing(None), if part == Part::Peers { bench.threads } else { 1 });
        for table in tables(&bench, &config, part, &python)? {
            table.write(&args.out)?;
            println!("{}", table.markdown());
        }
        bench.store.require_all(None)?;
    }
    Ok(())
}
