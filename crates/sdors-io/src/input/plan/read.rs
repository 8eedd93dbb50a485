//! From `plan.toml` to an instance.

use super::settings::{Settings, TableKind};
use super::{patients, procedures, suites};
use crate::input::calendar::Calendar;
use crate::input::carried::Carried;
use crate::input::options::LoadOptions;
use sdors_model::{Instance, Policy, Scenarios, Stream};
use sdors_table::{Fault, Findings, InputError};
use std::path::{Path, PathBuf};

/// Every table that a plan can name. Their settings and the names in `[columns]` follow from this.
const TABLES: [TableKind; 3] = [patients::TABLE, suites::TABLE, procedures::TABLE];

pub(crate) struct Plan {
    pub instance: Instance,
    pub seed: u64,
    pub files: Vec<PathBuf>,
    pub warnings: Vec<Fault>,
    pub calendar: Calendar,
    pub carried: Carried,
}

pub(crate) fn read(path: &Path, options: &LoadOptions) -> Result<Plan, InputError> {
    let mut findings = Findings::default();
    let settings = Settings::read(path, &TABLES, options.policy, &mut findings)?;
    let week = suites::read(&settings, &mut findings);
    let procedures = procedures::read(&settings, &mut findings);
    let list = patients::read(&settings, week.as_ref(), procedures.as_ref(), &mut findings);
    findings.check()?;
    let (Some(week), Some(list)) = (week, list) else { return Err(findings.fail()) };

    let seed = options.seed.unwrap_or(settings.seed);
    let scenarios = options.scenarios.unwrap_or(settings.scenarios);
    let (hospitals, patients) = (week.hospitals.all, list.patients);
    let instance = if settings.policy == Policy::InOrder {
        Instance::in_order(hospitals, week.days, week.suites, patients, Default::default())
    } else {
        Scenarios::draw(&patients, scenarios, seed, Stream::Training(0))
            .and_then(|scenarios| Instance::new(hospitals, week.days, week.suites, patients, scenarios))
    };
    let instance = instance
        .and_then(|instance| instance.with_turnover(settings.turnover))
        .map_err(|error| Fault::new(path, error))?;
    let files = settings.files().chain([path.into()]).collect();
    Ok(Plan {
        instance,
        seed,
        files,
        warnings: findings.warnings,
        calendar: week.calendar,
        carried: list.carried,
    })
}
