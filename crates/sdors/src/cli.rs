//! The `sdors` command, which the binary and the Python package both run. Not part of the stable interface.

mod args;
mod board;
mod files;
mod logs;
mod schedules;
mod signals;
mod switches;
#[cfg_attr(unix, path = "cli/unix.rs")]
#[cfg_attr(windows, path = "cli/windows.rs")]
mod system;
mod terminal;
#[cfg(all(clippy, test, unix))]
#[expect(dead_code, reason = "it is here to be linted, which then needs no clippy for Windows")]
mod windows;

use crate::commands::Failure;
use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use std::ffi::OsString;
use terminal::{emit, note};

/// Runs a command line, which begins with the program's name, and returns its exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> i32 {
    let mut arguments: Vec<OsString> = arguments.into_iter().collect();
    if arguments.len() == 1 && system::has_its_own_console() {
        arguments.push("board".into());
    }
    match dispatch(Cli::parse_from(arguments).command) {
        Ok(()) => 0,
        Err(failure) => {
            note(format_args!("error: {}", failure.message));
            failure.status
        }
    }
}

/// The same, and ends the process. The usual exit would run SCIP's static destructors, under a solver's thread that may
/// still be winding down.
pub fn run_and_exit(arguments: impl IntoIterator<Item = OsString>) -> ! {
    system::exit(run(arguments))
}

fn dispatch(command: Command) -> Result<(), Failure> {
    if !matches!(command, Command::Solve(_)) {
        signals::end_at_once()?;
    }
    match command {
        Command::Board(args) => board::board(&args),
        Command::Solve(args) => schedules::solve(&args),
        Command::Evaluate(args) => schedules::evaluate(&args),
        Command::Saa(args) => schedules::saa(&args),
        Command::Generate(args) => files::generate(&args),
        Command::Fit(args) => logs::fit(&args),
        Command::Backtest(args) => logs::backtest(&args),
        Command::Export(args) => files::export(&args),
        Command::Init { dir, sessions } => files::init(&dir, sessions),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "sdors", &mut script);
            emit(String::from_utf8_lossy(&script))
        }
    }
}
