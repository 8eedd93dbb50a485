//! Each enhancement switched in turn. The paper has no such table.

use super::config::Variant;
use super::study::Study;
use crate::job::{Job, Source};
use crate::table::{Table, cell, percent, time_or_gap, whole};
use anyhow::Result;

pub fn table(study: &Study<'_>) -> Result<Table> {
    let (config, ablation) = (&study.config, &study.config.ablation);
    let notes = format!(
        "{} Each run stops at a gap of {} or after {} s, on one thread.",
        study.origin(),
        percent(config.gap, 1),
        config.seconds
    );
    let columns = ablation
        .sizes
        .iter()
        .flat_map(|size| [format!("{size}: time or gap"), "objective".into(), "nodes".into()]);
    let mut table = Table::new(
        "ablation",
        "Ablation of the enhancements",
        ["method".into(), "preset".into(), "change".into()].into_iter().chain(columns),
        notes,
    );
    let sources: Vec<Source> = ablation.sizes.iter().map(|size| study.source(size)).collect::<Result<_>>()?;
    for variant in &ablation.variants {
        let mut row = vec![variant.method.to_string(), variant.preset.name().into(), describe(variant)];
        for source in &sources {
            let job = Job {
                enhancements: variant.enhancements()?,
                ..Job::new(source.clone(), variant.method, config.gap, config.seconds, config.seed)
            };
            let record = table.get(&study.store, &job);
            let record = record.as_ref();
            row.extend([
                cell(record, time_or_gap),
                cell(record, |record| whole(record.objective)),
                cell(record, |record| record.stats.nodes.to_string()),
            ]);
        }
        table.rows.push(row);
    }
    Ok(table)
}

/// What differs from the preset.
fn describe(variant: &Variant) -> String {
    let changes: Vec<String> =
        variant.changes.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    if changes.is_empty() { "none".into() } else { changes.join(", ") }
}
