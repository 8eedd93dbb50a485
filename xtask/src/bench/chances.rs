//! Whether chances come true: plans are made from a log's earlier weeks, and run on the minutes of its later ones.

mod split;

use super::setting::Bench;
use crate::table::{Table, percent, whole};
use anyhow::{Context, Result};
use sdors::io::{Actual, Durations, FitOptions, Input, LoadOptions};
use sdors::ward::{InOrder, judge};
use sdors::{Settings, Stop};
use serde::Deserialize;
use split::{Case, Laws, Split};
use std::path::Path;
use std::time::{Duration, Instant};

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Chances {
    plans: Vec<Plan>,
    /// The shares of the log that the backtests predict.
    later_shares: Vec<f64>,
    /// The size of the log whose learning is timed.
    long_log: usize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Plan {
    /// The folder in `trust/` that has its timetable and limits.
    name: String,
    /// How many of the cases after the log are waiting.
    patients: usize,
    /// The share of them who name their surgeon, if that surgeon has a session.
    named: f64,
    /// The last week of each log.
    splits: Vec<u32>,
    seconds: f64,
}

#[derive(Clone, Copy, Default)]
struct Count {
    stated: f64,
    seen: f64,
}

impl Count {
    fn cell(self) -> String {
        format!("{:.0} / {:.0} = {:.2}", self.seen, self.stated, self.seen / self.stated)
    }
}

#[derive(Default)]
struct Outcome {
    cancellations: Count,
    late_lists: Count,
    /// Of all who are booked, which shows whether the solver picks underrated cases.
    booked_minutes: Count,
    surgery_minutes: f64,
}

pub fn tables(bench: &Bench<'_>, chances: &Chances) -> Result<Vec<Table>> {
    let Some(trust) = bench.data.map(|data| data.join("trust")) else { return Ok(Vec::new()) };
    let log = trust.join("cases.csv");
    let cases: Vec<Case> = csv::Reader::from_path(&log)
        .and_then(|mut reader| reader.deserialize().collect())
        .with_context(|| log.display().to_string())?;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(bench.threads).build()?;
    let (folder, seed) = (bench.out.join("instances/chances"), bench.seed);
    pool.install(|| {
        Ok(vec![
            of_plans(&chances.plans, &cases, &trust, &folder, seed)?,
            of_cases(&log, &chances.later_shares)?,
            of_speed(&cases, chances.long_log, &trust, &folder)?,
        ])
    })
}

fn of_plans(plans: &[Plan], cases: &[Case], trust: &Path, folder: &Path, seed: u64) -> Result<Table> {
    let header = [
        "plan",
        "logs end in weeks",
        "laws",
        "cancellations",
        "late lists",
        "minutes of the booked",
        "minutes of surgery",
    ];
    let notes = "Seen over stated, summed over the splits. Each plan has the timetable and limits of the trust's plan of that name.";
    let mut table = Table::new("chances", "Chances on later weeks", header, notes.to_string());
    for plan in plans {
        for laws in [Laws::Fitted, Laws::Learnt] {
            let mut outcome = Outcome::default();
            for &last_week in &plan.splits {
                let split = Split { cases, last_week, patients: plan.patients, named: plan.named, seed };
                let minutes = split.write(&trust.join(&plan.name), laws, folder)?;
                outcome.add_plan(folder, &minutes, plan.seconds)?;
            }
            table.rows.push(vec![
                plan.name.clone(),
                format!("{:?}", plan.splits),
                format!("{laws:?}").to_lowercase(),
                outcome.cancellations.cell(),
                outcome.late_lists.cell(),
                format!("{:.3}", outcome.booked_minutes.seen / outcome.booked_minutes.stated),
                whole(Some(outcome.surgery_minutes)),
            ]);
        }
    }
    Ok(table)
}

impl Outcome {
    /// `minutes` are those that each patient's case took.
    fn add_plan(&mut self, folder: &Path, minutes: &[f64], seconds: f64) -> Result<()> {
        let input = Input::load(folder, &LoadOptions::default())?;
        let mut settings = Settings::default();
        settings.stop = Stop::new(0.0, Some(Duration::from_secs_f64(seconds)));
        let schedule = sdors::solve(&input.instance, &settings)?.schedule;
        let stated = judge(&input.instance, &InOrder::new(&input.instance), &schedule);
        let seen = Actual::read(&folder.join("actual.csv"), &input, &schedule)?;
        for (stated, seen) in stated.lists.iter().zip(&seen.lists) {
            self.cancellations.stated += stated.cancel_chances.iter().sum::<f64>();
            self.cancellations.seen += seen.cancelled.len() as f64;
            self.late_lists.stated += stated.late_chance;
            self.late_lists.seen += f64::from(seen.late_minutes > 0);
            self.surgery_minutes += seen.surgery_minutes as f64;
        }
        for &patient in schedule.rooms().iter().flat_map(|list| &list.patients) {
            self.booked_minutes.stated += input.instance[patient].duration.expected();
            self.booked_minutes.seen += minutes[patient.0];
        }
        Ok(())
    }
}

fn of_cases(log: &Path, later_shares: &[f64]) -> Result<Table> {
    let header =
        ["predicted", "laws", "error, minutes", "all cases", "10 or more earlier", "1 to 9", "unseen"];
    let notes = "sdors backtest on the trust's log: the share of single cases within the 80 % interval.";
    let mut table = Table::new("backtest", "Single cases", header, notes.to_string());
    for &share in later_shares {
        let found = sdors::io::backtest(log, &FitOptions::new("procedure".into(), Durations::Usual), share)?
            .to_json();
        for way in ["plain_mean", "learnt"] {
            let by_experience = ["common", "rare", "unseen"].map(|group| &found["by_experience"][group]);
            let coverage = |group: &serde_json::Value| {
                group[way]["coverage"]["80"].as_f64().map_or("-".into(), |share| percent(share, 1))
            };
            let error = found["overall"][way]["mean_absolute_error"].as_f64().unwrap_or(f64::NAN);
            let mut row =
                vec![format!("the last {}", percent(share, 0)), way.replace('_', " "), format!("{error:.1}")];
            row.extend([&found["overall"]].into_iter().chain(by_experience).map(coverage));
            table.rows.push(row);
        }
    }
    Ok(table)
}

fn of_speed(cases: &[Case], long_log: usize, trust: &Path, folder: &Path) -> Result<Table> {
    let notes = "From the plan's files to every patient's law. The long log is copies of the trust's, each with surgeons of its own.";
    let mut table = Table::new("learning", "Learning a log", ["cases", "seconds"], notes.to_string());
    for size in [cases.len(), long_log] {
        Split { cases, last_week: 0, patients: 1_000, named: 1.0, seed: 0 }.write(
            &trust.join("week"),
            Laws::Learnt,
            folder,
        )?;
        split::write_log(folder, split::copies(cases).take(size))?;
        let started = Instant::now();
        Input::load(folder, &LoadOptions::default())?;
        table.rows.push(vec![whole(Some(size as f64)), format!("{:.2}", started.elapsed().as_secs_f64())]);
    }
    Ok(table)
}
