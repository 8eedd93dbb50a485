/// A failure of the LP solver, or fixed bookings for which no surgeons are found.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct PriceError {
    message: String,
    is_of_input: bool,
}

impl PriceError {
    pub(crate) fn of_input(message: String) -> Self {
        Self { message, is_of_input: true }
    }

    pub(crate) fn of_solver(message: String) -> Self {
        Self { message, is_of_input: false }
    }

    /// Whether the instance is at fault, and not the solver.
    pub fn is_of_input(&self) -> bool {
        self.is_of_input
    }
}

impl From<sdors_scip::ScipError> for PriceError {
    fn from(error: sdors_scip::ScipError) -> Self {
        Self::of_solver(error.to_string())
    }
}

impl From<sdors_model::ModelError> for PriceError {
    fn from(error: sdors_model::ModelError) -> Self {
        Self::of_input(error.to_string())
    }
}
