//! The hospitals, days and rooms that the suites and sessions make, which every other table refers to.

use super::days::Days;
use super::numbering::Numbering;
use super::repeats::{DAYS_IN_A_WEEK, Rank, Repeats, rank};
use super::settings::Settings;
use crate::input::calendar::{DAY, Day};
use sdors_model::{HospitalId, Instance, Suite, limits};
use sdors_table::names::{Names, Register, lookalikes};
use sdors_table::{Column, Fault, Findings, Record, Table};
use std::collections::BTreeSet;
use std::path::PathBuf;

pub(super) const HOSPITAL: Column<'static> = Column::text("hospital");
/// A hospital's name is checked for slips if it is longer than this.
const SHORT_NAME: usize = 4;

pub(super) struct Week {
    /// That of the first table of rooms.
    pub file: PathBuf,
    pub hospitals: Names,
    pub days: usize,
    pub suites: Vec<Suite>,
    /// Those of the sessions, whether or not any falls within the plan.
    pub room_names: Register,
    pub has_a_shared_session: bool,
    pub numbering: Numbering,
    /// Whether every row could be read; if not, nothing can be said of what is open.
    pub complete: bool,
}

impl Week {
    pub fn hospital(&self, record: Record<'_>, column: Column<'_>, name: &str) -> Result<HospitalId, Fault> {
        self.hospitals
            .find("hospital", name.trim())
            .map(HospitalId)
            .map_err(|cause| record.fault(column, cause))
    }

    /// A day counted from 0, which is negative for a date before the plan.
    pub fn offset(&self, record: Record<'_>, column: Column<'_>, day: Day) -> Result<i64, Fault> {
        let day = day.in_plan_of(self.days).map_err(|cause| record.fault(column, cause))?;
        self.numbering.offset(record, column, day)
    }
}

/// The days of a row that refers to the week, and its hospital if it names one.
pub(super) struct Occasion {
    pub hospital: Option<HospitalId>,
    /// Without those before the plan. Nothing for every day.
    pub days: Option<Vec<usize>>,
    pub rank: Rank,
}

impl Occasion {
    /// Nothing for a row with a fault, and where the week is not known. Weekdays that repeat go on for `more_weeks`.
    pub fn read(
        record: Record<'_>,
        days: Result<Days, Fault>,
        week: Option<&Week>,
        more_weeks: usize,
        findings: &mut Findings,
    ) -> Option<Self> {
        let days = findings.keep(days);
        let week = week?;
        let named = record.given_or_known(HOSPITAL, &week.hospitals);
        let hospital = findings.keep(named.map(|name| week.hospital(record, HOSPITAL, name)).transpose());
        let days = days.filter(|_| week.complete)?;
        let rank = rank(record, &days);
        if rank == Rank::EveryDay {
            return Some(Self { hospital: hospital?, days: None, rank });
        } else if let (None, Err(cause)) = (week.numbering.repeats, days.listed()[0].in_plan_of(week.days)) {
            let weeks = week.days.div_ceil(DAYS_IN_A_WEEK);
            findings.errors.push(
                record
                    .fault(DAY, format!("{cause}, or repeat the weekdays with weeks = {weeks} in plan.toml")),
            );
            return None;
        }
        let offsets = findings.keep(week.numbering.offsets(record, &days, more_weeks))?;
        let within = offsets.into_iter().filter_map(|offset| usize::try_from(offset).ok());
        Some(Self { hospital: hospital?, days: Some(within.collect()), rank })
    }
}

/// Capitals such as NA are a hospital's initials here, and no missing value.
fn hospital_name(record: Record<'_>) -> Option<&str> {
    let is_initials = |text: &&str| text.len() <= 3 && text.bytes().all(|byte| byte.is_ascii_uppercase());
    record.given(HOSPITAL).or(record.text(HOSPITAL).filter(is_initials))
}

/// Where and when a row's rooms are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Site {
    pub hospital: HospitalId,
    pub day: usize,
}

/// The sites of a row of rooms.
pub(super) struct Sites {
    pub all: Vec<Site>,
    pub rank: Rank,
}

/// Gathers the week from the tables of rooms.
pub(super) struct WeekBuilder {
    pub hospitals: Register,
    pub suites: Vec<Suite>,
    pub room_names: Register,
    numbering: Numbering,
    days: usize,
    /// The days of the setting `closed`.
    closed: BTreeSet<i64>,
    /// The days that the setting `weeks` plans. Dated rows outside them are for other plans.
    planned_days: Option<usize>,
    /// For each hospital, the place of each row that names it, as a fault with no cause yet.
    mentions: Vec<Vec<Fault>>,
    /// That of a row that names none.
    only_hospital: Option<String>,
}

