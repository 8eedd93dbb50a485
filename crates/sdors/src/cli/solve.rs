//! `sdors solve`.

use crate::args;
use crate::failure::Failure;
use crate::terminal::{present, warn};
use indicatif::{ProgressBar, ProgressStyle};
use sdors::io::{ExactReview, Input, Review};
use sdors::saa::{Assessment, Policy, assess};
use sdors::{Enhancements, Method, Progress, Stop};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

/// The time kept back from the solve to order, assess and write the schedule.
const RESERVE: Duration = Duration::from_millis(400);

pub fn run(args: &args::Solve) -> Result<(), Failure> {
    let started = Instant::now();
    let mut settings = args.switches.settings()?;
    catch_interrupts(&settings.stop)?;
    settings.threads = Some(args.threads.start()?);
    let mut input = args.source.load(args.scenarios, args.policy)?;
    input.files.extend(args.switches.config.clone());
    args.out.iter().try_for_each(|folder| Review::check_folder(folder, &input))?;
    if args.method == Method::Price && settings.enhancements != Enhancements::default() {
        warn(["enhancements belong to the paper's methods, and do not change --method price"]);
    }

    let in_order = input.instance.policy() == Policy::InOrder;
    if in_order && args.scenarios.is_some() {
        warn(["--scenarios does not change a plan that runs in order, which samples nothing"]);
    }

    // The report's comparison comes first, so that little is left to do when the solve is stopped.
    let hurry = || settings.stop.interrupt.load(Ordering::Relaxed) || started.elapsed() > args.time_limit / 4;
    let planned_on_means =
        args.out.as_ref().filter(|_| !in_order).and_then(|_| planned_on_means(&input, hurry));

    (settings.method, settings.seed, settings.deterministic) = (args.method, input.seed, args.deterministic);
    settings.stop.gap = args.gap;
    settings.stop.time_limit =
        Some(args.time_limit.saturating_sub(started.elapsed() + RESERVE.min(args.time_limit / 10)));
    let line = ProgressBar::new_spinner().with_style(ProgressStyle::default_spinner());
    let outcome =
        sdors::solve_watching(&input.instance, &settings, |progress| line.set_message(describe(progress)));
    line.finish_and_clear();

    if in_order {
        let review = ExactReview::new(&input, outcome?);
        let text = if args.json { format!("{}\n", review.to_json()) } else { review.to_string() };
        return present(&text, review.warnings(), args.out.as_deref(), |folder| review.save(folder));
    }
    let mut review = Review::new(&input, args.method.name(), outcome?)?;
    review.deterministic = args.deterministic.map(|durations| durations.name().into());
    review.planned_on_means = planned_on_means;
    let text = if args.json { format!("{}\n", review.to_json()) } else { review.to_string() };
    let warnings = sdors::io::risk_warnings(&input.instance, [&review.optimal, &review.in_order]);
    present(&text, warnings, args.out.as_deref(), |folder| review.save(folder))
}

/// The first Ctrl-C or termination signal asks for the best result so far.
fn catch_interrupts(stop: &Stop) -> Result<(), Failure> {
    let interrupt = stop.interrupt.clone();
    ctrlc::set_handler(move || interrupt.store(true, Ordering::Relaxed)).map_err(Failure::other)
}

/// Nothing if the search had to be cut short: a hurried schedule would flatter the real one.
fn planned_on_means(input: &Input, hurry: impl Fn() -> bool) -> Option<Assessment> {
    let schedule = sdors::plan_on_means(&input.instance, input.seed, &hurry).ok().filter(|_| !hurry())?;
    assess(&input.instance, &schedule, Policy::Optimal, Review::sample(input)).ok()
}

fn describe(progress: Progress) -> String {
    let proof = progress
        .bound
        .zip(progress.gap())
        .map_or("no bound yet".into(), |(bound, gap)| format!("bound {bound:.1}  gap {:.3} %", 100.0 * gap));
    format!("{:.1} s  best {:.1}  {proof}", progress.seconds, progress.objective)
}
