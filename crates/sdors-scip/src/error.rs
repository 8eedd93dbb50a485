use std::fmt::Display;

/// A failure inside SCIP, or in reaching it.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ScipError(pub(crate) String);

impl ScipError {
    pub(crate) fn failed(cause: impl Display) -> Self {
        Self(format!("SCIP failed: {cause}"))
    }
}

impl From<russcip::Retcode> for ScipError {
    fn from(code: russcip::Retcode) -> Self {
        Self::failed(format_args!("{code:?}"))
    }
}

pub(crate) fn ok(code: russcip::ffi::SCIP_RETCODE) -> Result<(), ScipError> {
    if code == russcip::ffi::SCIP_Retcode_SCIP_OKAY {
        Ok(())
    } else {
        Err(russcip::Retcode::from(code).into())
    }
}
