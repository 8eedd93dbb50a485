//! The small plan that `sdors init` writes.

use super::files::{OutputError, write_atomically};
use std::path::{Path, PathBuf};

const FILES: [(&str, &str); 4] = [
    ("plan.toml", include_str!("../../starter/plan.toml")),
    ("patients.csv", include_str!("../../starter/patients.csv")),
    ("suites.csv", include_str!("../../starter/suites.csv")),
    ("procedures.csv", include_str!("../../starter/procedures.csv")),
];

/// Writes a plan that solves as it stands, and returns its files. It writes nothing if any of them exists.
pub fn write_starter_plan(folder: &Path) -> Result<Vec<PathBuf>, OutputError> {
    let paths: Vec<PathBuf> = FILES.iter().map(|(name, _)| folder.join(name)).collect();
    if let Some(path) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        return Err(OutputError::Refused {
            path: path.clone(),
            cause: "exists already; choose an empty or new folder",
        });
    }
    paths.iter().zip(FILES).try_for_each(|(path, (_, text))| write_atomically(path, &[], text))?;
    Ok(paths)
}
