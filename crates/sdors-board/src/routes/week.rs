//! Showing and changing the open plan, and its downloads.

use crate::app::{Shared, blocking};
use crate::change::Change;
use crate::desk::Activity;
use crate::opened::{SETTINGS_FILE, draft_path};
use crate::problem::Problem;
use crate::shown::{Snapshot, Week};
use crate::solving::ShownProgress;
use axum::Json;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use sdors_io::ExactReview;
use sdors_io::internal::{Labels, Rendered};
use serde::{Deserialize, Serialize};
use std::path::Path;

const WORKBOOK_TYPE: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

#[derive(Serialize)]
pub struct Status {
    /// Nothing while no plan is open.
    revision: Option<u64>,
    progress: Option<ShownProgress>,
}

#[derive(Serialize)]
struct ShownPlan<'a> {
    edition: u64,
    name: String,
    draft_file: String,
    can_close: bool,
    warnings: Vec<String>,
    #[serde(flatten)]
    labels: &'a Labels,
}

#[derive(Deserialize)]
pub struct Asked {
    /// The one that the page shows.
    revision: u64,
    change: Change,
}

pub async fn status(State(app): State<Shared>) -> Result<Json<Status>, Problem> {
    app.with(|app| {
        let Ok(desk) = app.desk() else { return Ok(Json(Status { revision: None, progress: None })) };
        let progress =
            if let Activity::Solving(solving) = &desk.activity { Some(solving.progress()) } else { None };
        Ok(Json(Status { revision: Some(desk.revision), progress }))
    })
    .await
}

pub async fn plan(State(app): State<Shared>) -> Result<Response, Problem> {
    app.with(|app| {
        let can_close = app.shelf.has_many();
        let desk = app.desk()?;
        let path = std::path::absolute(&desk.path).map_err(Problem::failed)?;
        let named_by = if path.ends_with(SETTINGS_FILE) { path.parent().unwrap_or(&path) } else { &path };
        let plan = ShownPlan {
            edition: desk.edition,
            name: named_by.file_name().unwrap_or_default().to_string_lossy().into(),
            draft_file: draft_path(&path).display().to_string(),
            can_close,
            warnings: desk.opened.input.warnings.iter().map(ToString::to_string).collect(),
            labels: &desk.opened.labels,
        };
        Ok(Json(plan).into_response())
    })
    .await
}

pub async fn week(State(app): State<Shared>) -> Result<Json<Week>, Problem> {
    let snapshot = app.with(|app| Ok(Snapshot::of(app.desk()?))).await?;
    blocking(|| Ok(Json(snapshot.week(None)))).await
}

pub async fn change(State(app): State<Shared>, Json(asked): Json<Asked>) -> Result<Json<Week>, Problem> {
    app.with(move |app| {
        let desk = app.desk()?;
        desk.check_revision(asked.revision)?;
        let before = desk.shown().clone();
        desk.apply(asked.change)?;
        Ok(Json(Snapshot::of(desk).week(Some(&before))))
    })
    .await
}

pub async fn stop(State(app): State<Shared>) -> Result<StatusCode, Problem> {
    app.with(|app| app.desk().map(|desk| desk.stop_solving())).await?;
    Ok(StatusCode::NO_CONTENT)
}

pub async fn close(State(app): State<Shared>) -> Result<StatusCode, Problem> {
    app.with(|app| {
        if !app.shelf.has_many() {
            return Err(Problem::refused("this board was started for one plan"));
        }
        app.desk = None;
        Ok(StatusCode::NO_CONTENT)
    })
    .await
}

pub async fn workbook(State(app): State<Shared>) -> Result<Response, Problem> {
    let rendered = rendered(&app).await?;
    let contents = blocking(move || Ok(rendered.workbook(Path::new(""))?)).await?;
    Ok(download("schedule.xlsx", WORKBOOK_TYPE, contents))
}

pub async fn report(State(app): State<Shared>) -> Result<Response, Problem> {
    Ok(download("report.html", "text/html; charset=utf-8", rendered(&app).await?.report.into()))
}

/// What `sdors evaluate --out` writes of the saved draft.
async fn rendered(app: &Shared) -> Result<Rendered, Problem> {
    let (opened, draft) =
        app.with(|app| app.desk().map(|desk| (desk.opened.clone(), desk.history.present().clone()))).await?;
    blocking(move || Ok(ExactReview::of_draft(&opened.input, &draft).render()?)).await
}

fn download(name: &str, kind: &str, contents: Vec<u8>) -> Response {
    let attachment = format!("attachment; filename=\"{name}\"");
    ([(header::CONTENT_TYPE, kind), (header::CONTENT_DISPOSITION, &attachment)], contents).into_response()
}
