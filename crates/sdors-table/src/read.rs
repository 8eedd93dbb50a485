//! From a file's bytes to a table.

pub(crate) mod aside;
mod delimited;
pub(crate) mod glance;
mod header;
pub(crate) mod open;
mod workbook;
