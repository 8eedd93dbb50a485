//! The files of `--out`, and keeping those that the user has changed.

use super::files::{OutputError, check_output, set_aside, write_together};
use super::results::Results;
use super::{json, report, schedule, workbook};
use sdors_table::write::to_csv;
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};

const RESULT: &str = "result.json";
const SCHEDULE: &str = "schedule.csv";
const WORKBOOK: &str = "schedule.xlsx";
const REPORT: &str = "report.html";
/// The files as they were last written, in the format of `sha256sum`.
const CHECKSUMS: &str = ".sdors.sha256";

/// A result, ready to be written to any folder.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct Rendered {
    /// `result.json`.
    pub json: String,
    /// `report.html`.
    pub report: String,
    /// The schedule's header and rows.
    pub rows: Vec<Vec<String>>,
    /// The files that must not be overwritten.
    pub inputs: Vec<PathBuf>,
    /// The file of the schedule whose bookings were kept.
    pub kept_schedule: Option<PathBuf>,
}

pub(super) fn check(folder: &Path, inputs: &[PathBuf]) -> Result<(), OutputError> {
    let names = [RESULT, SCHEDULE, WORKBOOK, REPORT, CHECKSUMS];
    names.iter().try_for_each(|name| check_output(&folder.join(name), inputs))
}

fn checksum_line(name: &str, contents: &[u8]) -> String {
    let digest: String = Sha256::digest(contents).iter().map(|byte| format!("{byte:02x}")).collect();
    format!("{digest}  {name}\n")
}

fn failed(path: PathBuf, error: impl ToString) -> OutputError {
    OutputError::Failed { path, cause: std::io::Error::other(error.to_string()) }
}

pub(super) fn render(results: &Results<'_>) -> Result<Rendered, OutputError> {
    // The working folder may change before this is saved.
    let absolute = |path: &PathBuf| std::path::absolute(path).unwrap_or_else(|_| path.clone());
    Ok(Rendered {
        json: format!("{:#}\n", json::result(results)),
        report: report::render(results).map_err(|error| failed(REPORT.into(), error))?,
        rows: schedule::rows(results),
        inputs: results.input.files.iter().map(absolute).collect(),
        kept_schedule: results.input.kept_schedule.as_ref().map(absolute),
    })
}

impl Rendered {
    /// `schedule.xlsx`, which an error places in this folder.
    pub fn workbook(&self, folder: &Path) -> Result<Vec<u8>, OutputError> {
        workbook::schedule(&self.rows).map_err(|error| failed(folder.join(WORKBOOK), error))
    }

    /// Returns a line for each file that was kept under another name.
    pub fn save(&self, folder: &Path) -> Result<Vec<String>, OutputError> {
        check(folder, &self.inputs)?;
        let workbook = self.workbook(folder)?;
        let table = to_csv(self.rows.iter().cloned());
        let files = [
            (RESULT, self.json.as_bytes()),
            (WORKBOOK, workbook.as_slice()),
            (SCHEDULE, table.as_bytes()),
            (REPORT, self.report.as_bytes()),
        ];
        let checksums = std::fs::read_to_string(folder.join(CHECKSUMS)).unwrap_or_default();
        let mut notes = Vec::new();
        for (name, contents) in files {
            let path = folder.join(name);
            if let Some(reason) =
                reason_to_keep(&path, name, contents, &checksums, self.kept_schedule.as_deref())
            {
                notes.push(format!(
                    "{} {reason}, and is kept as {}",
                    path.display(),
                    set_aside(&path)?.display()
                ));
            }
        }
        let checksums: String = files.iter().map(|(name, contents)| checksum_line(name, contents)).collect();
        write_together(folder, &self.inputs, &[&files[..], &[(CHECKSUMS, checksums.as_bytes())]].concat())?;
        Ok(notes)
    }
}

/// Why the file that is there must not be lost to these new contents.
fn reason_to_keep(
    path: &Path,
    name: &str,
    new: &[u8],
    checksums: &str,
    kept_schedule: Option<&Path>,
) -> Option<&'static str> {
    let real = path.canonicalize().ok()?;
    let old = std::fs::read(path).unwrap_or_default();
    if old == new {
        None
    } else if !checksums.contains(name) {
        Some("may have been edited")
    } else if !checksums.contains(&checksum_line(name, &old)) {
        Some("was changed since it was written")
    } else {
        let kept = kept_schedule?.canonicalize().ok()?;
        (kept == real).then_some("has the days that are now closed")
    }
}
