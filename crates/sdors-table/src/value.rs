//! From a cell's text to a value.

pub(crate) mod date;
mod digits;
pub(crate) mod number;
pub(crate) mod time;
pub(crate) mod weekday;
