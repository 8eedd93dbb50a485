//! `sdors board`.

use super::terminal::{emit, note};
use crate::Settings;
use crate::commands::Failure;
use crate::solve::solve_showing;
use clap::Args;
use sdors_board::{Job, Server, StartError, Watch};
use sdors_search::Outcome;
use std::path::PathBuf;

#[derive(Args)]
pub struct Board {
    /// A plan.toml, a folder that holds one, or a new folder to make one in [default: choose in the browser]
    plan: Option<PathBuf>,
    /// The port on 127.0.0.1; with 0, any that is free
    #[arg(long, default_value_t = 0)]
    port: u16,
    /// Print the address, and open no browser
    #[arg(long)]
    no_open: bool,
}

pub fn board(args: &Board) -> Result<(), Failure> {
    let server = Server::bind(args.plan.as_deref(), args.port, solve).map_err(|error| match error {
        StartError::Plan(error) => error.into(),
        other => Failure::other(other),
    })?;
    emit(format_args!("{}\n", server.url()))?;
    note(
        "The board is at that address until you press Ctrl-C or close this window. Every change is saved at once.",
    );
    if !args.no_open && open::that_detached(server.url()).is_err() {
        note("No browser could be opened; copy the address into one.");
    }
    server.run().map_err(Failure::other)
}

fn solve(job: Job<'_>, watch: Watch<'_>) -> Result<Outcome, String> {
    let mut settings = Settings { seed: job.seed, ..Settings::default() };
    settings.stop.time_limit = Some(job.time_limit);
    settings.stop.interrupt = job.interrupt;
    solve_showing(job.instance, &settings, watch).map_err(|error| error.to_string())
}
