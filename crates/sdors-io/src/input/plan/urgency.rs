//! A hospital's own labels or scores for urgency.

use super::toml_values::{any_number, number};
use sdors_table::names::{plain, suggestion};
use sdors_table::{Column, Fault, Quantity, Record};
use toml::de::DeValue;

const MOST_URGENT: usize = 5;
pub(super) const RANGE: Quantity = Quantity::whole(1, MOST_URGENT);
/// A label that is a number stands for that number however a cell spells it.
const RANGE_OF_LABELS: Quantity = Quantity::real(0.0, 1e6);
const SCALE: &str = "urgency is 1 to 5, and 5 is the most urgent";

/// One entry of `[urgency]`.
#[derive(Debug, Clone)]
pub(crate) struct Label {
    pub text: String,
    pub urgency: f64,
}

#[derive(Default)]
pub(super) struct UrgencyScale {
    labels: Vec<Label>,
    scores: Option<Scores>,
}

/// The ends of a hospital's own range, which stand for the urgencies 1 and 5. Either may be the larger.
#[derive(Clone, Copy)]
struct Scores {
    least_urgent: f64,
    most_urgent: f64,
}

impl Scores {
    fn read(self, record: Record<'_>, column: Column<'_>) -> Result<f64, Fault> {
        let Self { least_urgent, most_urgent } = self;
        let range = Quantity::real(least_urgent.min(most_urgent), least_urgent.max(most_urgent));
        let score = record
            .number_as(column, range)
            .map_err(|fault| fault.with_cause(format!("{}; see urgency_range", fault.cause)))?;
        let share = (record.require(column, score)? - least_urgent) / (most_urgent - least_urgent);
        Ok(1.0 + share * (MOST_URGENT - 1) as f64)
    }
}

impl UrgencyScale {
    pub fn set_range(&mut self, value: &DeValue<'_>) -> Result<(), String> {
        let ends = value
            .as_array()
            .and_then(|ends| ends.iter().map(|end| any_number(end.get_ref())).collect::<Option<Vec<f64>>>());
        match ends.as_deref() {
            Some(&[least_urgent, most_urgent]) if (most_urgent - least_urgent).is_normal() => {
                self.scores = Some(Scores { least_urgent, most_urgent });
                Ok(())
            }
            _ => {
                Err("must be two different numbers, the least urgent first, such as [0, 100] or [4, 1]"
                    .into())
            }
        }
    }

    pub fn set(&mut self, label: &str, value: &DeValue<'_>) -> Result<(), String> {
        let urgency = number(value, RANGE).map_err(|cause| format!("{cause}; {SCALE}"))?;
        if let Some(same) = self.find(label) {
            return Err(format!("is the same label as \"{}\"", same.text));
        }
        self.labels.push(Label { text: label.into(), urgency });
        Ok(())
    }

    /// How the plan's own labels, and the ends of its range, are read.
    pub fn readings(&self) -> Vec<Label> {
        let end = |score: f64, urgency: usize| Label { text: score.to_string(), urgency: urgency as f64 };
        let ends =
            self.scores.map(|scores| [end(scores.least_urgent, 1), end(scores.most_urgent, MOST_URGENT)]);
        self.labels.iter().cloned().chain(ends.into_iter().flatten()).collect()
    }

    fn find(&self, text: &str) -> Option<&Label> {
        let as_number = |text: &str| RANGE_OF_LABELS.read(text).ok();
        let is_it = |label: &&Label| {
            plain(&label.text) == plain(text)
                || as_number(text).is_some_and(|n| as_number(&label.text) == Some(n))
        };
        self.labels.iter().find(is_it)
    }

    /// A label's urgency, or else the number in the cell.
    pub fn read(&self, record: Record<'_>, column: Column<'_>) -> Result<f64, Fault> {
        let text = record.require(column, record.given(column))?;
        if let Some(label) = self.find(text) {
            return Ok(label.urgency);
        } else if let Some(scores) = self.scores {
            return scores.read(record, column);
        }
        // Where numbers are labels, one that is left out cannot be meant on our scale.
        let numbers_are_labels = self.labels.iter().any(|label| RANGE_OF_LABELS.read(&label.text).is_ok());
        let is_a_default = record.own().given(column).is_none();
        let labels = || self.labels.iter().map(|label| label.text.as_str());
        let unlisted = || {
            record.fault(
                column,
                format!("\"{text}\" is not a label in [urgency]{}", suggestion(text, labels())),
            )
        };
        match record.required_number(column) {
            Ok(urgency) if !numbers_are_labels || is_a_default => Ok(urgency),
            Err(mut fault) if self.labels.is_empty() => {
                fault.cause += &format!(
                    "; {SCALE}. In plan.toml, [urgency] maps labels of your own, and urgency_range = [0, 100] a score"
                );
                Err(fault)
            }
            _ => Err(unlisted()),
        }
    }
}
