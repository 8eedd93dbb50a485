//! Ctrl-C, termination and hangup.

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

/// A hangup that is ignored, as under `nohup`, stays so.
#[expect(unsafe_code, reason = "no crate tells whether a signal is ignored")]
fn on_signal(handler: impl FnMut() + Send + 'static) -> Result<(), Failure> {
    // SAFETY: ignoring a signal installs no code.
    #[cfg(unix)]
    let ignore_hangups = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    #[cfg(unix)]
    let were_ignored = ignore_hangups() == libc::SIG_IGN;
    ctrlc::set_handler(handler).map_err(Failure::other)?;
    #[cfg(unix)]
    if were_ignored {
        ignore_hangups();
    }
    Ok(())
}

/// Ends as an uncaught Ctrl-C would, so that a shell's loop stops too.
#[expect(unsafe_code, reason = "the standard library cannot raise a signal")]
fn die() {
    // SAFETY: the default action installs no code, and `raise` has no preconditions.
    unsafe {
        libc::signal(libc::SIGINT, libc::SIG_DFL);
        libc::raise(libc::SIGINT);
    }
}
