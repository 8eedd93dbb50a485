//! The hospitals, days and rooms that the suites and sessions make, which every other table refers to.

use super::days::Days;
use super::numbering::Numbering;
use crate::input::calendar::{DAY, Day};
use jiff::civil::Date;
use sdors_model::{HospitalId, Suite, limits};
use sdors_table::names::{Names, Register, lookalikes};
use sdors_table::{Column, Fault, Findings, Record, Table};
use std::collections::BTreeSet;
use std::path::PathBuf;

pub(super) const HOSPITAL: Column<'static> = Column::text("hospital");
/// The name of a plan's only hospital, where its tables give none.
const UNNAMED_HOSPITAL: &str = "Hospital";
/// A hospital's name is checked for slips if it is longer than this.
const SHORT_NAME: usize = 4;

pub(super) struct Week {
    /// That of the first table of rooms.
    pub file: PathBuf,
    pub hospitals: Names,
    pub days: usize,
    pub suites: Vec<Suite>,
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
    pub are_weekdays: bool,
}

impl Occasion {
    /// Nothing for a row with a fault, and where the week is not known.
    pub fn read(
        record: Record<'_>,
        days: Result<Days, Fault>,
        week: Option<&Week>,
        findings: &mut Findings,
    ) -> Option<Self> {
        let days = findings.keep(days);
        let week = week?;
        let named = record.given_or_known(HOSPITAL, &week.hospitals);
        let hospital = findings.keep(named.map(|name| week.hospital(record, HOSPITAL, name)).transpose());
        let Days::These(days) = days.filter(|_| week.complete)? else {
            return Some(Self { hospital: hospital?, days: None, are_weekdays: false });
        };
        let offsets: Result<BTreeSet<i64>, Fault> =
            days.iter().map(|&day| week.offset(record, DAY, day)).collect();
        let within = findings.keep(offsets)?.into_iter().filter_map(|offset| usize::try_from(offset).ok());
        Some(Self {
            hospital: hospital?,
            days: Some(within.collect()),
            are_weekdays: matches!(days[0], Day::Weekday(_)),
        })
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

/// Gathers the week from the tables of rooms.
pub(super) struct WeekBuilder {
    pub hospitals: Register,
    pub suites: Vec<Suite>,
    numbering: Numbering,
    days: usize,
    /// For each hospital, the place of each row that names it, as a fault with no cause yet.
    mentions: Vec<Vec<Fault>>,
    /// That of a row that names none.
    only_hospital: Option<String>,
}

impl WeekBuilder {
    pub fn new(tables: &[&Table], start_date: Option<Date>) -> Self {
        let records = || tables.iter().flat_map(|table| table.records());
        let mut named = Register::default();
        records().filter_map(hospital_name).for_each(|name| _ = named.enter(name));
        let only_hospital = match &named.all[..] {
            [] => Some(UNNAMED_HOSPITAL.into()),
            [only] => Some(only.clone()),
            _ => None,
        };
        Self {
            hospitals: Register::default(),
            suites: Vec::new(),
            numbering: Numbering::new(tables, start_date),
            days: 0,
            mentions: Vec::new(),
            only_hospital,
        }
    }

    /// Reads a row's hospital and days, and extends the horizon to them. None if the row has a fault.
    pub fn sites(&mut self, record: Record<'_>, findings: &mut Findings) -> Vec<Site> {
        let days = findings.keep(self.days_in_horizon(record)).unwrap_or_default();
        let name = hospital_name(record).or(self.only_hospital.as_deref());
        let Some(name) = findings.keep(record.require(HOSPITAL, name)) else { return Vec::new() };
        let hospital = self.hospitals.enter(name);
        self.mentions.resize(self.hospitals.all.len(), Vec::new());
        self.mentions[hospital].push(record.fault(HOSPITAL, ""));
        self.days = days.last().map_or(self.days, |last| self.days.max(last + 1));
        days.into_iter().map(|day| Site { hospital: HospitalId(hospital), day }).collect()
    }

    fn days_in_horizon(&self, record: Record<'_>) -> Result<BTreeSet<usize>, Fault> {
        match Days::of_row(record)? {
            Days::These(days) => days.into_iter().map(|day| self.day_in_horizon(record, day)).collect(),
            Days::Every => {
                Err(record.fault(DAY, "the rooms' days make the plan, so name them, as in Mon-Fri"))
            }
        }
    }

    fn day_in_horizon(&self, record: Record<'_>, day: Day) -> Result<usize, Fault> {
        match usize::try_from(self.numbering.offset(record, DAY, day)?) {
            Ok(day) if day < limits::DAYS => Ok(day),
            Ok(_) => {
                Err(record.fault(DAY, format!("is more than {} days after the first day", limits::DAYS - 1)))
            }
            Err(_) => Err(record.fault(DAY, "is before start_date")),
        }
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
            suites: self.suites,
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
