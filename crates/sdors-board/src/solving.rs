//! A solve of what is not pinned, on a thread of its own.

use crate::problem::Problem;
use sdors_edit::{Draft, Remainder};
use sdors_model::{Instance, Schedule};
use sdors_search::{Outcome, Progress};
use serde::Serialize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::time::{Duration, Instant};

/// The page is given a better schedule no more often than this.
const SHOWN_EVERY: Duration = Duration::from_millis(700);

/// What the solver is asked.
pub struct Job<'a> {
    /// It runs in order.
    pub instance: &'a Instance,
    /// The plan's.
    pub seed: u64,
    /// When to stop at the latest.
    pub time_limit: Duration,
    /// Once this is set, the best schedule so far will do.
    pub interrupt: Arc<AtomicBool>,
}

/// What the solver calls many times a second, with its progress and a way to get its best schedule.
pub type Watch<'a> = &'a mut dyn FnMut(Progress, &dyn Fn() -> Schedule);

/// The solver. Its error is for the user.
pub type Solver = fn(Job<'_>, Watch<'_>) -> Result<Outcome, String>;

enum Report {
    Gap(Option<f64>),
    Better(Draft),
    Ended(Result<Solved, String>),
}

pub struct Solved {
    pub draft: Draft,
    /// Proven for what was not pinned.
    pub gap: Option<f64>,
}

/// What has happened since the last look.
pub enum News {
    Nothing,
    Better,
    Ended(Result<Solved, String>),
}

#[derive(Serialize)]
pub struct ShownProgress {
    seconds: f64,
    time_limit: f64,
    gap: Option<f64>,
}

/// Dropping it stops the solve.
pub struct Solving {
    /// The best so far.
    pub draft: Draft,
    gap: Option<f64>,
    started: Instant,
    time_limit: Duration,
    interrupt: Arc<AtomicBool>,
    reports: Receiver<Report>,
}

impl Solving {
    pub fn start(solver: Solver, draft: &Draft, seed: u64, time_limit: Duration) -> Result<Self, Problem> {
        let remainder = Remainder::of(draft).map_err(Problem::refused)?;
        if remainder.instance.suites().is_empty() || remainder.instance.patients().is_empty() {
            return Err(Problem::refused(
                "there is nothing to solve: no session or no patient is left unpinned",
            ));
        }
        let (sender, reports) = mpsc::channel();
        let interrupt = Arc::new(AtomicBool::new(false));
        let (first, stop) = (draft.clone(), interrupt.clone());
        let work = move || {
            let job = Job { instance: &remainder.instance, seed, time_limit, interrupt: stop };
            let ended = solve(solver, job, &remainder, first, &sender);
            sender.send(Report::Ended(ended)).ok()
        };
        std::thread::Builder::new().spawn(work).map_err(Problem::failed)?;
        Ok(Self { draft: draft.clone(), gap: None, started: Instant::now(), time_limit, interrupt, reports })
    }

    pub fn stop(&self) {
        self.interrupt.store(true, Ordering::Relaxed);
    }

    pub fn news(&mut self) -> News {
        let mut news = News::Nothing;
        loop {
            match self.reports.try_recv() {
                Ok(Report::Gap(gap)) => self.gap = gap,
                Ok(Report::Better(draft)) => {
                    self.draft = draft;
                    news = News::Better;
                }
                Ok(Report::Ended(ended)) => return News::Ended(ended),
                Err(TryRecvError::Empty) => return news,
                Err(TryRecvError::Disconnected) => {
                    return News::Ended(Err("it ended on an internal fault".into()));
                }
            }
        }
    }

    pub fn progress(&self) -> ShownProgress {
        let (seconds, time_limit) = (self.started.elapsed().as_secs_f64(), self.time_limit.as_secs_f64());
        ShownProgress { seconds, time_limit, gap: self.gap }
    }
}

impl Drop for Solving {
    fn drop(&mut self) {
        self.stop();
    }
}

fn solve(
    solver: Solver,
    job: Job<'_>,
    remainder: &Remainder,
    mut shown: Draft,
    reports: &Sender<Report>,
) -> Result<Solved, String> {
    let (mut shown_objective, mut next_showing) = (f64::INFINITY, Instant::now());
    let outcome = solver(job, &mut |progress, best| {
        reports.send(Report::Gap(progress.gap())).ok();
        if progress.objective < shown_objective && Instant::now() >= next_showing {
            shown = remainder.joined(&shown, &best());
            shown_objective = progress.objective;
            next_showing = Instant::now() + SHOWN_EVERY;
            reports.send(Report::Better(shown.clone())).ok();
        }
    })?;
    let draft = remainder.joined(&shown, &outcome.schedule);
    match draft.schedule().violations_but_unplaced(&draft.plan().instance).first() {
        Some(violation) => Err(violation.to_string()),
        None => Ok(Solved { draft, gap: outcome.gap() }),
    }
}
