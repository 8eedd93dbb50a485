/// A failure inside SCIP.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("SCIP failed: {0}")]
pub struct ScipError(pub(crate) String);

impl From<russcip::Retcode> for ScipError {
    fn from(code: russcip::Retcode) -> Self {
        Self(format!("{code:?}"))
    }
}

pub(crate) fn ok(code: russcip::ffi::SCIP_RETCODE) -> Result<(), ScipError> {
    if code == russcip::ffi::SCIP_Retcode_SCIP_OKAY {
        Ok(())
    } else {
        Err(russcip::Retcode::from(code).into())
    }
}
