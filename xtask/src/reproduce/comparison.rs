//! The methods side by side: time or gap, nodes, best objective, and the share of time in subproblems.

use super::study::{Results, Study};
use crate::job::{Job, Record};
use crate::plot::{self, Runs};
use crate::table::{Table, beside, cell, percent, time_or_gap, whole};
use anyhow::Result;
use sdors::Preset;

/// A table's name and title, its cell for a run, and the paper's cell for a size and one of its methods.
type View<'a> = (&'a str, &'a str, &'a dyn Fn(&Record) -> String, &'a dyn Fn(&str, usize) -> Option<String>);

pub fn add(study: &Study<'_>, results: &mut Results) -> Result<()> {
    study.config.comparison.presets.iter().try_for_each(|&preset| add_preset(study, preset, results))
}

fn add_preset(study: &Study<'_>, preset: Preset, results: &mut Results) -> Result<()> {
    let suffix = if preset == Preset::Paper { String::new() } else { format!("-{}", preset.name()) };
    let (config, comparison, paper) = (&study.config, &study.config.comparison, &study.paper);
    let mut jobs: Vec<(&String, Vec<Job>)> = Vec::new();
    for size in &comparison.sizes {
        let source = study.source(size)?;
        jobs.push((
            size,
            comparison
                .methods
                .iter()
                .map(|&method| {
                    Job::new(source.clone(), method, config.gap, config.seconds, config.seed).with(preset)
                })
                .collect(),
        ));
    }
    let views: [View<'_>; 4] = [
        ("comparison", "Time to the gap, or gap at the time limit", &time_or_gap, &|size, at| {
            Some(paper.time_or_gap.get(size)?[at].clone())
        }),
        ("nodes", "Nodes", &|record| record.stats.nodes.to_string(), &|size, at| {
            Some(paper.nodes.get(size)?[at].to_string())
        }),
        ("objectives", "Best objective (Table A.2)", &|record| whole(record.objective), &|size, at| {
            study.instances.and(paper.objective.get(size)).map(|row| row[at].clone())
        }),
        (
            "subproblems",
            "Share of time in subproblems and cut building",
            &|record| percent(record.stats.subproblem_seconds / record.seconds, 1),
            &|_, _| None,
        ),
    ];
    for (name, title, ours, theirs) in views {
        let compared = comparison.sizes.iter().any(|size| theirs(size, 0).is_some());
        let brackets = if compared { " In brackets: the paper's, with CPLEX 12.8 and 3 hours." } else { "" };
        let notes = format!(
            "{} Each run stops at a gap of {} or after {} s, on one thread.{brackets}",
            study.origin(),
            percent(config.gap, 1),
            config.seconds
        );
        let mut table = Table::new(
            &format!("{name}{suffix}"),
            &format!("{title}: preset {}", preset.name()),
            ["instance"].into_iter().chain(comparison.methods.iter().map(|method| method.name())),
            notes,
        );
        for (size, jobs) in &jobs {
            let mut row = vec![size.to_string()];
            for job in jobs {
                let printed = paper
                    .methods
                    .iter()
                    .position(|&method| method == job.method)
                    .and_then(|at| theirs(size, at));
                row.push(beside(cell(table.get(&study.store, job).as_ref(), ours), printed));
            }
            table.rows.push(row);
        }
        results.tables.push(table);
    }

    let runs = |jobs: &[Job]| -> Runs { jobs.iter().map(|job| (job.method, study.store.get(job))).collect() };
    let all: Vec<(String, Runs)> = jobs.iter().map(|(size, jobs)| (size.to_string(), runs(jobs))).collect();
    for (size, runs) in all.iter().filter(|(size, _)| comparison.plot.contains(size)) {
        results.plots.push((
            format!("gap-against-time-{size}{suffix}.svg"),
            plot::gap_against_time(size, runs, config.seconds.max(0.1))?,
        ));
    }
    results.plots.push((format!("gap-by-instance{suffix}.svg"), plot::gap_by_instance(&all)?));
    Ok(())
}
