use crate::{Deterministic, Enhancements, Stop};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::time::Duration;

/// A solution method.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Method {
    /// Branch-and-price.
    #[default]
    #[serde(rename = "price")]
    Price,
    /// The deterministic equivalent.
    #[serde(rename = "mip")]
    Mip,
    /// Two stages with logic-based Benders cuts.
    #[serde(rename = "2-lbbd")]
    TwoLbbd,
    /// Two stages with decision-diagram cuts.
    #[serde(rename = "2-bdd")]
    TwoBdd,
    /// Three stages.
    #[serde(rename = "3-lbbd")]
    ThreeLbbd,
}

impl Method {
    /// Every method, the default first.
    pub const ALL: &[Self] = &[Self::Price, Self::Mip, Self::TwoLbbd, Self::TwoBdd, Self::ThreeLbbd];

    /// Its name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Price => "price",
            Self::Mip => "mip",
            Self::TwoLbbd => "2-lbbd",
            Self::TwoBdd => "2-bdd",
            Self::ThreeLbbd => "3-lbbd",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl std::str::FromStr for Method {
    type Err = crate::Error;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = Self::ALL.iter().copied().find(|method| method.name() == name);
        found.ok_or_else(|| crate::Error::Invalid(format!("there is no method \"{name}\"")))
    }
}

/// How to solve. Start from the default, and change what you need.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Settings {
    /// Branch-and-price by default.
    pub method: Method,
    /// A gap of 0.1 % or 60 seconds by default.
    pub stop: Stop,
    /// Threads for branch-and-price; all cores by default. The paper's methods use one.
    pub threads: Option<usize>,
    /// With the same seed, a solve that ends before its time limit gives the same schedule.
    pub seed: u64,
    /// Solve the deterministic model on these durations, in place of the stochastic one.
    pub deterministic: Option<Deterministic>,
    /// The switches of the paper's methods.
    pub enhancements: Enhancements,
    /// One of the paper's models that is estimated to need more megabytes than this is refused.
    pub memory_limit_mb: u64,
}

impl Default for Settings {
    fn default() -> Self {
        let paper = sdors_master::Options::default();
        Self {
            method: Method::default(),
            stop: Stop::new(0.001, Some(Duration::from_secs(60))),
            threads: None,
            seed: 0,
            deterministic: None,
            enhancements: paper.enhancements,
            memory_limit_mb: paper.memory_limit_mb,
        }
    }
}
