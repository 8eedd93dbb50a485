use sdors::io::{Fault, InputError, OutputError};
use sdors::model::ModelError;
use sdors::saa::SaaError;

/// Why a command gave no result, and its exit status.
pub struct Failure {
    pub message: String,
    pub status: i32,
}

impl Failure {
    /// Bad input or usage.
    pub fn usage(message: impl ToString) -> Self {
        Self { message: message.to_string(), status: 2 }
    }

    pub fn other(message: impl ToString) -> Self {
        Self { message: message.to_string(), status: 1 }
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::usage(error)
    }
}

impl From<Fault> for Failure {
    fn from(error: Fault) -> Self {
        Self::usage(error)
    }
}

impl From<ModelError> for Failure {
    fn from(error: ModelError) -> Self {
        Self::usage(error)
    }
}

impl From<OutputError> for Failure {
    fn from(error: OutputError) -> Self {
        if matches!(error, OutputError::Refused { .. }) { Self::usage(error) } else { Self::other(error) }
    }
}

impl From<SaaError> for Failure {
    fn from(error: SaaError) -> Self {
        match error {
            SaaError::Solver(cause) => {
                cause.downcast::<sdors::Error>().map_or_else(Self::other, |cause| (*cause).into())
            }
            invalid => Self::usage(invalid),
        }
    }
}

impl From<sdors::Error> for Failure {
    fn from(error: sdors::Error) -> Self {
        match error {
            sdors::Error::Invalid(_) => Self::usage(error),
            sdors::Error::TooLarge { .. } => Self::usage(format!(
                "{error}; use --method price, fewer --scenarios, or a higher --memory-limit"
            )),
            _ => Self::other(error),
        }
    }
}
