use std::fmt;
use std::path::{Path, PathBuf};

/// Something wrong, or worth a warning, at one place in a file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The file.
    pub file: PathBuf,
    /// The row of a table or the line of a text, from 1.
    pub row: Option<usize>,
    /// The column's heading, or the setting's name.
    pub column: Option<String>,
    /// What is wrong.
    pub cause: String,
}

impl Fault {
    /// A fault of a whole file.
    pub fn new(file: &Path, cause: impl ToString) -> Self {
        Self { file: file.into(), row: None, column: None, cause: cause.to_string() }
    }

    /// Another fault at the same place. For the workspace's readers; not part of the stable interface.
    #[doc(hidden)]
    pub fn with_cause(&self, cause: impl ToString) -> Self {
        Self { cause: cause.to_string(), ..self.clone() }
    }

    /// The same fault in a row.
    pub fn at(self, row: usize) -> Self {
        Self { row: Some(row), ..self }
    }

    /// The same fault in a column.
    pub fn under(self, column: &str) -> Self {
        Self { column: Some(column.into()), ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_text = self.file.extension().is_some_and(|ending| ending == "toml" || ending == "json");
        let (row, column) = if is_text { ("line", "setting") } else { ("row", "column") };
        let mut text = self.file.display().to_string();
        text.extend(self.row.map(|number| format!(", {row} {number}")));
        text.extend(self.column.as_ref().map(|name| format!(", {column} \"{name}\"")));
        f.write_str(&crate::names::printable(&format!("{text}: {}", self.cause)))
    }
}

/// Everything that is wrong with an input.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputError {
    /// At least one.
    pub faults: Vec<Fault>,
}

/// More faults than this are counted, not shown.
const MOST_SHOWN: usize = 200;

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [only] = &self.faults[..] {
            return only.fmt(f);
        }
        write!(f, "{} problems in the input", self.faults.len())?;
        self.faults.iter().take(MOST_SHOWN).try_for_each(|fault| write!(f, "\n  {fault}"))?;
        match self.faults.len().saturating_sub(MOST_SHOWN) {
            0 => Ok(()),
            more => write!(f, "\n  and {more} more"),
        }
    }
}

impl std::error::Error for InputError {}

impl From<Fault> for InputError {
    fn from(fault: Fault) -> Self {
        Self { faults: vec![fault] }
    }
}

/// What a reader has found so far.
#[derive(Debug, Default)]
pub struct Findings {
    /// What stops the reading.
    pub errors: Vec<Fault>,
    /// What the user should know.
    pub warnings: Vec<Fault>,
}

impl Findings {
    /// The value, or nothing with the fault noted.
    pub fn keep<T>(&mut self, result: Result<T, Fault>) -> Option<T> {
        result.map_err(|fault| self.errors.push(fault)).ok()
    }

    /// Ends the reading if there are errors.
    pub fn check(&mut self) -> Result<(), InputError> {
        if self.errors.is_empty() { Ok(()) } else { Err(self.fail()) }
    }

    /// The errors, file by file in the order met, and row by row. A fault of a whole column stands once.
    pub fn fail(&mut self) -> InputError {
        let mut faults = std::mem::take(&mut self.errors);
        let mut files: Vec<PathBuf> = faults.iter().map(|fault| fault.file.clone()).collect();
        files.dedup();
        faults.sort_by_cached_key(|fault| (files.iter().position(|file| *file == fault.file), fault.row));
        let mut seen = std::collections::HashSet::new();
        faults.retain(|fault| seen.insert(fault.to_string()));
        InputError { faults }
    }
}
