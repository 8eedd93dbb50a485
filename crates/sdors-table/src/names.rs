//! Matching what people type to the names that exist.

use std::borrow::Cow;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

/// Suggestions look at this much of a name, and at this many names, which bounds their time.
const COMPARED_LETTERS: usize = 100;
const MOST_CANDIDATES: usize = 2_000;
/// A slip is one edit in this many letters, and at most so many; or one name begins the other, with this many.
const LETTERS_PER_EDIT: usize = 4;
const MOST_EDITS: usize = 3;
const SHORTEST_STEM: usize = 4;

/// A heading or setting without case, spacing and punctuation.
pub fn fold(name: &str) -> String {
    name.nfkc().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The text with full-width letters, digits and marks as ASCII's.
pub fn narrow(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.nfkc().collect::<String>().into() }
}

/// The words of a heading in lower case: `Slots (15 min)` and `slots_15min` both have slots, 15 and min.
pub fn words(heading: &str) -> Vec<String> {
    let letters: Vec<char> = heading.nfkc().take(COMPARED_LETTERS).collect();
    let are_of_one_word = |a: &char, b: &char| {
        (a.is_numeric() && b.is_numeric())
            || (a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase()))
    };
    let words = letters.chunk_by(are_of_one_word).map(|word| fold(&String::from_iter(word)));
    words.filter(|word| !word.is_empty()).collect()
}

/// The candidate that a word is probably a slip for.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let compared = |name: &str| fold(&name.chars().take(COMPARED_LETTERS).collect::<String>());
    let word = compared(word);
    let distance = |candidate: &'a str| {
        let folded = compared(candidate);
        let edits = strsim::osa_distance(&word, &folded);
        let stem = word.len().min(folded.len()) >= SHORTEST_STEM
            && (folded.starts_with(&word) || word.starts_with(&folded));
        (edits <= (word.len().max(folded.len()) / LETTERS_PER_EDIT).clamp(1, MOST_EDITS) || stem)
            .then_some((edits, candidate))
    };
    candidates
        .into_iter()
        .take(MOST_CANDIDATES)
        .filter_map(distance)
        .min_by_key(|&(edits, _)| edits)
        .map(|(_, name)| name)
}

/// `; did you mean "x"?`, or nothing.
pub fn suggestion<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    nearest(word, candidates).map_or(String::new(), |near| format!("; did you mean \"{near}\"?"))
}

/// A name without case, repeated spaces, and the differences in Unicode that do not show.
pub fn plain(name: &str) -> String {
    name.nfkc().collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// A warning for each name that differs from an earlier one only in punctuation, and so may be a slip.
pub fn lookalikes<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let mut seen = HashMap::new();
    let mut warnings = Vec::new();
    for name in names {
        // "Stone <2 cm" and "Stone >2 cm" are meant to differ.
        let signs: String = name.matches(['<', '>']).collect();
        if let Some(earlier) = seen.insert(fold(name) + &signs, name)
            && name.chars().any(char::is_alphabetic)
        {
            warnings.push(format!("\"{earlier}\" and \"{name}\" look alike, but count as two"));
        }
    }
    warnings
}

/// Things by name. A name that differs from just one of them in case, spacing or
/// leading zeros (which spreadsheets drop) means that one.
#[derive(Debug, Default)]
pub struct Names {
    /// In the order given.
    pub all: Vec<String>,
    exact: HashMap<String, usize>,
    loose: HashMap<String, Option<usize>>,
}

impl Names {
    /// Indexes the names.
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

    /// The name's position, if it is known.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied().or_else(|| *self.loose.get(&Self::loosely(name))?)
    }

    /// The name's position, or a message that calls it an unknown `kind`.
    pub fn find(&self, kind: &str, name: &str) -> Result<usize, String> {
        self.position(name).ok_or_else(|| {
            if let Some(cause) = rounded_id(name) {
                return format!("unknown {kind}: {cause}");
            }
            format!("unknown {kind} \"{name}\"{}", suggestion(name, self.all.iter().map(String::as_str)))
        })
    }
}

/// `a, b, c`, or `a, b and 3 more`.
pub fn listed(items: &[impl AsRef<str>], most: usize) -> String {
    let shown: Vec<&str> = items.iter().take(most).map(AsRef::as_ref).collect();
    match items.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// Users' text made safe for a terminal: control characters are written as escapes.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { c.escape_default().to_string() } else { c.into() }).collect()
}

/// Names in the order in which they are first met. Those that differ only in case or spacing are one.
#[derive(Debug, Default)]
pub struct Register {
    /// As first spelt.
    pub all: Vec<String>,
    positions: HashMap<String, usize>,
    /// The same by exact spelling, which is quicker to look up.
    spellings: HashMap<String, usize>,
}

impl Register {
    /// The name's position, at the end if it is new.
    pub fn enter(&mut self, name: &str) -> usize {
        if let Some(&position) = self.spellings.get(name) {
            return position;
        }
        let position = *self.positions.entry(plain(name)).or_insert_with(|| {
            self.all.push(name.to_string());
            self.all.len() - 1
        });
        self.spellings.insert(name.to_string(), position);
        position
    }

    /// Whether this very spelling has been entered.
    pub fn has_met(&self, name: &str) -> bool {
        self.spellings.contains_key(name)
    }

    /// The names so far, for looking up.
    pub fn names(&self) -> Names {
        Names::new(self.all.clone())
    }
}

/// Says so if an id looks like a long number that a spreadsheet has rounded, as `9E+11` does.
pub fn rounded_id(id: &str) -> Option<String> {
    let (digits, exponent) = id.split_once("E+").or(id.split_once("e+"))?;
    let is_a_number = digits.replace(',', ".").parse::<f64>().is_ok() && exponent.parse::<u8>().is_ok();
    is_a_number.then(|| {
        format!(
            "\"{id}\" is a long id that a spreadsheet has rounded; keep ids as text, as they are in schedule.xlsx"
        )
    })
}
