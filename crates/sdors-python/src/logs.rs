//! `fit` and `backtest`, which read a case log.

use crate::errors::{FaultFields, Raised, fields_of};
use crate::input::Given;
use pyo3::prelude::*;
use sdors::commands::{later_share, on_threads, save_fit};
use sdors::io::internal::{Document, backtest_document, fit_document, read_log};
use sdors::io::{Backtest, Durations, Fit, FitOptions};
use std::path::PathBuf;
use std::str::FromStr;

/// The options that say how a log is read.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Reading {
    procedure: String,
    minutes: Option<String>,
    start: Option<String>,
    end: Option<String>,
    date: Option<String>,
    room: Option<String>,
    surgeon: Option<String>,
    specialty: Option<String>,
    booked_minutes: Option<String>,
    unit: Option<String>,
    drop_outliers: bool,
    date_order: Option<String>,
    decimal_mark: Option<String>,
}

fn parsed<T: FromStr<Err = String>>(name: Option<String>) -> Result<Option<T>, Raised> {
    name.map(|name| name.parse()).transpose().map_err(Raised::usage)
}

impl Reading {
    fn into_options(self, needs_durations: bool) -> Result<FitOptions, Raised> {
        let durations = match (self.minutes, self.start, self.end) {
            (Some(minutes), None, None) => Durations::Minutes(minutes),
            (None, Some(start), Some(end)) => Durations::Between(start, end),
            (None, None, None) if !needs_durations => Durations::Usual,
            _ => return Err(Raised::usage("give either minutes, or start and end")),
        };
        let mut options = FitOptions::new(self.procedure, durations);
        options.date = self.date;
        options.room = self.room;
        options.surgeon = self.surgeon;
        options.specialty = self.specialty;
        options.booked_minutes = self.booked_minutes;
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

/// A log, whose file may be larger than other tables'.
fn document(log: Given) -> Result<Document, Raised> {
    Ok(match log {
        Given::File { path } => read_log(&path)?,
        held => held.into_document("log")?,
    })
}

/// The log is never overwritten, even if the working folder changes before a result is saved.
fn lasting_name(log: &Document) -> PathBuf {
    std::path::absolute(&log.name).ok().filter(|_| log.is_file).unwrap_or_else(|| log.name.clone())
}

#[pyfunction]
pub fn fit(py: Python<'_>, log: Given, reading: Reading) -> Result<Fitted, Raised> {
    let options = reading.into_options(true)?;
    py.detach(|| {
        let log = document(log)?;
        let mut fit = fit_document(&log, &options)?;
        fit.file = lasting_name(&log);
        Ok(Fitted(fit))
    })
}

/// How well a log predicts itself.
#[pyclass(frozen, module = "sdors._core")]
pub struct Tested(Backtest);

#[pymethods]
impl Tested {
    fn json(&self) -> String {
        self.0.to_json().to_string()
    }

    fn summary(&self) -> String {
        self.0.to_string()
    }

    fn page(&self) -> Result<String, Raised> {
        Ok(self.0.to_html()?)
    }

    fn unusable(&self) -> Vec<FaultFields> {
        fields_of(&self.0.unusable)
    }

    fn warnings(&self) -> Vec<FaultFields> {
        fields_of(&self.0.warnings)
    }

    fn save(&self, path: PathBuf) -> Result<(), Raised> {
        Ok(self.0.save(&path).map(drop)?)
    }
}

#[pyfunction]
pub fn backtest(py: Python<'_>, log: Given, reading: Reading, later: &str) -> Result<Tested, Raised> {
    let options = reading.into_options(false)?;
    let later = later_share(later).map_err(|cause| Raised::usage(format!("later: {cause}")))?;
    py.detach(|| {
        let log = document(log)?;
        let mut tested = on_threads(None, || Ok(backtest_document(&log, &options, later)?))?;
        tested.file = lasting_name(&log);
        Ok(Tested(tested))
    })
}
