/// A failure of the LP solver.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PriceError(pub(crate) String);

impl From<sdors_scip::ScipError> for PriceError {
    fn from(error: sdors_scip::ScipError) -> Self {
        Self(error.to_string())
    }
}

impl From<sdors_model::ModelError> for PriceError {
    fn from(error: sdors_model::ModelError) -> Self {
        Self(error.to_string())
    }
}
