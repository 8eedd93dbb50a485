//! The commands that find or judge schedules: `solve`, `evaluate` and `saa`.

use super::terminal::{present, warn};
use super::{args, signals};
use crate::Stop;
use crate::commands::{self, Failure, describe, on_threads};
use indicatif::{ProgressBar, ProgressStyle};
use sdors_io::Review;
use sdors_io::internal::{Document, open_schedule};
use std::time::Instant;

pub fn solve(args: &args::Solve) -> Result<(), Failure> {
    let started = Instant::now();
    let mut settings = args.switches.settings()?;
    settings.method = args.method;
    settings.deterministic = args.deterministic;
    settings.stop = Stop::new(args.gap, Some(args.time_limit));
    signals::interrupt_first(settings.stop.interrupt.clone())?;
    let request = commands::Solve {
        settings,
        started,
        names_scenarios: args.scenarios.is_some(),
        with_files: args.out.is_some(),
    };

    let mut input = on_threads(args.threads.count(), || args.source.load(args.scenarios, args.policy))?;
    input.files.extend(args.switches.config.clone());
    args.out.iter().try_for_each(|folder| Review::check_folder(folder, &input))?;
    warn(request.idle_options(&input));

    let line = ProgressBar::new_spinner().with_style(ProgressStyle::default_spinner());
    let watch = |progress| line.set_message(describe(progress));
    let answer = on_threads(args.threads.count(), || request.run(&input, watch));
    line.finish_and_clear();
    present(answer?, args.json, args.out.as_deref())
}

pub fn evaluate(args: &args::Evaluate) -> Result<(), Failure> {
    let request = commands::Evaluate {
        samples: args.samples,
        in_sample: args.in_sample,
        policy: args.policy,
        exact: args.exact,
        actual: args.actual.as_deref().map(Document::read).transpose()?,
        with_files: args.out.is_some(),
    };
    let document = Document::read(&args.schedule)?;
    let options = request.load_options(&document);
    let input = on_threads(args.threads.count(), || args.source.load_with(args.scenarios, options))?;
    let (schedule, warnings) = open_schedule(&document, &input)?;
    warn(warnings);
    args.out.iter().try_for_each(|folder| Review::check_folder(folder, &input))?;
    warn(request.other_sample(&document, &input));
    let answer = on_threads(args.threads.count(), || request.run(&input, schedule))?;
    present(answer, args.json, args.out.as_deref())
}

pub fn saa(args: &args::Saa) -> Result<(), Failure> {
    let input = args.source.load(None, None)?;
    let mut settings = args.switches.settings()?;
    settings.method = args.method;
    settings.stop = Stop::new(args.gap, Some(args.time_limit));
    let request = commands::Saa {
        scenarios: args.scenarios.clone(),
        replications: args.replications,
        selection: args.selection,
        samples: args.samples,
        settings,
    };
    let bar = ProgressBar::new(args.scenarios.len().saturating_mul(args.replications) as u64);
    let answer = on_threads(args.threads.count(), || request.run(&input, || bar.inc(1)));
    bar.finish_and_clear();
    present(answer?, args.json, None)
}
