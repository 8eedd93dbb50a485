//! A command's answer as plain Python values, and writing its files.

use crate::errors::Raised;
use pyo3::prelude::*;
use sdors::commands::Answer;
use sdors::io::internal::Rendered;
use std::path::PathBuf;

/// The fields of a [`Rendered`].
#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub struct Files {
    json: String,
    report: String,
    rows: Vec<Vec<String>>,
    inputs: Vec<PathBuf>,
    kept_schedule: Option<PathBuf>,
}

/// The fields of an [`Answer`].
#[derive(IntoPyObject)]
pub struct AnswerFields {
    json: String,
    summary: String,
    warnings: Vec<String>,
    files: Option<Files>,
}

impl From<Answer> for AnswerFields {
    fn from(Answer { json, summary, warnings, files }: Answer) -> Self {
        let fields = |Rendered { json, report, rows, inputs, kept_schedule }| Files {
            json,
            report,
            rows,
            inputs,
            kept_schedule,
        };
        Self { json: json.to_string(), summary, warnings, files: files.map(fields) }
    }
}

/// Writes a result's files, and says which of the user's were kept under another name.
#[pyfunction]
pub fn save(py: Python<'_>, files: Files, folder: PathBuf) -> Result<Vec<String>, Raised> {
    let Files { json, report, rows, inputs, kept_schedule } = files;
    Ok(py.detach(|| Rendered { json, report, rows, inputs, kept_schedule }.save(&folder))?)
}
