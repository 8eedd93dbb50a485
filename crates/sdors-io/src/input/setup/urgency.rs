//! What a waiting list's urgencies mean.

use super::form::quoted;
use crate::input::calendar::as_number;
use sdors_table::names::{plain, words};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// More labels than this are not offered one by one.
const MOST_LABELS: usize = 20;
const LEAST_URGENT: u8 = 1;
const MIDDLE: u8 = 3;
const MOST_URGENT: u8 = 5;
/// Words for priority, with the urgency of a label that has one. The first that it has counts.
const WORDS: [(&[&str], u8); 5] = [
    (&["non", "not", "nonurgent", "routine", "low", "elective"], LEAST_URGENT),
    (&["semi", "soon", "medium", "moderate"], MIDDLE),
    (&["emergency", "immediate", "cancer", "ww", "very", "critical"], MOST_URGENT),
    (&["urgent", "high"], 4),
    (&["normal", "standard", "planned"], 2),
];
/// The days in each unit that a label may count in.
const UNITS: [(&str, f64); 4] = [("hour", 1.0 / 24.0), ("week", 7.0), ("month", 30.0), ("year", 365.0)];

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
        let labels: Vec<&str> = spellings.into_values().collect();
        let urgencies =
            by_numbers(&labels).unwrap_or_else(|| labels.iter().map(|label| by_words(label)).collect());
        Self::Labels { labels: labels.into_iter().map(String::from).zip(urgencies).collect() }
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

fn by_words(label: &str) -> u8 {
    let own = words(label);
    let known = WORDS.iter().find(|(known, _)| own.iter().any(|word| known.contains(&word.as_str())));
    known.map_or(MIDDLE, |&(_, urgency)| urgency)
}

/// Where each label has a class or a time, such as `P2` or `Within 12 weeks`: evenly from the lowest, which is the most urgent.
fn by_numbers(labels: &[&str]) -> Option<Vec<u8>> {
    let number = |label: &&str| {
        let own = words(label);
        let unit = UNITS.iter().find(|(unit, _)| own.iter().any(|word| word.starts_with(unit)));
        let count = own.iter().find_map(|word| word.parse::<u32>().ok())?;
        Some(f64::from(count) * unit.map_or(1.0, |&(_, days)| days))
    };
    let numbers: Vec<f64> = labels.iter().map(number).collect::<Option<_>>().filter(|_| labels.len() > 1)?;
    let urgency = |own: &f64| {
        let share = numbers.iter().filter(|&other| other < own).count() as f64 / (numbers.len() - 1) as f64;
        MOST_URGENT - (share * f64::from(MOST_URGENT - LEAST_URGENT)).round() as u8
    };
    Some(numbers.iter().map(urgency).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_and_ranges_are_guessed() {
        let labels = ["Non-urgent", "Urgent follow-up", "Semi-urgent", "2WW", "Not cancer", "Blue"];
        assert_eq!(labels.map(by_words), [1, 4, 3, 5, 1, 3]);
        assert_eq!(by_numbers(&labels), None);
        assert_eq!(by_numbers(&["P4", "P2", "P3"]).unwrap(), [1, 5, 3]);
        assert_eq!(by_numbers(&["Within 12 weeks", "Within 2 weeks", "<365 days"]).unwrap(), [3, 5, 1]);
        assert_eq!(Scale::guess(["2", "4"].into_iter()).setting(), None);
        assert_eq!(
            Scale::guess(["0", "87", "n/a"].into_iter()).setting().unwrap(),
            "urgency_range = [0, 87]\n"
        );
        assert_eq!(Scale::guess(["P2", "p2"].into_iter()).section().unwrap(), "\n[urgency]\n\"P2\" = 3\n");
    }
}
