use sdors_io::{Fault, InputError, OutputError};
use sdors_model::ModelError;
use sdors_saa::SaaError;

const BAD_INPUT: i32 = 2;

/// Why a command gave no result.
#[derive(Debug)]
pub struct Failure {
    /// For the user.
    pub message: String,
    /// The command's exit status.
    pub status: i32,
    /// The faults of an input, where it was one that failed.
    pub faults: Vec<Fault>,
}

impl Failure {
    /// Bad input or usage.
    pub fn usage(message: impl ToString) -> Self {
        Self { message: message.to_string(), status: BAD_INPUT, faults: Vec::new() }
    }

    /// Anything else.
    pub fn other(message: impl ToString) -> Self {
        Self { message: message.to_string(), status: 1, faults: Vec::new() }
    }

    /// Whether it is bad input or usage.
    pub fn is_usage(&self) -> bool {
        self.status == BAD_INPUT
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self { message: error.to_string(), status: BAD_INPUT, faults: error.faults }
    }
}

impl From<Fault> for Failure {
    fn from(error: Fault) -> Self {
        InputError::from(error).into()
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
                cause.downcast::<crate::Error>().map_or_else(Self::other, |cause| (*cause).into())
            }
            invalid => Self::usage(invalid),
        }
    }
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Self {
        match error {
            crate::Error::Invalid(_) => Self::usage(error),
            crate::Error::TooLarge { .. } => Self::usage(format!(
                "{error}; use --method price, fewer --scenarios, or a higher --memory-limit"
            )),
            _ => Self::other(error),
        }
    }
}
