use crate::calendar::Calendar;
use crate::{Fault, InputError, plan, text};
use sdors_model::{Instance, PaperInstance, Rates, Scenarios, Stream};
use std::path::{Path, PathBuf};

/// What overrides an input's own settings.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct LoadOptions {
    /// How many scenarios. A plan draws that many (100 by default). An instance in the paper's format keeps
    /// its first ones (all by default), and draws more if it has too few.
    pub scenarios: Option<usize>,
    /// The seed, in place of the plan's.
    pub seed: Option<u64>,
}

/// The waiting list's other columns, which are carried through to `schedule.csv`.
#[derive(Debug, Clone, Default)]
pub(crate) struct Carried {
    pub headings: Vec<String>,
    /// By patient.
    pub rows: Vec<Vec<String>>,
    /// Each patient's procedure, if the list names one.
    pub procedures: Vec<Option<String>>,
}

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
}

impl Input {
    /// Reads an instance in the paper's format, a `plan.toml`, or a folder that holds one.
    pub fn load(path: &Path, options: &LoadOptions) -> Result<Self, InputError> {
        let ending = path.extension().map(|ending| ending.to_string_lossy().to_lowercase());
        match ending.as_deref() {
            _ if path.is_dir() => plan::load(&path.join("plan.toml"), options),
            Some("toml") => plan::load(path, options),
            Some("csv" | "xlsx" | "xls") => Err(Fault::new(
                path,
                "is a table; give the plan.toml that names it (`sdors init DIR` writes one)",
            )
            .into()),
            _ => Ok(Self::from_paper_format(path, options)?),
        }
    }

    fn from_paper_format(path: &Path, options: &LoadOptions) -> Result<Self, Fault> {
        let fault = |error: &dyn ToString| Fault::new(path, error.to_string());
        let text = text::decode(path, &text::read_bytes(path, text::INSTANCE_MB)?)?.0;
        let mut paper: PaperInstance = text.parse().map_err(|error| fault(&error))?;
        let mut instance = paper.to_instance(&Rates::default()).map_err(|error| fault(&error))?;
        let (seed, own) = (options.seed.unwrap_or(0), paper.durations.len());
        if let Some(count) = options.scenarios.filter(|&count| count != own) {
            // The generator draws from training stream 0, so more draws come from the next.
            let drawn =
                instance.resampled(count, seed, Stream::Training(1)).map_err(|error| fault(&error))?;
            paper.durations.truncate(count);
            paper.durations.extend(
                (own..count).map(|s| drawn.patient_ids().map(|p| drawn.scenarios().of(p)[s]).collect()),
            );
            let scenarios = Scenarios::from_rows(&paper.durations);
            instance = scenarios
                .and_then(|scenarios| instance.with_scenarios(scenarios))
                .map_err(|error| fault(&error))?;
        }
        let (calendar, carried) = Default::default();
        Ok(Self { instance, seed, files: vec![path.into()], warnings: Vec::new(), calendar, carried })
    }
}
