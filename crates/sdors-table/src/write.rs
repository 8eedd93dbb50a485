//! CSV that a spreadsheet opens without running any of it.

/// Whether a spreadsheet would take the text for a formula, or it could be mistaken for one that is guarded.
fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    let negative_number = text
        .strip_prefix('-')
        .is_some_and(|rest| !rest.is_empty() && rest.bytes().all(|b| b.is_ascii_digit() || b == b'.'));
    bare.starts_with(['=', '+', '-', '@', '\t', '\r']) && !negative_number
}

/// The text as it was before [`to_csv`] guarded it.
pub fn unguard(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}

/// Rows as CSV, with an apostrophe before any text that looks like a formula. There is a byte-order mark
/// only if there is more than ASCII: Excel needs it then, and other programs are spared it otherwise.
pub fn to_csv(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    // Semicolons and tabs are quoted too, since a spreadsheet may split on them.
    let field = |text: String| {
        let text = if needs_guard(&text) { format!("'{text}") } else { text };
        if text.contains([',', ';', '\t', '"', '\n', '\r']) {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text
        }
    };
    let text: String =
        rows.into_iter().map(|row| row.into_iter().map(field).collect::<Vec<_>>().join(",") + "\n").collect();
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_guarded_and_read_back() {
        for (text, written) in [
            ("=1+1", "'=1+1"),
            ("'=1", "''=1"),
            ("-5", "-5"),
            ("-5+A1", "'-5+A1"),
            ("'t Hart", "'t Hart"),
            ("@x", "'@x"),
        ] {
            assert_eq!(to_csv([vec![text.to_string()]]), format!("{written}\n"));
            assert_eq!(unguard(written), text);
        }
    }
}
