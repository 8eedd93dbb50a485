use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// When to stop: whichever comes first. The default runs until the gap is closed.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Stop {
    /// The relative gap that is good enough.
    pub gap: f64,
    /// Wall-clock time, from the making of the [`Tracker`](crate::Tracker).
    pub time_limit: Option<Duration>,
    /// Set this from any thread to stop.
    pub interrupt: Arc<AtomicBool>,
}

impl Stop {
    /// Stops at a gap or after a time.
    pub fn new(gap: f64, time_limit: Option<Duration>) -> Self {
        Self { gap, time_limit, interrupt: Arc::default() }
    }
}

/// A stopping rule whose time is running.
#[derive(Debug, Clone)]
pub(super) struct Clock {
    pub stop: Stop,
    started: Instant,
}

impl Clock {
    pub fn start(stop: Stop) -> Self {
        Self { stop, started: Instant::now() }
    }

    /// Moves the start back to an earlier moment, and returns the seconds that this adds.
    pub fn backdate(&mut self, started: Instant) -> f64 {
        let added = self.started.saturating_duration_since(started);
        self.started -= added;
        added.as_secs_f64()
    }

    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.stop.time_limit.map(|limit| limit.saturating_sub(self.started.elapsed()))
    }

    pub fn interrupted(&self) -> bool {
        self.stop.interrupt.load(Ordering::Relaxed)
    }

    pub fn expired(&self) -> bool {
        self.interrupted() || self.time_left() == Some(Duration::ZERO)
    }
}
