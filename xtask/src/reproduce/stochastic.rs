//! Deterministic schedules against stochastic ones, on fresh scenarios.

use super::study::Study;
use crate::job::{Job, Work};
use crate::table::{Table, beside, cell, gap};
use anyhow::Result;
use sdors::saa::Interval;
use sdors::{Deterministic, Method};

pub fn table(study: &Study<'_>) -> Result<Table> {
    let config = &study.config;
    let notes = format!(
        "{} Solved by price to a gap of 0 within {} s; {} fresh scenarios; percentages with half a 95 % interval. The models `first` and `mean` \
         are deterministic, on the first scenario and on mean durations. In brackets: the paper's, which does not say what durations it booked.",
        study.origin(),
        config.seconds,
        config.samples
    );
    let header = [
        "instance",
        "model",
        "cancelled, %",
        "utilization, %",
        "of open rooms, %",
        "rooms opened",
        "booked",
        "gap",
    ];
    let mut table = Table::new("stochastic", "Deterministic against stochastic", header, notes);
    let share = |value: Interval| format!("{:.1} ± {:.2}", 100.0 * value.mean, 100.0 * value.half_width);
    for size in &config.stochastic.sizes {
        let base = Job::new(study.source(size)?, Method::Price, 0.0, config.seconds, config.seed);
        for (deterministic, column) in
            [(Some(Deterministic::First), Some(0)), (Some(Deterministic::Mean), None), (None, Some(1))]
        {
            let record = table.get(
                &study.store,
                &Job { work: Work::Solve { samples: config.samples }, deterministic, ..base.clone() },
            );
            let (record, paper) = (record.as_ref(), study.paper.stochastic.get(size).zip(column));
            table.rows.push(vec![
                size.clone(),
                deterministic.map_or("stochastic", Deterministic::name).into(),
                beside(
                    cell(record, |record| share(record.cancellation_rate)),
                    paper.map(|(row, at)| format!("{:.1}", row[at])),
                ),
                beside(
                    cell(record, |record| share(record.utilization)),
                    paper.map(|(row, at)| format!("{:.1}", row[2 + at])),
                ),
                cell(record, |record| share(record.open_utilization)),
                cell(record, |record| record.rooms.to_string()),
                cell(record, |record| record.booked.to_string()),
                cell(record, gap),
            ]);
        }
    }
    Ok(table)
}
