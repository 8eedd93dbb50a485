//! A profile in `configs/`, and the figures that the paper prints.

use crate::job::Variation;
use sdors::{Enhancements, Method};
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Config {
    pub seed: u64,
    /// In a generated instance.
    pub scenarios: usize,
    /// For each run.
    pub seconds: f64,
    /// For the comparison and the ablation; the other tables are solved to optimality.
    pub gap: f64,
    /// Fresh scenarios in each assessment.
    pub samples: usize,
    pub saa: Saa,
    pub comparison: Comparison,
    pub stochastic: Stochastic,
    pub sensitivity: Sensitivity,
    pub ablation: Ablation,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Saa {
    pub size: String,
    pub scenarios: Vec<usize>,
    pub replications: usize,
    pub selection: usize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Comparison {
    pub sizes: Vec<String>,
    pub methods: Vec<Method>,
    /// The sizes whose gap is plotted against time.
    pub plot: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stochastic {
    pub sizes: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sensitivity {
    pub size: String,
    pub instances: u64,
    pub cases: Vec<Case>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    pub name: String,
    #[serde(default)]
    pub change: Variation,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ablation {
    pub sizes: Vec<String>,
    pub variants: Vec<Variant>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Variant {
    pub method: Method,
    #[serde(default)]
    pub enhancements: Enhancements,
}

/// `configs/paper-figures.toml`, whose comments give the order of each row.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Figures {
    pub methods: Vec<Method>,
    pub saa: BTreeMap<String, [f64; 5]>,
    pub time_or_gap: BTreeMap<String, [String; 4]>,
    pub nodes: BTreeMap<String, [u64; 4]>,
    pub objective: BTreeMap<String, [String; 4]>,
    pub stochastic: BTreeMap<String, [f64; 4]>,
    pub sensitivity: BTreeMap<String, [f64; 4]>,
}
