//! A profile in `configs/`, and the figures that the paper prints.

use crate::job::Variation;
use anyhow::Context;
use sdors::{Enhancements, Method, Preset};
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
    /// The same at a size that the paper did not try.
    pub saa_large: Option<Saa>,
    pub comparison: Comparison,
    pub stochastic: Stochastic,
    pub sensitivity: Sensitivity,
    pub ablation: Ablation,
    pub baseline: Option<Baseline>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Saa {
    pub size: String,
    pub scenarios: Vec<usize>,
    pub replications: usize,
    pub selection: usize,
    /// For each replication. One that is left open counts with its bound.
    #[serde(default)]
    pub gap: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Comparison {
    pub sizes: Vec<String>,
    pub methods: Vec<Method>,
    /// The sizes whose gap is plotted against time.
    pub plot: Vec<String>,
    /// Each gets its own tables and plots.
    #[serde(default = "only_paper")]
    pub presets: Vec<Preset>,
}

fn only_paper() -> Vec<Preset> {
    vec![Preset::Paper]
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Baseline {
    /// The sizes for the three Benders methods, and their limit.
    pub large: Vec<String>,
    pub seconds: f64,
    /// The sizes for the first bound of `mip`, and for `3-lbbd` with a longer limit.
    pub small: Vec<String>,
    pub small_seconds: f64,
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
    pub preset: Preset,
    /// What differs from the preset.
    #[serde(default, rename = "enhancements")]
    pub changes: toml::Table,
}

impl Variant {
    pub fn enhancements(&self) -> anyhow::Result<Enhancements> {
        let mut values = toml::Table::try_from(self.preset.enhancements())?;
        values.extend(self.changes.clone());
        values.try_into().context("the enhancements of a variant in [ablation]")
    }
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
