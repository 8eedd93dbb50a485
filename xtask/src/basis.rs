//! What a week is planned on, for comparing the ways to plan by their exact cost.

use anyhow::Result;
use sdors::model::{Instance, Policy, Scenarios, Stream};
use sdors::{Deterministic, Settings};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Basis {
    /// Lists in order on the distributions themselves.
    Exact,
    /// The paper's model on this many scenarios.
    Scenarios(usize),
    /// Mean durations, with this share of each room's time kept free.
    Means { slack: f64 },
}

impl Basis {
    pub fn name(self) -> String {
        match self {
            Self::Exact => "exact".into(),
            Self::Scenarios(count) => format!("{count} scenarios"),
            Self::Means { slack: 0.0 } => "means".into(),
            Self::Means { slack } => format!("means, {:.0} % slack", 100.0 * slack),
        }
    }

    /// The instance that the solver is given for a week, and its settings.
    pub fn problem(self, week: &Instance, settings: &Settings) -> Result<(Instance, Settings)> {
        let mut settings = settings.clone();
        let instance = match self {
            Self::Exact => week.clone(),
            Self::Scenarios(count) => {
                week.resampled(count, settings.seed, Stream::Training(0))?.with_policy(Policy::Optimal)?
            }
            Self::Means { slack } => {
                settings.deterministic = Some(Deterministic::First);
                let means = week.patients().iter().map(|patient| patient.duration.expected().round() as u16);
                let mut suites = week.suites().to_vec();
                for suite in &mut suites {
                    suite.minutes = (f64::from(suite.minutes) * (1.0 - slack)).round() as u16;
                }
                week.with_scenarios(Scenarios::from_rows(&[means.collect()])?)?
                    .with_suites(suites)?
                    .with_policy(Policy::Optimal)?
            }
        };
        Ok((instance, settings))
    }
}
