//! The SAA gap for each number of scenarios.

use super::study::Study;
use crate::job::{Job, Source, Work};
use crate::table::{Table, beside, cell, percent};
use sdors::Method;
use sdors::saa::worst_case_gap;

pub fn table(study: &Study<'_>) -> Table {
    let (config, saa) = (&study.config, &study.config.saa);
    let notes = format!(
        "Generated {} instance, seed {}; {} replications solved by price to a gap of 0 within {} s each; {} scenarios to select and {} to evaluate. \
         Widths are half a 95 % interval. The paper's figures are in brackets; its instance was not published, so its means do not compare.",
        saa.size, config.seed, saa.replications, config.seconds, saa.selection, config.samples
    );
    let header =
        ["scenarios", "lower mean", "lower width", "upper mean", "upper width", "worst-case gap", "seconds"];
    let mut table = Table::new("saa", "SAA optimality gap", header, notes);
    for &scenarios in &saa.scenarios {
        let work = Work::Saa {
            scenarios,
            replications: saa.replications,
            selection: saa.selection,
            samples: config.samples,
        };
        let job = Job {
            work,
            ..Job::new(
                Source::generated(&saa.size, config.seed, 1),
                Method::Price,
                0.0,
                config.seconds,
                config.seed,
            )
        };
        let (record, paper) = (table.get(&study.store, &job), study.paper.saa.get(&scenarios.to_string()));
        let record = record.as_ref();
        let lower = |text: &dyn Fn(sdors::saa::Interval, sdors::saa::Interval) -> String| {
            cell(record, |record| record.lower.map_or("no bound".into(), |lower| text(lower, record.upper)))
        };
        table.rows.push(vec![
            scenarios.to_string(),
            lower(&|lower, _| format!("{:.0}", lower.mean)),
            beside(
                lower(&|lower, _| format!("{:.0}", lower.half_width)),
                paper.map(|paper| paper[1].round()),
            ),
            cell(record, |record| format!("{:.0}", record.upper.mean)),
            beside(
                cell(record, |record| format!("{:.0}", record.upper.half_width)),
                paper.map(|paper| paper[3].round()),
            ),
            beside(
                lower(&|lower, upper| percent(worst_case_gap(lower, upper), 2)),
                paper.map(|paper| format!("{} %", paper[4])),
            ),
            cell(record, |record| format!("{:.1}", record.seconds)),
        ]);
    }
    table
}
