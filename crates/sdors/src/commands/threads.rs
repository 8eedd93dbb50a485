//! The threads that a command runs on.

use super::failure::Failure;

/// The bytes of stack for each, as a main thread has.
const STACK: usize = 8 << 20;

/// Runs the work on a pool of this many threads, or of one for each core.
///
/// Rayon's global pool would not do: it is sized once, and has no threads in a process that was forked.
pub fn on_threads<T: Send>(
    threads: Option<usize>,
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> Result<T, Failure> {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).stack_size(STACK);
    builder.build().map_err(Failure::other)?.install(work)
}
