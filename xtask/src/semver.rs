//! Checks that programs written against a release still compile.

use crate::workspace::{cargo, output, root};
use anyhow::{Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The commits of the releases.
const RELEASES: [&str; 2] = ["4e212dc", "c9d5029"];
/// A version of cargo-semver-checks that reads this toolchain's rustdoc output.
const CHECKER_VERSION: &str = "0.51.0";
/// The crates whose interface is promised. `sdors-scip` and `sdors-testkit` are internal.
const PROMISED: [&str; 10] = [
    "sdors",
    "sdors-bdd",
    "sdors-io",
    "sdors-knapsack",
    "sdors-master",
    "sdors-model",
    "sdors-price",
    "sdors-saa",
    "sdors-search",
    "sdors-ward",
];

/// Items that now live in another crate, and are re-exported at their old paths. The checker cannot follow a
/// re-export out of a crate and calls them missing, so `crates/sdors/tests/released_api.rs` holds them instead.
const MOVED: [&str; 7] = [
    "sdors_io::DateOrder",
    "sdors_io::DecimalMark",
    "sdors_io::Fault",
    "sdors_io::InputError",
    "sdors_io::Locale",
    "sdors_io::read_text",
    "sdors_saa::Policy",
];

#[derive(clap::Args)]
pub struct Args {
    /// The commits to compare with
    #[arg(long, value_name = "COMMIT", default_values = RELEASES)]
    release: Vec<String>,
}

pub fn run(args: &Args) -> Result<()> {
    let checker = install_checker()?;
    let scratch = root().join("target/semver");
    let current = describe(root(), &scratch, "current")?;
    let mut breaks = Vec::new();
    for release in &args.release {
        let released = describe(&check_out(release, &scratch)?, &scratch, "released")?;
        for name in PROMISED {
            let file = format!("{}.json", name.replace('-', "_"));
            if released.join(&file).exists() {
                let found = compare(&checker, &released.join(&file), &current.join(&file))?;
                println!("{name} of {release}: {} breaks", found.len());
                breaks.extend(found);
            }
        }
    }
    ensure!(breaks.is_empty(), "a release's interface is broken:\n{}", breaks.join("\n"));
    Ok(())
}

fn check_out(commit: &str, scratch: &Path) -> Result<PathBuf> {
    let (folder, archive) = (scratch.join("source"), scratch.join("source.tar"));
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&folder)?;
    output(Command::new("git").current_dir(root()).args(["archive", commit, "--output"]).arg(&archive))?;
    output(Command::new("tar").args(["--touch", "-xf"]).arg(&archive).current_dir(&folder))?;
    Ok(folder)
}

/// Writes rustdoc's JSON of a workspace, and returns its folder. The checker could do this itself, but would build
/// each crate outside its workspace, where our `scip-sys` is not patched in.
fn describe(workspace: &Path, scratch: &Path, label: &str) -> Result<PathBuf> {
    let flags = "-Z unstable-options --output-format json --document-private-items --document-hidden-items --cap-lints allow";
    // Cargo would take one workspace's crates for the other's, if they shared a folder.
    let build = scratch.join(format!("{label}-build"));
    let docs = build.join("doc");
    let described = scratch.join(label);
    for stale in [&docs, &described].into_iter().filter(|folder| folder.exists()) {
        fs::remove_dir_all(stale)?;
    }
    let mut command = cargo();
    command.current_dir(workspace).env("RUSTC_BOOTSTRAP", "1").env("RUSTDOCFLAGS", flags);
    command.args(["doc", "--quiet", "--locked", "--lib", "--no-deps", "--target-dir"]).arg(&build);
    let crates = PROMISED.iter().filter(|name| workspace.join("crates").join(name).exists());
    output(command.args(crates.flat_map(|name| ["--package", name])))?;
    fs::rename(docs, &described)?;
    Ok(described)
}

/// The checker's findings, without those on [`MOVED`] items.
fn compare(checker: &Path, released: &Path, current: &Path) -> Result<Vec<String>> {
    let mut command = Command::new(checker);
    command.args(["semver-checks", "--color", "never", "--release-type", "minor"]);
    let checked =
        command.arg("--baseline-rustdoc").arg(released).arg("--current-rustdoc").arg(current).output()?;
    let report = String::from_utf8(checked.stdout)?;
    let findings: Vec<&str> = report
        .split("Failed in:")
        .skip(1)
        .flat_map(|part| part.lines().skip(1).take_while(|line| !line.is_empty()))
        .collect();
    ensure!(checked.status.success() || !findings.is_empty(), "{}", String::from_utf8_lossy(&checked.stderr));
    let is_moved = |finding: &str| MOVED.iter().any(|item| finding.contains(&format!(" {item}, previously")));
    Ok(findings.into_iter().filter(|finding| !is_moved(finding)).map(String::from).collect())
}

fn install_checker() -> Result<PathBuf> {
    let tools = root().join("target/semver-tools");
    let mut install = cargo();
    install.args(["install", "--locked", "cargo-semver-checks", "--version", CHECKER_VERSION, "--root"]);
    output(install.arg(&tools))?;
    Ok(tools.join("bin/cargo-semver-checks"))
}
