//! Failures as the exceptions of `sdors._errors`.

use pyo3::prelude::*;
use sdors::commands::Failure;
use sdors::io::{Fault, InputError, OutputError};
use std::ffi::OsString;

/// The arguments of a `sdors.Fault`.
#[derive(IntoPyObject)]
pub struct FaultFields {
    file: OsString,
    row: Option<usize>,
    column: Option<String>,
    cause: String,
    message: String,
}

pub fn fields_of(faults: &[Fault]) -> Vec<FaultFields> {
    let fields = |fault: &Fault| FaultFields {
        file: fault.file.clone().into(),
        row: fault.row,
        column: fault.column.clone(),
        cause: fault.cause.clone(),
        message: fault.to_string(),
    };
    faults.iter().map(fields).collect()
}

/// A failure on its way to Python.
pub enum Raised {
    Failure(Failure),
    /// Why a file was not written.
    Output(String),
}

impl Raised {
    pub fn usage(message: impl ToString) -> Self {
        Self::Failure(Failure::usage(message))
    }

    fn exception(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        let errors = py.import("sdors._errors")?;
        match self {
            Self::Output(message) => errors.call_method1("OutputError", (message,)),
            Self::Failure(failure) if failure.is_usage() => {
                errors.call_method1("refusal", (failure.message, fields_of(&failure.faults)))
            }
            Self::Failure(failure) => errors.call_method1("SolveError", (failure.message,)),
        }
    }
}

impl From<Raised> for PyErr {
    fn from(raised: Raised) -> Self {
        Python::attach(|py| raised.exception(py).map_or_else(|error| error, Self::from_value))
    }
}

impl From<Failure> for Raised {
    fn from(failure: Failure) -> Self {
        Self::Failure(failure)
    }
}

impl From<InputError> for Raised {
    fn from(error: InputError) -> Self {
        Self::Failure(error.into())
    }
}

impl From<Fault> for Raised {
    fn from(fault: Fault) -> Self {
        Self::Failure(fault.into())
    }
}

impl From<OutputError> for Raised {
    fn from(error: OutputError) -> Self {
        Self::Output(error.to_string())
    }
}
