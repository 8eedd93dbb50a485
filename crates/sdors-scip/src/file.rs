//! Writing a problem to a file.
//!
//! SCIP ignores errors in writing, and on Windows its C runtime may not be ours, so that no stream can be lent to it.
//! It prints the problem as messages instead, and a handler of our own writes those.

use crate::error::{ScipError, ok};
use russcip::{Model, ProblemCreated, ffi};
use std::ffi::{CStr, CString, c_char};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::ptr::{null, null_mut};

/// The file, until a write to it fails.
type Sink = io::Result<BufWriter<File>>;

pub(crate) fn write(model: &Model<ProblemCreated>, path: &Path, format: &str) -> Result<(), ScipError> {
    let unwritten = |cause: io::Error| ScipError(format!("the model could not be written: {cause}"));
    let format = CString::new(format).map_err(|error| unwritten(error.into()))?;
    let mut sink: Sink = Ok(BufWriter::new(File::create(path).map_err(unwritten)?));
    let printed = print(model, &format, &mut sink);
    let written = printed.and(sink.and_then(|mut file| file.flush()).map_err(unwritten));
    if written.is_err() && path.is_file() {
        // A part of a model can be read as a smaller model.
        std::fs::remove_file(path).ok();
    }
    written
}

fn print(model: &Model<ProblemCreated>, format: &CStr, sink: &mut Sink) -> Result<(), ScipError> {
    let scip = model.scip_ptr();
    let mut handler = null_mut();
    // SAFETY: the instance is alive and in its problem stage, where its handler may be changed. The usual handler is
    // held meanwhile, and is back in place before this returns, so that ours does not outlive the sink.
    unsafe {
        let data = std::ptr::from_mut(sink).cast();
        ok(ffi::SCIPmessagehdlrCreate(&mut handler, 0, null(), 0, None, None, Some(take), None, data))?;
        let mut usual = ffi::SCIPgetMessagehdlr(scip);
        ffi::SCIPmessagehdlrCapture(usual);
        let printed = ok(ffi::SCIPsetMessagehdlr(scip, handler))
            .and_then(|()| ok(ffi::SCIPprintOrigProblem(scip, null_mut(), format.as_ptr(), 0)));
        let restored = ok(ffi::SCIPsetMessagehdlr(scip, usual));
        let released = [&mut usual, &mut handler].map(|held| ok(ffi::SCIPmessagehdlrRelease(held)));
        [printed, restored].into_iter().chain(released).collect()
    }
}

/// # Safety
/// The handler's data is a [`Sink`] that nothing else is using, and the message is a string or null.
unsafe extern "C" fn take(handler: *mut ffi::SCIP_MESSAGEHDLR, _: *mut ffi::FILE, message: *const c_char) {
    if message.is_null() {
        return;
    }
    // SAFETY: the caller's promise.
    let (sink, text) =
        unsafe { (&mut *ffi::SCIPmessagehdlrGetData(handler).cast::<Sink>(), CStr::from_ptr(message)) };
    if let Ok(file) = sink
        && let Err(error) = file.write_all(text.to_bytes())
    {
        *sink = Err(error);
    }
}
