//! A file's new contents, held in a temporary file beside it until they are whole.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use tempfile::NamedTempFile;

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// On Windows, a virus scanner holds a file for a moment after it is written. A rename is tried again so often.
const RETRIES: usize = if cfg!(windows) { 10 } else { 0 };
const PAUSE: Duration = Duration::from_millis(50);

/// The temporary files that exist now. It is locked while they are made or put in place.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every temporary file, and calls `end`, which should end the process. No file is begun or put in
/// place meanwhile.
pub fn abandon_writing(end: impl FnOnce()) {
    let files = unfinished();
    for file in files.iter() {
        let _ = std::fs::remove_file(file);
    }
    end();
}

/// Dropping it removes the temporary file, and leaves the old one as it was.
pub(super) struct Staged {
    file: NamedTempFile,
    /// The file to replace, behind any symbolic links.
    target: PathBuf,
    listed: Listed,
}

/// An entry of [`UNFINISHED`].
struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        unfinished().retain(|path| *path != self.0);
    }
}

impl Staged {
    pub fn beside(path: &Path) -> io::Result<Self> {
        let target = behind_links(path)?;
        let mut builder = tempfile::Builder::new();
        // A new file gets the usual mode. One that replaces another is private until it has that one's.
        #[cfg(unix)]
        if !target.exists() {
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        }
        let mut files = unfinished();
        let file = builder.prefix(".sdors-").tempfile_in(folder_of(&target))?;
        files.push(file.path().into());
        Ok(Self { listed: Listed(file.path().into()), file, target })
    }

    /// Where to write the contents.
    pub fn path(&self) -> &Path {
        self.file.path()
    }

    /// Once the contents are written: gives them the old file's group and mode, and waits for the disk.
    pub fn finish(&self) -> io::Result<()> {
        let file = self.file.as_file();
        if let Ok(old) = self.target.metadata() {
            // Only a member may give a file to a group, and some file systems have neither groups nor modes.
            #[cfg(unix)]
            let _ = std::os::unix::fs::fchown(file, None, Some(std::os::unix::fs::MetadataExt::gid(&old)));
            let _ = file.set_permissions(old.permissions());
        }
        file.sync_all()
    }
}

/// A file that could not be put in place.
pub(super) struct NotReplaced {
    pub path: PathBuf,
    pub cause: io::Error,
}

/// Renames each over its target. A signal does not come between them.
pub(super) fn put_in_place(staged: Vec<Staged>) -> Result<(), NotReplaced> {
    // These take the lock when they are dropped, so they must outlive it.
    let (renames, _entries): (Vec<_>, Vec<Listed>) =
        staged.into_iter().map(|Staged { file, target, listed }| ((file, target), listed)).unzip();
    let _no_signal = unfinished();
    for (file, target) in renames {
        rename(file, &target).map_err(|cause| NotReplaced { path: target, cause })?;
    }
    Ok(())
}

fn rename(mut file: NamedTempFile, target: &Path) -> io::Result<()> {
    for pause in std::iter::repeat_n(PAUSE, RETRIES) {
        let Err(failure) = file.persist(target) else { return Ok(()) };
        file = failure.file;
        std::thread::sleep(pause);
    }
    Ok(file.persist(target).map(drop)?)
}

/// Whether another program has the file open, and lets nobody replace it. Only Windows has that.
pub(super) fn is_held(path: &Path) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    let is_refused = |error: io::Error| error.raw_os_error() == Some(SHARING_VIOLATION);
    let mut options = std::fs::File::options();
    #[cfg(windows)]
    {
        const RIGHT_TO_DELETE: u32 = 0x1_0000;
        std::os::windows::fs::OpenOptionsExt::access_mode(&mut options, RIGHT_TO_DELETE);
    }
    cfg!(windows) && options.read(true).open(path).is_err_and(is_refused)
}

/// The file that writing to `path` would reach, which need not exist.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        let Ok(next) = path.read_link() else { return Ok(path) };
        path = folder_of(&path).join(next);
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
