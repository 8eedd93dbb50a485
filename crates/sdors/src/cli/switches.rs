//! The settings of the paper's methods, from a TOML file and the command line.

use crate::commands::Failure;
use crate::{Enhancements, Preset, Settings};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use sdors_io::{Fault, read_text};
use serde::Deserialize;
use std::path::{Path, PathBuf};

#[derive(Args)]
#[command(next_help_heading = "The paper's methods")]
pub struct Switches {
    /// paper: the methods as published. tuned: with the departures that make them stronger
    #[arg(long, default_value = "paper", value_parser = preset())]
    preset: Preset,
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
struct Config<T> {
    enhancements: T,
}

/// The values that the file sets.
fn read_config(path: &Path) -> Result<toml::Table, Failure> {
    let text = read_text(path)?;
    let located = |error: toml::de::Error| Failure::usage(format!("{}{error}", Fault::new(path, "")));
    // Reading it with its types first gives a wrong name or value its line and column.
    toml::from_str::<Config<Enhancements>>(&text).map_err(located)?;
    Ok(toml::from_str::<Config<toml::Table>>(&text).map_err(located)?.enhancements)
}

fn preset() -> impl TypedValueParser<Value = Preset> {
    PossibleValuesParser::new(Preset::ALL.iter().map(|preset| preset.name()))
        .try_map(|name| toml::Value::String(name).try_into::<Preset>())
}

fn names() -> PossibleValuesParser {
    let name = |(name, _): (&'static str, &mut bool)| {
        clap::builder::PossibleValue::new(name).alias(name.replace('_', "-"))
    };
    PossibleValuesParser::new(Enhancements::default().switches().into_iter().map(name))
}

impl Switches {
    /// The default settings with these applied: first the preset, then the file, then the options.
    pub fn settings(&self) -> Result<Settings, Failure> {
        let mut values = toml::Table::try_from(self.preset.enhancements()).map_err(Failure::other)?;
        if let Some(path) = &self.config {
            values.extend(read_config(path)?);
        }
        for assignment in &self.set {
            let given: toml::Table = assignment
                .parse()
                .map_err(|_| Failure::usage(format!("--set {assignment}: write NAME=VALUE")))?;
            values.extend(given);
        }
        for (names, on) in [(&self.enable, true), (&self.disable, false)] {
            values.extend(names.iter().map(|name| (name.replace('-', "_"), on.into())));
        }
        let enhancements = values.try_into().map_err(|error| Failure::usage(format!("--set: {error}")))?;
        Ok(Settings { enhancements, memory_limit_mb: self.memory_limit, ..Settings::default() })
    }
}
