//! A planner's `plan.toml` and the tables that it names.

mod patients;
mod procedures;
mod settings;
mod suites;

use crate::fault::Findings;
use crate::{Fault, Input, InputError, LoadOptions};
use sdors_model::{Instance, Scenarios, Stream};
use settings::Settings;
use std::path::Path;

pub(crate) fn load(path: &Path, options: &LoadOptions) -> Result<Input, InputError> {
    let mut findings = Findings::default();
    let settings = Settings::read(path, &mut findings)?;
    let week = suites::read(&settings, &mut findings);
    let procedures = procedures::read(&settings, &mut findings);
    let list = patients::read(&settings, week.as_ref(), procedures.as_ref(), &mut findings);
    findings.check()?;
    let (Some(week), Some((patients, carried))) = (week, list) else { return Err(findings.fail()) };

    let seed = options.seed.unwrap_or(settings.seed);
    let instance = Scenarios::draw(
        &patients,
        options.scenarios.unwrap_or(settings.scenarios),
        seed,
        Stream::Training(0),
    )
    .and_then(|scenarios| Instance::new(week.hospitals.all, week.days, week.suites, patients, scenarios))
    .and_then(|instance| instance.with_turnover(settings.turnover))
    .map_err(|error| Fault::new(path, error))?;
    let files = settings.tables.into_values().map(|source| source.path).chain([path.into()]).collect();
    Ok(Input { instance, seed, files, warnings: findings.warnings, calendar: week.calendar, carried })
}
