//! The rota: a row for each day that a surgeon can lead a list.

use super::staff::{SPECIALTY, SURGEON, Staff};
use super::tables::TableKind;
use super::week::{HOSPITAL, Occasion, Week};
use crate::input::calendar::DAY_COLUMNS;
use sdors_model::Duty;
use sdors_table::{Findings, Table};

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
        let surgeon = findings.keep(record.required_text(SURGEON)).map(|name| staff.surgeon(name));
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
        if let (Some(surgeon), Some(Occasion { hospital, day })) =
            (surgeon, Occasion::read(record, week, findings))
        {
            rota.push(Duty::new(surgeon, day, hospital));
        }
    }
    rota
}
