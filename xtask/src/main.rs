//! `cargo xtask`: reproduce the paper, benchmark, and pack a release.

mod bench;
mod dist;
mod job;
mod peers;
mod plot;
mod reproduce;
mod runner;
mod semver;
mod table;
mod worker;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the paper's experiments and write its tables; a rerun resumes
    Reproduce {
        #[command(flatten)]
        args: reproduce::Args,
        /// Run only part I of N (from 1), and write no tables
        #[arg(long, value_name = "I/N")]
        shard: Option<runner::Shard>,
        /// Runs at a time, each on one thread [default: all cores]
        #[arg(long, value_name = "N")]
        jobs: Option<std::num::NonZeroUsize>,
    },
    /// Write the tables from stored runs, without running anything
    Merge {
        #[command(flatten)]
        args: reproduce::Args,
        /// Also take the runs of this output folder; may be repeated
        #[arg(long, value_name = "DIR")]
        from: Vec<PathBuf>,
    },
    /// Measure branch-and-price against its targets, the paper's methods, HiGHS and CP-SAT
    Bench(bench::Args),
    /// Pack the binary with SCIP's libraries, the licences, an example and shell completions
    Dist,
    /// Check with cargo-semver-checks that the last release's Rust interface still holds
    Semver(semver::Args),
    /// One run: a job on standard input, its record on standard output
    #[command(hide = true)]
    Work,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Reproduce { args, shard, jobs } => reproduce::run(&args, shard, jobs),
        Task::Merge { args, from } => reproduce::merge(&args, &from),
        Task::Bench(args) => bench::run(&args),
        Task::Dist => dist::run(),
        Task::Semver(args) => semver::run(&args),
        Task::Work => worker::run(),
    }
}

/// The workspace's folder.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap_or(Path::new("."))
}

/// Cargo, in the workspace's folder.
fn cargo() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root());
    command
}

fn read_config<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T> {
    toml::from_str(&sdors::io::read_text(path).map_err(sdors::io::InputError::from)?)
        .with_context(|| path.display().to_string())
}

/// Runs a command to its end, and returns its standard output.
fn output(command: &mut Command) -> Result<String> {
    let output =
        command.stderr(std::process::Stdio::inherit()).output().with_context(|| format!("{command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed: {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}
