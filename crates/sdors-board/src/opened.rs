//! A plan as it was read, and noticing that its files have changed.

use sdors_edit::Plan;
use sdors_io::internal::Labels;
use sdors_io::{Input, InputError, LoadOptions};
use sdors_model::Policy;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

pub const SETTINGS_FILE: &str = "plan.toml";
const DRAFT_FILE: &str = "board.json";

pub struct Opened {
    pub input: Input,
    pub plan: Arc<Plan>,
    pub labels: Labels,
}

impl Opened {
    /// The board shows exact chances, so any plan runs in order here.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let mut options = LoadOptions::default();
        options.policy = Some(Policy::InOrder);
        let input = Input::load(path, &options)?;
        let plan = Arc::new(Plan::new(input.instance.clone()));
        Ok(Self { labels: Labels::new(&input, &plan), plan, input })
    }
}

/// Where the draft of a plan's file is kept: `board.json` beside `plan.toml`, and `other.board.json` beside `other.toml`.
pub fn draft_path(plan: &Path) -> PathBuf {
    if plan.ends_with(SETTINGS_FILE) {
        plan.with_file_name(DRAFT_FILE)
    } else {
        plan.with_extension(DRAFT_FILE)
    }
}

/// What tells one state of a file from the next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Stamp {
    modified: Option<SystemTime>,
    bytes: u64,
}

/// Some files as they were at one moment.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Stamps {
    files: Vec<PathBuf>,
    /// Nothing for one that was not there.
    stamps: Vec<Option<Stamp>>,
}

impl Stamps {
    pub fn of(files: Vec<PathBuf>) -> Self {
        let stamp = |file: &PathBuf| {
            file.metadata().ok().map(|about| Stamp { modified: about.modified().ok(), bytes: about.len() })
        };
        Self { stamps: files.iter().map(stamp).collect(), files }
    }

    /// The same files as they are now.
    pub fn now(&self) -> Self {
        Self::of(self.files.clone())
    }

    /// The same with more files, which are stamped now.
    pub fn and(mut self, files: impl IntoIterator<Item = PathBuf>) -> Self {
        let more = Self::of(files.into_iter().filter(|file| !self.files.contains(file)).collect());
        self.files.extend(more.files);
        self.stamps.extend(more.stamps);
        self
    }

    pub fn are_current(&self) -> bool {
        *self == self.now()
    }
}
