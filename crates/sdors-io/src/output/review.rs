//! A solve's result as JSON, as text for a terminal, and as files.

use super::files::OutputError;
use super::results::{Basis, Results, Sampled, Solve};
use super::words::cost_parts;
use super::{folder, json, summary};
use crate::input::load::Input;
use sdors_model::Costs;
use sdors_saa::{Assessment, Policy, SaaError, Sample, assess, in_running_order};
use sdors_search::Outcome;
use serde_json::Value;
use std::fmt;
use std::path::Path;

/// A review draws about this many durations, within these numbers of scenarios.
const DRAWS: usize = 1_000_000;
const FEWEST_SAMPLES: usize = 200;
const MOST_SAMPLES: usize = 10_000;

/// An outcome of the paper's model with its lists in running order, judged on fresh scenarios under both policies.
/// `Display` gives the summary for a terminal.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Review<'a> {
    /// What was solved.
    pub input: &'a Input,
    /// The method's name.
    pub method: String,
    /// The result.
    pub outcome: Outcome,
    /// On fresh scenarios, with the paper's recourse.
    pub optimal: Assessment,
    /// On the same scenarios, with lists run in order.
    pub in_order: Assessment,
    /// If the deterministic model was solved, its durations: `mean` or `first`.
    pub deterministic: Option<String>,
    /// How a schedule planned on mean durations does on [the same scenarios](Self::sample).
    pub planned_on_means: Option<Assessment>,
}

impl<'a> Review<'a> {
    /// Orders the lists and assesses the schedule.
    pub fn new(input: &'a Input, method: &str, mut outcome: Outcome) -> Result<Self, SaaError> {
        outcome.schedule = in_running_order(&input.instance, &outcome.schedule, input.seed);
        let under = |policy| assess(&input.instance, &outcome.schedule, policy, Self::sample(input));
        let (optimal, in_order) = (under(Policy::Optimal)?, under(Policy::InOrder)?);
        Ok(Self {
            input,
            method: method.into(),
            outcome,
            optimal,
            in_order,
            deterministic: None,
            planned_on_means: None,
        })
    }

    /// The fresh scenarios: 10,000, or fewer above 100 patients, so that a review takes a fraction of a second.
    pub fn sample(input: &Input) -> Sample {
        Sample::fresh(
            (DRAWS / input.instance.patients().len().max(1)).clamp(FEWEST_SAMPLES, MOST_SAMPLES),
            input.seed,
        )
    }

    fn results(&self) -> Results<'_> {
        let sampled = Sampled {
            optimal: &self.optimal,
            in_order: &self.in_order,
            deterministic: self.deterministic.as_deref(),
            planned_on_means: self.planned_on_means.as_ref(),
        };
        Results {
            input: self.input,
            schedule: &self.outcome.schedule,
            costs: self.outcome.costs,
            basis: Basis::Sampled(sampled),
            solve: Some(Solve { method: &self.method, outcome: &self.outcome }),
        }
    }

    /// What `sdors solve --json` prints.
    pub fn to_json(&self) -> Value {
        json::result(&self.results())
    }

    /// Checks, before the work is done, that [`write`](Self::write) will not be refused.
    pub fn check_folder(folder: &Path, input: &Input) -> Result<(), OutputError> {
        folder::check(folder, &input.files)
    }

    /// [`save`](Self::save), without its notes.
    pub fn write(&self, folder: &Path) -> Result<(), OutputError> {
        self.save(folder).map(drop)
    }

    /// Writes `result.json`, `schedule.csv`, `schedule.xlsx` and `report.html`. A file that was changed since it was
    /// written is kept under another name; the notes say which.
    pub fn save(&self, folder: &Path) -> Result<Vec<String>, OutputError> {
        self.render()?.save(folder)
    }

    /// Those files' contents.
    #[doc(hidden)]
    pub fn render(&self) -> Result<folder::Rendered, OutputError> {
        folder::render(&self.results())
    }

    /// The five parts of a cost in the paper's model with their names.
    pub fn parts(costs: &Costs) -> [(&'static str, f64); 5] {
        cost_parts(costs)
    }
}

impl fmt::Display for Review<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        summary::write(&self.results(), f)
    }
}
