//! Plans with a hospital's own rules: the competition's shared rooms and surgeons' minutes, and rates by the hour.

use super::setting::Bench;
use super::worst::{Runs, range};
use crate::job::{Job, Source};
use crate::table::{Table, percent, whole};
use anyhow::{Context, Result};
use sdors::io::{Input, LoadOptions};
use serde::Deserialize;
use std::path::Path;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rules {
    seconds: f64,
    /// The share of the competition's best that is to be booked.
    share_of_best: f64,
    competition: Vec<Competition>,
    by_the_hour: Vec<ByTheHour>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Competition {
    /// Its folder in `ihtc/`.
    name: String,
    /// The patients of the competition's best solution.
    admitted: usize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ByTheHour {
    /// Its folder in `trust/`.
    name: String,
    gap: f64,
}

pub fn table(bench: &Bench<'_>, rules: &Rules) -> Result<Table> {
    let notes = format!(
        "{} s on {} threads, with seeds {:?}; each cell is their range. A mandatory patient who is not booked is a broken rule.",
        rules.seconds, bench.threads, bench.seeds
    );
    let header = ["plan", "target", "booked", "broken rules", "gap"];
    let mut table = Table::new("rules", "A hospital's own rules", header, notes);
    let Some(data) = bench.data else { return Ok(table) };
    let mut add_row = |name: String, target: String, folder: &Path| -> Result<()> {
        let job = bench.job(Source::file(folder)?, 0.0, rules.seconds);
        let runs =
            Runs::of(bench.seeds.iter().map(|&seed| Job { seed, ..job.clone() }), &bench.store, &mut table);
        let count = |count: f64| whole(Some(count));
        let booked = range(&runs.figures(|record| Some(record.booked as f64)), count);
        let broken = range(&runs.figures(|record| Some(record.broken_rules? as f64)), count);
        let gap = range(&runs.figures(|record| record.gap()), |gap| percent(gap, 2));
        table.rows.push(vec![name, target, booked, broken, gap]);
        Ok(())
    };
    for Competition { name, admitted } in &rules.competition {
        let least = (rules.share_of_best * *admitted as f64).ceil();
        add_row(name.clone(), format!("{least} of the best's {admitted}"), &data.join("ihtc").join(name))?;
    }
    for ByTheHour { name, gap } in &rules.by_the_hour {
        let copy = bench.out.join("instances").join(format!("{name}-by-the-hour"));
        copy_by_the_hour(&data.join("trust").join(name), &copy)?;
        add_row(format!("{name}, by the hour"), format!("a gap of {}", percent(*gap, 0)), &copy)?;
    }
    Ok(table)
}

fn copy_by_the_hour(plan: &Path, copy: &Path) -> Result<()> {
    std::fs::create_dir_all(copy)?;
    for file in Input::load(plan, &LoadOptions::default())?.files {
        let mut contents = std::fs::read(&file).with_context(|| file.display().to_string())?;
        if file.ends_with("plan.toml") {
            contents.extend(b"\n[rates]\nper = \"hour\"\n");
        }
        std::fs::write(copy.join(file.file_name().unwrap_or_default()), contents)?;
    }
    Ok(())
}
