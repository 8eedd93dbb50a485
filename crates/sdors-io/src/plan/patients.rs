//! The waiting list.

use super::procedures::{MEAN, Procedures, SPREAD};
use super::settings::Settings;
use super::suites::Week;
use crate::fault::{Fault, Findings};
use crate::input::Carried;
use crate::table::{Quantity, Row, Table};
use sdors_model::{Booking, HospitalId, Lognormal, Patient, Rates, limits};
use std::collections::HashMap;

pub(super) const REQUIRED: [&str; 2] = ["id", "urgency"];
pub(super) const OPTIONAL: [&str; 14] = [
    "days_waited",
    "mean_minutes",
    "sd_minutes",
    "cancel_cost",
    "postpone_cost",
    "referral_date",
    "procedure",
    "mandatory",
    "hospitals",
    "earliest_day",
    "latest_day",
    "fixed_hospital",
    "fixed_day",
    "fixed_room",
];

pub(super) fn read(
    settings: &Settings,
    week: Option<&Week>,
    procedures: Option<&Procedures>,
    findings: &mut Findings,
) -> Option<(Vec<Patient>, Carried)> {
    let table = settings.table("patients", [&REQUIRED, &OPTIONAL, &OPTIONAL[..5]], findings)?;
    let (mut patients, mut seen) = (Vec::new(), HashMap::new());
    for row in &table.rows {
        if let Some((id, earlier)) =
            table.text(row, "id").and_then(|id| Some((id, seen.insert(id, row.number)?)))
        {
            findings.errors.push(table.fault(
                row,
                "id",
                format!("duplicate id: \"{id}\" is also in row {earlier}"),
            ));
        }
        patients.extend(Entry { table: &table, row, settings, week, procedures }.patient(findings));
    }

    findings.warnings.extend(cheap_to_cancel(&patients).map(|cause| Fault::new(&table.file, cause)));

    let width = table.rows.iter().map(|row| row.cells.len()).fold(table.header.cells.len(), usize::max);
    let used = |&at: &usize| {
        [&table.header]
            .into_iter()
            .chain(&table.rows)
            .any(|row| row.cells.get(at).is_some_and(|cell| !cell.text.is_empty()))
    };
    let kept: Vec<usize> = (0..width).filter(|&at| Some(at) != table.position("id")).filter(used).collect();
    let others = |row: &Row| {
        kept.iter().map(|&at| row.cells.get(at).map_or(String::new(), |cell| cell.text.clone())).collect()
    };
    let procedures = table.rows.iter().map(|row| table.text(row, "procedure").map(String::from)).collect();
    Some((
        patients,
        Carried {
            headings: others(&table.header),
            rows: table.rows.iter().map(others).collect(),
            procedures,
        },
    ))
}

/// For a wait of under about three horizons, the paper's rates make a booking that is sure to be cancelled
/// cheaper than a postponement, so the best schedule may hold one.
fn cheap_to_cancel(patients: &[Patient]) -> Option<String> {
    let cheap =
        patients.iter().filter(|p| !p.mandatory && p.first_day_cost + p.cancel_cost < p.postpone_cost);
    let ids: Vec<&str> = cheap.map(|patient| patient.id.as_str()).collect();
    let (shown, more) = (ids[..ids.len().min(8)].join(", "), if ids.len() > 8 { ", ..." } else { "" });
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
    table: &'a Table,
    row: &'a Row,
    settings: &'a Settings,
    week: Option<&'a Week>,
    procedures: Option<&'a Procedures>,
}

