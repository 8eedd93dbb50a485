//! Free beds: a row for each ward and night, or for every night.

use super::days::Days;
use super::repeats::{self, DAYS_IN_A_WEEK, MOST_WEEKS, Rank};
use super::rules::Rule;
use super::tables::TableKind;
use super::week::{HOSPITAL, Occasion, Week};
use crate::input::calendar::{DATE, DAY};
use sdors_model::{Beds, HospitalId, Patient, WardId, limits};
use sdors_table::names::{Names, Register, lookalikes};
use sdors_table::{Column, Fault, Findings, Quantity, Record, Table, columns};
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

columns! {
    COLUMNS:
    WARD = Column::text("ward").required();
    BEDS = Column::number("beds", Quantity::whole(0, limits::PATIENTS)).also(&["free_beds"]).required();
    NIGHT = DAY.optional();
}

const DAYTIME: Column<'static> = Column::text("daytime");

pub(super) const TABLE: TableKind = TableKind {
    name: "beds",
    columns: &[],
    in_order_columns: &[COLUMNS, &[DATE, HOSPITAL]],
    rules: &[
        Rule { column: DAYTIME, meaning: "where it says yes, the row counts the cases of that day" },
        repeats::RULE,
    ],
};

/// Weekdays that repeat go on for so many weeks past the plan, which the longest stay may need.
pub(super) const WEEKS_PAST_THE_PLAN: usize = MOST_WEEKS + 1;

pub(super) struct Wards {
    pub names: Names,
    /// For each ward, the cell that first names it, as a fault with no cause yet.
    cells: Vec<Fault>,
    rows: Vec<Row>,
    /// Each ward with whether a row of its is for the daytime.
    kinds: HashSet<(WardId, bool)>,
}

struct Row {
    ward: WardId,
    free: usize,
    daytime: bool,
    occasion: Occasion,
}

/// What one row of a rank may say.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Subject {
    ward: WardId,
    /// Nothing for every day.
    day: Option<usize>,
    hospital: Option<HospitalId>,
    daytime: bool,
}

impl Row {
    fn subject(&self, day: Option<usize>) -> Subject {
        Subject { ward: self.ward, day, hospital: self.occasion.hospital, daytime: self.daytime }
    }
}

/// A night before the plan limits nothing. One after it may, and does not lengthen the plan.
pub(super) fn read(table: &Table, week: Option<&Week>, findings: &mut Findings) -> Wards {
    let mut wards = Register::default();
    let mut cells = Vec::new();
    let mut rows = Vec::new();
    let mut row_numbers: HashMap<(Subject, Rank), usize> = HashMap::new();
    for record in table.records() {
        let ward = findings.keep(record.required_text(WARD)).map(|name| WardId(wards.enter(name)));
        cells.resize_with(wards.all.len(), || record.fault(WARD, ""));
        let free = findings.keep(record.required_number(BEDS));
        let occasion = Occasion::read(record, nights(record), week, WEEKS_PAST_THE_PLAN, findings);
        let daytime = findings.keep(record.flag(DAYTIME)).flatten().unwrap_or(false);
        let (Some(ward), Some(free), Some(occasion)) = (ward, free, occasion) else { continue };
        let nights =
            occasion.days.as_ref().map_or(vec![None], |days| days.iter().copied().map(Some).collect());
        let row = Row { ward, free: free as usize, daytime, occasion };
        for night in nights {
            if let Some(earlier) = row_numbers.insert((row.subject(night), row.occasion.rank), record.row()) {
                let cause = format!("ward {} already has this night in row {earlier}", wards.all[ward.0]);
                findings.errors.push(record.fault(if table.has(NIGHT) { NIGHT } else { WARD }, cause));
            }
        }
        rows.push(row);
    }
    let alike = lookalikes(wards.all.iter().map(String::as_str));
    findings.warnings.extend(alike.into_iter().map(|cause| Fault::new(table.file(), cause)));
    Wards {
        names: wards.names(),
        cells,
        kinds: rows.iter().map(|row| (row.ward, row.daytime)).collect(),
        rows,
    }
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
    /// Whether the ward has a row for the daytime, or else for nights.
    pub fn has_rows(&self, ward: WardId, daytime: bool) -> bool {
        self.kinds.contains(&(ward, daytime))
    }

    /// For each ward, the day after the last night that a stay there could take; 0 if nobody stays.
    fn ends_of_stays(&self, week: &Week, patients: &[Patient]) -> Vec<usize> {
        let mut ends = vec![0; self.names.all.len()];
        for patient in patients {
            let Some(stay) = patient.stay else { continue };
            let latest =
                patient.fixed.map(|booking| booking.day).or(patient.latest_day).unwrap_or(usize::MAX);
            ends[stay.ward.0] =
                ends[stay.ward.0].max(latest.min(week.days.saturating_sub(1)) + stay.nights.max(1));
        }
        ends
    }

    /// Each day has its most particular row.
    pub fn beds(&self, week: &Week, patients: &[Patient]) -> Vec<Beds> {
        let ends = self.ends_of_stays(week, patients);
        let mut rows: Vec<&Row> = self.rows.iter().collect();
        rows.sort_by_key(|row| Reverse(row.occasion.rank));
        let mut given = HashSet::new();
        let mut beds = Vec::new();
        for row in rows {
            let end = if row.daytime { week.days } else { ends[row.ward.0].max(week.days) };
            let mut days = row.occasion.days.clone().unwrap_or_else(|| (0..end).collect());
            if row.occasion.rank < Rank::Dated && week.numbering.repeats.is_some() {
                days.retain(|&day| day < end);
            }
            for day in days.into_iter().filter(|&day| given.insert(row.subject(Some(day)))) {
                let mut of_day = Beds::new(row.ward, day, row.occasion.hospital, row.free);
                of_day.daytime = row.daytime;
                beds.push(of_day);
            }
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
                format!(
                    "patients with 0 nights do not count against {name}, so its rows limit nothing; to count them, add a column daytime that says yes"
                )
            } else if nobody_stays && ward == 0 && day_cases.is_empty() {
                "this table limits nothing, because no patient has a ward and nights, of their own or from their procedure".into()
            } else if has_every_night {
                return None;
            } else if nights().all(|&night| night >= end.max(week.days)) {
                format!("no row of {name} falls on a night of the plan, so its beds have no limit")
            } else if end > DAYS_IN_A_WEEK
                && week.numbering.repeats.is_none()
                && rows.iter().all(|row| row.rank == Rank::EveryWeek)
            {
                format!(
                    "stays in {name} can run past the last night that has a row: weekdays count for the first week only, \
                     and later nights have no limit; repeat them with weeks = 1 in plan.toml, or give dates"
                )
            } else {
                return None;
            };
            Some(self.cells[ward].with_cause(cause))
        };
        (0..ends.len()).filter_map(of_ward).collect()
    }
}
