//! Why a request was not carried out.

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use sdors_edit::Refusal;
use sdors_io::{InputError, OutputError};
use serde_json::json;

/// A status, and a message for the planner.
#[derive(Debug)]
pub struct Problem {
    status: StatusCode,
    pub message: String,
}

impl Problem {
    pub fn new(status: StatusCode, message: impl ToString) -> Self {
        Self { status, message: message.to_string() }
    }

    /// The page would never ask that.
    pub fn bad_request(message: impl ToString) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    /// It is understood, and cannot be done.
    pub fn refused(message: impl ToString) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, message)
    }

    /// The page shows something that is no longer so.
    pub fn outdated() -> Self {
        let message = "the board was changed in another tab or on the disk, so this was not done; look again";
        Self::new(StatusCode::CONFLICT, message)
    }

    pub fn failed(message: impl ToString) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, message)
    }
}

impl From<Refusal> for Problem {
    fn from(refusal: Refusal) -> Self {
        Self::refused(refusal)
    }
}

impl From<InputError> for Problem {
    fn from(error: InputError) -> Self {
        Self::refused(error)
    }
}

impl From<OutputError> for Problem {
    fn from(error: OutputError) -> Self {
        if matches!(error, OutputError::Refused { .. }) { Self::refused(error) } else { Self::failed(error) }
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        (self.status, Json(json!({"error": self.message}))).into_response()
    }
}
