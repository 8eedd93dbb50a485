//! Copying files into a release.

use anyhow::{Context, Result};
use std::fs;
use std::path::Path;

/// Copies a file, and makes its folder.
pub fn copy_file(from: &Path, to: &Path) -> Result<()> {
    to.parent().map(fs::create_dir_all).transpose()?;
    fs::copy(from, to).map(drop).with_context(|| from.display().to_string())
}

/// Copies the wanted files that lie directly in a folder.
pub fn copy_folder(from: &Path, to: &Path, wanted: impl Fn(&str) -> bool) -> Result<()> {
    for entry in fs::read_dir(from).with_context(|| from.display().to_string())? {
        let entry = entry?;
        if entry.path().is_file() && wanted(&entry.file_name().to_string_lossy()) {
            copy_file(&entry.path(), &to.join(entry.file_name()))?;
        }
    }
    Ok(())
}

/// Copies SCIP's libraries from the build's cache.
pub fn copy_scip(from: &Path, to: &Path) -> Result<()> {
    // `libscip.so` is only the linker's name for the library.
    copy_folder(from, to, |name| name.contains(".so."))
}
