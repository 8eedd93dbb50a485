//! The SCIP library that was loaded, which need not be the one that the program was built against.

use crate::ScipError;
use russcip::ffi::{SCIPmajorVersion, SCIPminorVersion, SCIPtechVersion};

/// The release series of the bindings. Another numbers its statuses and events differently, and would be misread.
const SERIES: &str = "10.0";

/// The version of the SCIP library in use, such as `10.0.2`.
pub fn version() -> String {
    // SAFETY: these take no arguments and return constants.
    unsafe { format!("{}.{}.{}", SCIPmajorVersion(), SCIPminorVersion(), SCIPtechVersion()) }
}

pub(crate) fn check() -> Result<(), ScipError> {
    let loaded = version();
    if loaded.rsplit_once('.').is_some_and(|(series, _)| series == SERIES) {
        return Ok(());
    }
    Err(ScipError(format!(
        "sdors needs SCIP {SERIES}, but SCIP {loaded} was loaded; look for another libscip on the library path \
         (LD_LIBRARY_PATH), or install sdors again"
    )))
}
