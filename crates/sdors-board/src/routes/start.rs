//! The start page: making a plan, or opening one.

use crate::app::{App, Shared};
use crate::problem::Problem;
use axum::Json;
use axum::body::{Body, to_bytes};
use axum::extract::{Query, State};
use axum::http::{HeaderMap, StatusCode, header};
use sdors_io::internal::{Edit, Setup, ShownSetup};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

const BYTES_PER_MB: u64 = 1_000_000;

#[derive(Serialize)]
pub struct Start {
    /// Where a plan is saved.
    folder: String,
    /// Whether it gets a folder of its own there.
    needs_a_name: bool,
    plans: Vec<String>,
    #[serde(flatten)]
    setup: ShownSetup,
}

#[derive(Deserialize)]
pub struct Uploaded {
    table: String,
    name: String,
}

#[derive(Deserialize)]
pub struct Named {
    name: String,
}

/// Changes the setup, and answers with all that the page shows.
async fn shown_after(
    app: &Shared,
    change: impl FnOnce(&mut Setup) -> Result<(), String> + Send + 'static,
) -> Result<Json<Start>, Problem> {
    app.with(|app| {
        app.check_at_start()?;
        change(&mut app.setup).map_err(Problem::refused)?;
        Ok(Json(Start {
            folder: std::path::absolute(app.shelf.folder()).map_err(Problem::failed)?.display().to_string(),
            needs_a_name: app.shelf.has_many(),
            plans: app.shelf.plans(),
            setup: ShownSetup::new(&app.setup),
        }))
    })
    .await
}

/// Opens the plan whose file `find` gives.
async fn opening(
    app: &Shared,
    find: impl FnOnce(&mut App) -> Result<PathBuf, Problem> + Send + 'static,
) -> Result<StatusCode, Problem> {
    app.with(|app| {
        app.check_at_start()?;
        let plan = find(app)?;
        app.open(&plan)?;
        Ok(StatusCode::NO_CONTENT)
    })
    .await
}

pub async fn start(State(app): State<Shared>) -> Result<Json<Start>, Problem> {
    shown_after(&app, |_| Ok(())).await
}

/// A body must give its length, so that one over the limit is refused unread.
pub async fn upload(
    State(app): State<Shared>,
    Query(Uploaded { table, name }): Query<Uploaded>,
    headers: HeaderMap,
    body: Body,
) -> Result<Json<Start>, Problem> {
    let most_mb = Setup::most_mb(&table).ok_or_else(|| Problem::bad_request("there is no such table"))?;
    let length =
        headers.get(header::CONTENT_LENGTH).and_then(|length| length.to_str().ok()?.parse::<u64>().ok());
    let length =
        length.ok_or_else(|| Problem::new(StatusCode::LENGTH_REQUIRED, "an upload must give its length"))?;
    if length > most_mb * BYTES_PER_MB {
        return Err(Problem::new(
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("{name}: is over the limit of {most_mb} MB"),
        ));
    }
    let bytes = to_bytes(body, length as usize).await.map_err(Problem::bad_request)?;
    shown_after(&app, move |setup| setup.upload(&table, name, bytes.into())).await
}

pub async fn edit(State(app): State<Shared>, Json(edit): Json<Edit>) -> Result<Json<Start>, Problem> {
    shown_after(&app, |setup| setup.edit(edit)).await
}

pub async fn save(
    State(app): State<Shared>,
    Json(Named { name }): Json<Named>,
) -> Result<StatusCode, Problem> {
    opening(&app, move |app| {
        app.setup
            .check()
            .ok_or_else(|| Problem::refused("a plan needs a waiting list and a timetable"))??;
        let files = app.setup.files();
        let files: Vec<(&str, &Vec<u8>)> =
            files.iter().map(|(name, contents)| (name.as_str(), contents)).collect();
        app.shelf.save(&name, &files)
    })
    .await
}

pub async fn example(State(app): State<Shared>) -> Result<StatusCode, Problem> {
    opening(&app, |app| app.shelf.save_example()).await
}

pub async fn open(
    State(app): State<Shared>,
    Json(Named { name }): Json<Named>,
) -> Result<StatusCode, Problem> {
    opening(&app, move |app| app.shelf.find(&name)).await
}
