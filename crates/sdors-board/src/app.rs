//! All that the server holds.

use crate::desk::Desk;
use crate::problem::Problem;
use crate::shelf::Shelf;
use crate::solving::Solver;
use sdors_io::internal::Setup;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

pub struct App {
    pub shelf: Shelf,
    /// What the start page has been given.
    pub setup: Setup,
    /// While there is none, the start page is shown.
    pub desk: Option<Desk>,
    pub solver: Solver,
}

impl App {
    /// The open plan, up to date.
    pub fn desk(&mut self) -> Result<&mut Desk, Problem> {
        let desk = self.desk.as_mut().ok_or_else(Problem::outdated)?;
        desk.catch_up();
        Ok(desk)
    }

    /// Refuses what only the start page may ask.
    pub fn check_at_start(&self) -> Result<(), Problem> {
        self.desk.as_ref().map_or(Ok(()), |_| Err(Problem::outdated()))
    }

    pub fn open(&mut self, plan: &Path) -> Result<(), Problem> {
        self.desk = Some(Desk::open(plan, self.solver)?);
        Ok(())
    }
}

#[derive(Clone)]
pub struct Shared(Arc<Mutex<App>>);

impl Shared {
    pub fn new(app: App) -> Self {
        Self(Arc::new(Mutex::new(app)))
    }

    /// Runs work that has the app to itself. A panic fails its own request, and no other.
    pub async fn with<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut App) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let app = self.0.clone();
        blocking(move || work(&mut app.lock().unwrap_or_else(PoisonError::into_inner))).await
    }
}

/// Runs long work off the server's thread.
pub async fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, Problem> + Send + 'static,
) -> Result<T, Problem> {
    tokio::task::spawn_blocking(work).await.map_err(|_| Problem::failed("that ended on an internal fault"))?
}
