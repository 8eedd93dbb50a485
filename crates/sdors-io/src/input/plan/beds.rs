//! Free beds: a row for each ward and night, or for every night.

use super::days::Days;
use super::tables::TableKind;
use super::week::{HOSPITAL, Occasion, Week};
use crate::input::calendar::{DATE, DAY};
use sdors_model::{Beds, HospitalId, Patient, WardId, limits};
use sdors_table::names::{Names, Register, lookalikes};
use sdors_table::{Column, Fault, Findings, Quantity, Record, Table, columns};
use std::collections::{HashMap, HashSet};

columns! {
    COLUMNS:
    WARD = Column::text("ward").required();
    BEDS = Column::number("beds", Quantity::whole(0, limits::PATIENTS)).also(&["free_beds"]).required();
    NIGHT = DAY.optional();
}

pub(super) const TABLE: TableKind =
    TableKind { name: "beds", columns: &[], in_order_columns: &[COLUMNS, &[DATE, HOSPITAL]] };

const DAYS_IN_A_WEEK: usize = 7;

pub(super) struct Wards {
    pub names: Names,
    /// For each ward, the cell that first names it, as a fault with no cause yet.
    cells: Vec<Fault>,
    rows: Vec<Row>,
}

struct Row {
    ward: WardId,
    free: usize,
    occasion: Occasion,
}

/// A night before the plan limits nothing. One after it may, and does not lengthen the plan.
pub(super) fn read(table: &Table, week: Option<&Week>, findings: &mut Findings) -> Wards {
    let mut wards = Register::default();
    let mut cells = Vec::new();
    let mut rows = Vec::new();
    let mut row_numbers: HashMap<(WardId, Option<usize>, Option<HospitalId>), usize> = HashMap::new();
    for record in table.records() {
        let ward = findings.keep(record.required_text(WARD)).map(|name| WardId(wards.enter(name)));
        cells.resize_with(wards.all.len(), || record.fault(WARD, ""));
        let free = findings.keep(record.required_number(BEDS));
        let occasion = Occasion::read(record, nights(record), week, findings);
        let (Some(ward), Some(free), Some(occasion)) = (ward, free, occasion) else { continue };
        let nights =
            occasion.days.as_ref().map_or(vec![None], |days| days.iter().copied().map(Some).collect());
        for night in nights {
            if let Some(earlier) = row_numbers.insert((ward, night, occasion.hospital), record.row()) {
                let cause = format!("ward {} already has this night in row {earlier}", wards.all[ward.0]);
                findings.errors.push(record.fault(if table.has(NIGHT) { NIGHT } else { WARD }, cause));
            }
        }
        rows.push(Row { ward, free: free as usize, occasion });
    }
    let alike = lookalikes(wards.all.iter().map(String::as_str));
    findings.warnings.extend(alike.into_iter().map(|cause| Fault::new(table.file(), cause)));
    Wards { names: wards.names(), cells, rows }
}

/// A table with no column of days holds for every night.
fn nights(record: Record<'_>) -> Result<Days, Fault> {
    if record.table.has(NIGHT) || record.table.has_default(NIGHT) {
        Days::of_row(record)
    } else {
        Ok(Days::Every)
    }
}

impl Wards {
    /// For each ward, the day after the last night that a stay there could take; 0 if nobody stays.
    fn ends_of_stays(&self, week: &Week, patients: &[Patient]) -> Vec<usize> {
        let mut ends = vec![0; self.names.all.len()];
        for patient in patients {
            let Some(stay) = patient.stay else { continue };
            let latest =
                patient.fixed.map(|booking| booking.day).or(patient.latest_day).unwrap_or(usize::MAX);
            ends[stay.ward.0] = ends[stay.ward.0].max(latest.min(week.days.saturating_sub(1)) + stay.nights);
        }
        ends
    }

    /// A row for one night goes before one for every night.
    pub fn beds(&self, week: &Week, patients: &[Patient]) -> Vec<Beds> {
        let of_night = |row: &Row, day: usize| Beds::new(row.ward, day, row.occasion.hospital, row.free);
        let dated = |row: &'_ Row| {
            row.occasion.days.iter().flatten().map(|&day| of_night(row, day)).collect::<Vec<_>>()
        };
        let mut beds: Vec<Beds> = self.rows.iter().flat_map(dated).collect();
        let given: HashSet<_> = beds.iter().map(|beds| (beds.ward, beds.day, beds.hospital)).collect();
        let ends = self.ends_of_stays(week, patients);
        for row in self.rows.iter().filter(|row| row.occasion.days.is_none()) {
            let nights = (0..ends[row.ward.0].max(week.days)).map(|day| of_night(row, day));
            beds.extend(nights.filter(|beds| !given.contains(&(beds.ward, beds.day, beds.hospital))));
        }
        beds
    }

    /// One for each ward whose rows limit less than they seem to. `day_cases` are the wards that patients with no
    /// nights name.
    pub fn warnings(&self, week: &Week, patients: &[Patient], day_cases: &HashSet<WardId>) -> Vec<Fault> {
        let ends = self.ends_of_stays(week, patients);
        let nobody_stays = ends.iter().all(|&end| end == 0);
        let mut rows: Vec<Vec<&Occasion>> = vec![Vec::new(); ends.len()];
        self.rows.iter().for_each(|row| rows[row.ward.0].push(&row.occasion));
        let of_ward = |ward: usize| {
            let (name, end, rows) = (&self.names.all[ward], ends[ward], &rows[ward]);
            let has_every_night = rows.iter().any(|row| row.days.is_none());
            let nights = || rows.iter().flat_map(|row| row.days.iter().flatten());
            let cause = if end == 0 && day_cases.contains(&WardId(ward)) {
                format!("patients with 0 nights do not count against {name}, so its rows limit nothing")
            } else if nobody_stays && ward == 0 && day_cases.is_empty() {
                "this table limits nothing, because no patient has a ward and nights, of their own or from their procedure".into()
            } else if has_every_night {
                return None;
            } else if nights().all(|&night| night >= end.max(week.days)) {
                format!("no row of {name} falls on a night of the plan, so its beds have no limit")
            } else if end > DAYS_IN_A_WEEK && rows.iter().all(|row| row.are_weekdays) {
                format!(
                    "stays in {name} can run past the last night that has a row: weekdays count for the first week only, \
                     and later nights have no limit; give dates, or add a row whose day is \"all\""
                )
            } else {
                return None;
            };
            Some(self.cells[ward].with_cause(cause))
        };
        (0..ends.len()).filter_map(of_ward).collect()
    }
}
