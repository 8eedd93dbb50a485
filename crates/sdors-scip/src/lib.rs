//! What russcip lacks, made safe: lazy constraints that lock their variables, callbacks that may borrow
//! and panic, and SCIP's linear programming interface. All of the workspace's SCIP `unsafe` is here.
//!
//! This crate serves the workspace's solvers; its interface is not promised to stay as it is.

mod callbacks;
mod host;
mod lp;
mod mip;

pub use callbacks::{Callbacks, Point, Search, Verdict};
pub use lp::{Basis, Lp, LpColumn, LpSolution, LpStatus};
pub use mip::{Ending, Kind, Mip, Row, Var};

/// A failure inside SCIP.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("SCIP failed: {0}")]
pub struct ScipError(String);

impl From<russcip::Retcode> for ScipError {
    fn from(code: russcip::Retcode) -> Self {
        Self(format!("{code:?}"))
    }
}

fn ok(code: russcip::ffi::SCIP_RETCODE) -> Result<(), ScipError> {
    if code == russcip::ffi::SCIP_Retcode_SCIP_OKAY {
        Ok(())
    } else {
        Err(russcip::Retcode::from(code).into())
    }
}

/// The version of the SCIP library in use, such as `10.0.2`.
pub fn version() -> String {
    use russcip::ffi::{SCIPmajorVersion, SCIPminorVersion, SCIPtechVersion};
    // SAFETY: these take no arguments and return constants.
    unsafe { format!("{}.{}.{}", SCIPmajorVersion(), SCIPminorVersion(), SCIPtechVersion()) }
}