impl WeekBuilder {
    pub fn new(
        tables: &[&Table],
        settings: &Settings,
        repeats: Option<Repeats>,
        findings: &mut Findings,
    ) -> Self {
        let records = || tables.iter().flat_map(|table| table.records());
        let mut named = Register::default();
        records().filter_map(hospital_name).for_each(|name| _ = named.enter(name));
        let only_hospital = match &named.all[..] {
            [] => Some(Instance::UNNAMED_HOSPITAL.into()),
            [only] => Some(only.clone()),
            _ => None,
        };
        let numbering = Numbering::new(tables, settings.start_date, repeats);
        let closed =
            settings.closed.iter().flat_map(|closed| closed.days.iter().map(move |day| (day, &closed.place)));
        let closed = closed.filter_map(|(day, place)| {
            findings.keep(day.offset(&numbering.calendar).map_err(|cause| place.with_cause(cause)))
        });
        Self {
            closed: closed.collect(),
            planned_days: settings.weeks.and(repeats).map(Repeats::days),
            hospitals: Register::default(),
            suites: Vec::new(),
            room_names: Register::default(),
            numbering,
            days: 0,
            mentions: Vec::new(),
            only_hospital,
        }
    }

    /// Whether weekdays repeat.
    pub fn repeats(&self) -> bool {
        self.numbering.repeats.is_some()
    }

    /// Reads a row's hospital and days, and extends the horizon to them. None if the row has a fault, and none on a
    /// day that is closed.
    pub fn sites(&mut self, record: Record<'_>, findings: &mut Findings) -> Sites {
        let mut sites = self.sites_of_closing(record, findings);
        self.days = sites.all.last().map_or(self.days, |last| self.days.max(last.day + 1));
        sites.all.retain(|site| !self.closed.contains(&(site.day as i64)));
        sites
    }

    /// The same for a row that only takes sessions out, and so does not extend the horizon.
    pub fn sites_of_closing(&mut self, record: Record<'_>, findings: &mut Findings) -> Sites {
        let days = findings.keep(Days::of_row(record));
        let rank = days.as_ref().map_or(Rank::Dated, |days| rank(record, days));
        let days =
            days.and_then(|days| findings.keep(self.days_in_horizon(record, &days))).unwrap_or_default();
        let name = hospital_name(record).or(self.only_hospital.as_deref());
        let Some(name) = findings.keep(record.require(HOSPITAL, name)) else {
            return Sites { all: Vec::new(), rank };
        };
        let hospital = self.hospitals.enter(name);
        self.mentions.resize(self.hospitals.all.len(), Vec::new());
        self.mentions[hospital].push(record.fault(HOSPITAL, ""));
        Sites {
            all: days.into_iter().map(|day| Site { hospital: HospitalId(hospital), day }).collect(),
            rank,
        }
    }

    fn days_in_horizon(&self, record: Record<'_>, days: &Days) -> Result<Vec<usize>, Fault> {
        if matches!(days, Days::Every) {
            return Err(record.fault(DAY, "the rooms' days make the plan, so name them, as in Mon-Fri"));
        }
        let mut offsets = self.numbering.offsets(record, days, 0)?;
        if let Some(planned) = self.planned_days {
            offsets.retain(|offset| (0..planned as i64).contains(offset));
            if offsets.is_empty() && !days.are_weekdays() {
                self.numbering.warn_once(
                    record
                        .fault(DAY, "this and any other row outside the weeks that are planned are left out"),
                );
            }
        }
        let in_horizon = |offset: i64| match usize::try_from(offset) {
            Ok(day) if day < limits::DAYS => Ok(day),
            Ok(_) => {
                Err(record.fault(DAY, format!("is more than {} days after the first day", limits::DAYS - 1)))
            }
            Err(_) => Err(record.fault(DAY, "is before start_date")),
        };
        offsets.into_iter().map(in_horizon).collect()
    }

    /// `table` is the one that faults of the whole week are laid to.
    pub fn finish(self, table: &Table, errors_before: usize, findings: &mut Findings) -> Week {
        let of_file = |cause: String| Fault::new(table.file(), cause);
        findings
            .warnings
            .extend(lookalikes(self.hospitals.all.iter().map(String::as_str)).into_iter().map(of_file));
        findings.warnings.extend(self.slips());
        let rooms: usize = self.suites.iter().map(|suite| suite.rooms).sum();
        if rooms > limits::ROOMS {
            findings.errors.push(of_file(format!(
                "has {rooms} rooms over all days, more than the limit of {}",
                limits::ROOMS
            )));
        }
        Week {
            file: table.file().into(),
            hospitals: self.hospitals.names(),
            days: self.days,
            has_a_shared_session: self.suites.iter().any(Suite::is_shared),
            suites: self.suites,
            room_names: self.room_names,
            numbering: self.numbering,
            complete: findings.errors.len() == errors_before,
        }
    }

    /// Hospitals with one row whose name is one slip from an earlier one's. Names that differ only at the
    /// end, as "Site A" and "Site B" do, are meant to.
    fn slips(&self) -> impl Iterator<Item = Fault> {
        let names = &self.hospitals.all;
        names.iter().enumerate().take(limits::HOSPITALS).filter_map(|(index, name)| {
            let [only_row] = &self.mentions[index][..] else { return None };
            let is_near = |other: &&String| {
                name.len() > SHORT_NAME
                    && other.chars().last() == name.chars().last()
                    && strsim::osa_distance(other, name) == 1
            };
            let other = names[..index].iter().find(is_near)?;
            Some(
                only_row.with_cause(format!(
                    "\"{name}\" counts as a hospital of its own; did you mean \"{other}\"?"
                )),
            )
        })
    }
}
