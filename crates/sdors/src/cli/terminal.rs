//! Results go to standard output, and all else to standard error.

use super::system::RECODES_PIPES;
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

/// A line of JSON. Where a pipe may recode it, all that is not ASCII is escaped.
pub fn json_line(json: &serde_json::Value) -> String {
    let text = format!("{json}\n");
    if RECODES_PIPES { in_ascii(&text) } else { text }
}

fn in_ascii(json: &str) -> String {
    let escaped = |unit: u16| match char::from_u32(unit.into()).filter(char::is_ascii) {
        Some(letter) => letter.to_string(),
        None => format!("\\u{unit:04x}"),
    };
    json.encode_utf16().map(escaped).collect()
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
    emit(if as_json { json_line(&answer.json) } else { answer.summary })?;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_in_ascii_says_the_same() {
        let json = serde_json::json!({"é": "Łódź 🦴 \\ \""});
        let text = in_ascii(&json.to_string());
        assert!(
            text.is_ascii() && serde_json::from_str::<serde_json::Value>(&text).unwrap() == json,
            "{text}"
        );
    }
}
