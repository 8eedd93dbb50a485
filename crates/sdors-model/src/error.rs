/// Why values do not make an instance.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// A value is out of range, or the parts do not fit together.
    #[error("{0}")]
    Invalid(String),
    /// No schedule can honour a patient's restrictions.
    #[error("patient {patient}: {reason}")]
    Impossible {
        /// The patient's id.
        patient: String,
        /// The restriction in the way.
        reason: String,
    },
}
