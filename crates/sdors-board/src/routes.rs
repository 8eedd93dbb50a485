//! The routes under `api/`, which `docs/board-inside.md` lists.

mod questions;
mod start;
mod week;

use crate::app::Shared;
use axum::Router;
use axum::routing::{get, post, put};

pub fn router() -> Router<Shared> {
    Router::new()
        .route("/status", get(week::status))
        .route("/plan", get(week::plan))
        .route("/week", get(week::week))
        .route("/change", post(week::change))
        .route("/stop", post(week::stop))
        .route("/close", post(week::close))
        .route("/schedule.xlsx", get(week::workbook))
        .route("/report.html", get(week::report))
        .route("/verdicts", get(questions::verdicts))
        .route("/verdict", get(questions::verdict))
        .route("/places", get(questions::places))
        .route("/fillers", get(questions::fillers))
        .route("/start", get(start::start))
        .route("/start/upload", put(start::upload))
        .route("/start/edit", post(start::edit))
        .route("/start/save", post(start::save))
        .route("/start/example", post(start::example))
        .route("/start/open", post(start::open))
}
