//! The room calendar: a row per hospital and day.

use super::quantities::COST;
use super::settings::{Settings, TableKind};
use crate::input::calendar::{Calendar, Day};
use sdors_model::{HospitalId, Suite, limits};
use sdors_table::names::{Names, lookalikes, plain};
use sdors_table::{Column, Fault, Findings, Quantity, Record, columns};
use std::collections::HashMap;

columns! {
    COLUMNS:
    HOSPITAL = Column::text("hospital").required();
    DAY = Column::text("day").required();
    ROOMS = Column::number("rooms", Quantity::whole(0, limits::ROOMS_PER_SUITE)).required();
    MINUTES = Column::number("minutes", Quantity::whole(0, limits::ROOM_MINUTES as usize).minutes()).required();
    SUITE_COST = Column::number("suite_cost", COST).required();
    ROOM_COST = Column::number("room_cost", COST).required();
}

columns! {
    IN_ORDER_COLUMNS:
    OVERTIME_COST = Column::number("overtime_cost", COST);
}

pub(super) const TABLE: TableKind =
    TableKind { name: "suites", required: true, columns: COLUMNS, in_order_columns: IN_ORDER_COLUMNS };

/// A day of at most this many minutes was probably meant as hours.
const HOURS_IN_A_DAY: f64 = 24.0;

pub(super) struct Week {
    pub hospitals: Names,
    pub days: usize,
    pub suites: Vec<Suite>,
    pub calendar: Calendar,
    /// Whether every row could be read; if not, nothing can be said of what is open.
    pub complete: bool,
}

pub(super) fn read(settings: &Settings, findings: &mut Findings) -> Option<Week> {
    let errors_before = findings.errors.len();
    let table = settings.table(TABLE, findings)?;
    let of_file = |cause: String| Fault::new(table.file(), cause);
    if table.records().len() == 0 {
        findings.errors.push(of_file("has no rows under its header".into()));
        return None;
    }
    let days: Vec<Option<Day>> =
        table.records().map(|record| findings.keep(Day::required(record, DAY))).collect();
    let first_date = days.iter().flatten().filter_map(|day| day.date()).min();
    let calendar = Calendar { start: settings.start_date.or(first_date) };

    let mut names = Vec::new();
    let mut hospitals = HashMap::new();
    let mut rows = HashMap::new();
    let mut suites = Vec::new();
    let mut horizon = 0;
    for (record, day) in table.records().zip(days) {
        let hospital = findings.keep(record.required_text(HOSPITAL)).map(|name| {
            *hospitals.entry(plain(name)).or_insert_with(|| {
                names.push(name.to_string());
                HospitalId(names.len() - 1)
            })
        });
        let day = day.and_then(|day| {
            findings.keep(day_in_horizon(day, &calendar).map_err(|cause| record.fault(DAY, cause)))
        });
        let rooms = rooms(record, findings);
        let overtime_cost = findings.keep(record.number(OVERTIME_COST)).flatten();
        let (Some(hospital), Some(day)) = (hospital, day) else { continue };
        horizon = horizon.max(day + 1);
        if let Some(earlier) = rows.insert((hospital, day), record.row()) {
            let cause = format!("{} already has this day in row {earlier}", names[hospital.0]);
            findings.errors.push(record.fault(DAY, cause));
        }
        if let Some(Rooms { count, minutes, suite_cost, room_cost }) = rooms {
            let mut suite = Suite::new(hospital, day, count, minutes, suite_cost, room_cost);
            suite.overtime_cost = overtime_cost.unwrap_or(settings.overtime_cost);
            suite.max_late_chance = settings.max_late_chance;
            suites.push(suite);
        }
    }
    findings.warnings.extend(lookalikes(names.iter().map(String::as_str)).into_iter().map(of_file));
    findings
        .warnings
        .extend(slips(&names, &rows).map(|(row, cause)| of_file(cause).at(row).under(HOSPITAL.name)));
    let rooms: usize = suites.iter().map(|suite| suite.rooms).sum();
    if rooms > limits::ROOMS {
        findings.errors.push(of_file(format!(
            "has {rooms} rooms over all days, more than the limit of {}",
            limits::ROOMS
        )));
    }
    let complete = findings.errors.len() == errors_before;
    table.has(HOSPITAL).then(|| Week {
        hospitals: Names::new(names),
        days: horizon,
        suites,
        calendar,
        complete,
    })
}

/// Hospitals with one row whose name is one slip from an earlier one's. Names that differ only at the
/// end, as "Site A" and "Site B" do, are meant to.
fn slips(
    names: &[String],
    rows: &HashMap<(HospitalId, usize), usize>,
) -> impl Iterator<Item = (usize, String)> {
    names.iter().enumerate().take(limits::HOSPITALS).filter_map(|(index, name)| {
        let near = |other: &&String| {
            name.len() > 4
                && other.chars().last() == name.chars().last()
                && strsim::osa_distance(other, name) == 1
        };
        let other = names[..index].iter().find(near)?;
        let own: Vec<usize> =
            rows.iter().filter(|(key, _)| key.0 == HospitalId(index)).map(|(_, &row)| row).collect();
        (own.len() == 1).then(|| {
            (own[0], format!("\"{name}\" counts as a hospital of its own; did you mean \"{other}\"?"))
        })
    })
}

fn day_in_horizon(day: Day, calendar: &Calendar) -> Result<usize, String> {
    match usize::try_from(day.offset(calendar)?) {
        Ok(day) if day < limits::DAYS => Ok(day),
        Ok(_) => Err(format!("is more than {} days after the first day", limits::DAYS - 1)),
        Err(_) => Err("is before start_date".into()),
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
    if minutes.is_some_and(|minutes| minutes <= HOURS_IN_A_DAY) {
        findings
            .warnings
            .push(record.fault(MINUTES, "this is read as minutes; write 8 hours as 480 or 8:00"));
    }
    Some(Rooms {
        count: count? as usize,
        minutes: minutes? as u16,
        suite_cost: suite_cost?,
        room_cost: room_cost?,
    })
}
