//! How the optimal schedule answers to the spread of durations, the cost of cancelling and the length of the day.

use super::study::Study;
use crate::job::{Job, Record, Source, Work};
use crate::table::{Table, beside};
use sdors::Method;

pub fn table(study: &Study<'_>) -> Table {
    let (config, sensitivity) = (&study.config, &study.config.sensitivity);
    let seeds = config.seed..config.seed + sensitivity.instances;
    let notes = format!(
        "Generated {} instances, seeds {} to {}, {} scenarios; solved by price to a gap of 0 within {} s; {} fresh scenarios. Mean ± standard \
         deviation over the instances. In brackets: the paper's, on instances that were not published.",
        sensitivity.size,
        seeds.start,
        seeds.end.saturating_sub(1),
        config.scenarios,
        config.seconds,
        config.samples
    );
    let mut table = Table::new(
        "sensitivity",
        "Sensitivity",
        ["setting", "cancelled, %", "utilization, %", "booked", "rooms opened", "proved optimal"],
        notes,
    );
    let measures: [fn(&Record) -> f64; 4] = [
        |record| 100.0 * record.cancellation_rate.mean,
        |record| 100.0 * record.utilization.mean,
        |record| record.booked as f64,
        |record| record.rooms as f64,
    ];
    for case in &sensitivity.cases {
        let job = |seed| {
            let source = Source::Generated {
                size: sensitivity.size.clone(),
                seed,
                scenarios: config.scenarios,
                variation: case.change,
            };
            Job {
                work: Work::Solve { samples: config.samples },
                ..Job::new(source, Method::Price, 0.0, config.seconds, seed)
            }
        };
        // Every job is asked for before a missing one ends the collection.
        let records: Vec<Option<Record>> =
            seeds.clone().map(|seed| table.get(&study.store, &job(seed))).collect();
        let records: Option<Vec<Record>> = records.into_iter().collect();
        let mut row = vec![case.name.clone()];
        for (at, measure) in measures.iter().enumerate() {
            let ours = records.as_ref().map_or("missing".into(), |records| {
                summary(&records.iter().map(measure).collect::<Vec<_>>())
            });
            row.push(beside(ours, study.paper.sensitivity.get(&case.name).map(|paper| paper[at])));
        }
        row.push(records.iter().flatten().filter(|record| record.finished()).count().to_string());
        table.rows.push(row);
    }
    table
}

fn summary(values: &[f64]) -> String {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    let variance =
        values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (values.len() as f64 - 1.0).max(1.0);
    format!("{mean:.1} ± {:.1}", variance.sqrt())
}
