//! Writing a problem to a file. SCIP ignores errors in writing, so it is lent a stream whose errors can be read.

use crate::error::{ScipError, ok};
use russcip::{Model, ProblemCreated, ffi};
use std::ffi::CString;
use std::io;
use std::path::Path;

pub(crate) fn write(model: &Model<ProblemCreated>, path: &Path, format: &str) -> Result<(), ScipError> {
    let unwritten = |cause: io::Error| ScipError(format!("the model could not be written: {cause}"));
    let text = |bytes: &[u8]| CString::new(bytes).map_err(|error| unwritten(error.into()));
    let (name, format) = (text(path.as_os_str().as_encoded_bytes())?, text(format.as_bytes())?);
    // SAFETY: both strings outlive the call.
    let stream = unsafe { libc::fopen(name.as_ptr(), c"w".as_ptr()) };
    if stream.is_null() {
        return Err(unwritten(io::Error::last_os_error()));
    }
    // SAFETY: the instance is alive, the stream is open, and SCIP does not keep it.
    let printed =
        ok(unsafe { ffi::SCIPprintOrigProblem(model.scip_ptr(), stream.cast(), format.as_ptr(), 0) });
    // SAFETY: the stream is open, and is not used again.
    let closed = unsafe { close(stream) };
    let written = printed.and(closed.map_err(unwritten));
    if written.is_err() && path.is_file() {
        // A part of a model can be read as a smaller model.
        std::fs::remove_file(path).ok();
    }
    written
}

/// Fails if any write to the stream has.
///
/// # Safety
/// `stream` is open, and is not used afterwards.
unsafe fn close(stream: *mut libc::FILE) -> io::Result<()> {
    // SAFETY: the caller's promise.
    let (had_failed, fails_now) = unsafe { (libc::ferror(stream) != 0, libc::fclose(stream) != 0) };
    if had_failed || fails_now { Err(io::Error::last_os_error()) } else { Ok(()) }
}
