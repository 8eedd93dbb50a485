//! A plan as it was read, and noticing that its files have changed.

use sdors_edit::Plan;
use sdors_io::internal::Labels;
use sdors_io::{Input, InputError, LoadOptions};
use sdors_model::Policy;
use std::collections::BTreeMap;
use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{BufRead, BufReader};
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
#[derive(Debug, Clone, Copy)]
struct Stamp {
    modified: Option<SystemTime>,
    bytes: u64,
    /// A hash, which is worked out only when the rest has changed.
    contents: u64,
}

impl Stamp {
    /// Nothing for a file that cannot be read.
    fn of(file: &Path, earlier: Option<Self>) -> Option<Self> {
        let about = file.metadata().ok().filter(|about| about.is_file())?;
        let (modified, bytes) = (about.modified().ok(), about.len());
        earlier.filter(|earlier| (earlier.modified, earlier.bytes) == (modified, bytes)).or_else(|| {
            let (mut reader, mut hasher) = (BufReader::new(File::open(file).ok()?), DefaultHasher::new());
            while let read @ [_, ..] = reader.fill_buf().ok()? {
                hasher.write(read);
                let length = read.len();
                reader.consume(length);
            }
            Some(Self { modified, bytes, contents: hasher.finish() })
        })
    }
}

/// Some files as they were when they were last looked at.
#[derive(Debug, Clone, Default)]
pub struct Watched(BTreeMap<PathBuf, Option<Stamp>>);

impl Watched {
    /// Those that are new to it are looked at now.
    pub fn and(mut self, files: impl IntoIterator<Item = PathBuf>) -> Self {
        for file in files {
            self.0.entry(file).or_insert_with_key(|file| Stamp::of(file, None));
        }
        self
    }

    /// Looks again, and says whether any has other contents.
    pub fn have_changed(&mut self) -> bool {
        let mut have_changed = false;
        for (file, stamp) in &mut self.0 {
            let earlier = std::mem::replace(stamp, Stamp::of(file, *stamp));
            have_changed |= earlier.map(|old| old.contents) != stamp.map(|new| new.contents);
        }
        have_changed
    }
}
