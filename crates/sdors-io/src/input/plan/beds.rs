//! Free beds: a row for each ward and night.

use super::tables::TableKind;
use super::week::{HOSPITAL, Occasion, Week};
use crate::input::calendar::{DAY, DAY_COLUMNS};
use sdors_model::{Beds, WardId, limits};
use sdors_table::names::{Names, Register, lookalikes};
use sdors_table::{Column, Fault, Findings, Quantity, Table, columns};
use std::collections::HashMap;

columns! {
    COLUMNS:
    WARD = Column::text("ward").required();
    BEDS = Column::number("beds", Quantity::whole(0, limits::PATIENTS)).also(&["free_beds"]).required();
}

pub(super) const TABLE: TableKind =
    TableKind { name: "beds", columns: &[], in_order_columns: &[COLUMNS, DAY_COLUMNS, &[HOSPITAL]] };

pub(super) struct Wards {
    pub names: Names,
    pub beds: Vec<Beds>,
}

/// A night before the plan limits nothing. One after it may, and does not lengthen the plan.
pub(super) fn read(table: &Table, week: Option<&Week>, findings: &mut Findings) -> Wards {
    let mut wards = Register::default();
    let mut beds = Vec::new();
    let mut rows = HashMap::new();
    for record in table.records() {
        let ward = findings.keep(record.required_text(WARD)).map(|name| WardId(wards.enter(name)));
        let free = findings.keep(record.required_number(BEDS));
        let occasion = Occasion::read(record, week, findings);
        let (Some(ward), Some(free), Some(Occasion { hospital, day })) = (ward, free, occasion) else {
            continue;
        };
        if let Some(earlier) = rows.insert((ward, day, hospital), record.row()) {
            findings.errors.push(
                record.fault(
                    DAY,
                    format!("ward {} already has this night in row {earlier}", wards.all[ward.0]),
                ),
            );
        }
        beds.push(Beds::new(ward, day, hospital, free as usize));
    }
    let alike = lookalikes(wards.all.iter().map(String::as_str));
    findings.warnings.extend(alike.into_iter().map(|cause| Fault::new(table.file(), cause)));
    Wards { names: wards.names(), beds }
}
