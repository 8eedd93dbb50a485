//! What would happen if. These change nothing, and leave the desk free while they are worked out.

use crate::app::{Shared, blocking};
use crate::change::{self, Step};
use crate::problem::Problem;
use crate::shown::{Risk, ShownSuggestion, Verdict};
use axum::Json;
use axum::extract::{Query, State};
use sdors_edit::Draft;
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Revision {
    revision: u64,
}

#[derive(Deserialize)]
pub struct OfPatient {
    patient: usize,
}

#[derive(Deserialize)]
pub struct OfRoom {
    room: usize,
}

async fn answer<T: Send + 'static>(
    app: &Shared,
    Query(Revision { revision }): Query<Revision>,
    work: impl FnOnce(&Draft) -> Result<T, Problem> + Send + 'static,
) -> Result<Json<T>, Problem> {
    let draft = app.with(move |app| {
        let desk = app.desk()?;
        desk.check_revision(revision)?;
        Ok(desk.history.present().clone())
    });
    let draft = draft.await?;
    blocking(move || work(&draft).map(Json)).await
}

/// One for each room.
pub async fn verdicts(
    State(app): State<Shared>,
    revision: Query<Revision>,
    Query(asked): Query<OfPatient>,
) -> Result<Json<Vec<Verdict>>, Problem> {
    answer(&app, revision, move |draft| {
        let patient = change::patient(draft.plan(), asked.patient)?;
        Ok(draft
            .preview(patient, |list| Risk::new(draft, list, patient))
            .into_iter()
            .map(Verdict::from)
            .collect())
    })
    .await
}

/// That of one position in one list.
pub async fn verdict(
    State(app): State<Shared>,
    revision: Query<Revision>,
    Query(step): Query<Step>,
) -> Result<Json<Verdict>, Problem> {
    answer(&app, revision, move |draft| {
        let step = step.in_plan(draft.plan())?;
        let room = step.to.ok_or_else(|| Problem::bad_request("a verdict is of a room"))?;
        Ok(draft.after(step).map(|moved| Risk::new(&moved, moved.list(room), step.patient)).into())
    })
    .await
}

pub async fn places(
    State(app): State<Shared>,
    revision: Query<Revision>,
    Query(asked): Query<OfPatient>,
) -> Result<Json<Vec<ShownSuggestion>>, Problem> {
    answer(&app, revision, move |draft| {
        let places = draft.places(change::patient(draft.plan(), asked.patient)?)?;
        Ok(places.into_iter().map(ShownSuggestion::from).collect())
    })
    .await
}

pub async fn fillers(
    State(app): State<Shared>,
    revision: Query<Revision>,
    Query(asked): Query<OfRoom>,
) -> Result<Json<Vec<ShownSuggestion>>, Problem> {
    answer(&app, revision, move |draft| {
        let fillers = draft.fillers(change::room(draft.plan(), asked.room)?);
        Ok(fillers.into_iter().map(ShownSuggestion::from).collect())
    })
    .await
}
