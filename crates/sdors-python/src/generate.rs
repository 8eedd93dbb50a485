//! Random instances and weeks.

use crate::arrays::Arrays;
use crate::errors::Raised;
use clap::ValueEnum;
use pyo3::prelude::*;
use sdors::commands::{self, Generated, Kind};
use sdors::io::internal::generated_week;
use sdors::io::{write_atomically, write_generated_week};
use sdors::model::{Rates, Size};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// The options of `sdors generate`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Recipe {
    size: String,
    kind: String,
    scenarios: usize,
    seed: u64,
}

impl Recipe {
    fn size(&self) -> Result<Size, Raised> {
        self.size.parse().map_err(Raised::usage)
    }

    fn generate(&self) -> Result<Generated, Raised> {
        let kind = Kind::from_str(&self.kind, false).map_err(Raised::usage)?;
        Ok(commands::generate(self.size()?, kind, self.scenarios, self.seed)?)
    }
}

/// One or the other.
#[derive(IntoPyObject, Default)]
pub struct Made {
    arrays: Option<Arrays>,
    /// A week's texts, by file name.
    files: BTreeMap<&'static str, String>,
}

#[pyfunction]
pub fn generate(py: Python<'_>, recipe: Recipe) -> Result<Made, Raised> {
    py.detach(|| match recipe.generate()? {
        Generated::Instance(paper) => {
            let instance = paper.to_instance(&Rates::default()).map_err(Raised::usage)?;
            Ok(Made { arrays: Some(Arrays::of(&instance)), ..Made::default() })
        }
        Generated::Week(kind) => {
            let files = generated_week(recipe.size()?, kind, recipe.seed);
            Ok(Made { files: files.into_iter().collect(), ..Made::default() })
        }
    })
}

#[pyfunction]
pub fn write_generated(py: Python<'_>, recipe: Recipe, path: PathBuf) -> Result<(), Raised> {
    py.detach(|| match recipe.generate()? {
        Generated::Instance(paper) => Ok(write_atomically(&path, &[], paper.to_string())?),
        Generated::Week(kind) => {
            Ok(write_generated_week(&path, recipe.size()?, kind, recipe.seed).map(drop)?)
        }
    })
}
