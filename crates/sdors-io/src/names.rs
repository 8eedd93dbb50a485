//! Matching what people type to the names that exist.

use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

/// A heading or setting without case, spacing and punctuation.
pub(crate) fn fold(name: &str) -> String {
    name.nfkc().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The candidate that a word is probably a slip for.
pub(crate) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = fold(word).chars().take(100).collect();
    let distance = |candidate: &'a str| {
        let folded: String = fold(candidate).chars().take(100).collect();
        let edits = strsim::osa_distance(&word, &folded);
        let stem =
            word.len().min(folded.len()) >= 4 && (folded.starts_with(&word) || word.starts_with(&folded));
        (edits <= (word.len().max(folded.len()) / 4).clamp(1, 3) || stem).then_some((edits, candidate))
    };
    candidates.into_iter().take(2_000).filter_map(distance).min_by_key(|found| found.0).map(|found| found.1)
}

/// `; did you mean "x"?`, or nothing.
pub(crate) fn suggestion<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    nearest(word, candidates).map_or(String::new(), |near| format!("; did you mean \"{near}\"?"))
}

/// A name without case, repeated spaces, and the differences in Unicode that do not show.
pub(crate) fn plain(name: &str) -> String {
    name.nfkc().collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// A warning for each name that differs from an earlier one only in punctuation, and so may be a slip.
pub(crate) fn lookalikes<'a>(
    file: &std::path::Path,
    names: impl IntoIterator<Item = &'a str>,
) -> Vec<crate::Fault> {
    let mut seen = HashMap::new();
    let warning = |name: &'a str| {
        let earlier = seen.insert(fold(name), name).filter(|_| name.chars().any(char::is_alphabetic))?;
        Some(crate::Fault::new(file, format!("\"{earlier}\" and \"{name}\" look alike, but count as two")))
    };
    names.into_iter().filter_map(warning).collect()
}

/// Hospitals, procedures or patients by name. A name that differs from just one of them in case, spacing or
/// leading zeros (which spreadsheets drop) means that one.
#[derive(Debug, Default)]
pub(crate) struct Names {
    pub all: Vec<String>,
    exact: HashMap<String, usize>,
    loose: HashMap<String, Option<usize>>,
}

impl Names {
    pub fn new(names: impl IntoIterator<Item = String>) -> Self {
        let all: Vec<String> = names.into_iter().collect();
        let mut loose = HashMap::new();
        for (index, name) in all.iter().enumerate() {
            loose.entry(Self::loosely(name)).and_modify(|only| *only = None).or_insert(Some(index));
        }
        Self { exact: all.iter().cloned().zip(0..).collect(), all, loose }
    }

    fn loosely(name: &str) -> String {
        if name.bytes().all(|byte| byte.is_ascii_digit()) {
            name.trim_start_matches('0').into()
        } else {
            plain(name)
        }
    }

    /// The name's position, or a message that calls it an unknown `kind`.
    pub fn find(&self, kind: &str, name: &str) -> Result<usize, String> {
        let found = self.exact.get(name).copied().or_else(|| *self.loose.get(&Self::loosely(name))?);
        found.ok_or_else(|| {
            format!("unknown {kind} \"{name}\"{}", suggestion(name, self.all.iter().map(String::as_str)))
        })
    }
}
