//! The `sdors` command.

mod args;
mod evaluate;
mod failure;
mod files;
mod saa;
mod solve;
mod switches;
mod terminal;

use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use failure::Failure;
use terminal::{emit, note};

fn main() {
    let status = match run(Cli::parse().command) {
        Ok(()) => 0,
        Err(failure) => {
            note(format_args!("error: {}", failure.message));
            failure.status
        }
    };
    // SAFETY: `_exit` has no preconditions, and all output is flushed. The usual exit would run SCIP's
    // static destructors under a solver thread that may still be winding down.
    unsafe { libc::_exit(status) }
}

fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Solve(args) => solve::run(&args),
        Command::Evaluate(args) => evaluate::run(&args),
        Command::Saa(args) => saa::run(&args),
        Command::Generate(args) => files::generate(&args),
        Command::Fit(args) => files::fit(&args),
        Command::Export(args) => files::export(&args),
        Command::Init { dir, sessions } => files::init(&dir, sessions),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "sdors", &mut script);
            emit(String::from_utf8_lossy(&script))
        }
    }
}
