//! What users get: JSON, the summary, `schedule.csv`, the report and starter and generated plans.

mod actual;
mod backtest;
pub(crate) mod draft;
mod ends;
pub(crate) mod evaluation;
pub(crate) mod exact_review;
pub(crate) mod files;
pub(crate) mod folder;
pub(crate) mod generated;
mod json;
pub(crate) mod labels;
mod obstacle;
pub(crate) mod overview;
mod page;
mod passed_over;
mod procedures;
mod report;
mod results;
pub(crate) mod review;
pub(crate) mod risk;
mod schedule;
pub(crate) mod staged;
pub(crate) mod starter;
mod summary;
mod words;
mod workbook;
