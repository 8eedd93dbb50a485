//! Sessions: a row for each room and stretch of time.

use super::quantities::{COST, ROOM_MINUTES, looks_like_hours};
use super::settings::Settings;
use super::staff::{SPECIALTY, SURGEON, Staff};
use super::tables::TableKind;
use super::week::{HOSPITAL, Site, WeekBuilder};
use crate::input::calendar::DAY_COLUMNS;
use crate::input::rooms::clock_time;
use sdors_model::{Session, Suite, limits};
use sdors_table::names::Register;
use sdors_table::{Column, Fault, Findings, Record, Table, columns};
use std::collections::HashMap;

columns! {
    COLUMNS:
    START = Column::text("start").also(&["start_time"]).required();
    END = Column::text("end").also(&["end_time", "finish"]);
    MINUTES = Column::number("minutes", ROOM_MINUTES);
    ROOM = Column::text("room").also(&["theatre", "theater", "room_name"]);
    SESSION_COST = Column::number("cost", COST);
    OVERTIME_COST = Column::number("overtime_cost", COST);
}

pub(super) const TABLE: TableKind = TableKind {
    name: "sessions",
    columns: &[],
    in_order_columns: &[DAY_COLUMNS, COLUMNS, &[HOSPITAL, SURGEON, SPECIALTY]],
};

const MIDNIGHT: u16 = limits::ROOM_MINUTES;

/// A row, before the sessions are numbered.
struct Row<'t> {
    record: Record<'t>,
    site: Site,
    session: Session,
    suite: Suite,
}

/// Call it after the suites have been read: a day's sessions are numbered after its suite's rooms.
pub(super) fn read(
    table: &Table,
    settings: &Settings,
    week: &mut WeekBuilder,
    staff: &mut Staff,
    findings: &mut Findings,
) {
    let mut room_names = Register::default();
    let mut rows = Vec::new();
    for record in table.records() {
        let site = week.site(record, findings);
        let start = findings.keep(record.clock_time(START).and_then(|start| record.require(START, start)));
        let minutes = minutes(record, start, findings);
        let cost = findings.keep(record.number(SESSION_COST)).flatten();
        let overtime_cost = findings.keep(record.number(OVERTIME_COST)).flatten();
        let mut session = Session::new(0, start.unwrap_or(0));
        session.room_name =
            record.given(ROOM).map(|name| room_names.enter(name)).map(|at| room_names.all[at].clone());
        session.surgeon = record.given(SURGEON).map(|name| staff.surgeon(name));
        session.specialty = record.given(SPECIALTY).map(|name| staff.specialty(name));

        let (Some(site), Some(minutes @ 1..)) = (site, minutes) else { continue };
        let mut suite = Suite::new(site.hospital, site.day, 1, minutes, 0.0, cost.unwrap_or(0.0));
        suite.overtime_cost = overtime_cost.unwrap_or(settings.overtime_cost);
        suite.max_late_chance = settings.max_late_chance;
        rows.push(Row { record, site, session, suite });
    }
    rows.sort_by_cached_key(|row| {
        (row.site.hospital, row.site.day, natural(row.session.room_name.as_deref()), row.session.start)
    });
    findings.errors.extend(overlaps(&rows));

    let rooms_of = |suite: &Suite| (Site { hospital: suite.hospital, day: suite.day }, suite.rooms);
    let mut numbered: HashMap<Site, usize> = week.suites.iter().map(rooms_of).collect();
    for Row { site, mut session, mut suite, .. } in rows {
        let so_far = numbered.entry(site).or_default();
        session.number = *so_far;
        *so_far += 1;
        suite.session = Some(session);
        week.suites.push(suite);
    }
}

/// A session's length, from its end or its minutes. With both, they must agree.
fn minutes(record: Record<'_>, start: Option<u16>, findings: &mut Findings) -> Option<u16> {
    let end = findings.keep(record.clock_time(END));
    let given = findings.keep(record.number(MINUTES));
    // A row's own end or minutes go before a default for the other.
    let end = end?.filter(|_| record.own().given(END).is_some() || record.own().given(MINUTES).is_none());
    let given = given?.filter(|_| record.own().given(MINUTES).is_some() || end.is_none());
    let start = start?;
    let end = end.map(|end| if end == 0 { MIDNIGHT } else { end });
    let minutes = match (end, given.map(|minutes| minutes as u16)) {
        (Some(end), _) if end <= start => {
            let cause = format!(
                "{} is not after the start, {}; write afternoon times as 13:30 or 1:30 pm",
                clock_time(end),
                clock_time(start)
            );
            Err(record.fault(END, cause))
        }
        (Some(end), Some(minutes)) if end - start != minutes => {
            let cause = format!(
                "is {minutes}, but {} to {} is {} minutes",
                clock_time(start),
                clock_time(end),
                end - start
            );
            Err(record.fault(MINUTES, cause))
        }
        (Some(end), _) => Ok(end - start),
        (None, Some(minutes)) if start + minutes > MIDNIGHT => {
            Err(record.fault(MINUTES, "a session must end by midnight"))
        }
        (None, Some(minutes)) => {
            findings
                .warnings
                .extend(looks_like_hours(record, MINUTES, minutes.into()).filter(|_| minutes > 0));
            Ok(minutes)
        }
        (None, None) => Err(record.lacking(&[END, MINUTES], "each session needs an end, or its minutes")),
    };
    findings.keep(minutes)
}

/// A key that puts Theatre 2 before Theatre 10.
fn natural(name: Option<&str>) -> (String, usize, String) {
    let name = name.unwrap_or_default();
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem.to_lowercase(), name.len() - stem.len(), name.into())
}

/// The rows must be sorted by room and start.
fn overlaps(rows: &[Row<'_>]) -> Vec<Fault> {
    let end = |row: &Row<'_>| row.session.start + row.suite.minutes;
    let mut faults = Vec::new();
    for room in rows.chunk_by(|a, b| a.site == b.site && a.session.room_name == b.session.room_name) {
        let Some(name) = &room[0].session.room_name else { continue };
        let mut latest = &room[0];
        for row in &room[1..] {
            if row.session.start < end(latest) {
                let (from, to, other) =
                    (clock_time(latest.session.start), clock_time(end(latest)), latest.record.row());
                faults.push(row.record.fault(
                    START,
                    format!("this session overlaps that of {name} from {from} to {to}, in row {other}"),
                ));
            }
            latest = if end(row) > end(latest) { row } else { latest };
        }
    }
    faults
}
