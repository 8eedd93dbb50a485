use sdors_master::MasterError;
use sdors_model::ModelError;

/// Why there is no result.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting or the instance is out of range.
    #[error("{0}")]
    Invalid(String),
    /// One of the paper's models was refused before it was built.
    #[error("this model would take about {needed_mb} MB, more than the memory limit of {limit_mb} MB")]
    TooLarge {
        /// The estimate.
        needed_mb: u64,
        /// [`Settings::memory_limit_mb`](crate::Settings::memory_limit_mb).
        limit_mb: u64,
    },
    /// The deterministic model is proved to have no schedule.
    #[error(
        "the deterministic model is infeasible: the mandatory patients do not fit into the rooms' time limits"
    )]
    Infeasible,
    /// The deterministic model may have a schedule, but none was found before the solve stopped.
    #[error(
        "no schedule within the hard time limits was found before the solve stopped; the deterministic model may be infeasible"
    )]
    NoSchedule,
    /// The solver failed.
    #[error("{0}")]
    Solver(String),
}

impl Error {
    /// The refusal of something that works only on the paper's model, for an instance that runs in order.
    pub fn needs_scenarios(what: &str) -> Self {
        Self::Invalid(format!(
            "{what} does not apply to a plan that runs in order: it is for the paper's model, which samples scenarios, \
             knows all durations in the morning, and has no overtime, limits on risk, sessions, surgeons or beds"
        ))
    }
}

impl From<ModelError> for Error {
    fn from(error: ModelError) -> Self {
        Self::Invalid(error.to_string())
    }
}

impl From<sdors_price::PriceError> for Error {
    fn from(error: sdors_price::PriceError) -> Self {
        if error.is_of_input() { Self::Invalid(error.to_string()) } else { Self::Solver(error.to_string()) }
    }
}

impl From<MasterError> for Error {
    fn from(error: MasterError) -> Self {
        match error {
            MasterError::TooLarge { needed_mb, limit_mb } => Self::TooLarge { needed_mb, limit_mb },
            other => Self::Solver(other.to_string()),
        }
    }
}
