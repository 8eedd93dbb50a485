//! The board: a page for planning in the browser, and its server on the loopback address.
//!
//! It holds no rule and no cost. Changes are `sdors-edit`'s, files are `sdors-io`'s, and the solver is handed in.
//!
//! This crate serves the workspace, and neither it nor its routes are promised to stay.
#![forbid(unsafe_code)]

mod app;
mod change;
mod desk;
mod guard;
mod history;
mod opened;
mod page;
mod problem;
mod routes;
mod server;
mod shelf;
mod shown;
mod solving;

pub use server::{Server, StartError};
pub use solving::{Job, Solver, Watch};
