//! What every writer reads.

use super::risk::{AtRisk, at_risk};
use crate::input::load::Input;
use sdors_saa::Assessment;
use sdors_search::{Outcome, Status};

/// A solve's outcome, and how its schedule was judged.
pub(super) struct Results<'a> {
    pub input: &'a Input,
    pub method: &'a str,
    pub outcome: &'a Outcome,
    pub optimal: &'a Assessment,
    pub in_order: &'a Assessment,
    pub deterministic: Option<&'a str>,
    pub planned_on_means: Option<&'a Assessment>,
}

impl Results<'_> {
    pub fn at_risk(&self) -> Vec<AtRisk> {
        at_risk(&self.input.instance, [self.optimal, self.in_order])
    }

    pub fn status(&self) -> &'static str {
        match self.outcome.status {
            Status::Optimal => "optimal",
            Status::GapReached => "within the gap asked for",
            Status::Interrupted => "interrupted",
            _ => "stopped at the time limit",
        }
    }
}
