//! The files of `--out`, and keeping those that the user has changed.

use super::files::{OutputError, check_output, free_name, set_aside, write_together};
use super::results::Results;
use super::staged::is_held;
use super::{json, report, schedule, workbook};
use sdors_table::write::to_csv;
use sha2::{Digest, Sha256};
use std::ffi::OsString;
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

    /// Returns a line for each file that was kept under another name, or had to be written under one.
    pub fn save(&self, folder: &Path) -> Result<Vec<String>, OutputError> {
        self.save_beside(folder, is_held)
    }

    /// A file that `is_held` stays as it is, and so does its checksum.
    fn save_beside(
        &self,
        folder: &Path,
        is_held: impl Fn(&Path) -> bool,
    ) -> Result<Vec<String>, OutputError> {
        check(folder, &self.inputs)?;
        let workbook = self.workbook(folder)?;
        let table = to_csv(self.rows.iter().cloned());
        let files = [
            (RESULT, self.json.as_bytes()),
            (WORKBOOK, workbook.as_slice()),
            (SCHEDULE, table.as_bytes()),
            (REPORT, self.report.as_bytes()),
        ];
        let old_checksums = std::fs::read_to_string(folder.join(CHECKSUMS)).unwrap_or_default();
        let (mut notes, mut checksums) = (Vec::new(), String::new());
        let mut named: Vec<(OsString, &[u8])> = Vec::new();
        for (name, contents) in files {
            let path = folder.join(name);
            if is_held(&path) {
                let other = free_name(&path, "new");
                let (path, shown) = (path.display(), other.display());
                notes.push(format!("{path} is open in another program and still has the earlier result; the new one is {shown}"));
                checksums.extend(old_checksums.split_inclusive('\n').filter(|line| line.contains(name)));
                named.push((other.file_name().unwrap_or_default().into(), contents));
                continue;
            }
            if let Some(reason) =
                reason_to_keep(&path, name, contents, &old_checksums, self.kept_schedule.as_deref())
            {
                notes.push(format!(
                    "{} {reason}, and is kept as {}",
                    path.display(),
                    set_aside(&path)?.display()
                ));
            }
            checksums += &checksum_line(name, contents);
            named.push((name.into(), contents));
        }
        named.push((CHECKSUMS.into(), checksums.as_bytes()));
        write_together(folder, &self.inputs, &named)?;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_is_held_open_stays_and_the_new_one_gets_another_name() {
        let folder = tempfile::tempdir().unwrap();
        let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
        let rendered = |id: &str| Rendered {
            json: id.into(),
            report: id.into(),
            rows: vec![vec!["id".into()], vec![id.into()]],
            inputs: Vec::new(),
            kept_schedule: None,
        };
        rendered("first").save(folder.path()).unwrap();
        let notes = rendered("second").save_beside(folder.path(), |path| path.ends_with(SCHEDULE)).unwrap();
        assert!(notes.len() == 1 && notes[0].ends_with("schedule.new-1.csv"), "{notes:?}");
        assert!(read(SCHEDULE).contains("first") && read("schedule.new-1.csv").contains("second"));
        assert_eq!(read(RESULT), "second");
        assert_eq!(rendered("third").save(folder.path()).unwrap(), [""; 0]);
    }
}
