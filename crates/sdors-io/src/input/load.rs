use super::calendar::Calendar;
use super::carried::Carried;
use super::options::LoadOptions;
use super::plan::source::Source;
use super::plan::urgency::Label;
use super::{paper, plan};
use sdors_model::{Instance, Per};
use sdors_table::names::Names;
use sdors_table::{Document, Fault, InputError};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// An instance, with what is needed to write results in the user's own terms.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Input {
    /// The problem.
    pub instance: Instance,
    /// The seed in force.
    pub seed: u64,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
    /// What was read in a way that the user should know of.
    pub warnings: Vec<Fault>,
    pub(crate) calendar: Calendar,
    pub(crate) carried: Carried,
    pub(crate) urgency_labels: Vec<Label>,
    /// Nothing where the costs are given as they are.
    pub(crate) rates_per: Option<Per>,
    /// The schedule whose bookings are [kept](Self::planned_again).
    pub(crate) kept_schedule: Option<PathBuf>,
    draws_scenarios: bool,
}

impl Input {
    /// Reads an instance in the paper's format, a `plan.toml`, or a folder that holds one.
    pub fn load(path: &Path, options: &LoadOptions) -> Result<Self, InputError> {
        let ending = path.extension().map(|ending| ending.to_string_lossy().to_lowercase());
        match ending.as_deref() {
            _ if path.is_dir() => Self::from_plan(Source::read(&path.join("plan.toml"))?, options),
            Some("toml") => Self::from_plan(Source::read(path)?, options),
            Some("csv" | "xlsx" | "xls" | "xlsb" | "xlsm" | "ods") => Err(Fault::new(
                path,
                "is a table; give the plan.toml that names it (`sdors init DIR --sessions` writes one)",
            )
            .into()),
            _ => {
                Ok(Self { files: vec![path.into()], ..Self::of_instance(path, paper::read(path)?, options)? })
            }
        }
    }

    /// A plan that a program holds: the text of its `plan.toml`, and tables in place of the files that it names.
    #[doc(hidden)]
    pub fn of_held_plan(
        settings: String,
        tables: BTreeMap<String, Document>,
        options: &LoadOptions,
    ) -> Result<Self, InputError> {
        Self::from_plan(Source::held(settings, tables), options)
    }

    /// An instance with its own scenarios, under the name that messages give it.
    #[doc(hidden)]
    pub fn of_instance(name: &Path, instance: Instance, options: &LoadOptions) -> Result<Self, Fault> {
        let seed = options.seed.unwrap_or(0);
        let policy = options.policy.unwrap_or(instance.policy());
        let instance = paper::with_scenarios(instance, options.scenarios, seed)
            .and_then(|instance| instance.with_policy(policy))
            .map_err(|error| Fault::new(name, error))?;
        Ok(Self {
            instance,
            seed,
            files: Vec::new(),
            warnings: Vec::new(),
            calendar: Calendar::default(),
            carried: Carried::default(),
            urgency_labels: Vec::new(),
            rates_per: None,
            kept_schedule: None,
            draws_scenarios: false,
        })
    }

    /// Whether its scenarios depend on the seed, as a plan's do.
    #[doc(hidden)]
    pub fn draws_scenarios(&self) -> bool {
        self.draws_scenarios
    }

    pub(crate) fn has_sessions(&self) -> bool {
        self.instance.suites().iter().any(|suite| suite.session.is_some())
    }

    pub(crate) fn surgeon_names(&self) -> Names {
        Names::new(self.instance.teams().surgeons.iter().map(|surgeon| surgeon.name.clone()))
    }

    fn from_plan(source: Source, options: &LoadOptions) -> Result<Self, InputError> {
        let plan::read::Plan {
            instance,
            seed,
            files,
            warnings,
            calendar,
            carried,
            urgency_labels,
            rates_per,
        } = plan::read::read(source, options)?;
        Ok(Self {
            instance,
            seed,
            files,
            warnings,
            calendar,
            carried,
            urgency_labels,
            rates_per: Some(rates_per),
            kept_schedule: None,
            draws_scenarios: true,
        })
    }
}
