//! The settings of the paper's methods, from a TOML file and the command line.

use crate::failure::Failure;
use clap::Args;
use clap::builder::PossibleValuesParser;
use sdors::io::{Fault, read_text};
use sdors::{Enhancements, Settings};
use serde::Deserialize;
use std::path::PathBuf;

#[derive(Args)]
#[command(next_help_heading = "The paper's methods")]
pub struct Switches {
    /// A TOML file with a section of enhancements
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Turn enhancements on
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', value_parser = names())]
    enable: Vec<String>,
    /// Turn enhancements off
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', value_parser = names(), hide_possible_values = true)]
    disable: Vec<String>,
    /// Set any value of that section, such as user_cut_interval=100
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Refuse a model that is estimated to need more megabytes than this
    #[arg(long, value_name = "MB", default_value_t = Settings::default().memory_limit_mb)]
    memory_limit: u64,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Config {
    enhancements: Enhancements,
}

fn names() -> PossibleValuesParser {
    let name = |(name, _): (&'static str, &mut bool)| {
        clap::builder::PossibleValue::new(name).alias(name.replace('_', "-"))
    };
    PossibleValuesParser::new(Enhancements::default().switches().into_iter().map(name))
}

impl Switches {
    /// The default settings with these applied: first the file, then the options.
    pub fn settings(&self) -> Result<Settings, Failure> {
        let config = match &self.config {
            Some(path) => toml::from_str(&read_text(path)?)
                .map_err(|error| Failure::usage(format!("{}{error}", Fault::new(path, ""))))?,
            None => Config::default(),
        };
        let mut values = toml::Table::try_from(config.enhancements).map_err(Failure::other)?;
        for assignment in &self.set {
            let given: toml::Table = assignment
                .parse()
                .map_err(|_| Failure::usage(format!("--set {assignment}: write NAME=VALUE")))?;
            values.extend(given);
        }
        for (names, on) in [(&self.enable, true), (&self.disable, false)] {
            values.extend(names.iter().map(|name| (name.replace('-', "_"), on.into())));
        }
        let mut settings = Settings::default();
        settings.enhancements =
            values.try_into().map_err(|error| Failure::usage(format!("--set: {error}")))?;
        settings.memory_limit_mb = self.memory_limit;
        Ok(settings)
    }
}
