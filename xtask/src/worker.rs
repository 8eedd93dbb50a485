//! Does one job in a process of its own, so that a crash loses one run and peak memory is that run's.

use crate::assignment::Assignment;
use crate::basis::Basis;
use crate::job::{ExactCost, Job, Record, Work};
use anyhow::{Result, ensure};
use sdors::model::{Instance, Schedule};
use sdors::saa::{Design, Policy, Replication, Sample, assess, bounds};
use sdors::ward::{InOrder, judge};
use sdors::{Outcome, Progress, Settings, Stop};
use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

pub fn run() -> Result<()> {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line)?;
    // The runner keeps standard input open for as long as it wants the result.
    std::thread::spawn(|| {
        std::io::copy(&mut std::io::stdin(), &mut std::io::sink()).ok();
        exit(1)
    });
    let mut record = perform(&serde_json::from_str(&line)?)?;
    record.machine = machine();
    record.peak_mb = record.peak_mb.or_else(|| kilobytes("/proc/self/status", "VmHWM").map(|kb| kb / 1024.0));
    println!("{}", serde_json::to_string(&record)?);
    std::io::stdout().flush()?;
    exit(0)
}

fn exit(status: i32) -> ! {
    // SAFETY: `_exit` has no preconditions. It skips SCIP's static destructors, which a solver thread may still need.
    unsafe { libc::_exit(status) }
}

fn perform(job: &Job) -> Result<Record> {
    rayon::ThreadPoolBuilder::new().num_threads(job.threads).build_global()?;
    let instance = job.source.instance()?;
    let mut settings = Settings::default();
    settings.stop = Stop::new(job.gap, Some(Duration::try_from_secs_f64(job.seconds)?));
    (settings.method, settings.deterministic, settings.enhancements) =
        (job.method, job.deterministic, job.enhancements);
    (settings.threads, settings.seed) = (Some(job.threads), job.seed);
    let result = match &job.work {
        Work::Solve { samples } => solve(&instance, &settings, *samples),
        Work::Compare { basis } => compare(&instance, &settings, *basis),
        Work::Peer { solver, python } => crate::peers::solve(&instance, job, solver, python),
        Work::Assignment { solver, python, slack } => assign(&instance, job, solver, python, *slack),
        &Work::Saa { scenarios, replications, selection, samples } => {
            let mut design = Design::default();
            (design.scenarios, design.replications, design.seed) = (scenarios, replications, job.seed);
            (design.selection, design.evaluation) = (selection, samples);
            let started = Instant::now();
            let solver = |sample: &Instance| {
                sdors::solve(sample, &settings)
                    .map(|outcome| Replication::new(outcome.schedule, outcome.bound))
            };
            let found = bounds(&instance, &design, solver)?;
            Ok(Record {
                lower: found.lower,
                upper: found.upper,
                seconds: started.elapsed().as_secs_f64(),
                ..Record::default()
            })
        }
    };
    let refusal = match result.as_ref().err().and_then(|error| error.downcast_ref()) {
        Some(sdors::Error::TooLarge { .. }) => "too large",
        Some(sdors::Error::Infeasible) => "infeasible",
        _ => return result,
    };
    Ok(Record { refusal: Some(refusal.into()), ..Record::default() })
}

fn record_of(outcome: &Outcome) -> Record {
    Record {
        status: Some(outcome.status),
        objective: Some(outcome.objective()),
        bound: outcome.bound,
        postponement: Some(outcome.costs.postponement),
        seconds: outcome.seconds,
        stats: outcome.stats,
        trace: outcome.trace.clone(),
        rooms: outcome.schedule.rooms().len(),
        booked: outcome.schedule.rooms().iter().map(|list| list.patients.len()).sum(),
        ..Record::default()
    }
}

fn compare(week: &Instance, settings: &Settings, basis: Basis) -> Result<Record> {
    let (instance, settings) = basis.problem(week, settings)?;
    let outcome = sdors::solve(&instance, &settings)?;
    let mut record = record_of(&outcome);
    if basis == Basis::Exact {
        let exact = |point: &Progress| ExactCost { seconds: point.seconds, cost: point.objective };
        record.exact_trace = outcome.trace.iter().map(exact).collect();
    }
    Ok(judged(week, &InOrder::new(week), &outcome.schedule, record))
}

fn assign(week: &Instance, job: &Job, solver: &str, python: &Path, slack: f64) -> Result<Record> {
    let assignment = Assignment::new(week, slack)?;
    let answer = crate::peers::assign(&assignment.program, job, solver, python)?;
    let model = InOrder::new(week);
    let mut record = Record { solver_version: Some(answer.solver_version), ..Record::default() };
    for solution in answer.solutions {
        let schedule = assignment.schedule(week, &solution.chosen);
        ensure!(schedule.violations(week).is_empty(), "{solver}'s schedule breaks a rule");
        record = judged(week, &model, &schedule, record);
        record
            .exact_trace
            .extend(record.exact_cost.map(|cost| ExactCost { seconds: solution.seconds, cost }));
    }
    Ok(record)
}

/// The record with the figures of a schedule whose lists run in order.
fn judged(week: &Instance, model: &InOrder, schedule: &Schedule, record: Record) -> Record {
    let judgement = judge(week, model, &model.ordered(schedule));
    let over_a_limit: BTreeSet<usize> = judgement.breaches.iter().map(|breach| breach.list).collect();
    Record {
        rooms: schedule.rooms().len(),
        exact_cost: Some(judgement.costs.total()),
        worst_cancel_chance: judgement.cancel_chances.into_iter().reduce(f64::max),
        lists_over_a_limit: Some(over_a_limit.len()),
        ..record
    }
}

fn solve(instance: &Instance, settings: &Settings, samples: usize) -> Result<Record> {
    let outcome = sdors::solve(instance, settings)?;
    let mut record = record_of(&outcome);
    record.broken_rules = Some(outcome.schedule.violations(instance).len());
    if samples > 0 {
        let found =
            assess(instance, &outcome.schedule, Policy::Optimal, Sample::fresh(samples, settings.seed))?;
        (record.cancellation_rate, record.utilization, record.open_utilization) =
            (found.cancellation_rate, found.utilization, found.open_utilization);
    }
    Ok(record)
}

fn field(file: &str, name: &str) -> Option<String> {
    let text = std::fs::read_to_string(file).ok()?;
    Some(text.lines().find(|line| line.starts_with(name))?.split_once(':')?.1.trim().into())
}

fn kilobytes(file: &str, name: &str) -> Option<f64> {
    field(file, name)?.trim_end_matches(" kB").parse().ok()
}

fn machine() -> String {
    let processor = field("/proc/cpuinfo", "model name").unwrap_or(std::env::consts::ARCH.into());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let memory = kilobytes("/proc/meminfo", "MemTotal")
        .map_or(String::new(), |kb| format!(", {:.0} GiB", kb / 1_048_576.0));
    format!("{processor}, {cores} cores{memory}, {}", std::env::consts::OS)
}
