use super::config::{Config, Figures};
use crate::job::Source;
use crate::runner::Store;
use crate::table::Table;
use anyhow::Result;
use std::path::{Path, PathBuf};

/// What every experiment works from.
pub struct Study<'a> {
    pub config: Config,
    pub paper: Figures,
    pub instances: Option<&'a Path>,
    pub store: Store,
    pub out: PathBuf,
}

/// Tables, and plots by file name.
#[derive(Default)]
pub struct Results {
    pub tables: Vec<Table>,
    pub plots: Vec<(String, String)>,
}

impl<'a> Study<'a> {
    pub fn new(
        profile: &str,
        instances: Option<&'a Path>,
        out: Option<PathBuf>,
        others: &[PathBuf],
    ) -> Result<Self> {
        let configs = crate::workspace::root().join("configs");
        let profile =
            if profile.ends_with(".toml") { profile.into() } else { configs.join(format!("{profile}.toml")) };
        let out = out.unwrap_or_else(|| Path::new("results").join(profile.file_stem().unwrap_or_default()));
        Ok(Self {
            config: crate::workspace::read_config(&profile)?,
            paper: crate::workspace::read_config(&configs.join("paper-figures.toml"))?,
            instances,
            store: Store::new([&out].into_iter().chain(others).map(PathBuf::as_path)),
            out,
        })
    }

    /// The authors' instance of this size if their folder is given, and otherwise a generated one.
    pub fn source(&self, size: &str) -> Result<Source> {
        match self.instances {
            Some(folder) => Source::file(&folder.join(format!("Data{size}.txt"))),
            None => Ok(Source::generated(size, self.config.seed, self.config.scenarios)),
        }
    }

    pub fn origin(&self) -> String {
        let Config { seed, scenarios, .. } = self.config;
        self.instances.map_or(format!("Generated instances, {scenarios} scenarios, seed {seed}."), |_| {
            format!("The authors' instances, seed {seed}.")
        })
    }
}
