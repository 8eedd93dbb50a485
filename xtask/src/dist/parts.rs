//! What the packages for all systems share.

use crate::workspace::{output, root};
use anyhow::{Context, Result};
use sdors_pack::copy_tree;
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

/// One of its own, because these binaries look for SCIP beside themselves and not in the cache.
pub fn target_folder() -> PathBuf {
    root().join("target/dist")
}

/// The Python that runs pip.
pub fn python() -> Command {
    Command::new(std::env::var_os("SDORS_PYTHON").unwrap_or("python3".into()))
}

/// Has this Cargo build the command, and returns SCIP's folder.
pub fn build(cargo: &mut Command) -> Result<PathBuf> {
    let options = ["--bin=sdors", "--release", "--locked", "--message-format=json-render-diagnostics"];
    // With the Python module's features, so that the wheel reuses this build.
    let packages = ["--package=sdors", "--package=sdors-python"];
    let messages = output(cargo.arg("build").args(options).args(packages))?;
    let folder = |message: Value| {
        let variable = message["env"].as_array()?.iter().find(|variable| variable[0] == "SCIP_FOLDER")?;
        variable[1].as_str().map(PathBuf::from)
    };
    let mut messages = messages.lines().filter_map(|line| serde_json::from_str(line).ok());
    messages.find_map(folder).context("the build gave no folder for SCIP")
}

/// With the example.
pub fn copy_the_manual(folder: &Path) -> Result<()> {
    copy_tree(&root().join("docs"), &folder.join("docs"))?;
    let example = root().join("data/theatre-week");
    sdors_pack::copy_folder(&example, &folder.join("example"), |name| !name.ends_with(".json"))
}
