//! Alike rooms: a row per hospital and day.

use super::quantities::{COST, ROOM_MINUTES, looks_like_hours};
use super::settings::Settings;
use super::tables::TableKind;
use super::week::{HOSPITAL, Site, WeekBuilder};
use crate::input::calendar::{DAY, DAY_COLUMNS};
use sdors_model::{Suite, limits};
use sdors_table::{Column, Findings, Quantity, Record, Table, columns};
use std::collections::HashMap;

columns! {
    COLUMNS:
    ROOMS = Column::number("rooms", Quantity::whole(0, limits::ROOMS_PER_SUITE)).also(&["theatres", "theaters"]).required();
    MINUTES = Column::number("minutes", ROOM_MINUTES).required();
    SUITE_COST = Column::number("suite_cost", COST).required();
    ROOM_COST = Column::number("room_cost", COST).required();
}

columns! {
    IN_ORDER_COLUMNS:
    OVERTIME_COST = Column::number("overtime_cost", COST);
}

pub(super) const TABLE: TableKind = TableKind {
    name: "suites",
    columns: &[&[HOSPITAL.required()], DAY_COLUMNS, COLUMNS],
    in_order_columns: &[IN_ORDER_COLUMNS],
};

pub(super) fn read(table: &Table, settings: &Settings, week: &mut WeekBuilder, findings: &mut Findings) {
    let mut rows = HashMap::new();
    for record in table.records() {
        let site = week.site(record, findings);
        let rooms = rooms(record, findings);
        let overtime_cost = findings.keep(record.number(OVERTIME_COST)).flatten();
        let Some(site @ Site { hospital, day }) = site else { continue };
        if let Some(earlier) = rows.insert(site, record.row()) {
            let cause = format!(
                "{} already has this day in row {earlier}; for mornings and afternoons, name this table as sessions in \
                 plan.toml, with a start and an end for each room, or else add up the minutes in one row",
                week.hospitals.all[hospital.0]
            );
            findings.errors.push(record.fault(DAY, cause));
        }
        if let Some(Rooms { count, minutes, suite_cost, room_cost }) = rooms {
            let mut suite = Suite::new(hospital, day, count, minutes, suite_cost, room_cost);
            suite.overtime_cost = overtime_cost.unwrap_or(settings.overtime_cost);
            suite.max_late_chance = settings.max_late_chance;
            week.suites.push(suite);
        }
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
    let count = findings.keep(record.required_number(ROOMS));
    if count == Some(0.0) {
        return None;
    }
    let minutes = findings.keep(record.required_number(MINUTES));
    if minutes == Some(0.0) {
        return None;
    }
    let suite_cost = findings.keep(record.required_number(SUITE_COST));
    let room_cost = findings.keep(record.required_number(ROOM_COST));
    findings.warnings.extend(minutes.and_then(|minutes| looks_like_hours(record, MINUTES, minutes)));
    Some(Rooms {
        count: count? as usize,
        minutes: minutes? as u16,
        suite_cost: suite_cost?,
        room_cost: room_cost?,
    })
}
