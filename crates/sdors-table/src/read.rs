//! From a file's bytes to a table.

mod delimited;
pub(crate) mod open;
mod workbook;
