//! The benchmarks of whole solves. Every run is made afresh, so the figures of one table come from one sitting.

mod peers;
mod price;

use crate::job::Source;
use crate::runner::Store;
use crate::table::Table;
use anyhow::Result;
use clap::ValueEnum;
use sdors::io::{Durations, FitOptions};
use serde::Deserialize;
use std::path::{Path, PathBuf};

#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// price against its targets
    Targets,
    /// How soon price has a good schedule
    Anytime,
    /// price on more threads and more scenarios
    Scaling,
    /// price beside the paper's methods, HiGHS and CP-SAT
    Peers,
}

#[derive(clap::Args)]
pub struct Args {
    /// The parts to run [default: all]
    #[arg(value_name = "PART")]
    parts: Vec<Part>,
    /// A folder with published/, scale/ and case-log/ [default: generate what can be generated]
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
    threads: usize,
    targets: Vec<price::Target>,
    anytime: price::Anytime,
    scaling: price::Scaling,
    peers: peers::Peers,
}

struct Bench<'a> {
    args: &'a Args,
    config: Config,
    store: Store,
}

impl Bench<'_> {
    /// An instance by name: from the data folder, or generated if it is of the paper's kind.
    fn source(&self, name: &str) -> Result<Option<Source>> {
        let Some(data) = &self.args.data else {
            let size = name.strip_prefix("Data").or(name.strip_prefix("paper-"));
            return Ok(size.map(|size| Source::generated(size, self.config.seed, 100)));
        };
        let path = match name {
            "logged-week" => logged_week(data, &self.args.out.join(name))?,
            _ => data
                .join(if name.starts_with("Data") { "published" } else { "scale" })
                .join(format!("{name}.txt")),
        };
        Source::file(&path).map(Some)
    }

    fn origin(&self) -> String {
        format!(
            "{} instances, seed {}.",
            if self.args.data.is_some() { "Reference" } else { "Generated" },
            self.config.seed
        )
    }

    fn tables(&self, part: Part, python: &Path) -> Result<Vec<Table>> {
        Ok(match part {
            Part::Targets => vec![price::targets(self)?],
            Part::Anytime => vec![price::anytime(self)?],
            Part::Scaling => vec![price::scaling(self)],
            Part::Peers => peers::tables(self, python),
        })
    }
}

/// Fits the public case log, and draws a week from it.
fn logged_week(data: &Path, folder: &Path) -> Result<PathBuf> {
    let options =
        FitOptions::new("CPT Code".into(), Durations::Between("Wheels In".into(), "Wheels Out".into()));
    let fit = sdors::io::fit(&data.join("case-log/2022_Q1_OR_Utilization.csv"), &options)?;
    let cases: Vec<&str> =
        fit.procedures.iter().flat_map(|fitted| vec![fitted.procedure.as_str(); fitted.cases]).collect();
    sdors_testkit::write_logged_week(folder, &cases, &fit.to_csv())?;
    Ok(folder.into())
}

pub fn run(args: &Args) -> Result<()> {
    let config = args.config.clone().unwrap_or_else(|| crate::root().join("configs/bench.toml"));
    for &part in
        Part::value_variants().iter().filter(|part| args.parts.is_empty() || args.parts.contains(part))
    {
        let runs = args.out.join(format!("{part:?}").to_lowercase());
        if runs.join("runs").exists() {
            std::fs::remove_dir_all(runs.join("runs"))?;
        }
        let bench = Bench { args, config: crate::read_config(&config)?, store: Store::new([runs.as_path()]) };
        let python = if part == Part::Peers { crate::peers::install()? } else { PathBuf::new() };
        bench.tables(part, &python)?;
        // The peers run on one thread each, and share the cores; price gets them all.
        bench
            .store
            .run(&bench.store.missing(None), if part == Part::Peers { bench.config.threads } else { 1 });
        for table in bench.tables(part, &python)? {
            table.write(&args.out)?;
            println!("{}", table.markdown());
        }
        bench.store.require_all(None)?;
    }
    Ok(())
}
