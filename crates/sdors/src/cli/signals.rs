//! Ctrl-C, termination, hangup, and the closing of a console.

use super::system::{die, on_signal};
use crate::commands::Failure;
use sdors_io::internal::abandon_writing;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Signals this close together are one request: `timeout` and a closing terminal each send two.
const ECHO: Duration = Duration::from_millis(100);

/// The first signal sets `interrupt`, which asks for the best result so far. The second ends the command.
pub fn interrupt_first(interrupt: Arc<AtomicBool>) -> Result<(), Failure> {
    let mut first: Option<Instant> = None;
    on_signal(move || {
        interrupt.store(true, Ordering::Relaxed);
        if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
            abandon_writing(die);
        }
    })
}

/// A signal ends the command, and leaves no temporary file.
pub fn end_at_once() -> Result<(), Failure> {
    on_signal(|| abandon_writing(die))
}
