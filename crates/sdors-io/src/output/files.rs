//! Writing files whole or not at all.

use super::staged::{NotReplaced, Staged, folder_of, put_in_place};
use std::path::{Path, PathBuf};

/// Why a file was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OutputError {
    /// The path must not or cannot be written; another will do.
    #[error("{}: {cause}", path.display())]
    Refused {
        /// The path.
        path: PathBuf,
        /// Why.
        cause: &'static str,
    },
    /// The system failed.
    #[error("{}: cannot be written: {cause}", path.display())]
    Failed {
        /// The path.
        path: PathBuf,
        /// Why.
        cause: std::io::Error,
    },
}

impl From<NotReplaced> for OutputError {
    fn from(NotReplaced { path, cause }: NotReplaced) -> Self {
        Self::Failed { path, cause }
    }
}

/// Refuses a path that is one of the inputs, by whatever name, or a folder; and makes its parent folder.
pub fn check_output(path: &Path, inputs: &[PathBuf]) -> Result<(), OutputError> {
    let refuse = |cause| Err(OutputError::Refused { path: path.into(), cause });
    if path.ancestors().skip(1).any(Path::is_file) {
        return refuse("lies inside a file, not a folder");
    }
    std::fs::create_dir_all(folder_of(path))
        .map_err(|cause| OutputError::Failed { path: path.into(), cause })?;
    let Ok(real) = path.canonicalize() else { return Ok(()) };
    if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == real)) {
        refuse("is an input, and will not be overwritten")
    } else if !real.is_file() {
        refuse("is not a regular file")
    } else {
        Ok(())
    }
}

/// Lets `fill` write a temporary file beside `path`, and then renames that into place.
///
/// A file that is replaced keeps its mode, and a symbolic link is written through.
pub fn write_with<E: From<OutputError>>(
    path: &Path,
    inputs: &[PathBuf],
    fill: impl FnOnce(&Path) -> Result<(), E>,
) -> Result<(), E> {
    let staged = stage(path, inputs, fill)?;
    Ok(put_in_place(vec![staged]).map_err(OutputError::from)?)
}

fn stage<E: From<OutputError>>(
    path: &Path,
    inputs: &[PathBuf],
    fill: impl FnOnce(&Path) -> Result<(), E>,
) -> Result<Staged, E> {
    check_output(path, inputs)?;
    let failed = |cause| OutputError::Failed { path: path.into(), cause };
    let staged = Staged::beside(path).map_err(failed)?;
    fill(staged.path())?;
    staged.finish().map_err(failed)?;
    Ok(staged)
}

fn stage_contents(path: &Path, inputs: &[PathBuf], contents: &[u8]) -> Result<Staged, OutputError> {
    stage(path, inputs, |partial| {
        std::fs::write(partial, contents).map_err(|cause| OutputError::Failed { path: path.into(), cause })
    })
}

/// Writes a whole file in one step, unless it is one of the inputs.
pub fn write_atomically(
    path: &Path,
    inputs: &[PathBuf],
    contents: impl AsRef<[u8]>,
) -> Result<(), OutputError> {
    Ok(put_in_place(vec![stage_contents(path, inputs, contents.as_ref())?])?)
}

/// Writes named contents into a folder. No file is replaced until all of them are on the disk.
pub(super) fn write_together(
    folder: &Path,
    inputs: &[PathBuf],
    files: &[(impl AsRef<Path>, impl AsRef<[u8]>)],
) -> Result<(), OutputError> {
    let staged =
        files.iter().map(|(name, contents)| stage_contents(&folder.join(name), inputs, contents.as_ref()));
    Ok(put_in_place(staged.collect::<Result<_, _>>()?)?)
}

/// Writes named texts into a folder, and returns their paths. It writes nothing if any of them exists.
pub fn write_new_files(
    folder: &Path,
    files: &[(&str, impl AsRef<[u8]>)],
) -> Result<Vec<PathBuf>, OutputError> {
    let paths: Vec<PathBuf> = files.iter().map(|(name, _)| folder.join(name)).collect();
    if let Some(path) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        return Err(OutputError::Refused {
            path: path.clone(),
            cause: "exists already; choose an empty or new folder",
        });
    }
    write_together(folder, &[], files)?;
    Ok(paths)
}

/// The first free name like `schedule.kept-1.csv`, with this word for `kept`.
pub(super) fn free_name(path: &Path, word: &str) -> PathBuf {
    let ending = path.extension().map_or(String::new(), |ending| format!(".{}", ending.to_string_lossy()));
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut names = (1..).map(|number: usize| path.with_file_name(format!("{stem}.{word}-{number}{ending}")));
    names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default()
}

/// Copies a file to the first free name like `schedule.kept-1.csv`, and returns that.
pub fn set_aside(path: &Path) -> Result<PathBuf, OutputError> {
    let free = free_name(path, "kept");
    write_with(&free, &[], |partial| {
        std::fs::copy(path, partial)
            .map(drop)
            .map_err(|cause| OutputError::Failed { path: free.clone(), cause })
    })?;
    Ok(free)
}
