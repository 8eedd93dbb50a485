//! Ending the process. The usual exit runs SCIP's static destructors, which is unsound under a method that was
//! stopped and is still winding down.

use pyo3::prelude::*;
use std::ffi::OsString;

/// Runs the `sdors` command, and ends the process with its status.
#[pyfunction]
pub fn main(py: Python<'_>, arguments: Vec<OsString>) {
    py.detach(|| sdors::cli::run_and_exit(arguments))
}

/// Has the process skip those destructors if a method is still running once Python has shut down.
pub fn guard_exit() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::ffi::{c_int, c_void};
        use std::ptr::null_mut;

        unsafe extern "C" {
            fn on_exit(handler: extern "C" fn(c_int, *mut c_void), argument: *mut c_void) -> c_int;
        }

        extern "C" fn leave_at_once(status: c_int, _: *mut c_void) {
            if sdors::commands::running_methods() > 0 {
                // SAFETY: a null stream means all streams, and `_exit` has no preconditions.
                unsafe {
                    libc::fflush(null_mut());
                    libc::_exit(status)
                }
            }
        }

        // SAFETY: Python never unloads an extension, so the handler outlives the process's exit. Handlers run in
        // reverse order, and SCIP registered its own when it was loaded.
        unsafe { on_exit(leave_at_once, null_mut()) };
    }
}
