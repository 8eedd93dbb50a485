//! Alike rooms: a row per hospital and day.

use super::quantities::{COST, ROOM_MINUTES, looks_like_hours};
use super::repeats::{self, Rank};
use super::settings::Settings;
use super::tables::TableKind;
use super::week::{HOSPITAL, Site, Sites, WeekBuilder};
use crate::input::calendar::{DAY, DAY_COLUMNS};
use crate::input::units::unit_in_heading;
use sdors_model::{Suite, limits};
use sdors_table::{Column, Fault, Findings, Quantity, Record, Table, columns};
use std::collections::HashMap;

columns! {
    COLUMNS:
    ROOMS = Column::number("rooms", Quantity::whole(0, limits::ROOMS_PER_SUITE)).also(&["theatres", "theaters"]);
    MINUTES = Column::number("minutes", ROOM_MINUTES).required();
    SUITE_COST = Column::number("suite_cost", COST);
    ROOM_COST = Column::number("room_cost", COST);
}

columns! {
    IN_ORDER_COLUMNS:
    OVERTIME_COST = Column::number("overtime_cost", COST);
}

pub(super) const TABLE: TableKind = TableKind {
    name: "suites",
    columns: &[&[HOSPITAL.required()], DAY_COLUMNS, COLUMNS],
    in_order_columns: &[IN_ORDER_COLUMNS],
    rules: &[repeats::RULE],
};

pub(super) fn read(table: &Table, settings: &Settings, week: &mut WeekBuilder, findings: &mut Findings) {
    note_absent_columns(table, findings);
    findings.warnings.extend(unit_in_heading(table, MINUTES));
    let mut rows: HashMap<(Site, Rank), usize> = HashMap::new();
    let mut suites: Vec<(Site, Rank, Suite)> = Vec::new();
    for record in table.records() {
        let Sites { all: sites, rank } = week.sites(record, findings);
        let rooms = rooms(record, findings);
        let overtime_cost = findings.keep(record.number(OVERTIME_COST)).flatten();
        for site @ Site { hospital, day } in sites {
            if let Some(earlier) = rows.insert((site, rank), record.row()) {
                let cause = format!(
                    "{} already has this day in row {earlier}; for mornings and afternoons, name this table as sessions \
                     in plan.toml, with a start and an end for each room, or else add up the minutes in one row",
                    week.hospitals.all[hospital.0]
                );
                findings.errors.push(record.fault(DAY, cause));
            }
            if let Some(Rooms { count, minutes, suite_cost, room_cost }) = rooms {
                let mut suite = Suite::new(hospital, day, count, minutes, suite_cost, room_cost);
                suite.overtime_cost = overtime_cost.unwrap_or(settings.overtime_cost);
                findings
                    .keep(settings.apply_to(&mut suite, None).map_err(|cause| record.fault(MINUTES, cause)));
                suites.push((site, rank, suite));
            }
        }
    }
    let is_overridden =
        |site: Site, rank: Rank| rank.above().any(|higher| rows.contains_key(&(site, higher)));
    week.suites.extend(
        suites.into_iter().filter(|&(site, rank, _)| !is_overridden(site, rank)).map(|(_, _, suite)| suite),
    );
}

/// A table may leave out the rooms and the costs, unless one of its headings looks like a slip for them.
fn note_absent_columns(table: &Table, findings: &mut Findings) {
    for (column, meaning) in
        [(ROOMS, "each row is one room"), (SUITE_COST, "it is 0"), (ROOM_COST, "it is 0")]
    {
        if table.has(column) || table.has_default(column) {
            continue;
        }
        match table.near_heading(&[column]).as_str() {
            "" => findings
                .warnings
                .push(table.header().fault(column, format!("there is no such column, so {meaning}"))),
            hint => {
                findings.errors.push(table.header().fault(column, format!("this column is missing{hint}")))
            }
        }
    }
}

/// An empty cell is a fault, but a column that is absent has the value `otherwise`.
fn number_or(record: Record<'_>, column: Column<'_>, otherwise: f64) -> Result<f64, Fault> {
    if record.table.has(column) {
        record.required_number(column)
    } else {
        Ok(record.number(column)?.unwrap_or(otherwise))
    }
}

struct Rooms {
    count: usize,
    minutes: u16,
    suite_cost: f64,
    room_cost: f64,
}

/// Nothing if the day is closed or a cell is wrong.
fn rooms(record: Record<'_>, findings: &mut Findings) -> Option<Rooms> {
    if record.text(ROOMS).is_some_and(|text| text.eq_ignore_ascii_case("closed")) {
        return None;
    }
    let count = findings.keep(number_or(record, ROOMS, 1.0));
    if count == Some(0.0) {
        return None;
    }
    let minutes = findings.keep(record.required_number(MINUTES));
    if minutes == Some(0.0) {
        return None;
    }
    let suite_cost = findings.keep(number_or(record, SUITE_COST, 0.0));
    let room_cost = findings.keep(number_or(record, ROOM_COST, 0.0));
    findings.warnings.extend(minutes.and_then(|minutes| looks_like_hours(record, MINUTES, minutes)));
    Some(Rooms {
        count: count? as usize,
        minutes: minutes? as u16,
        suite_cost: suite_cost?,
        room_cost: room_cost?,
    })
}
