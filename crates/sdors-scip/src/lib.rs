//! What russcip lacks, made safe: lazy constraints that lock their variables, callbacks that may borrow
//! and panic, and SCIP's linear programming interface. All of the workspace's SCIP `unsafe` is here.
//!
//! This crate serves the workspace's solvers; its interface is not promised to stay as it is.

mod callbacks;
mod error;
mod host;
mod lp;
mod mip;
mod row;

pub use callbacks::{Callbacks, Ending, Search, Verdict};
pub use error::ScipError;
pub use lp::{Basis, Lp, LpColumn, LpSolution, LpStatus};
pub use mip::{Kind, Mip};
pub use row::{Point, Row, Var};

/// The version of the SCIP library in use, such as `10.0.2`.
pub fn version() -> String {
    use russcip::ffi::{SCIPmajorVersion, SCIPminorVersion, SCIPtechVersion};
    // SAFETY: these take no arguments and return constants.
    unsafe { format!("{}.{}.{}", SCIPmajorVersion(), SCIPminorVersion(), SCIPtechVersion()) }
}
