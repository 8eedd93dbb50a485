use crate::{Error, Format, Method, Outcome, Progress, Settings, deterministic};
use sdors_master::Method as Paper;
use sdors_model::{Instance, ModelError, Policy, RoomModel, Schedule};
use sdors_price::Contenders;
use sdors_search::Tracker;
use sdors_ward::InOrder;
use std::path::Path;
use std::sync::{Arc, LazyLock, mpsc};
use std::time::{Duration, Instant};

/// How often the caller's thread looks at a running solve.
const TICK: Duration = Duration::from_millis(25);
/// How long a method gets to end by itself once it should stop.
const GRACE: Duration = Duration::from_millis(150);
const MOST_THREADS: usize = 1024;
/// The bytes of stack for the method, in which SCIP recurses, and for each thread of its pool.
const METHOD_STACK: usize = 64 << 20;
const POOL_STACK: usize = 16 << 20;

/// Each method's thread holds a clone of this while it runs.
static RUNNING: LazyLock<Arc<()>> = LazyLock::new(Arc::default);

/// How many methods have not ended yet. One that was stopped may outlive its [`solve`].
pub fn running_methods() -> usize {
    Arc::strong_count(&RUNNING) - 1
}

/// Solves an instance until the settings' stopping rule holds, and returns the best schedule and bound.
/// The instance's [policy](Instance::policy) chooses the model: its scenarios, or lists in order on exact distributions.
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
    solve_showing(instance, settings, |progress, _| watch(progress))
}

/// The same, where `watch` can also ask for the best schedule so far.
pub(crate) fn solve_showing(
    instance: &Instance,
    settings: &Settings,
    watch: impl FnMut(Progress, &dyn Fn() -> Schedule),
) -> Result<Outcome, Error> {
    if !(0.0..=1.0).contains(&settings.stop.gap) {
        return Err(Error::Invalid(format!("the gap must be 0 to 1, not {}", settings.stop.gap)));
    } else if settings.threads.is_some_and(|threads| !(1..=MOST_THREADS).contains(&threads)) {
        return Err(Error::Invalid(format!("there must be 1 to {MOST_THREADS} threads")));
    }
    if instance.policy() == Policy::InOrder {
        return solve_in_order(instance, settings, watch);
    }
    let tracker = Arc::new(Tracker::new(model(instance, settings)?, settings.stop.clone()));
    let own_settings = settings.clone();
    let outcome = supervise(&tracker, move |tracker| run(tracker, &own_settings), watch)?;
    if settings.deterministic.is_some() { deterministic::check(instance, outcome) } else { Ok(outcome) }
}

fn solve_in_order(
    instance: &Instance,
    settings: &Settings,
    mut watch: impl FnMut(Progress, &dyn Fn() -> Schedule),
) -> Result<Outcome, Error> {
    if settings.method != Method::Price {
        return Err(Error::needs_scenarios(&format!("the method {}", settings.method)));
    } else if settings.deterministic.is_some() {
        return Err(Error::needs_scenarios("the deterministic model"));
    }
    let (pool, options) = (Arc::new(thread_pool(settings)?), price_options(settings));
    let (mut contenders, first) =
        pool.install(|| Contenders::start(instance, settings.stop.clone(), &options))?;
    let shows_bounds = contenders.first_bound_holds();
    let mut solve = |tracker: Tracker<InOrder>| -> Result<Outcome, Error> {
        let (tracker, pool) = (Arc::new(tracker), pool.clone());
        let method = move |tracker: &Tracker<InOrder>| {
            Ok(pool.install(|| sdors_price::solve_in_order(tracker, &options))?)
        };
        let mut outcome = supervise(&tracker, method, |mut progress, best| {
            progress.bound = progress.bound.filter(|_| shows_bounds);
            watch(progress, best);
        })?;
        outcome.schedule = tracker.model().ordered(&outcome.schedule);
        Ok(outcome)
    };
    let first = solve(first)?;
    let mut others = Vec::new();
    while let Some(tracker) = pool.install(|| contenders.next_tracker())? {
        others.push(solve(tracker)?);
    }
    Ok(contenders.conclude(instance, first, others))
}

/// Runs a method on a thread of its own, and returns when it ends or soon after it should have.
fn supervise<M: RoomModel + Send + 'static>(
    tracker: &Arc<Tracker<M>>,
    method: impl FnOnce(&Tracker<M>) -> Result<(), Error> + Send + 'static,
    mut watch: impl FnMut(Progress, &dyn Fn() -> Schedule),
) -> Result<Outcome, Error> {
    let (sender, receiver) = mpsc::channel();
    let shared = tracker.clone();
    let worker = std::thread::Builder::new().name("sdors".into()).stack_size(METHOD_STACK);
    let running = RUNNING.clone();
    let work = move || {
        let result = method(&shared);
        drop(running);
        sender.send(result).ok()
    };
    worker.spawn(work).map_err(|error| Error::Solver(error.to_string()))?;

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
            Err(mpsc::RecvTimeoutError::Timeout) => watch(tracker.progress(), &|| tracker.schedule()),
        }
        expired = expired.or_else(|| tracker.expired().then(Instant::now));
    }
    Ok(tracker.outcome())
}

/// Writes the deterministic equivalent for another solver.
pub fn export(instance: &Instance, settings: &Settings, path: &Path, format: Format) -> Result<(), Error> {
    if instance.policy() == Policy::InOrder {
        return Err(Error::needs_scenarios("export"));
    }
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
        Method::Price => {
            return Ok(
                thread_pool(settings)?.install(|| sdors_price::solve(tracker, &price_options(settings)))?
            );
        }
        Method::Mip => Paper::Extensive,
        Method::TwoLbbd => Paper::TwoStageLbbd,
        Method::TwoBdd => Paper::TwoStageBdd,
        Method::ThreeLbbd => Paper::ThreeStage,
    };
    Ok(sdors_master::solve(tracker, method, &paper_options(settings))?)
}

fn price_options(settings: &Settings) -> sdors_price::Options {
    let mut options = sdors_price::Options::default();
    options.seed = settings.seed;
    options
}

fn thread_pool(settings: &Settings) -> Result<rayon::ThreadPool, Error> {
    let builder =
        rayon::ThreadPoolBuilder::new().num_threads(settings.threads.unwrap_or(0)).stack_size(POOL_STACK);
    builder.build().map_err(|error| Error::Solver(error.to_string()))
}
