//! An instance in the paper's format.

use sdors_model::{Instance, ModelError, PaperInstance, Rates, Scenarios, Stream};
use sdors_table::{Fault, text};
use std::path::Path;

/// The largest file, in megabytes.
const LARGEST_MB: u64 = 128;

/// Keeps the file's first `scenarios` (all by default), and draws more if it has too few.
pub(super) fn read(path: &Path, scenarios: Option<usize>, seed: u64) -> Result<Instance, Fault> {
    let text = text::decode(path, &text::read_bytes(path, LARGEST_MB)?)?.text;
    let paper: PaperInstance = text.parse().map_err(|error| Fault::new(path, error))?;
    with_scenarios(paper, scenarios, seed).map_err(|error| Fault::new(path, error))
}

fn with_scenarios(paper: PaperInstance, count: Option<usize>, seed: u64) -> Result<Instance, ModelError> {
    let instance = paper.to_instance(&Rates::default())?;
    let mut durations = paper.durations;
    let own = durations.len();
    let Some(count) = count.filter(|&count| count != own) else { return Ok(instance) };
    // The generator draws from training stream 0, so more draws come from the next.
    let drawn = instance.resampled(count, seed, Stream::Training(1))?;
    durations.truncate(count);
    durations.extend((own..count).map(|s| drawn.patient_ids().map(|p| drawn.scenarios().of(p)[s]).collect()));
    instance.with_scenarios(Scenarios::from_rows(&durations)?)
}
