//! A user's schedule under the paper's policy.

use super::files::OutputError;
use super::results::{Basis, Results, Sampled};
use super::{folder, json, summary};
use crate::input::load::Input;
use sdors_model::{Costs, Schedule};
use sdors_saa::{Assessment, Policy, SaaError, Sample, assess};
use serde_json::Value;
use std::path::Path;

/// A schedule from [`read_schedule`](crate::read_schedule), judged in the order given under both policies.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Evaluation<'a> {
    /// The plan.
    pub input: &'a Input,
    /// The schedule.
    pub schedule: Schedule,
    /// With the paper's recourse.
    pub optimal: Assessment,
    /// On the same scenarios, with lists run in order.
    pub in_order: Assessment,
    /// On the input's own scenarios, as a solve's are.
    own_costs: Costs,
}

impl<'a> Evaluation<'a> {
    /// Judges it on a sample.
    pub fn new(input: &'a Input, schedule: Schedule, sample: Sample) -> Result<Self, SaaError> {
        let under = |policy: Policy, sample: Sample| assess(&input.instance, &schedule, policy, sample);
        let (optimal, in_order) = (under(Policy::Optimal, sample)?, under(Policy::InOrder, sample)?);
        let own_costs = under(Policy::Optimal, Sample::Own)?.costs;
        Ok(Self { input, schedule, optimal, in_order, own_costs })
    }

    fn results(&self) -> Results<'_> {
        let sampled = Sampled {
            optimal: &self.optimal,
            in_order: &self.in_order,
            deterministic: None,
            planned_on_means: None,
        };
        Results {
            input: self.input,
            schedule: &self.schedule,
            costs: self.own_costs,
            basis: Basis::Sampled(sampled),
            solve: None,
        }
    }

    /// The rooms and patients at risk, for a terminal.
    pub fn risks(&self) -> String {
        summary::risks(&self.results())
    }

    /// The same, as the `rooms_at_risk` of `sdors evaluate --json`.
    pub fn risks_to_json(&self) -> Value {
        json::rooms_at_risk(&self.results())
    }

    /// As [`Review::save`](crate::Review::save).
    pub fn save(&self, folder: &Path) -> Result<Vec<String>, OutputError> {
        self.render()?.save(folder)
    }

    /// Those files' contents.
    #[doc(hidden)]
    pub fn render(&self) -> Result<folder::Rendered, OutputError> {
        folder::render(&self.results())
    }
}
