//! What a waiting list's urgencies mean.

use super::form::quoted;
use crate::input::calendar::as_number;
use sdors_table::names::{fold, plain};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// More labels than this are not offered one by one.
const MOST_LABELS: usize = 20;
const LEAST_URGENT: u8 = 1;
const MIDDLE: u8 = 3;
const MOST_URGENT: u8 = 5;
/// Words for priority, with the urgency of a label that has one. The first that it has counts.
const WORDS: [(&[&str], u8); 5] = [
    (&["nonurgent", "noturgent", "routine", "low", "elective"], LEAST_URGENT),
    (&["semi", "soon", "medium", "moderate"], MIDDLE),
    (&["emergency", "immediate", "cancer", "2ww", "twoweek", "veryurgent", "critical"], MOST_URGENT),
    (&["urgent", "high"], 4),
    (&["normal", "standard", "planned"], 2),
];

/// How the urgency column is read.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Scale {
    /// As numbers between two ends.
    Range {
        /// The number of the least urgent.
        least: f64,
        /// That of the most urgent.
        most: f64,
    },
    /// As labels.
    Labels {
        /// The urgency of each, from 1 to 5.
        labels: BTreeMap<String, u8>,
    },
}

impl Scale {
    /// Of a column's texts. Numbers are taken to rise with urgency, and classes such as P1 to fall.
    pub(super) fn guess<'a>(values: impl Iterator<Item = &'a str> + Clone) -> Self {
        let numbers: Vec<f64> =
            values.clone().filter_map(as_number).filter(|number| number.is_finite()).collect();
        if 2 * numbers.len() >= values.clone().count() {
            let most = numbers.iter().copied().fold(MOST_URGENT.into(), f64::max);
            let least = numbers.iter().copied().fold(LEAST_URGENT.into(), f64::min);
            return Self::Range { least, most };
        }
        let mut spellings = BTreeMap::new();
        for text in values {
            if spellings.len() < MOST_LABELS {
                spellings.entry(plain(text)).or_insert(text);
            }
        }
        Self::Labels { labels: spellings.into_values().map(|text| (text.into(), of_label(text))).collect() }
    }

    /// Its line above the sections of `plan.toml`, if it has one.
    pub(super) fn setting(&self) -> Option<String> {
        let &Self::Range { least, most } = self else { return None };
        let is_ours = [least, most] == [LEAST_URGENT, MOST_URGENT].map(f64::from);
        (!is_ours).then(|| format!("urgency_range = [{least}, {most}]\n"))
    }

    /// Its section, if it has one.
    pub(super) fn section(&self) -> Option<String> {
        let Self::Labels { labels } = self else { return None };
        let lines: String =
            labels.iter().map(|(label, urgency)| format!("{} = {urgency}\n", quoted(label))).collect();
        Some(format!("\n[urgency]\n{lines}"))
    }
}

fn of_label(label: &str) -> u8 {
    let label = fold(label);
    let by_word = WORDS.iter().find(|(words, _)| words.iter().any(|word| label.contains(word)));
    let class = label.chars().find_map(|letter| letter.to_digit(10));
    let by_class =
        class.map(|class| (MOST_URGENT + 1).saturating_sub(class as u8).clamp(LEAST_URGENT, MOST_URGENT));
    by_word.map(|&(_, urgency)| urgency).or(by_class).unwrap_or(MIDDLE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_and_ranges_are_guessed() {
        let labels = ["P1", "P4", "Non-urgent", "Urgent", "Semi-urgent", "2WW", "Blue"];
        assert_eq!(labels.map(of_label), [5, 2, 1, 4, 3, 5, 3]);
        assert_eq!(Scale::guess(["2", "4"].into_iter()).setting(), None);
        assert_eq!(
            Scale::guess(["0", "87", "n/a"].into_iter()).setting().unwrap(),
            "urgency_range = [0, 87]\n"
        );
        assert_eq!(Scale::guess(["P2", "p2"].into_iter()).section().unwrap(), "\n[urgency]\n\"P2\" = 4\n");
    }
}
