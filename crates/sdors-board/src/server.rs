//! Listening on the loopback address.

use crate::app::{App, Shared};
use crate::desk::Desk;
use crate::guard::{Guard, guard};
use crate::opened::SETTINGS_FILE;
use crate::shelf::Shelf;
use crate::solving::Solver;
use crate::{page, routes};
use axum::extract::DefaultBodyLimit;
use axum::serve::ListenerExt;
use axum::{Router, middleware};
use sdors_io::InputError;
use sdors_io::internal::Setup;
use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// The most bytes of a request that is not an upload.
const LARGEST_REQUEST: usize = 256 << 10;
/// How often the disk and the solver are looked at while no page asks.
const CATCH_UP_EVERY: Duration = Duration::from_millis(500);

/// Why the board did not start.
#[derive(Debug, thiserror::Error)]
pub enum StartError {
    /// The plan or its draft has faults.
    #[error(transparent)]
    Plan(#[from] InputError),
    /// The port is taken, most likely.
    #[error("cannot listen on port {port}: {cause}")]
    Port {
        /// The one asked for.
        port: u16,
        /// Why.
        cause: io::Error,
    },
}

/// A board that has its port.
pub struct Server {
    listener: TcpListener,
    guard: Arc<Guard>,
    app: Shared,
}

impl Server {
    /// Reads the plan, if there is one, and takes a port: with 0, any that is free. A folder that has no plan yet is
    /// where the start page saves one.
    pub fn bind(plan: Option<&Path>, port: u16, solver: Solver) -> Result<Self, StartError> {
        let shelf = plan.map_or_else(Shelf::in_working_folder, |path| Shelf::OnePlan(path.into()));
        let file = plan.and_then(|path| {
            let is_a_folder = path.is_dir() || (!path.exists() && path.extension().is_none());
            if is_a_folder {
                Some(path.join(SETTINGS_FILE)).filter(|file| file.exists())
            } else {
                Some(path.into())
            }
        });
        let desk = file.map(|file| Desk::open(&file, solver)).transpose()?;
        let app = Shared::new(App { shelf, setup: Setup::default(), desk, solver });
        let listen = || -> io::Result<Self> {
            let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
            listener.set_nonblocking(true)?;
            Ok(Self { guard: Arc::new(Guard::new(listener.local_addr()?.port())?), listener, app })
        };
        listen().map_err(|cause| StartError::Port { port, cause })
    }

    /// The page's address, with the token.
    pub fn url(&self) -> String {
        self.guard.url()
    }

    /// Answers until the process ends.
    pub fn run(self) -> io::Result<()> {
        let root = format!("/{}", self.guard.token);
        let router = Router::new()
            .merge(page::router(&root))
            .nest(&format!("{root}/api"), routes::router())
            .layer(DefaultBodyLimit::max(LARGEST_REQUEST))
            .layer(middleware::from_fn_with_state(self.guard, guard))
            .with_state(self.app.clone());
        tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
            tokio::spawn(keep_up(self.app));
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            // Small answers would otherwise wait for the browser's acknowledgement.
            axum::serve(listener.tap_io(|stream| _ = stream.set_nodelay(true)), router).await
        })
    }
}

/// So a first solve is saved even if its page has been closed.
async fn keep_up(app: Shared) {
    loop {
        tokio::time::sleep(CATCH_UP_EVERY).await;
        app.with(|app| app.desk().map(drop)).await.ok();
    }
}
