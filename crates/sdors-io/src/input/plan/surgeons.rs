//! The rota: a row for each day that a surgeon can lead a list.

use super::days::Days;
use super::staff::{SPECIALTY, SURGEON, Staff};
use super::tables::TableKind;
use super::week::{HOSPITAL, Occasion, Week};
use crate::input::calendar::DAY_COLUMNS;
use sdors_model::{Duty, Suite};
use sdors_table::{Fault, Findings, Table};

pub(super) const TABLE: TableKind = TableKind {
    name: "surgeons",
    columns: &[],
    in_order_columns: &[&[SURGEON.required()], DAY_COLUMNS, &[SPECIALTY, HOSPITAL]],
};

/// A day outside the plan makes the surgeon known, and no more.
pub(super) fn read(
    table: &Table,
    week: Option<&Week>,
    staff: &mut Staff,
    findings: &mut Findings,
) -> Vec<Duty> {
    let mut rota = Vec::new();
    for record in table.records() {
        let surgeon = findings.keep(record.required_text(SURGEON)).map(|name| staff.surgeon(name, record));
        let specialty = record.given(SPECIALTY).map(|name| staff.specialty(name));
        if let (Some(surgeon), Some(specialty)) = (surgeon, specialty) {
            let first = *staff.specialty_of.entry(surgeon).or_insert(specialty);
            if first != specialty {
                let cause = format!(
                    "a surgeon has one specialty, and an earlier row gives \"{}\"",
                    staff.specialties.all[first.0]
                );
                findings.errors.push(record.fault(SPECIALTY, cause));
            }
        }
        let occasion = Occasion::read(record, Days::of_row(record), week, findings);
        if let (Some(surgeon), Some(Occasion { hospital, days, .. }), Some(week)) = (surgeon, occasion, week)
        {
            let days = days.unwrap_or_else(|| (0..week.days).collect());
            rota.extend(days.into_iter().map(|day| Duty::new(surgeon, day, hospital)));
        }
    }
    findings
        .warnings
        .extend(week.and_then(|week| why_idle(&rota, week)).map(|cause| Fault::new(table.file(), cause)));
    rota
}

fn why_idle(rota: &[Duty], week: &Week) -> Option<&'static str> {
    let has_a_surgeon =
        |suite: &Suite| suite.session.as_ref().is_some_and(|session| session.surgeon.is_some());
    if week.suites.iter().all(has_a_surgeon) {
        Some(
            "its days limit nothing, because every session has a surgeon of its own, who leads it whatever this table says",
        )
    } else if rota.iter().all(|duty| duty.day >= week.days) {
        Some("no row falls on a day of the plan, so nobody can lead a list that has no surgeon of its own")
    } else {
        None
    }
}
