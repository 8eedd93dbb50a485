//! Checks that programs written against the last release still compile.

use crate::workspace::{cargo, root};
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;
use std::process::Command;

/// The commit of the last release.
const RELEASE: &str = "4e212dc";
/// A version of cargo-semver-checks that reads this toolchain's rustdoc output.
const CHECKER_VERSION: &str = "0.51.0";
/// The crates whose interface is promised. `sdors-scip` and `sdors-testkit` are internal.
const PROMISED: [&str; 9] = [
    "sdors",
    "sdors-bdd",
    "sdors-io",
    "sdors-knapsack",
    "sdors-master",
    "sdors-model",
    "sdors-price",
    "sdors-saa",
    "sdors-search",
];

#[derive(clap::Args)]
pub struct Args {
    /// The commit to compare with
    #[arg(long, value_name = "COMMIT", default_value = RELEASE)]
    release: String,
}

pub fn run(args: &Args) -> Result<()> {
    let checker = install_checker()?;
    let mut command = Command::new(checker);
    command.arg("semver-checks").current_dir(root());
    command.args(["--baseline-rev", &args.release, "--release-type", "minor", "--default-features"]);
    command.args(PROMISED.iter().flat_map(|name| ["--package", name]));
    ensure!(command.status().context("cargo-semver-checks")?.success(), "the release's interface is broken");
    Ok(())
}

fn install_checker() -> Result<PathBuf> {
    let tools = root().join("target/semver-tools");
    let mut install = cargo();
    install.args(["install", "--locked", "cargo-semver-checks", "--version", CHECKER_VERSION, "--root"]);
    crate::workspace::output(install.arg(&tools))?;
    Ok(tools.join("bin/cargo-semver-checks"))
}
