//! Plans and tables as Python hands them over.

use crate::arrays::Arrays;
use crate::errors::Raised;
use pyo3::prelude::*;
use sdors::commands::{Failure, on_threads};
use sdors::io::internal::{Content, Document, Value};
use sdors::io::{Fault, Input, LoadOptions};
use sdors::model::Policy;
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// A name such as `in-order` as its value.
pub fn named<T: DeserializeOwned>(name: &str) -> Result<T, Raised> {
    serde_json::from_value(name.into()).map_err(Raised::usage)
}

#[derive(FromPyObject)]
pub enum Cell {
    Text(String),
    Number(f64),
}

/// A file, a table's header and rows, or a result's JSON.
#[derive(FromPyObject)]
pub enum Given {
    #[pyo3(from_item_all)]
    File { path: PathBuf },
    #[pyo3(from_item_all)]
    Rows { rows: Vec<Vec<Cell>> },
    #[pyo3(from_item_all)]
    Json { json: String },
}

impl Given {
    /// Unless it is a file, messages call it by this name.
    pub fn into_document(self, name: &str) -> Result<Document, Fault> {
        let value = |cell: Cell| match cell {
            Cell::Text(text) => Value::Text(text),
            Cell::Number(number) => Value::Number(number),
        };
        let content = match self {
            Self::File { path } => return Document::read(&path),
            Self::Rows { rows } => {
                Content::Rows(rows.into_iter().map(|row| row.into_iter().map(value).collect()).collect())
            }
            Self::Json { json } => Content::Bytes { bytes: json.into_bytes(), sheet: None },
        };
        Ok(Document::held(name, content))
    }
}

#[derive(FromPyObject)]
#[expect(clippy::large_enum_variant, reason = "a call has only one")]
enum Plan {
    #[pyo3(from_item_all)]
    File { path: PathBuf },
    /// The settings are JSON.
    #[pyo3(from_item_all)]
    Tables { settings: String, tables: BTreeMap<String, Given> },
    #[pyo3(from_item_all)]
    Arrays { arrays: Arrays },
}

/// A plan, and the options that change how it is read.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Source {
    plan: Plan,
    seed: Option<u64>,
    pub scenarios: Option<usize>,
    keep: Option<Given>,
    from_day: Option<String>,
}

impl Source {
    pub fn load(self, policy: Option<Policy>, threads: Option<usize>) -> Result<Input, Raised> {
        let mut options = LoadOptions::default();
        options.policy = policy;
        self.load_with(options, threads)
    }

    /// A plan's log is learnt on these threads.
    pub fn load_with(self, mut options: LoadOptions, threads: Option<usize>) -> Result<Input, Raised> {
        options.seed = self.seed;
        options.scenarios = self.scenarios;
        let input = on_threads(threads, || self.plan.load(&options))?;
        if self.keep.is_none() && self.from_day.is_none() {
            return Ok(input);
        }
        let keep = self.keep.map(|schedule| schedule.into_document("keep")).transpose()?;
        Ok(input.planned_again_with(keep.as_ref(), self.from_day.as_deref())?)
    }
}

impl Plan {
    fn load(self, options: &LoadOptions) -> Result<Input, Failure> {
        match self {
            Self::File { path } => Ok(Input::load(&path, options)?),
            Self::Tables { settings, tables } => {
                let mut documents = BTreeMap::new();
                for (name, table) in tables {
                    let document = table.into_document(&name)?;
                    documents.insert(name, document);
                }
                Ok(Input::of_held_plan(as_toml(&settings)?, documents, options)?)
            }
            Self::Arrays { arrays } => {
                let name = Path::new("instance");
                let instance = arrays.to_instance().map_err(|error| Fault::new(name, error))?;
                Ok(Input::of_instance(name, instance, options)?)
            }
        }
    }
}

fn as_toml(json: &str) -> Result<String, Failure> {
    let settings: toml::Table = serde_json::from_str(json).map_err(Failure::usage)?;
    Ok(settings.to_string())
}
