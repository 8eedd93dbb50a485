//! Sessions: a row for each room and stretch of time.

mod overrides;

use super::days::Days;
use super::hours::{self, Clock, MINUTES, START};
use super::quantities::{COST, ROOM_MINUTES};
use super::repeats::{self, Rank};
use super::rules::Rule;
use super::settings::Settings;
use super::staff::{SPECIALTY, SURGEON, Staff};
use super::tables::TableKind;
use super::week::{HOSPITAL, Site, Sites, WeekBuilder};
use crate::input::calendar::{DAY, DAY_COLUMNS, Day};
use crate::input::rooms::clock_time;
use crate::input::units::unit_in_heading;
use overrides::{Claim, Claims};
use sdors_model::{Session, Suite, SurgeonId, limits};
use sdors_table::{Column, Fault, Findings, Record, Table, columns};
use std::collections::{HashMap, HashSet};

columns! {
    COLUMNS:
    ROOM = Column::text("room").also(&["theatre", "theater", "room_name"]);
    SESSION_COST = Column::number("cost", COST);
    OVERTIME_COST = Column::number("overtime_cost", COST);
}

const SHARED: Column<'static> = Column::text("shared");
const OPEN: Column<'static> = Column::text("open");
const RESERVE_MINUTES: Column<'static> = Column::number("reserve_minutes", ROOM_MINUTES);

pub(super) const TABLE: TableKind = TableKind {
    name: "sessions",
    columns: &[],
    in_order_columns: &[DAY_COLUMNS, hours::COLUMNS, COLUMNS, &[HOSPITAL, SURGEON, SPECIALTY]],
    rules: &[
        Rule { column: SHARED, meaning: "where it says yes, surgeons share the session" },
        Rule { column: OPEN, meaning: "where it says no, the session does not run" },
        Rule { column: RESERVE_MINUTES, meaning: "so many minutes are kept for emergencies" },
        repeats::RULE,
    ],
};

/// A row on one of its days, before the sessions are numbered.
struct Row<'t> {
    record: Record<'t>,
    site: Site,
    rank: Rank,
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
    let mut clock = Clock::of(table);
    let mut claims = Claims::new(week.repeats());
    let mut rows = Vec::new();
    for record in table.records() {
        let is_open = findings.keep(record.flag(OPEN)).flatten().unwrap_or(true);
        let Sites { all: sites, rank } =
            if is_open { week.sites(record, findings) } else { week.sites_of_closing(record, findings) };
        let hours =
            (is_open || record.own().given(START).is_some()).then(|| clock.hours(record, findings)).flatten();
        let room_name = record
            .name(ROOM)
            .map(|name| week.room_names.enter(name))
            .map(|at| week.room_names.all[at].clone());
        let surgeons: Vec<SurgeonId> = record
            .name(SURGEON)
            .into_iter()
            .flat_map(split)
            .map(|name| staff.surgeon(name, record))
            .collect();
        let claim = Claim { rank, is_open, room_name: room_name.clone(), hours, surgeons: surgeons.clone() };
        claims.add(&sites, claim);
        let Some(hours) = hours.filter(|hours| is_open && hours.minutes > 0) else { continue };

        let mut session = Session::new(0, hours.start);
        session.room_name = room_name;
        session.specialty = record.given(SPECIALTY).map(|name| staff.specialty(name));
        findings.keep(give_surgeons(&mut session, surgeons, record));
        let cost = findings.keep(record.number(SESSION_COST)).flatten();
        let overtime_cost = findings.keep(record.number(OVERTIME_COST)).flatten();
        let reserve = findings.keep(record.number(RESERVE_MINUTES)).flatten().map(|minutes| minutes as u16);
        for site in sites {
            let mut suite = Suite::new(site.hospital, site.day, 1, hours.minutes, 0.0, cost.unwrap_or(0.0));
            suite.overtime_cost = overtime_cost.unwrap_or(settings.overtime_cost);
            let at_fault = if reserve.is_some() { RESERVE_MINUTES } else { START };
            findings
                .keep(settings.apply_to(&mut suite, reserve).map_err(|cause| record.fault(at_fault, cause)));
            rows.push(Row { record, site, rank, session: session.clone(), suite });
        }
    }
    rows.retain(|row| !claims.override_session(row.site, row.rank, &row.session, row.suite.minutes));
    let starts_again = weekdays_start_again(&rows).filter(|_| !week.repeats());
    let of_table = [clock.warning, unit_in_heading(table, MINUTES), starts_again, initials_na(table)];
    findings.warnings.extend(of_table.into_iter().flatten());
    rows.sort_by_cached_key(|row| {
        (row.site.hospital, row.site.day, natural(row.session.room_name.as_deref()), row.session.start)
    });
    findings.errors.extend(overlaps(&rows));

    let rooms_of = |suite: &Suite| (Site { hospital: suite.hospital, day: suite.day }, suite.rooms);
    let mut numbered: HashMap<Site, usize> = week.suites.iter().map(rooms_of).collect();
    for of_site in rows.chunk_by(|a, b| a.site == b.site) {
        findings.errors.extend(too_many_rooms(of_site, numbered.get(&of_site[0].site).copied().unwrap_or(0)));
    }
    for Row { site, mut session, mut suite, .. } in rows {
        let so_far = numbered.entry(site).or_default();
        session.number = *so_far;
        *so_far += 1;
        suite.session = Some(session);
        week.suites.push(suite);
    }
}

