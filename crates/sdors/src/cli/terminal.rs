//! Results go to standard output, and all else to standard error.

use crate::commands::{Answer, Failure};
use std::io::Write;
use std::path::Path;

/// Prints a result. A reader that has gone away, as `head` does, is no fault.
pub fn emit(text: impl std::fmt::Display) -> Result<(), Failure> {
    let mut out = std::io::stdout().lock();
    match out.write_all(text.to_string().as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Failure::other(format!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a line to standard error, if that is still there.
pub fn note(text: impl std::fmt::Display) {
    writeln!(std::io::stderr(), "{text}").ok();
}

pub fn warn(warnings: impl IntoIterator<Item = impl std::fmt::Display>) {
    warnings.into_iter().for_each(|warning| note(format_args!("warning: {warning}")));
}

/// Writes the files, and prints the result even if that fails.
pub fn present(answer: Answer, as_json: bool, out: Option<&Path>) -> Result<(), Failure> {
    let written = out
        .zip(answer.files)
        .map(|(folder, files)| files.save(folder).map(|kept| (folder, kept)))
        .transpose();
    emit(if as_json { format!("{}\n", answer.json) } else { answer.summary })?;
    warn(answer.warnings);
    if let Some((folder, kept)) = written? {
        warn(kept);
        note(format_args!(
            "wrote result.json, schedule.csv, schedule.xlsx and report.html to {}",
            folder.display()
        ));
    }
    Ok(())
}
