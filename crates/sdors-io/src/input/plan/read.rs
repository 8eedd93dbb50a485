//! From `plan.toml` to an instance.

use super::idle::Usage;
use super::patients::context::Context;
use super::settings::Settings;
use super::source::Source;
use super::staff::Staff;
use super::tables::TableKind;
use super::timetable::Timetable;
use super::urgency::Label;
use super::wanted::Wanted;
use super::{beds, log, patients, procedures, sessions, suites, surgeons};
use crate::input::calendar::Calendar;
use crate::input::carried::Carried;
use crate::input::options::LoadOptions;
use crate::input::quotas::allow_for_fixed_bookings;
use sdors_model::{Instance, Per, Policy, Scenarios, Stream, Surgeon, SurgeonId, Teams};
use sdors_table::names::lookalikes;
use sdors_table::{Column, Fault, Findings, InputError};
use std::cell::RefCell;
use std::path::PathBuf;

/// Every table that a plan can name. Their settings and the names in `[columns]` and `[defaults]` follow from this.
const TABLES: [TableKind; 7] = [
    patients::TABLE,
    suites::TABLE,
    sessions::TABLE,
    surgeons::TABLE,
    beds::TABLE,
    procedures::TABLE,
    log::TABLE,
];

/// Every column that a plan in order reads of a table.
pub(crate) fn columns_of(table: &str) -> Vec<Column<'static>> {
    TABLES.iter().filter(|kind| kind.name == table).flat_map(|kind| kind.columns_if(true)).collect()
}

pub(crate) struct Plan {
    pub instance: Instance,
    pub seed: u64,
    pub files: Vec<PathBuf>,
    pub warnings: Vec<Fault>,
    pub calendar: Calendar,
    pub carried: Carried,
    pub urgency_labels: Vec<Label>,
    pub rates_per: Per,
}

pub(crate) fn read(source: Source, options: &LoadOptions) -> Result<Plan, InputError> {
    let mut findings = Findings::default();
    let mut settings = Settings::read(&source, &TABLES, options.policy, &mut findings)?;
    settings.tables.held = source.tables;
    let path = source.path.as_path();
    let mut staff = Staff::default();
    let Timetable { week, rota, wards } = Timetable::read(&settings, &mut staff, &mut findings);
    let procedures = procedures::read(&settings, &mut findings);
    let learnt = log::read(&settings, week.as_ref(), &mut findings);
    for names in [&staff.surgeons.all, &staff.specialties.all] {
        findings.warnings.extend(
            lookalikes(names.iter().map(String::as_str)).into_iter().map(|cause| Fault::new(path, cause)),
        );
    }
    let knows_all_staff = week.is_some() && rota.is_some() == settings.tables.names(surgeons::TABLE);
    let context = Context {
        settings: &settings,
        week: week.as_ref(),
        procedures: procedures.as_ref(),
        learnt: learnt.as_ref(),
        surgeons: knows_all_staff.then(|| Wanted::new(staff.surgeons.names())),
        specialties: knows_all_staff.then(|| Wanted::new(staff.specialties.names())),
        wards: wards.as_ref(),
        rooms: week.as_ref().filter(|week| week.complete).map(|week| Wanted::new(week.room_names.names())),
        day_case_wards: RefCell::default(),
        assumes_priority: options.assumes_priority,
    };
    let list = patients::read(&context, &mut findings);
    settings.tables.check_entries(&mut findings);
    findings.check()?;
    let (Some(week), Some(list)) = (&week, list) else { return Err(findings.fail()) };

    let seed = options.seed.unwrap_or(settings.seed);
    let (hospitals, suites, patients) = (week.hospitals.all.clone(), week.suites.clone(), list.patients);
    let instance = if settings.policy == Policy::InOrder {
        let mut teams = teams(&staff, &context);
        rota.into_iter().for_each(|rota| rota.give_to(&mut teams));
        if let Some(wards) = &wards {
            teams.wards = wards.names.all.clone();
            teams.beds = wards.beds(week, &patients);
        }
        Instance::in_order(hospitals, week.days, suites, patients, teams)
    } else {
        Scenarios::draw(&patients, options.scenarios.unwrap_or(settings.scenarios), seed, Stream::Training(0))
            .and_then(|scenarios| Instance::new(hospitals, week.days, suites, patients, scenarios))
    };
    let instance = instance
        .and_then(|instance| instance.with_turnover(settings.turnover))
        .map(|instance| instance.with_running_order(settings.running_order))
        .map_err(|error| Fault::new(path, error))?;

    let mut warnings = findings.warnings;
    let instance = allow_for_fixed_bookings(instance, &week.numbering.calendar, path, &mut warnings)?;
    warnings.extend(week.numbering.warnings());
    warnings.extend(settings.tables.spare(patients::TABLE, &list.table).like_rules(&instance));
    if !instance.patients().is_empty() {
        let day_cases = context.day_case_wards.borrow();
        warnings.extend(wards.iter().flat_map(|wards| wards.warnings(week, instance.patients(), &day_cases)));
        let usage = Usage::of(&instance);
        warnings.extend(usage.without_a_list(&context));
        warnings.extend(usage.idle_surgeons(&instance, &staff.surgeon_cells));
        warnings.extend(usage.idle_rooms(&instance, &week.file));
    }
    Ok(Plan {
        instance,
        seed,
        files: settings.tables.files().chain(source.is_file.then(|| path.into())).collect(),
        warnings,
        calendar: Calendar { counts_from_zero: false, ..week.numbering.calendar },
        urgency_labels: settings.urgency.readings(),
        rates_per: settings.rates.per,
        carried: list.carried,
    })
}

/// The surgeons and specialties of the sessions and the rota, and then those that only patients name.
fn teams(staff: &Staff, context: &Context<'_>) -> Teams {
    let surgeon = |(index, name): (usize, String)| {
        Surgeon::new(name, staff.specialty_of.get(&SurgeonId(index)).copied())
    };
    let mut teams = Teams::default();
    teams.surgeons = context.surgeons.iter().flat_map(Wanted::all).enumerate().map(surgeon).collect();
    teams.specialties = context.specialties.iter().flat_map(Wanted::all).collect();
    teams
}
