//! `solve`, `evaluate` and `saa`: each reads its input, and returns the [`Task`] that does the rest.

use crate::errors::Raised;
use crate::input::{Given, Source, named};
use crate::task::Task;
use pyo3::prelude::*;
use sdors::commands::{Evaluate, Saa, Solve};
use sdors::io::Fault;
use sdors::io::internal::open_schedule;
use sdors::{Enhancements, Preset, Settings, Stop};
use serde_json::{Map, Value};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How a method runs.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Search {
    method: String,
    gap: f64,
    time_limit: Option<Duration>,
    preset: String,
    /// JSON with the values that differ from the preset.
    enhancements: String,
    memory_limit: u64,
    threads: Option<usize>,
}

impl Search {
    fn settings(&self) -> Result<Settings, Raised> {
        let mut settings = Settings::default();
        settings.method = named(&self.method)?;
        settings.stop = Stop::new(self.gap, self.time_limit);
        settings.enhancements = enhancements(named(&self.preset)?, &self.enhancements)
            .map_err(|error| Fault::new("enhancements".as_ref(), error))?;
        settings.memory_limit_mb = self.memory_limit;
        Ok(settings)
    }
}

fn enhancements(preset: Preset, changes: &str) -> serde_json::Result<Enhancements> {
    let mut values: Map<String, Value> =
        serde_json::from_value(serde_json::to_value(preset.enhancements())?)?;
    values.extend(serde_json::from_str::<Map<String, Value>>(changes)?);
    serde_json::from_value(values.into())
}

fn texts(faults: &[Fault]) -> Vec<String> {
    faults.iter().map(Fault::to_string).collect()
}

#[pyfunction]
pub fn solve(
    py: Python<'_>,
    source: Source,
    search: Search,
    policy: Option<&str>,
    deterministic: Option<&str>,
) -> Result<Task, Raised> {
    let started = Instant::now();
    let mut settings = search.settings()?;
    settings.deterministic = deterministic.map(named).transpose()?;
    let interrupt = settings.stop.interrupt.clone();
    let request = Solve { settings, started, names_scenarios: source.scenarios.is_some(), with_files: true };

    let policy = policy.map(named).transpose()?;
    let input = py.detach(|| source.load(policy, search.threads))?;
    let mut warnings = texts(&input.warnings);
    warnings.extend(request.idle_options(&input).into_iter().map(String::from));
    Ok(Task::new(warnings, search.threads, interrupt, move |shared| {
        request.run(&input, |progress| shared.report(progress))
    }))
}

/// How a schedule is priced.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Pricing {
    samples: usize,
    in_sample: bool,
    policy: Option<String>,
    exact: bool,
    actual: Option<Given>,
    threads: Option<usize>,
}

#[pyfunction]
pub fn evaluate(py: Python<'_>, source: Source, schedule: Given, pricing: Pricing) -> Result<Task, Raised> {
    let Pricing { samples, in_sample, policy, exact, actual, threads } = pricing;
    let policy = policy.as_deref().map(named).transpose()?;
    py.detach(|| {
        let actual = actual.map(|table| table.into_document("actual")).transpose()?;
        let request = Evaluate { samples, in_sample, policy, exact, actual, with_files: true };
        let document = schedule.into_document("schedule")?;
        let input = source.load_with(request.load_options(&document), threads)?;
        let (schedule, of_schedule) = open_schedule(&document, &input)?;
        let mut warnings = [texts(&input.warnings), texts(&of_schedule)].concat();
        warnings.extend(request.other_sample(&document, &input));
        Ok(Task::new(warnings, threads, Arc::default(), move |_| request.run(&input, schedule)))
    })
}

/// The sizes of SAA's samples.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Design {
    scenarios: Vec<usize>,
    replications: usize,
    selection: usize,
    samples: usize,
}

#[pyfunction]
pub fn saa(py: Python<'_>, source: Source, search: Search, design: Design) -> Result<Task, Raised> {
    let Design { scenarios, replications, selection, samples } = design;
    let request = Saa { scenarios, replications, selection, samples, settings: search.settings()? };
    let interrupt = request.settings.stop.interrupt.clone();
    let input = py.detach(|| source.load(None, search.threads))?;
    Ok(Task::new(texts(&input.warnings), search.threads, interrupt, move |_| request.run(&input, || {})))
}
