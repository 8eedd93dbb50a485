//! `cargo xtask`: reproduce the paper, benchmark, and pack a release.

mod assignment;
mod basis;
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
mod workspace;

use anyhow::Result;
use clap::Parser;
use std::path::PathBuf;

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
    /// Pack the command and the wheel for Linux and Windows, with SCIP's libraries, the licences and the manual
    Dist(dist::Args),
    /// Type-check the command and its crates for Windows
    CheckWindows,
    /// Pack for Windows, and try the packages under Wine
    Wine(dist::wine::Args),
    /// Check with cargo-semver-checks that each release's Rust interface still holds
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
        Task::Dist(args) => dist::run(&args),
        Task::CheckWindows => dist::check_windows(),
        Task::Wine(args) => dist::wine::run(&args),
        Task::Semver(args) => semver::run(&args),
        Task::Work => worker::run(),
    }
}
