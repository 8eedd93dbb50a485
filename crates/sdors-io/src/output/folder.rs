//! The files of `--out`, and keeping those that the user has changed.

use super::files::{OutputError, check_output, set_aside, write_atomically};
use super::results::Results;
use super::{json, report, schedule, workbook};
use crate::input::load::Input;
use sdors_table::write::to_csv;
use sha2::{Digest, Sha256};
use std::path::Path;

const RESULT: &str = "result.json";
const SCHEDULE: &str = "schedule.csv";
const WORKBOOK: &str = "schedule.xlsx";
const REPORT: &str = "report.html";
/// The files as they were last written, in the format of `sha256sum`.
const CHECKSUMS: &str = ".sdors.sha256";

pub(super) fn check(folder: &Path, input: &Input) -> Result<(), OutputError> {
    let names = [RESULT, SCHEDULE, WORKBOOK, REPORT, CHECKSUMS];
    names.iter().try_for_each(|name| check_output(&folder.join(name), &input.files))
}

fn checksum_line(name: &str, contents: &[u8]) -> String {
    let digest: String = Sha256::digest(contents).iter().map(|byte| format!("{byte:02x}")).collect();
    format!("{digest}  {name}\n")
}

/// Returns a line for each file that was kept under another name.
pub(super) fn write(folder: &Path, results: &Results<'_>) -> Result<Vec<String>, OutputError> {
    let input = results.input;
    check(folder, input)?;
    let failed = |name: &str, error: String| OutputError::Failed {
        path: folder.join(name),
        cause: std::io::Error::other(error),
    };
    let rows = schedule::rows(results);
    let files = [
        (RESULT, format!("{:#}\n", json::result(results)).into_bytes()),
        (WORKBOOK, workbook::schedule(&rows).map_err(|error| failed(WORKBOOK, error.to_string()))?),
        (SCHEDULE, to_csv(rows).into_bytes()),
        (REPORT, report::render(results).map_err(|error| failed(REPORT, error.to_string()))?.into_bytes()),
    ];
    let checksums = std::fs::read_to_string(folder.join(CHECKSUMS)).unwrap_or_default();
    let mut notes = Vec::new();
    for (name, contents) in &files {
        let path = folder.join(name);
        if let Some(reason) = reason_to_keep(&path, name, contents, &checksums, input) {
            notes.push(format!(
                "{} {reason}, and is kept as {}",
                path.display(),
                set_aside(&path)?.display()
            ));
        }
    }
    for (name, contents) in &files {
        write_atomically(&folder.join(name), &input.files, contents)?;
    }
    let checksums: String = files.iter().map(|(name, contents)| checksum_line(name, contents)).collect();
    write_atomically(&folder.join(CHECKSUMS), &input.files, checksums)?;
    Ok(notes)
}

/// Why the file that is there must not be lost to these new contents.
fn reason_to_keep(
    path: &Path,
    name: &str,
    new: &[u8],
    checksums: &str,
    input: &Input,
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
        let kept = input.kept_schedule.as_ref()?.canonicalize().ok()?;
        (kept == real).then_some("has the days that are now closed")
    }
}
