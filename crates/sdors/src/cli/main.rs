//! The `sdors` command. Results go to standard output, and all else to standard error.

mod args;
mod evaluate;
mod failure;
mod files;
mod saa;
mod solve;
mod switches;

use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use failure::Failure;
use std::io::Write;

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
        Command::Init { dir } => files::init(&dir),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "sdors", &mut script);
            emit(String::from_utf8_lossy(&script))
        }
    }
}

/// Prints a result. A reader that has gone away, as `head` does, is no fault.
fn emit(text: impl std::fmt::Display) -> Result<(), Failure> {
    let mut out = std::io::stdout().lock();
    match out.write_all(text.to_string().as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Failure::other(format!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a line to standard error, if that is still there.
fn note(text: impl std::fmt::Display) {
    writeln!(std::io::stderr(), "{text}").ok();
}

fn warn(warnings: impl IntoIterator<Item = impl std::fmt::Display>) {
    warnings.into_iter().for_each(|warning| note(format_args!("warning: {warning}")));
}
