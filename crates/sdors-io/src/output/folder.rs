//! The files of `--out`.

use super::files::{OutputError, check_output, write_atomically};
use super::results::Results;
use super::{json, report, schedule};
use crate::input::load::Input;
use std::path::Path;

const RESULT: &str = "result.json";
const SCHEDULE: &str = "schedule.csv";
const REPORT: &str = "report.html";

pub(super) fn check(folder: &Path, input: &Input) -> Result<(), OutputError> {
    [RESULT, SCHEDULE, REPORT].iter().try_for_each(|name| check_output(&folder.join(name), &input.files))
}

pub(super) fn write(folder: &Path, results: &Results<'_>) -> Result<(), OutputError> {
    let input = results.input;
    check(folder, input)?;
    let html = report::render(results).map_err(|error| OutputError::Failed {
        path: folder.join(REPORT),
        cause: std::io::Error::other(error),
    })?;
    let files = [
        (RESULT, format!("{:#}\n", json::result(results))),
        (SCHEDULE, schedule::csv(results)),
        (REPORT, html),
    ];
    files.iter().try_for_each(|(name, text)| write_atomically(&folder.join(name), &input.files, text))
}
