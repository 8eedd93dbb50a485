//! The waiting list.

use super::procedures::{self, Procedures};
use super::quantities::{CASE_MINUTES, COST, MEAN};
use super::settings::{Settings, TableKind};
use super::suites::Week;
use crate::input::calendar::Day;
use crate::input::carried::Carried;
use sdors_model::{Booking, HospitalId, Lognormal, Patient, Policy, Position, Rates, limits};
use sdors_table::{Column, Fault, Findings, Quantity, Record, columns};
use std::collections::HashMap;

columns! {
    COLUMNS:
    ID = Column::text("id").required();
    URGENCY = Column::number("urgency", Quantity::whole(1, 5)).required();
    DAYS_WAITED = Column::number("days_waited", WAIT);
    MEAN_MINUTES = Column::number("mean_minutes", MEAN);
    SD_MINUTES = Column::number("sd_minutes", CASE_MINUTES);
    CANCEL_COST = Column::number("cancel_cost", COST);
    POSTPONE_COST = Column::number("postpone_cost", COST);
    REFERRAL_DATE = Column::text("referral_date");
    PROCEDURE = Column::text("procedure");
    MANDATORY = Column::text("mandatory");
    HOSPITALS = Column::text("hospitals");
    EARLIEST_DAY = Column::text("earliest_day");
    LATEST_DAY = Column::text("latest_day");
    FIXED_HOSPITAL = Column::text("fixed_hospital");
    FIXED_DAY = Column::text("fixed_day");
    FIXED_ROOM = Column::number("fixed_room", Quantity::whole(1, limits::ROOMS_PER_SUITE));
}

columns! {
    IN_ORDER_COLUMNS:
    POSITION = Column::text("position");
    MAX_CANCEL_CHANCE = Column::number("max_cancel_chance", Quantity::CHANCE);
}

pub(super) const TABLE: TableKind =
    TableKind { name: "patients", required: true, columns: COLUMNS, in_order_columns: IN_ORDER_COLUMNS };

const WAIT: Quantity = Quantity::real(0.0, limits::DAYS_WAITED as f64);
/// The paper's costs change sign for a recent referral, so a wait counts as at least the horizon and this many days.
const LEAST_WAIT_PAST_HORIZON: f64 = 2.0;
/// The most ids that a warning lists.
const IDS_SHOWN: usize = 8;

pub(super) struct WaitingList {
    pub patients: Vec<Patient>,
    pub carried: Carried,
}

pub(super) fn read(
    settings: &Settings,
    week: Option<&Week>,
    procedures: Option<&Procedures>,
    findings: &mut Findings,
) -> Option<WaitingList> {
    let table = settings.table(TABLE, findings)?;
    let mut patients = Vec::new();
    let mut rows = HashMap::new();
    for record in table.records() {
        if let Some(id) = record.text(ID)
            && let Some(earlier) = rows.insert(id, record.row())
        {
            findings
                .errors
                .push(record.fault(ID, format!("duplicate id: \"{id}\" is also in row {earlier}")));
        }
        patients.extend(Entry { record, settings, week, procedures }.patient(findings));
    }
    findings
        .warnings
        .extend(cheap_to_cancel(&patients, settings.policy).map(|cause| Fault::new(table.file(), cause)));
    Some(WaitingList { patients, carried: Carried::from_table(&table, ID, PROCEDURE) })
}

/// A `cancel_cost` of the user's own can make a booking that is sure to be cancelled cheaper than a postponement,
/// so the best schedule may hold one.
fn cheap_to_cancel(patients: &[Patient], policy: Policy) -> Option<String> {
    let has_no_limit = |patient: &&Patient| policy == Policy::Optimal || patient.max_cancel_chance >= 1.0;
    let is_cheap = |p: &&Patient| !p.mandatory && p.first_day_cost + p.cancel_cost < p.postpone_cost;
    let cheap = patients.iter().filter(has_no_limit).filter(is_cheap);
    let ids: Vec<&str> = cheap.map(|patient| patient.id.as_str()).collect();
    let shown = ids[..ids.len().min(IDS_SHOWN)].join(", ");
    let more = if ids.len() > IDS_SHOWN { ", ..." } else { "" };
    (!ids.is_empty()).then(|| {
        format!(
            "for {} of the patients ({shown}{more}), booking and then cancelling costs less than postponing, so they may be \
             booked where they cannot fit; give them a higher cancel_cost, or make them mandatory",
            ids.len()
        )
    })
}

/// One row. Where another table could not be read, what depends on it is not checked.
struct Entry<'a> {
    record: Record<'a>,
    settings: &'a Settings,
    week: Option<&'a Week>,
    procedures: Option<&'a Procedures>,
}

