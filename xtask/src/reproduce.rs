//! The paper's experiments.

mod ablation;
mod comparison;
mod config;
mod saa;
mod sensitivity;
mod stochastic;

use crate::job::Source;
use crate::runner::{Shard, Store};
use crate::table::Table;
use anyhow::Result;
use clap::ValueEnum;
use config::{Config, Figures};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
enum Experiment {
    Saa,
    Comparison,
    Stochastic,
    Sensitivity,
    Ablation,
}

#[derive(clap::Args)]
pub struct Args {
    /// The tables to make [default: all]
    #[arg(value_name = "TABLE")]
    tables: Vec<Experiment>,
    /// smoke, quick, paper, or a TOML file like those in configs/
    #[arg(long, default_value = "quick")]
    profile: String,
    /// A folder with the authors' DataP-H-D-R.txt files [default: generate instances]
    #[arg(long, value_name = "DIR")]
    instances: Option<PathBuf>,
    /// Where runs, tables and plots go [default: results/PROFILE]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

/// What every experiment works from.
struct Study<'a> {
    config: Config,
    paper: Figures,
    instances: Option<&'a Path>,
    store: Store,
    out: PathBuf,
}

/// Tables, and plots by file name.
#[derive(Default)]
struct Results {
    tables: Vec<Table>,
    plots: Vec<(String, String)>,
}

impl<'a> Study<'a> {
    fn new(args: &'a Args, others: &[PathBuf]) -> Result<Self> {
        let configs = crate::root().join("configs");
        let profile = if args.profile.ends_with(".toml") {
            args.profile.clone().into()
        } else {
            configs.join(format!("{}.toml", args.profile))
        };
        let out = args
            .out
            .clone()
            .unwrap_or_else(|| Path::new("results").join(profile.file_stem().unwrap_or_default()));
        Ok(Self {
            config: crate::read_config(&profile)?,
            paper: crate::read_config(&configs.join("paper-figures.toml"))?,
            instances: args.instances.as_deref(),
            store: Store::new([&out].into_iter().chain(others).map(PathBuf::as_path)),
            out,
        })
    }

    /// The authors' instance of this size if their folder is given, and otherwise a generated one.
    fn source(&self, size: &str) -> Result<Source> {
        match self.instances {
            Some(folder) => Source::file(&folder.join(format!("Data{size}.txt"))),
            None => Ok(Source::generated(size, self.config.seed, self.config.scenarios)),
        }
    }

    fn origin(&self) -> String {
        let Config { seed, scenarios, .. } = self.config;
        self.instances.map_or(format!("Generated instances, {scenarios} scenarios, seed {seed}."), |_| {
            format!("The authors' instances, seed {seed}.")
        })
    }

    fn results(&self, wanted: &[Experiment]) -> Result<Results> {
        let mut results = Results::default();
        for experiment in Experiment::value_variants()
            .iter()
            .filter(|experiment| wanted.is_empty() || wanted.contains(experiment))
        {
            match experiment {
                Experiment::Saa => results.tables.push(saa::table(self)),
                Experiment::Comparison => comparison::add(self, &mut results)?,
                Experiment::Stochastic => results.tables.push(stochastic::table(self)?),
                Experiment::Sensitivity => results.tables.push(sensitivity::table(self)),
                Experiment::Ablation => results.tables.push(ablation::table(self)?),
            }
        }
        Ok(results)
    }

    fn write(&self, wanted: &[Experiment]) -> Result<()> {
        let results = self.results(wanted)?;
        for table in &results.tables {
            table.write(&self.out)?;
            println!("{}", table.markdown());
        }
        results
            .plots
            .iter()
            .try_for_each(|(name, svg)| sdors::io::write_atomically(&self.out.join(name), &[], svg))?;
        eprintln!("tables and plots are in {}", self.out.display());
        Ok(())
    }
}

pub fn run(args: &Args, shard: Option<Shard>, jobs: Option<NonZeroUsize>) -> Result<()> {
    let study = Study::new(args, &[])?;
    study.results(&args.tables)?;
    study
        .store
        .run(&study.store.missing(shard), jobs.map_or_else(std::thread::available_parallelism, Ok)?.get());
    if shard.is_none() {
        study.write(&args.tables)?;
    }
    study.store.require_all(shard)
}

pub fn merge(args: &Args, others: &[PathBuf]) -> Result<()> {
    let study = Study::new(args, others)?;
    study.write(&args.tables)?;
    study.store.require_all(None)
}
