//! An instance in the paper's format.

use sdors_model::{Instance, ModelError, PaperInstance, Rates, Scenarios, Stream};
use sdors_table::{Fault, text};
use std::path::Path;

/// The largest file, in megabytes.
const LARGEST_MB: u64 = 128;

pub(super) fn read(path: &Path) -> Result<Instance, Fault> {
    let text = text::decode(path, &text::read_bytes(path, LARGEST_MB)?, &[])?.text;
    let paper: PaperInstance = text.parse().map_err(|error| Fault::new(path, error))?;
    paper.to_instance(&Rates::default()).map_err(|error| Fault::new(path, error))
}

/// Keeps the instance's first `count` scenarios (all by default), and draws more if it has too few.
pub(super) fn with_scenarios(
    instance: Instance,
    count: Option<usize>,
    seed: u64,
) -> Result<Instance, ModelError> {
    let own = instance.scenarios().count();
    let Some(count) = count.filter(|&count| count != own) else { return Ok(instance) };
    // The generator draws from training stream 0, so more draws come from the next.
    let drawn = instance.resampled(count, seed, Stream::Training(1))?;
    let row = |s: usize| {
        let source = if s < own { instance.scenarios() } else { drawn.scenarios() };
        instance.patient_ids().map(|p| source.of(p)[s]).collect()
    };
    let rows: Vec<Vec<u16>> = (0..count).map(row).collect();
    instance.with_scenarios(Scenarios::from_rows(&rows)?)
}
