//! The `sdors` command.

fn main() {
    let status = sdors::cli::run(std::env::args_os());
    // SAFETY: `_exit` has no preconditions, and all output is flushed. The usual exit would run SCIP's
    // static destructors under a solver thread that may still be winding down.
    unsafe { libc::_exit(status) }
}