fn split(names: &str) -> impl Iterator<Item = &str> {
    names.split('|').map(str::trim).filter(|name| !name.is_empty())
}

/// A session with one surgeon is theirs, whatever `shared` says.
fn give_surgeons(session: &mut Session, surgeons: Vec<SurgeonId>, record: Record<'_>) -> Result<(), Fault> {
    match (&surgeons[..], record.flag(SHARED)?) {
        (&[only], _) => session.surgeon = Some(only),
        ([], None | Some(false)) => {}
        (_, Some(false)) if record.own().given(SHARED).is_some() => {
            return Err(record.fault(SHARED, "says no, but the session has several surgeons"));
        }
        _ => session.shared_by = Some(surgeons),
    }
    Ok(())
}

/// Mon, Thu, Mon, Thu with no room's name may be two rooms or two weeks. The rows must be in the table's order.
fn weekdays_start_again(rows: &[Row<'_>]) -> Option<Fault> {
    let is_by_weekday = |row: &&Row<'_>| {
        Days::of_row(row.record).is_ok_and(|days| matches!(days.listed(), [Day::Weekday(_)]))
    };
    let mut seen = HashSet::new();
    let mut previous_day = 0;
    let again =
        rows.iter().filter(|row| row.session.room_name.is_none()).filter(is_by_weekday).find(|row| {
            let goes_back = row.site.day < std::mem::replace(&mut previous_day, row.site.day);
            !seen.insert((row.site, row.session.start)) && goes_back
        })?;
    let cause = "the weekdays start again here, and are read as further rooms in one week; for a second week, give dates \
                 or a column week, or else name each room";
    Some(again.record.fault(DAY, cause))
}

/// Some programs write NA for an empty cell. A column that has empty cells too shows that this one did not.
fn initials_na(table: &Table) -> Option<Fault> {
    let is_na = |record: &Record<'_>| record.given(SURGEON).is_none() && record.name(SURGEON).is_some();
    let record = table
        .records()
        .find(is_na)
        .filter(|_| table.records().all(|record| record.text(SURGEON).is_some()))?;
    Some(record.fault(
        SURGEON,
        "NA is read as a surgeon's initials, like the others here; leave the cell empty for no surgeon",
    ))
}

/// The rows are those of one hospital and day. Sessions with no room's name need a room each if they start together.
fn too_many_rooms(rows: &[Row<'_>], of_the_suite: usize) -> Option<Fault> {
    let mut named: HashSet<&str> = HashSet::new();
    let mut unnamed_by_start: HashMap<u16, usize> = HashMap::new();
    let mut unnamed = 0;
    let one_too_many = rows.iter().find(|row| {
        if let Some(name) = &row.session.room_name {
            named.insert(name);
        } else {
            let together = unnamed_by_start.entry(row.session.start).or_default();
            *together += 1;
            unnamed = unnamed.max(*together);
        }
        of_the_suite + named.len() + unnamed > limits::ROOMS_PER_SUITE
    })?;
    let cause =
        format!("this hospital has more than the limit of {} rooms on this day", limits::ROOMS_PER_SUITE);
    Some(one_too_many.record.fault(ROOM, cause))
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