impl Entry<'_> {
    /// Reads every cell, so that all faults are noted, and then makes the patient if there were none.
    fn patient(&self, findings: &mut Findings) -> Option<Patient> {
        let record = self.record;
        let id = findings.keep(record.required_text(ID));
        let urgency = findings.keep(record.required_number(URGENCY));
        let waited = findings.keep(self.days_waited()).flatten();
        let duration = findings.keep(self.duration()).flatten();
        let flag = findings.keep(record.flag(MANDATORY));
        let hospitals = findings.keep(self.hospitals());
        let earliest = findings.keep(self.day(EARLIEST_DAY));
        let latest = findings.keep(self.latest_day());
        let fixed = findings.keep(self.booking());
        let cancel_cost = findings.keep(record.number(CANCEL_COST));
        let postpone_cost = findings.keep(record.number(POSTPONE_COST));
        let position = findings.keep(self.position());
        let max_cancel_chance = findings.keep(record.number(MAX_CANCEL_CHANCE));

        let week = self.complete_week()?;
        let days = week.days as f64;
        let threshold = self.settings.threshold;
        let by_score = flag?.is_none() && Rates::score(urgency?, waited?, week.days) >= threshold;
        let by_request =
            flag? == Some(true) || fixed?.is_some() || latest?.is_some_and(|day| day < week.days);
        let mandatory = by_score || by_request;
        // Without this, the paper's costs would cancel an urgent new patient first.
        let least_wait = if mandatory { days + threshold / urgency? } else { 0.0 };
        let waited = waited?.max(days + LEAST_WAIT_PAST_HORIZON).max(least_wait);

        let mut patient = self.settings.rates.patient(id?, duration?, urgency?, waited, week.days, mandatory);
        patient.postpone_cost = postpone_cost?.unwrap_or(patient.postpone_cost);
        patient.cancel_cost = match cancel_cost? {
            Some(own) => (own * 100.0).round() / 100.0,
            None => patient.cancel_cost.max(Rates::cancel_floor(&patient)),
        };
        patient.hospitals = hospitals?;
        patient.earliest_day = earliest?.map_or(0, |day| day.max(0) as usize);
        patient.latest_day = latest?;
        patient.fixed = fixed?;
        patient.position = position?;
        patient.max_cancel_chance = max_cancel_chance?.unwrap_or(self.settings.max_cancel_chance);
        // In order, a mandatory patient whom no list can take is unplaced, and does not stop the plan.
        let in_order = self.settings.policy == Policy::InOrder;
        let reason =
            if in_order { patient.contradiction(&week.suites) } else { patient.impossibility(&week.suites) };
        if let Some(reason) = reason {
            findings.errors.push(self.impossible(&patient, &reason, by_score && !by_request));
        }
        Some(patient)
    }

    fn position(&self) -> Result<Position, Fault> {
        let Some(text) = self.record.given(POSITION) else { return Ok(Position::Any) };
        match text.to_lowercase().as_str() {
            "first" | "1st" => Ok(Position::First),
            "last" => Ok(Position::Last),
            "any" => Ok(Position::Any),
            _ => Err(self.record.fault(POSITION, format!("must be first, last or empty, not \"{text}\""))),
        }
    }

    fn complete_week(&self) -> Option<&Week> {
        self.week.filter(|week| week.complete)
    }

    /// Names the first restriction that the row has.
    fn impossible(&self, patient: &Patient, reason: &str, only_by_score: bool) -> Fault {
        let room = reason.contains("in room").then_some(FIXED_ROOM);
        let mut restrictions = room.into_iter().chain([FIXED_DAY, EARLIEST_DAY, LATEST_DAY, HOSPITALS]);
        let column = restrictions.find(|&column| self.record.text(column).is_some()).unwrap_or(ID);
        let hint = if only_by_score {
            " (the wait and urgency make the patient mandatory; mandatory = no overrules that)"
        } else {
            ""
        };
        self.record.fault(column, format!("patient {}: {reason}{hint}", patient.id))
    }

    /// Names the first of these columns that the table has, or the header if it has none.
    fn lacking(&self, columns: &[Column<'_>], needed: &str) -> Fault {
        let table = self.record.table;
        match columns.iter().find(|&&column| table.has(column)) {
            Some(&column) => self.record.fault(column, format!("each patient needs {needed}")),
            None => {
                let hint = table.near_heading(columns);
                table
                    .header()
                    .fault(columns[0], format!("this column is missing: each patient needs {needed}{hint}"))
            }
        }
    }

    fn days_waited(&self) -> Result<Option<f64>, Fault> {
        let record = self.record;
        if let Some(days) = record.number(DAYS_WAITED)? {
            return Ok(Some(days));
        }
        let Some(referred) = record.date(REFERRAL_DATE)? else {
            return Err(self.lacking(&[DAYS_WAITED, REFERRAL_DATE], "days_waited or referral_date"));
        };
        let Some(week) = self.complete_week() else { return Ok(None) };
        let offset = week
            .calendar
            .offset(referred)
            .map_err(|cause| record.table.header().fault(REFERRAL_DATE, cause))?;
        match WAIT.check(-offset as f64) {
            Ok(days) => Ok(Some(days)),
            Err(_) if (1..week.days as i64).contains(&offset) => Ok(Some(0.0)),
            Err(_) => {
                let cause = format!("{referred} is after the plan's last day, or a century before it");
                Err(record.fault(REFERRAL_DATE, cause))
            }
        }
    }

    /// The patient's own mean and spread go before the procedure's.
    fn duration(&self) -> Result<Option<Lognormal>, Fault> {
        let record = self.record;
        match (record.number(MEAN_MINUTES)?, record.number(SD_MINUTES)?) {
            (Some(mean), Some(sd)) => {
                Lognormal::new(mean, sd).map(Some).map_err(|error| record.fault(MEAN_MINUTES, error))
            }
            (Some(_), None) => Err(self.lacking(&[SD_MINUTES], "sd_minutes beside mean_minutes")),
            (None, Some(_)) => Err(self.lacking(&[MEAN_MINUTES], "mean_minutes beside sd_minutes")),
            (None, None) => self.law_of_procedure(),
        }
    }

    fn law_of_procedure(&self) -> Result<Option<Lognormal>, Fault> {
        let record = self.record;
        let Some(name) = record.text(PROCEDURE) else {
            return Err(
                self.lacking(&[PROCEDURE, MEAN_MINUTES], "a procedure, or mean_minutes with sd_minutes")
            );
        };
        match self.procedures {
            Some(known) => known
                .names
                .find("procedure", name)
                .map(|at| known.laws[at])
                .map_err(|cause| record.fault(PROCEDURE, cause)),
            None if self.settings.names(procedures::TABLE) => Ok(None),
            None => Err(record
                .table
                .header()
                .fault(PROCEDURE, "plan.toml names no procedures table to look these up in")),
        }
    }

    fn hospital(&self, column: Column<'_>, name: &str) -> Result<Option<HospitalId>, Fault> {
        let found = self.week.map(|week| week.hospitals.find("hospital", name.trim())).transpose();
        found.map(|found| found.map(HospitalId)).map_err(|cause| self.record.fault(column, cause))
    }

    fn hospitals(&self) -> Result<Option<Vec<HospitalId>>, Fault> {
        let Some(names) = self.record.text(HOSPITALS) else { return Ok(None) };
        let hint = |mut fault: Fault| {
            fault.cause +=
                if names.contains([',', ';', '/']) { " (several hospitals are separated by |)" } else { "" };
            fault
        };
        let listed = names.split('|').filter(|name| !name.trim().is_empty());
        let found: Option<Vec<HospitalId>> =
            listed.map(|name| self.hospital(HOSPITALS, name).map_err(hint)).collect::<Result<_, _>>()?;
        Ok(found.filter(|allowed| !allowed.is_empty()))
    }

    /// Counted from 0; negative for a date before the plan.
    fn day(&self, column: Column<'_>) -> Result<Option<i64>, Fault> {
        let (Some(day), Some(week)) = (Day::read(self.record, column)?, self.complete_week()) else {
            return Ok(None);
        };
        day.offset(&week.calendar).map(Some).map_err(|cause| self.record.fault(column, cause))
    }

    fn latest_day(&self) -> Result<Option<usize>, Fault> {
        self.day(LATEST_DAY)?.map(usize::try_from).transpose().map_err(|_| {
            let id = self.record.text(ID).unwrap_or_default();
            self.record.fault(
                LATEST_DAY,
                format!("patient {id}: the latest day is before the first day of the plan"),
            )
        })
    }

    fn booking(&self) -> Result<Option<Booking>, Fault> {
        let record = self.record;
        let room = record.number(FIXED_ROOM)?.map(|room| room as usize - 1);
        let has_day = Day::read(record, FIXED_DAY)?.is_some();
        let incomplete =
            |column| record.fault(column, "a fixed booking needs both fixed_hospital and fixed_day");
        let hospital = match record.text(FIXED_HOSPITAL) {
            Some(name) if has_day => self.hospital(FIXED_HOSPITAL, name)?,
            Some(_) => return Err(incomplete(FIXED_DAY)),
            None if has_day || room.is_some() => return Err(incomplete(FIXED_HOSPITAL)),
            None => return Ok(None),
        };
        let day = self.day(FIXED_DAY)?.map(usize::try_from).transpose().map_err(|_| {
            let cause =
                "is before the first day of the plan; take a patient who has been operated off the list";
            record.fault(FIXED_DAY, cause)
        })?;
        Ok(hospital.zip(day).map(|(hospital, day)| Booking::new(hospital, day, room)))
    }
}
