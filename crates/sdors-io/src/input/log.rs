//! A case log, as `fit`, `backtest` and a plan all read it.

pub(crate) mod cases;
pub(crate) mod columns;
pub(crate) mod history;
pub(crate) mod minutes;
pub(crate) mod options;
mod outliers;
pub(crate) mod turnover;
