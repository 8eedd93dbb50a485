/// Why a method gave no result.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MasterError {
    /// The model was refused before it was built.
    #[error("this model would take about {needed_mb} MB, more than the memory limit of {limit_mb} MB")]
    TooLarge {
        /// The estimate.
        needed_mb: u64,
        /// [`Options::memory_limit_mb`](crate::Options::memory_limit_mb).
        limit_mb: u64,
    },
    /// SCIP failed.
    #[error("{0}")]
    Solver(String),
}

impl From<sdors_scip::ScipError> for MasterError {
    fn from(error: sdors_scip::ScipError) -> Self {
        Self::Solver(error.to_string())
    }
}
