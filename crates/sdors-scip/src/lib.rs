//! What russcip lacks, made safe: lazy constraints that lock their variables, callbacks that may borrow
//! and panic, and SCIP's linear programming interface. All of the workspace's SCIP `unsafe` is here.
//!
//! The model, its parameters, variables and rows, the start, the solve, its status and its best solution all go
//! through russcip's safe interface. The rest calls SCIP directly, for these reasons (as of russcip 0.11):
//!
//! | raw | why |
//! | --- | --- |
//! | The constraint handler | russcip's locks no variables and does not enforce pseudo solutions, so SCIP could fix away a variable that only lazy rows see |
//! | The separator, heuristic and event handler | russcip's plugins are `'static`, so they cannot borrow the caller's state, and a panic in one aborts the process. They also cannot add to the cut pool, read an event's solution, or interrupt the solve |
//! | Writing a model | SCIP ignores write errors on a file that it opens itself |
//! | [`Lp`] | russcip has no LP interface |
//! | The objective limit, a row's `initial` flag, sub-MIPs off, the version | russcip has no call for them |
//!
//! This crate serves the workspace's solvers; its interface is not promised to stay as it is.

mod callbacks;
mod error;
mod file;
mod host;
mod lp;
mod mip;
mod row;
mod version;

pub use callbacks::{Callbacks, Ending, Search, Verdict};
pub use error::ScipError;
pub use lp::{Basis, Lp, LpColumn, LpSolution, LpStatus};
pub use mip::{Kind, Mip};
pub use row::{Point, Row, Var};
pub use version::version;
