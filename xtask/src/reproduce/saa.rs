//! The SAA gap for each number of scenarios.

use super::config::{Figures, Saa};
use super::study::Study;
use crate::job::{Job, Source, Work};
use crate::table::{Table, beside, cell, percent};
use sdors::Method;
use sdors::saa::worst_case_gap;

pub fn tables(study: &Study<'_>) -> Vec<Table> {
    let as_published = table(study, &study.config.saa, "saa", Some(&study.paper));
    let large = study.config.saa_large.iter().map(|saa| table(study, saa, "saa-large", None));
    [as_published].into_iter().chain(large).collect()
}

fn table(study: &Study<'_>, saa: &Saa, name: &str, figures: Option<&Figures>) -> Table {
    let config = &study.config;
    let brackets = figures.map_or("", |_| {
        " The paper's figures are in brackets; its instance was not published, so its means do not compare."
    });
    let notes = format!(
        "Generated {} instance, seed {}; {} replications solved by price to a gap of {} within {} s each; {} scenarios to select and {} to evaluate. \
         Widths are half a 95 % interval.{brackets}",
        saa.size, config.seed, saa.replications, saa.gap, config.seconds, saa.selection, config.samples
    );
    let header =
        ["scenarios", "lower mean", "lower width", "upper mean", "upper width", "worst-case gap", "seconds"];
    let mut table = Table::new(name, &format!("SAA optimality gap on {}", saa.size), header, notes);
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
                saa.gap,
                config.seconds,
                config.seed,
            )
        };
        let paper = figures.and_then(|figures| figures.saa.get(&scenarios.to_string()));
        let record = table.get(&study.store, &job);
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
