//! The process, as Linux and macOS have it.
#![expect(unsafe_code, reason = "the standard library has no signals")]

use crate::commands::Failure;

/// Whether a pipe may recode what is printed.
pub const RECODES_PIPES: bool = false;

/// A hangup that is ignored, as under `nohup`, stays so.
pub fn on_signal(handler: impl FnMut() + Send + 'static) -> Result<(), Failure> {
    // SAFETY: ignoring a signal installs no code.
    let ignore_hangups = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    let were_ignored = ignore_hangups() == libc::SIG_IGN;
    ctrlc::set_handler(handler).map_err(Failure::other)?;
    if were_ignored {
        ignore_hangups();
    }
    Ok(())
}

/// Ends as an uncaught Ctrl-C would, so that a shell's loop stops too.
pub fn die() {
    // SAFETY: the default action installs no code, and `raise` has no preconditions.
    unsafe {
        libc::signal(libc::SIGINT, libc::SIG_DFL);
        libc::raise(libc::SIGINT);
    }
}

/// Ends the process with no library's destructors.
pub fn exit(status: i32) -> ! {
    // SAFETY: `_exit` has no preconditions.
    unsafe { libc::_exit(status) }
}

/// Whether it was started by a double click, as far as can be told.
pub fn has_its_own_console() -> bool {
    false
}
