//! A SCIP installation that the user names.

use crate::Result;
use std::error::Error;
use std::ffi::c_int;
use std::path::{Path, PathBuf};

/// The major and minor version of the bindings. Another numbers its statuses and events differently.
const SERIES: [c_int; 2] = [10, 0];

/// Its library folder.
pub fn libraries(root: &Path) -> Result<PathBuf> {
    let folders = ["lib", "lib64"].map(|folder| root.join(folder));
    let mut candidates = folders
        .iter()
        .flat_map(|folder| ["libscip.so", "libscip.dylib", "scip.lib"].map(|file| folder.join(file)));
    let library = candidates
        .find(|library| library.exists())
        .ok_or_else(|| format!("SCIPOPTDIR is {}, but its lib folder has no libscip", root.display()))?;
    let library = std::path::absolute(library)?;
    match series(&library) {
        Ok(SERIES) => {}
        Ok([major, minor]) => {
            return Err(format!(
                "SCIPOPTDIR is {}, which holds SCIP {major}.{minor}, but sdors needs SCIP {}.{}; name such an \
                 installation, or unset SCIPOPTDIR to have it fetched",
                root.display(),
                SERIES[0],
                SERIES[1]
            )
            .into());
        }
        // As when building for another machine.
        Err(error) => {
            let cause = error.source().unwrap_or(&error);
            println!("cargo::warning=SCIP's version will be checked only at run time: {cause}");
        }
    }
    Ok(library.parent().unwrap_or(root).into())
}

/// Asks the library itself, since a header or a file name may belong to another.
fn series(library: &Path) -> std::result::Result<[c_int; 2], libloading::Error> {
    type Version = unsafe extern "C" fn() -> c_int;
    // SAFETY: this is the library that the program will load anyway. In every SCIP, both functions take no
    // arguments and return a constant.
    unsafe {
        let library = libloading::Library::new(library)?;
        Ok([library.get::<Version>("SCIPmajorVersion")?(), library.get::<Version>("SCIPminorVersion")?()])
    }
}
