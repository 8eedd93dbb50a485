//! What a release carries beside its code: SCIP's libraries, and every licence.
//!
//! This crate serves the workspace, and nothing in it is promised to stay.
#![forbid(unsafe_code)]

mod copy;
mod glibc;
mod licences;

pub use copy::{copy_file, copy_folder, copy_scip, copy_tree, files_within};
pub use glibc::Glibc;
pub use licences::write_licences;
