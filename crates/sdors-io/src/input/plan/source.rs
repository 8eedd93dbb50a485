//! Where a plan's settings come from.

use sdors_table::text::{line_at, read_text};
use sdors_table::{Document, Fault};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// A `plan.toml`, on disk or held by a program.
pub(crate) struct Source {
    pub path: PathBuf,
    pub text: String,
    pub is_file: bool,
    /// The tables that are not files, by their setting.
    pub tables: BTreeMap<String, Document>,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, Fault> {
        Ok(Self { path: path.into(), text: read_text(path)?, is_file: true, tables: BTreeMap::new() })
    }

    pub fn held(text: String, tables: BTreeMap<String, Document>) -> Self {
        Self { path: "plan.toml".into(), text, is_file: false, tables }
    }

    /// A fault at a byte of the text. Only a file has lines that its user can see.
    pub fn fault_at(&self, offset: usize, cause: impl ToString) -> Fault {
        let fault = Fault::new(&self.path, cause);
        if self.is_file { fault.at(line_at(&self.text, offset)) } else { fault }
    }
}
