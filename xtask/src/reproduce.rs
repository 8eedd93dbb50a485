//! The paper's experiments.

mod ablation;
mod baseline;
mod comparison;
mod config;
mod saa;
mod sensitivity;
mod stochastic;
mod study;

use crate::runner::Shard;
use anyhow::Result;
use clap::ValueEnum;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use study::{Results, Study};

#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
enum Experiment {
    Saa,
    Comparison,
    Stochastic,
    Sensitivity,
    Ablation,
    /// The tuned methods against the paper's three hours; made only when named
    Baseline,
}

#[derive(clap::Args)]
pub struct Args {
    /// The tables to make [default: all but baseline]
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

impl Args {
    fn study(&self, others: &[PathBuf]) -> Result<Study<'_>> {
        Study::new(&self.profile, self.instances.as_deref(), self.out.clone(), others)
    }
}

fn results(study: &Study<'_>, wanted: &[Experiment]) -> Result<Results> {
    let mut results = Results::default();
    let is_wanted = |experiment: &&Experiment| {
        if wanted.is_empty() { **experiment != Experiment::Baseline } else { wanted.contains(experiment) }
    };
    for experiment in Experiment::value_variants().iter().filter(is_wanted) {
        match experiment {
            Experiment::Saa => results.tables.extend(saa::tables(study)),
            Experiment::Comparison => comparison::add(study, &mut results)?,
            Experiment::Stochastic => results.tables.push(stochastic::table(study)?),
            Experiment::Sensitivity => results.tables.push(sensitivity::table(study)),
            Experiment::Ablation => results.tables.push(ablation::table(study)?),
            Experiment::Baseline => results.tables.extend(baseline::tables(study)?),
        }
    }
    Ok(results)
}

fn write(study: &Study<'_>, wanted: &[Experiment]) -> Result<()> {
    let results = results(study, wanted)?;
    for table in &results.tables {
        table.write(&study.out)?;
        println!("{}", table.markdown());
    }
    results
        .plots
        .iter()
        .try_for_each(|(name, svg)| sdors::io::write_atomically(&study.out.join(name), &[], svg))?;
    eprintln!("tables and plots are in {}", study.out.display());
    Ok(())
}

pub fn run(args: &Args, shard: Option<Shard>, jobs: Option<NonZeroUsize>) -> Result<()> {
    let study = args.study(&[])?;
    results(&study, &args.tables)?;
    study
        .store
        .run(&study.store.missing(shard), jobs.map_or_else(std::thread::available_parallelism, Ok)?.get());
    if shard.is_none() {
        write(&study, &args.tables)?;
    }
    study.store.require_all(shard)
}

pub fn merge(args: &Args, others: &[PathBuf]) -> Result<()> {
    let study = args.study(others)?;
    write(&study, &args.tables)?;
    study.store.require_all(None)
}
