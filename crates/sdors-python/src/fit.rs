//! Fitting durations to a case log.

use crate::errors::{FaultFields, Raised, fields_of};
use crate::input::Given;
use pyo3::prelude::*;
use sdors::commands::save_fit;
use sdors::io::internal::fit_document;
use sdors::io::{Durations, Fit, FitOptions};
use std::path::PathBuf;
use std::str::FromStr;

/// The options of `sdors fit`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Reading {
    procedure: String,
    minutes: Option<String>,
    start: Option<String>,
    end: Option<String>,
    unit: Option<String>,
    drop_outliers: bool,
    date_order: Option<String>,
    decimal_mark: Option<String>,
}

fn parsed<T: FromStr<Err = String>>(name: Option<String>) -> Result<Option<T>, Raised> {
    name.map(|name| name.parse()).transpose().map_err(Raised::usage)
}

impl Reading {
    fn into_options(self) -> Result<FitOptions, Raised> {
        let durations = match (self.minutes, self.start, self.end) {
            (Some(minutes), None, None) => Durations::Minutes(minutes),
            (None, Some(start), Some(end)) => Durations::Between(start, end),
            _ => return Err(Raised::usage("give either minutes, or start and end")),
        };
        let mut options = FitOptions::new(self.procedure, durations);
        options.unit = parsed(self.unit)?;
        options.drop_outliers = self.drop_outliers;
        options.locale.date_order = parsed(self.date_order)?;
        options.locale.decimal_mark = parsed(self.decimal_mark)?;
        Ok(options)
    }
}

/// What a log gave.
#[pyclass(frozen, module = "sdors._core")]
pub struct Fitted(Fit);

#[pymethods]
impl Fitted {
    fn json(&self) -> String {
        self.0.to_json().to_string()
    }

    fn unusable(&self) -> Vec<FaultFields> {
        fields_of(&self.0.unusable)
    }

    fn outliers(&self) -> Vec<FaultFields> {
        fields_of(&self.0.outliers)
    }

    fn warnings(&self) -> Vec<FaultFields> {
        fields_of(&self.0.warnings)
    }

    fn save(&self, path: PathBuf) -> Result<Vec<String>, Raised> {
        save_fit(&self.0, &path).map_err(|failure| Raised::Output(failure.message))
    }
}

#[pyfunction]
pub fn fit(py: Python<'_>, log: Given, reading: Reading) -> Result<Fitted, Raised> {
    let options = reading.into_options()?;
    py.detach(|| {
        let log = log.into_document("log")?;
        let mut fit = fit_document(&log, &options)?;
        // The log is never overwritten, even if the working folder changes before the fit is saved.
        if log.is_file {
            fit.file = std::path::absolute(&fit.file).unwrap_or(fit.file);
        }
        Ok(Fitted(fit))
    })
}
