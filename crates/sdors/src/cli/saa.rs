//! `sdors saa`.

use crate::args;
use crate::failure::Failure;
use crate::terminal::{emit, warn};
use indicatif::ProgressBar;
use sdors::Status;
use sdors::saa::{Bounds, Design, Interval, Policy, Replication, bounds};
use serde_json::json;
use std::sync::atomic::{AtomicUsize, Ordering};

pub fn run(args: &args::Saa) -> Result<(), Failure> {
    let threads = args.threads.start()?;
    let input = args.source.load(None, None)?;
    if input.instance.policy() == Policy::InOrder {
        return Err(sdors::Error::needs_scenarios("saa").into());
    }
    let design = |&scenarios: &usize| {
        let mut design = Design::default();
        (design.scenarios, design.replications, design.seed) = (scenarios, args.replications, input.seed);
        (design.selection, design.evaluation) = (args.selection, args.samples);
        design.check(&input.instance).map(|()| design)
    };
    let designs: Vec<Design> = args.scenarios.iter().map(design).collect::<Result<_, _>>()?;

    let mut settings = args.switches.settings()?;
    (settings.method, settings.seed, settings.threads, settings.stop.gap) =
        (args.method, input.seed, Some(1), args.gap);
    settings.stop.time_limit =
        Some(args.time_limit.div_f64((designs.len() * args.replications.div_ceil(threads)) as f64));
    let (progress, cut_short) =
        (ProgressBar::new((designs.len() * args.replications) as u64), AtomicUsize::new(0));
    let solver = |sample: &_| {
        let outcome = sdors::solve(sample, &settings)?;
        progress.inc(1);
        cut_short.fetch_add(usize::from(outcome.status == Status::TimeLimit), Ordering::Relaxed);
        Ok::<_, sdors::Error>(Replication::new(outcome.schedule, outcome.bound))
    };
    let found: Result<Vec<Bounds>, _> =
        designs.iter().map(|design| bounds(&input.instance, design, solver)).collect();
    progress.finish_and_clear();
    let rows = args.scenarios.iter().zip(found?);

    let cut_short = cut_short.into_inner();
    warn(
        (cut_short > 0)
            .then(|| format!("{cut_short} replications ran out of time, and count with their bounds")),
    );
    if args.json {
        let row = |(scenarios, found): (&usize, Bounds)| json!({"scenarios": scenarios, "lower": found.lower, "upper": found.upper, "worst_case_gap": found.worst_case_gap()});
        let rows: Vec<_> = rows.map(row).collect();
        let result = json!({"format": 1, "replications": args.replications, "seed": input.seed, "time_limited": cut_short, "rows": rows});
        return emit(format!("{result}\n"));
    }
    let interval = |value: Interval| format!("{:.1} ± {:.1}", value.mean, value.half_width);
    let line =
        |cells: [String; 4]| format!("{:>9}{:>26}{:>26}{:>16}\n", cells[0], cells[1], cells[2], cells[3]);
    let row = |(scenarios, found): (&usize, Bounds)| {
        let gap = found.worst_case_gap().map_or("unknown".into(), |gap| format!("{:.2} %", 100.0 * gap));
        line([scenarios.to_string(), found.lower.map_or("none".into(), interval), interval(found.upper), gap])
    };
    emit(
        line(["scenarios", "lower bound (95 %)", "upper bound (95 %)", "worst-case gap"].map(String::from))
            + &rows.map(row).collect::<String>(),
    )
}
