//! One run, described so completely that its hash can name its result.

use crate::basis::Basis;
use anyhow::{Context, Result};
use sdors::io::{Input, LoadOptions};
use sdors::model::{Generator, Instance, Lognormal, Rates};
use sdors::saa::Interval;
use sdors::{Deterministic, Enhancements, Method, Preset, Progress, Stats, Status};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};

/// The changes of the sensitivity analysis.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Variation {
    pub sd_minutes: f64,
    pub cancel_factor: f64,
    pub minutes_factor: f64,
}

impl Default for Variation {
    fn default() -> Self {
        Self { sd_minutes: Lognormal::PAPER.sd(), cancel_factor: 1.0, minutes_factor: 1.0 }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Source {
    Generated { size: String, seed: u64, scenarios: usize, variation: Variation },
    File { path: PathBuf, sha256: String },
}

fn hash(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Source {
    pub fn generated(size: &str, seed: u64, scenarios: usize) -> Self {
        Self::Generated { size: size.into(), seed, scenarios, variation: Variation::default() }
    }

    /// Reads the input once, so that a bad one is refused before any run.
    pub fn file(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        for file in Input::load(path, &LoadOptions::default())?.files {
            bytes.extend(std::fs::read(&file).with_context(|| file.display().to_string())?);
        }
        Ok(Self::File { path: path.into(), sha256: hash(&bytes) })
    }

    pub fn instance(&self) -> Result<Instance> {
        match self {
            Self::File { path, sha256 } => {
                anyhow::ensure!(
                    matches!(Self::file(path)?, Self::File { sha256: now, .. } if now == *sha256),
                    "{} has changed",
                    path.display()
                );
                Ok(Input::load(path, &LoadOptions::default())?.instance)
            }
            Self::Generated { size, seed, scenarios, variation } => {
                let mut generator = Generator::new(size.parse()?);
                generator.scenarios = *scenarios;
                generator.duration =
                    Lognormal::new(Lognormal::PAPER.mean(), variation.sd_minutes)?.between(45.0, 480.0)?;
                let mut paper = generator.generate(*seed)?;
                paper
                    .minutes
                    .iter_mut()
                    .flatten()
                    .for_each(|limit| *limit = (f64::from(*limit) * variation.minutes_factor) as u16);
                let mut rates = Rates::default();
                rates.cancel *= variation.cancel_factor;
                rates.cancel_mandatory *= variation.cancel_factor;
                let instance = paper.to_instance(&rates)?;
                let mut patients = instance.patients().to_vec();
                patients.iter_mut().for_each(|patient| patient.duration = generator.duration);
                Ok(instance.with_patients(patients, instance.scenarios().clone())?)
            }
        }
    }

    fn label(&self) -> String {
        match self {
            Self::Generated { size, seed, .. } => format!("{size} seed {seed}"),
            Self::File { path, .. } => path.file_stem().unwrap_or_default().to_string_lossy().into(),
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Work {
    /// A solve, and an assessment on this many fresh scenarios unless that is 0.
    Solve { samples: usize },
    /// A row of the SAA table; the job's limits hold for each replication.
    Saa { scenarios: usize, replications: usize, selection: usize, samples: usize },
    /// Another solver on the exported model.
    Peer { solver: String, python: PathBuf },
    /// A week planned on a basis, and then costed exactly with its lists in order.
    Compare { basis: Basis },
    /// Another solver on the [assignment model](crate::assignment), costed in the same way.
    Assignment { solver: String, python: PathBuf, slack: f64 },
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Job {
    pub source: Source,
    pub work: Work,
    pub method: Method,
    pub deterministic: Option<Deterministic>,
    pub enhancements: Enhancements,
    pub gap: f64,
    pub seconds: f64,
    pub threads: usize,
    pub seed: u64,
}

impl Job {
    /// A solve on one thread with the paper's enhancements.
    pub fn new(source: Source, method: Method, gap: f64, seconds: f64, seed: u64) -> Self {
        let (work, enhancements) = (Work::Solve { samples: 0 }, Enhancements::default());
        Self { source, work, method, deterministic: None, enhancements, gap, seconds, threads: 1, seed }
    }

    /// With a preset's enhancements. They do not change branch-and-price, so one run of that serves all presets.
    pub fn with(self, preset: Preset) -> Self {
        if self.method == Method::Price { self } else { Self { enhancements: preset.enhancements(), ..self } }
    }

    /// Changes with any setting, the instance's contents and the versions, but not with where a file lies.
    pub fn key(&self) -> String {
        let mut job = self.clone();
        if let Source::File { path, .. } = &mut job.source {
            path.clear();
        }
        hash(format!("{} {}", versions(), serde_json::json!(job)).as_bytes())[..24].into()
    }

    pub fn label(&self) -> String {
        let work = match &self.work {
            Work::Solve { .. } => self.deterministic.map_or(self.method.name(), Deterministic::name).into(),
            Work::Saa { scenarios, .. } => format!("SAA with {scenarios} scenarios"),
            Work::Peer { solver, .. } => solver.clone(),
            Work::Compare { basis } => basis.name(),
            Work::Assignment { solver, slack, .. } => format!("{solver} with a slack of {slack}"),
        };
        format!("{}, {work}", self.source.label())
    }

    /// A guess that orders the runs and gives the time left.
    pub fn expected_seconds(&self) -> f64 {
        if self.method == Method::Price && self.threads == 1 { self.seconds.min(1.0) } else { self.seconds }
    }
}

pub fn versions() -> String {
    format!("sdors {}, SCIP {}", env!("CARGO_PKG_VERSION"), sdors::scip_version())
}

/// What a run gave. A field that does not apply to it is empty.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Record {
    pub machine: String,
    /// Why there is no schedule, if that is the result: `too large` or `infeasible`.
    pub refusal: Option<String>,
    pub status: Option<Status>,
    pub objective: Option<f64>,
    pub bound: Option<f64>,
    pub seconds: f64,
    pub peak_mb: Option<f64>,
    pub stats: Stats,
    pub trace: Vec<Progress>,
    pub rooms: usize,
    pub booked: usize,
    pub cancellation_rate: Interval,
    pub utilization: Interval,
    pub open_utilization: Interval,
    pub lower: Option<Interval>,
    pub upper: Interval,
    pub solver_version: Option<String>,
    /// The part of the objective that postponements cost.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub postponement: Option<f64>,
    /// With each mandatory patient who is not booked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub broken_rules: Option<usize>,
    /// For a comparison: the schedule's exact cost, and the highest chance that it gives a patient of cancellation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub worst_cancel_chance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lists_over_a_limit: Option<usize>,
    /// The exact costs of the schedules on the way, where they are known.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub exact_trace: Vec<ExactCost>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct ExactCost {
    pub seconds: f64,
    pub cost: f64,
}

impl Record {
    /// Where the run stood at a moment.
    pub fn at(&self, seconds: f64) -> Option<&Progress> {
        self.trace.iter().take_while(|point| point.seconds <= seconds).last()
    }

    pub fn gap(&self) -> Option<f64> {
        self.objective.zip(self.bound).map(|(objective, bound)| sdors::model::relative_gap(objective, bound))
    }

    /// Whether it ended on its gap, not on its time limit.
    pub fn finished(&self) -> bool {
        matches!(self.status, Some(Status::Optimal | Status::GapReached))
    }
}
