//! Copying files into a release.

use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};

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

/// The paths of all files within a folder, from that folder, in order.
pub fn files_within(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| folder.display().to_string())? {
        let name = PathBuf::from(entry?.file_name());
        if folder.join(&name).is_dir() {
            files.extend(files_within(&folder.join(&name))?.into_iter().map(|inner| name.join(inner)));
        } else {
            files.push(name);
        }
    }
    files.sort();
    Ok(files)
}

/// Copies a folder with all that is in it.
pub fn copy_tree(from: &Path, to: &Path) -> Result<()> {
    files_within(from)?.iter().try_for_each(|file| copy_file(&from.join(file), &to.join(file)))
}

/// Copies SCIP's libraries from the build's cache.
pub fn copy_scip(from: &Path, to: &Path) -> Result<()> {
    let is_the_linkers_name = |name: &str| ["libscip.so", "libscip.dylib"].contains(&name);
    copy_folder(from, to, |name| !is_the_linkers_name(name))
}
