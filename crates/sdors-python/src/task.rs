//! Work on threads of its own, so that Python's thread is free for signals and progress.

use crate::errors::Raised;
use crate::result::AnswerFields;
use pyo3::prelude::*;
use sdors::Progress;
use sdors::commands::{Answer, Failure, describe, on_threads};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

type Work = Box<dyn FnOnce(&Shared) -> Result<Answer, Failure> + Send>;

/// What the work and the waiting thread both see.
#[derive(Default)]
pub struct Shared {
    progress: Mutex<Option<Progress>>,
    answer: Mutex<Option<Result<Answer, Failure>>>,
    ended: Condvar,
}

/// No value here is ever left half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Shared {
    pub fn report(&self, progress: Progress) {
        *lock(&self.progress) = Some(progress);
    }
}

/// The arguments of a `sdors.Progress`.
#[derive(IntoPyObject)]
struct ProgressFields {
    seconds: f64,
    objective: f64,
    bound: Option<f64>,
    gap: Option<f64>,
    line: String,
}

/// A command whose input has been read.
#[pyclass(frozen, module = "sdors._core")]
pub struct Task {
    /// What the user should know before it starts.
    #[pyo3(get)]
    warnings: Vec<String>,
    threads: Option<usize>,
    interrupt: Arc<AtomicBool>,
    work: Mutex<Option<Work>>,
    shared: Arc<Shared>,
}

impl Task {
    pub fn new(
        warnings: Vec<String>,
        threads: Option<usize>,
        interrupt: Arc<AtomicBool>,
        work: impl FnOnce(&Shared) -> Result<Answer, Failure> + Send + 'static,
    ) -> Self {
        Self { warnings, threads, interrupt, work: Mutex::new(Some(Box::new(work))), shared: Arc::default() }
    }
}

#[pymethods]
impl Task {
    /// Starts the work, unless it has been started.
    fn start(&self) -> Result<(), Raised> {
        let Some(work) = lock(&self.work).take() else { return Ok(()) };
        let (shared, threads) = (self.shared.clone(), self.threads);
        let run = move || {
            let attempt = std::panic::AssertUnwindSafe(|| on_threads(threads, || work(&shared)));
            let answer = std::panic::catch_unwind(attempt)
                .unwrap_or_else(|_| Err(Failure::other("the command ended on an internal fault")));
            *lock(&shared.answer) = Some(answer);
            shared.ended.notify_all();
        };
        std::thread::Builder::new().spawn(run).map_err(Failure::other)?;
        Ok(())
    }

    /// Waits without the GIL for at most this long, and says whether the work has ended.
    fn wait(&self, py: Python<'_>, timeout: Duration) -> bool {
        let Shared { answer, ended, .. } = &*self.shared;
        py.detach(|| {
            let waited = ended.wait_timeout_while(lock(answer), timeout, |answer| answer.is_none());
            waited.is_ok_and(|(answer, _)| answer.is_some())
        })
    }

    /// Asks the work to end with what it has.
    fn interrupt(&self) {
        self.interrupt.store(true, Ordering::Relaxed);
    }

    fn progress(&self) -> Option<ProgressFields> {
        let progress = (*lock(&self.shared.progress))?;
        let Progress { seconds, objective, bound, .. } = progress;
        Some(ProgressFields { seconds, objective, bound, gap: progress.gap(), line: describe(progress) })
    }

    /// The answer of work that has ended. It is given once.
    fn answer(&self) -> Result<AnswerFields, Raised> {
        let answer = lock(&self.shared.answer).take();
        let answer = answer.unwrap_or_else(|| Err(Failure::other("the command has not ended")));
        Ok(answer?.into())
    }
}
