//! HiGHS and OR-Tools CP-SAT on the exported model, and on the assignment model. Nothing else needs them.

use crate::assignment::Program;
use crate::job::{Job, Record};
use crate::workspace::{output, root};
use anyhow::Result;
use sdors::model::Instance;
use sdors::{Format, Settings, Status};
use serde::Deserialize;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Installs the solvers from PyPI into a virtual environment in the target folder, and returns its Python.
pub fn install() -> Result<PathBuf> {
    let folder = root().join("target/peers");
    let python = folder.join("bin/python");
    if !python.exists() {
        output(Command::new("python3").args(["-m", "venv"]).arg(&folder))?;
    }
    let install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--requirement"];
    output(Command::new(&python).args(install).arg(root().join("xtask/peers/requirements.txt")))?;
    Ok(python)
}

/// Exporting and reading the model are not counted against the peer's time.
pub fn solve(instance: &Instance, job: &Job, solver: &str, python: &Path) -> Result<Record> {
    let folder = tempfile::tempdir()?;
    let model = folder.path().join("model.mps");
    sdors::export(instance, &Settings::default(), &model, Format::Mps)?;
    let limits = [job.gap, job.seconds, job.threads as f64].map(|value| value.to_string());
    let printed = output(
        Command::new(python).arg(root().join("xtask/peers/solve.py")).arg(solver).arg(model).args(limits),
    )?;
    let mut record: Record = serde_json::from_str(printed.lines().last().unwrap_or_default())?;
    let reached = record.gap().is_some_and(|gap| gap <= job.gap + 1e-9) && record.seconds <= job.seconds;
    record.status = Some(if reached { Status::GapReached } else { Status::TimeLimit });
    Ok(record)
}

/// What a solver found for a [`Program`].
#[derive(Deserialize)]
pub struct Answer {
    pub solver_version: String,
    /// Each is better than the one before.
    pub solutions: Vec<Solution>,
}

#[derive(Deserialize)]
pub struct Solution {
    pub seconds: f64,
    /// The variables that are 1, in rising order.
    pub chosen: Vec<usize>,
}

pub fn assign(program: &Program, job: &Job, solver: &str, python: &Path) -> Result<Answer> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("program.json");
    std::fs::write(&file, serde_json::to_string(program)?)?;
    let limits = [job.seconds.to_string(), job.threads.to_string()];
    let printed = output(
        Command::new(python).arg(root().join("xtask/peers/assign.py")).arg(solver).arg(file).args(limits),
    )?;
    Ok(serde_json::from_str(printed.lines().last().unwrap_or_default())?)
}