impl Entry<'_> {
    fn fault(&self, column: &str, cause: impl ToString) -> Fault {
        self.table.fault(self.row, column, cause)
    }

    /// Reads every cell, so that all faults are noted, and then makes the patient if there were none.
    fn patient(&self, findings: &mut Findings) -> Option<Patient> {
        let (table, row) = (self.table, self.row);
        let id = findings.keep(table.required_text(row, "id"));
        let urgency = findings.keep(table.required_number(row, "urgency", Quantity::whole(1, 5)));
        let waited = findings.keep(self.days_waited());
        let duration = findings.keep(self.duration());
        let flag = findings.keep(table.flag(row, "mandatory"));
        let hospitals = findings.keep(self.hospitals());
        let [earliest, latest] = ["earliest_day", "latest_day"].map(|column| findings.keep(self.day(column)));
        let fixed = findings.keep(self.booking());
        let [cancel, postpone] = ["cancel_cost", "postpone_cost"]
            .map(|column| findings.keep(table.number(row, column, Quantity::COST)));

        let (id, week, urgency, waited, fixed) =
            (id?, self.week.filter(|week| week.complete)?, urgency?, waited??, fixed?);
        let latest = latest?.map(|day| {
            usize::try_from(day).map_err(|_| {
                self.fault(
                    "latest_day",
                    format!("patient {id}: the latest day is before the first day of the plan"),
                )
            })
        });
        let latest = findings.keep(latest.transpose())?;
        let (days, threshold) = (week.days as f64, self.settings.threshold);
        let by_score = flag?.is_none() && Rates::score(urgency, waited, week.days) >= threshold;
        let by_request = flag? == Some(true) || fixed.is_some() || latest.is_some_and(|day| day < week.days);
        // The paper's costs change sign for a recent referral, and would cancel an urgent new patient first.
        let waited =
            waited.max(days + 2.0).max(if by_score || by_request { days + threshold / urgency } else { 0.0 });

        let mut patient =
            self.settings.rates.patient(id, duration??, urgency, waited, week.days, by_score || by_request);
        patient.cancel_cost = cancel?.map_or(patient.cancel_cost, |cost| (cost * 100.0).round() / 100.0);
        patient.postpone_cost = postpone?.unwrap_or(patient.postpone_cost);
        (patient.hospitals, patient.latest_day, patient.fixed) = (hospitals?, latest, fixed);
        patient.earliest_day = earliest?.map_or(0, |day| day.max(0) as usize);
        if let Some(reason) = patient.impossibility(&week.suites) {
            let columns = ["fixed_room", "fixed_day", "earliest_day", "latest_day", "hospitals"];
            let relevant = |column: &&str| {
                table.text(row, column).is_some() && (*column != "fixed_room" || reason.contains("in room"))
            };
            let hint = if by_score && !by_request {
                " (the wait and urgency make the patient mandatory; mandatory = no overrules that)"
            } else {
                ""
            };
            findings.errors.push(self.fault(
                columns.into_iter().find(relevant).unwrap_or("id"),
                format!("patient {id}: {reason}{hint}"),
            ));
        }
        Some(patient)
    }

    /// Names the column that lacks a value, or the header if neither column exists.
    fn neither(&self, columns: [&str; 2], needed: &str) -> Fault {
        match columns.into_iter().find(|column| self.table.has(column)) {
            Some(column) => self.fault(column, format!("each patient needs {needed}")),
            None => self.table.fault(
                &self.table.header,
                columns[0],
                format!(
                    "this column is missing: each patient needs {needed}{}",
                    self.table.near_heading(&columns)
                ),
            ),
        }
    }

    fn days_waited(&self) -> Result<Option<f64>, Fault> {
        let range = Quantity::real(0.0, limits::DAYS_WAITED.into());
        if let Some(days) = self.table.number(self.row, "days_waited", range)? {
            return Ok(Some(days));
        }
        let referred = self.table.date(self.row, "referral_date")?;
        let referred = referred
            .ok_or_else(|| self.neither(["days_waited", "referral_date"], "days_waited or referral_date"))?;
        let Some(week) = self.week.filter(|week| week.complete) else { return Ok(None) };
        let offset = week
            .calendar
            .offset(referred)
            .map_err(|cause| self.table.fault(&self.table.header, "referral_date", cause))?;
        match range.check(-offset as f64) {
            Ok(days) => Ok(Some(days)),
            Err(_) if (1..week.days as i64).contains(&offset) => Ok(Some(0.0)),
            Err(_) => Err(self.fault(
                "referral_date",
                format!("{referred} is after the plan's last day, or a century before it"),
            )),
        }
    }

    /// The patient's own mean and spread go before the procedure's.
    fn duration(&self) -> Result<Option<Lognormal>, Fault> {
        let (mean, sd) = (
            self.table.number(self.row, "mean_minutes", MEAN)?,
            self.table.number(self.row, "sd_minutes", SPREAD)?,
        );
        match (mean, sd, self.table.text(self.row, "procedure"), self.procedures) {
            (Some(mean), Some(sd), ..) => {
                Lognormal::new(mean, sd).map(Some).map_err(|error| self.fault("mean_minutes", error))
            }
            (Some(_), None, ..) => Err(self.neither(["sd_minutes"; 2], "sd_minutes beside mean_minutes")),
            (None, Some(_), ..) => Err(self.neither(["mean_minutes"; 2], "mean_minutes beside sd_minutes")),
            (_, _, None, _) => {
                Err(self
                    .neither(["procedure", "mean_minutes"], "a procedure, or mean_minutes with sd_minutes"))
            }
            (_, _, Some(name), Some(known)) => known
                .names
                .find("procedure", name)
                .map(|at| known.laws[at])
                .map_err(|cause| self.fault("procedure", cause)),
            _ if self.settings.tables.contains_key("procedures") => Ok(None),
            _ => Err(self.table.fault(
                &self.table.header,
                "procedure",
                "plan.toml names no procedures table to look these up in",
            )),
        }
    }

    fn hospital(&self, column: &str, name: &str) -> Result<Option<HospitalId>, Fault> {
        let found = self.week.map(|week| week.hospitals.find("hospital", name.trim())).transpose();
        found.map(|found| found.map(HospitalId)).map_err(|cause| self.fault(column, cause))
    }

    fn hospitals(&self) -> Result<Option<Vec<HospitalId>>, Fault> {
        let Some(names) = self.table.text(self.row, "hospitals") else { return Ok(None) };
        let hint = |mut fault: Fault| {
            fault.cause +=
                if names.contains([',', ';', '/']) { " (several hospitals are separated by |)" } else { "" };
            fault
        };
        let listed = names.split('|').filter(|name| !name.trim().is_empty());
        let found: Option<Vec<HospitalId>> =
            listed.map(|name| self.hospital("hospitals", name).map_err(hint)).collect::<Result<_, _>>()?;
        Ok(found.filter(|allowed| !allowed.is_empty()))
    }

    fn day(&self, column: &str) -> Result<Option<i64>, Fault> {
        let day = self.table.day(self.row, column)?.zip(self.week.filter(|week| week.complete));
        day.map(|(day, week)| day.offset(&week.calendar))
            .transpose()
            .map_err(|cause| self.fault(column, cause))
    }

    fn booking(&self) -> Result<Option<Booking>, Fault> {
        let room = self.table.number(self.row, "fixed_room", Quantity::whole(1, limits::ROOMS_PER_SUITE))?;
        let (name, has_day) =
            (self.table.text(self.row, "fixed_hospital"), self.table.day(self.row, "fixed_day")?.is_some());
        let hospital = match name {
            None if !has_day && room.is_none() => return Ok(None),
            Some(name) if has_day => self.hospital("fixed_hospital", name)?,
            _ => {
                return Err(self.fault(
                    if name.is_none() { "fixed_hospital" } else { "fixed_day" },
                    "a fixed booking needs both fixed_hospital and fixed_day",
                ));
            }
        };
        let day = self.day("fixed_day")?.map(usize::try_from).transpose();
        let day = day.map_err(|_| {
            self.fault(
                "fixed_day",
                "is before the first day of the plan; take a patient who has been operated off the list",
            )
        })?;
        Ok(hospital
            .zip(day)
            .map(|(hospital, day)| Booking::new(hospital, day, room.map(|room| room as usize - 1))))
    }
}
