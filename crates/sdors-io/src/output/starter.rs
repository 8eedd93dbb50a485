//! The small plans that `sdors init` writes.

use super::files::{OutputError, write_new_files};
use std::path::{Path, PathBuf};

const WITH_SUITES: [(&str, &str); 4] = [
    ("plan.toml", include_str!("../../starter/plan.toml")),
    ("patients.csv", include_str!("../../starter/patients.csv")),
    ("suites.csv", include_str!("../../starter/suites.csv")),
    ("procedures.csv", include_str!("../../starter/procedures.csv")),
];

const WITH_SESSIONS: [(&str, &str); 7] = [
    ("plan.toml", include_str!("../../starter/sessions/plan.toml")),
    ("patients.csv", include_str!("../../starter/sessions/patients.csv")),
    ("sessions.csv", include_str!("../../starter/sessions/sessions.csv")),
    ("surgeons.csv", include_str!("../../starter/sessions/surgeons.csv")),
    ("beds.csv", include_str!("../../starter/sessions/beds.csv")),
    ("procedures.csv", include_str!("../../starter/sessions/procedures.csv")),
    ("cases.csv", include_str!("../../starter/sessions/cases.csv")),
];

/// Writes a plan that solves as it stands, and returns its files. It writes nothing if any of them exists.
pub fn write_starter_plan(folder: &Path) -> Result<Vec<PathBuf>, OutputError> {
    write_new_files(folder, &WITH_SUITES)
}

/// The same for a plan that runs in order, with sessions, surgeons and beds.
pub fn write_session_plan(folder: &Path) -> Result<Vec<PathBuf>, OutputError> {
    write_new_files(folder, &WITH_SESSIONS)
}
