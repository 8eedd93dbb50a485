//! The process, as Windows has it.
#![expect(unsafe_code, reason = "the standard library knows nothing of consoles")]

use crate::commands::Failure;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use windows_sys::Win32::Foundation::{STATUS_CONTROL_C_EXIT, TRUE};
use windows_sys::Win32::System::Console::{CTRL_CLOSE_EVENT, GetConsoleProcessList, SetConsoleCtrlHandler};
use windows_sys::Win32::System::Threading::{GetCurrentProcess, TerminateProcess};
use windows_sys::core::BOOL;

/// PowerShell reads a program's output in the console's code page.
pub const RECODES_PIPES: bool = true;
/// As long as Windows waits for a program whose console is closed.
const TIME_TO_FINISH: Duration = Duration::from_secs(5);

static HANDLER: Mutex<Option<Box<dyn FnMut() + Send>>> = Mutex::new(None);

/// The handler runs on Ctrl-C, Ctrl-Break, and the closing of the console.
pub fn on_signal(handler: impl FnMut() + Send + 'static) -> Result<(), Failure> {
    *HANDLER.lock().unwrap_or_else(PoisonError::into_inner) = Some(Box::new(handler));
    // SAFETY: the routine is a function of this program, and may run on any thread.
    let is_set = unsafe { SetConsoleCtrlHandler(Some(on_event), TRUE) } != 0;
    is_set.then_some(()).ok_or_else(|| Failure::other(std::io::Error::last_os_error()))
}

/// Once its console is closed, a process ends as soon as this returns. So this waits, while the command saves what it has.
extern "system" fn on_event(event: u32) -> BOOL {
    if let Some(handler) = HANDLER.lock().unwrap_or_else(PoisonError::into_inner).as_mut() {
        handler();
    }
    if event >= CTRL_CLOSE_EVENT {
        std::thread::sleep(TIME_TO_FINISH);
    }
    TRUE
}

/// Ends as an uncaught Ctrl-C would, so that a batch file stops too.
pub fn die() {
    exit(STATUS_CONTROL_C_EXIT)
}

/// Ends the process with no library's destructors, which even `_exit` would run here.
pub fn exit(status: i32) -> ! {
    // SAFETY: a process may always end itself.
    unsafe { TerminateProcess(GetCurrentProcess(), status.cast_unsigned()) };
    std::process::exit(status)
}

/// Whether it was started by a double click: a shell would be on the console too.
pub fn has_its_own_console() -> bool {
    let mut process = 0;
    // SAFETY: there is room for the one id that is asked for.
    unsafe { GetConsoleProcessList(&mut process, 1) == 1 }
}
