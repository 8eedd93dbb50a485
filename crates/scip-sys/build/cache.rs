//! The per-user folder for what the build fetches. It outlives the target folder, because installed binaries load
//! SCIP from it, and because later builds then need no network.

use crate::Result;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The cache's folder of this name, which holds `file`. If it is not there yet, `fetch` is given an empty folder
/// to work in, and returns the folder to keep.
pub fn folder(name: &str, file: &str, fetch: impl FnOnce(&Path) -> Result<PathBuf>) -> Result<PathBuf> {
    let root = root()?;
    let kept = root.join(name);
    if kept.join(file).exists() {
        return Ok(kept);
    }
    let staging = root.join(format!("partial-{}", std::process::id()));
    fs::create_dir_all(&staging)
        .map_err(|error| format!("{}: {error}; set SDORS_CACHE_DIR", root.display()))?;
    let published = fetch(&staging).and_then(|fetched| publish(&fetched, &kept, file));
    fs::remove_dir_all(&staging)?;
    published.map(|()| kept)
}

/// One rename makes the folder appear whole. Losing that race to another build is fine.
fn publish(fetched: &Path, kept: &Path, file: &str) -> Result<()> {
    match fs::rename(fetched, kept) {
        Err(error) if !kept.join(file).exists() => {
            Err(format!("{} is damaged ({error}); delete it and build again", kept.display()).into())
        }
        _ => Ok(()),
    }
}

fn root() -> Result<PathBuf> {
    let var = |name: &str| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let root = var("SDORS_CACHE_DIR")
        .or_else(|| var("LOCALAPPDATA").filter(|_| cfg!(windows)).map(|dir| dir.join("sdors")))
        .or_else(|| var("XDG_CACHE_HOME").map(|dir| dir.join("sdors")))
        .or_else(|| var("HOME").map(|dir| dir.join(".cache/sdors")))
        .ok_or("there is no home folder to cache SCIP in; set SDORS_CACHE_DIR")?;
    Ok(std::path::absolute(root)?)
}
