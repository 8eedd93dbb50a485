//! A backtest as JSON, as tables for a terminal, and as a page.

mod page;
mod rows;

use super::files::{OutputError, write_atomically};
use super::procedures::rows_to_json;
use super::words::amount;
use crate::input::backtest::Backtest;
use rows::{Group, Section, rows};
use sdors_learn::{Comparison, Experience, INTERVALS, Point, Score};
use sdors_table::names::printable;
use serde_json::{Map, Value, json};
use std::fmt;
use std::path::{Path, PathBuf};

/// The page's name in a folder.
const PAGE: &str = "backtest.html";
/// The letters of a group's name that a terminal shows.
const NAME_WIDTH: usize = 26;

impl Backtest {
    fn by_specialty(&self) -> Vec<Group<'_>> {
        let named = self
            .scores
            .by_specialty
            .iter()
            .map(|(&at, scores)| Group { name: &self.specialties[at], scores });
        let mut groups: Vec<Group<'_>> = named.collect();
        groups.sort_by_key(|group| std::cmp::Reverse(group.scores.learnt.count));
        groups
    }

    fn sections(&self) -> Vec<Section<'_>> {
        let name = |experience: Experience| match experience {
            Experience::Unseen => "No earlier case",
            Experience::Rare => "1 to 9 earlier cases",
            Experience::Common => "10 or more",
        };
        let by_experience =
            self.scores.by_experience.iter().map(|(&seen, scores)| Group { name: name(seen), scores });
        let lists = self.scores.lists.iter().map(|scores| Group { name: "All lists", scores });
        let sections = [
            Section {
                title: "Single cases",
                groups: vec![Group { name: "All cases", scores: &self.scores.cases }],
            },
            Section { title: "Whole lists", groups: lists.collect() },
            Section { title: "By cases of the procedure", groups: by_experience.collect() },
            Section { title: "By specialty", groups: self.by_specialty() },
        ];
        sections.into_iter().filter(|section| !section.groups.is_empty()).collect()
    }

    fn introduction(&self) -> String {
        let from = self.first_later_day.map_or(String::new(), |day| format!(", from {day} on"));
        let (earlier, later) = (amount(self.earlier_cases as f64), amount(self.later_cases as f64));
        format!("Learnt on the first {earlier} cases, and tried on the last {later}{from}.")
    }

    /// What `sdors backtest --json` prints.
    pub fn to_json(&self) -> Value {
        let key = |experience: Experience| format!("{experience:?}").to_lowercase();
        let by_experience =
            self.scores.by_experience.iter().map(|(&seen, scores)| (key(seen), comparison(scores)));
        let by_specialty =
            self.by_specialty().into_iter().map(|group| (group.name.into(), comparison(group.scores)));
        json!({
            "format": 1,
            "earlier_cases": self.earlier_cases,
            "later_cases": self.later_cases,
            "first_later_day": self.first_later_day.map(|day| day.to_string()),
            "overall": comparison(&self.scores.cases),
            "by_experience": by_experience.collect::<Map<_, _>>(),
            "by_specialty": by_specialty.collect::<Map<_, _>>(),
            "lists": self.scores.lists.as_ref().map(comparison),
            "list_correlation": self.scores.correlation,
            "calibration": {
                "cases": curves(&self.scores.cases),
                "lists": self.scores.lists.as_ref().map(curves),
            },
            "unusable": rows_to_json(&self.unusable),
        })
    }

    /// A page with the same figures and calibration plots: one file with no scripts.
    pub fn to_html(&self) -> Result<String, OutputError> {
        page::render(self, &self.introduction(), &self.sections()).map_err(|error| OutputError::Failed {
            path: PAGE.into(),
            cause: std::io::Error::other(error.to_string()),
        })
    }

    /// Writes that page, and returns its path. A path with no ending is a folder, which gets `backtest.html`.
    pub fn save(&self, path: &Path) -> Result<PathBuf, OutputError> {
        let page = if path.is_dir() || path.extension().is_none() { path.join(PAGE) } else { path.into() };
        write_atomically(&page, std::slice::from_ref(&self.file), self.to_html()?)?;
        Ok(page)
    }
}

fn comparison(scores: &Comparison) -> Value {
    json!({"learnt": score(&scores.learnt), "plain_mean": score(&scores.plain), "booked": scores.booked.as_ref().map(score)})
}

fn score(score: &Score) -> Value {
    let by_percent = |shares: [f64; 3]| -> Map<String, Value> {
        INTERVALS
            .iter()
            .zip(shares)
            .map(|(width, share)| (format!("{:.0}", 100.0 * width), share.into()))
            .collect()
    };
    json!({
        "count": score.count,
        "mean_absolute_error": score.mean_absolute_error,
        "root_mean_square_error": score.root_mean_square_error,
        "bias": score.bias,
        "coverage": score.coverage.map(by_percent),
    })
}

fn curves(scores: &Comparison) -> Value {
    let points = |points: &[Point]| -> Value {
        points.iter().map(|point| json!({"stated": point.stated, "seen": point.seen})).collect()
    };
    let of_score =
        |score: &Score| json!({"chances": points(&score.chances), "minutes": points(&score.lengths)});
    json!({"learnt": of_score(&scores.learnt), "plain_mean": of_score(&scores.plain)})
}

impl fmt::Display for Backtest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.introduction())?;
        writeln!(
            f,
            "Error is the mean distance from the expected minutes, and bias how much longer the cases took."
        )?;
        writeln!(
            f,
            "The last three columns are the shares that fell within the intervals of those chances."
        )?;
        for section in self.sections() {
            write!(f, "\n{:<width$}", section.title, width = NAME_WIDTH + 2)?;
            write_row(f, "", ["count", "error", "bias", "50 %", "80 %", "95 %"].map(String::from))?;
            for group in &section.groups {
                let mut name: String = printable(group.name).chars().take(NAME_WIDTH).collect();
                for row in rows(group.scores) {
                    write!(f, "  {:<NAME_WIDTH$}", std::mem::take(&mut name))?;
                    write_row(f, row.way, row.cells)?;
                }
            }
        }
        Ok(())
    }
}

fn write_row(f: &mut fmt::Formatter<'_>, way: &str, cells: [String; 6]) -> fmt::Result {
    write!(f, " {way:<11}")?;
    cells.iter().try_for_each(|cell| write!(f, "{cell:>8}"))?;
    writeln!(f)
}
