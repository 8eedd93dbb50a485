//! The room calendar: a row per hospital and day.

use super::settings::Settings;
use crate::calendar::Calendar;
use crate::fault::{Fault, Findings};
use crate::names::{Names, plain};
use crate::table::{Day, Quantity, Row, Table};
use sdors_model::{HospitalId, Suite, limits};
use std::collections::HashMap;

pub(super) const COLUMNS: [&str; 6] = ["hospital", "day", "rooms", "minutes", "suite_cost", "room_cost"];

pub(super) struct Week {
    pub hospitals: Names,
    pub days: usize,
    pub suites: Vec<Suite>,
    pub calendar: Calendar,
    /// Whether every row could be read; if not, nothing can be said of what is open.
    pub complete: bool,
}

pub(super) fn read(settings: &Settings, findings: &mut Findings) -> Option<Week> {
    let before = findings.errors.len();
    let table = settings.table("suites", [&COLUMNS, &[], &COLUMNS[2..]], findings)?;
    if table.rows.is_empty() {
        findings.errors.push(Fault::new(&table.file, "has no rows under its header"));
        return None;
    }
    let days: Vec<Option<Day>> = table
        .rows
        .iter()
        .map(|row| findings.keep(table.require(row, "day", table.day(row, "day"))))
        .collect();
    let first_date =
        days.iter().filter_map(|day| if let Some(Day::Date(date)) = day { Some(*date) } else { None }).min();
    let calendar = Calendar { start: settings.start_date.or(first_date) };

    let (mut names, mut hospitals, mut seen) = (Vec::new(), HashMap::new(), HashMap::new());
    let (mut suites, mut horizon) = (Vec::new(), 0);
    for (row, day) in table.rows.iter().zip(days) {
        let hospital = findings.keep(table.required_text(row, "hospital")).map(|name| {
            *hospitals.entry(plain(name)).or_insert_with(|| {
                names.push(name.to_string());
                HospitalId(names.len() - 1)
            })
        });
        let day = day.and_then(|day| {
            findings.keep(day_in_horizon(day, &calendar).map_err(|cause| table.fault(row, "day", cause)))
        });
        let sizes = sizes(&table, row, findings);
        let (Some(hospital), Some(day)) = (hospital, day) else { continue };
        horizon = horizon.max(day + 1);
        if let Some(earlier) = seen.insert((hospital, day), row.number) {
            findings.errors.push(table.fault(
                row,
                "day",
                format!("{} already has this day in row {earlier}", names[hospital.0]),
            ));
        }
        suites.extend(sizes.map(|[rooms, minutes, suite, room]| {
            Suite::new(hospital, day, rooms as usize, minutes as u16, suite, room)
        }));
    }
    findings.warnings.extend(crate::names::lookalikes(&table.file, names.iter().map(String::as_str)));
    findings.warnings.extend(
        slips(&names, &seen).map(|(row, cause)| Fault::new(&table.file, cause).at(row).under("hospital")),
    );
    let rooms: usize = suites.iter().map(|suite| suite.rooms).sum();
    if rooms > limits::ROOMS {
        findings.errors.push(Fault::new(
            &table.file,
            format!("has {rooms} rooms over all days, more than the limit of {}", limits::ROOMS),
        ));
    }
    table.has("hospital").then(|| Week {
        hospitals: Names::new(names),
        days: horizon,
        suites,
        calendar,
        complete: findings.errors.len() == before,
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

/// Rooms, minutes, suite cost and room cost, unless the day is closed or a cell is wrong.
fn sizes(table: &Table, row: &Row, findings: &mut Findings) -> Option<[f64; 4]> {
    let closed = table.text(row, "rooms").is_some_and(|text| text.eq_ignore_ascii_case("closed"));
    let mut read = |name: &str, quantity: Quantity| findings.keep(table.required_number(row, name, quantity));
    let rooms = if closed { Some(0.0) } else { read("rooms", Quantity::whole(0, limits::ROOMS_PER_SUITE)) };
    if rooms == Some(0.0) {
        return None;
    }
    let minutes = read("minutes", Quantity::whole(0, limits::ROOM_MINUTES.into()).minutes());
    if minutes == Some(0.0) {
        return None;
    }
    let costs = (read("suite_cost", Quantity::COST), read("room_cost", Quantity::COST));
    findings.warnings.extend(
        minutes
            .filter(|&minutes| minutes <= 24.0)
            .map(|_| table.fault(row, "minutes", "this is read as minutes; write 8 hours as 480 or 8:00")),
    );
    Some([rooms?, minutes?, costs.0?, costs.1?])
}
