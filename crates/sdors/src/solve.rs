use crate::{Error, Format, Method, Outcome, Progress, Settings, deterministic};
use sdors_master::Method as Paper;
use sdors_model::{Instance, ModelError};
use sdors_search::Tracker;
use std::path::Path;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

/// How often the caller's thread looks at a running solve.
const TICK: Duration = Duration::from_millis(25);
/// How long a method gets to end by itself once it should stop.
const GRACE: Duration = Duration::from_millis(150);
const MOST_THREADS: usize = 1024;

/// Solves an instance until the settings' stopping rule holds, and returns the best schedule and bound.
///
/// The method runs on a thread of its own. SCIP cannot be interrupted inside some long steps, so at the time
/// limit or an interrupt this returns without waiting for it; that thread ends by itself a little later.
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Outcome, Error> {
    solve_watching(instance, settings, |_| {})
}

/// [`solve`], calling `watch` on this thread many times a second.
pub fn solve_watching(
    instance: &Instance,
    settings: &Settings,
    mut watch: impl FnMut(Progress),
) -> Result<Outcome, Error> {
    if !(0.0..=1.0).contains(&settings.stop.gap) {
        return Err(Error::Invalid(format!("the gap must be 0 to 1, not {}", settings.stop.gap)));
    } else if settings.threads.is_some_and(|threads| !(1..=MOST_THREADS).contains(&threads)) {
        return Err(Error::Invalid(format!("there must be 1 to {MOST_THREADS} threads")));
    }
    let tracker = Arc::new(Tracker::new(model(instance, settings)?, settings.stop.clone()));
    let (sender, receiver) = mpsc::channel();
    let (shared, own_settings) = (tracker.clone(), settings.clone());
    let worker = std::thread::Builder::new().name("sdors".into()).stack_size(64 << 20);
    worker
        .spawn(move || sender.send(run(&shared, &own_settings)).ok())
        .map_err(|error| Error::Solver(error.to_string()))?;

    let mut expired: Option<Instant> = None;
    while expired.is_none_or(|since| since.elapsed() < GRACE) {
        match receiver.recv_timeout(TICK) {
            Ok(result) => {
                result?;
                break;
            }
            Err(mpsc::RecvTimeoutError::Disconnected) => {
                return Err(Error::Solver("the method ended on an internal fault".into()));
            }
            Err(mpsc::RecvTimeoutError::Timeout) => watch(tracker.progress()),
        }
        expired = expired.or_else(|| tracker.expired().then(Instant::now));
    }
    let outcome = tracker.outcome();
    if settings.deterministic.is_some() { deterministic::check(instance, outcome) } else { Ok(outcome) }
}

/// Writes the deterministic equivalent for another solver.
pub fn export(instance: &Instance, settings: &Settings, path: &Path, format: Format) -> Result<(), Error> {
    Ok(sdors_master::export(&model(instance, settings)?, &paper_options(settings), path, format)?)
}

fn model(instance: &Instance, settings: &Settings) -> Result<Instance, ModelError> {
    settings.deterministic.map_or_else(|| Ok(instance.clone()), |durations| durations.instance(instance))
}

fn paper_options(settings: &Settings) -> sdors_master::Options {
    let mut options = sdors_master::Options::default();
    (options.enhancements, options.memory_limit_mb, options.seed) =
        (settings.enhancements, settings.memory_limit_mb, settings.seed);
    options
}

fn run(tracker: &Tracker, settings: &Settings) -> Result<(), Error> {
    let method = match settings.method {
        Method::Price => return price(tracker, settings).map_err(|error| Error::Solver(error.to_string())),
        Method::Mip => Paper::Extensive,
        Method::TwoLbbd => Paper::TwoStageLbbd,
        Method::TwoBdd => Paper::TwoStageBdd,
        Method::ThreeLbbd => Paper::ThreeStage,
    };
    Ok(sdors_master::solve(tracker, method, &paper_options(settings))?)
}

fn price(tracker: &Tracker, settings: &Settings) -> Result<(), Box<dyn std::error::Error>> {
    let mut options = sdors_price::Options::default();
    options.seed = settings.seed;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(settings.threads.unwrap_or(0))
        .stack_size(16 << 20)
        .build()?;
    Ok(pool.install(|| sdors_price::solve(tracker, &options))?)
}
