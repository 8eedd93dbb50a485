//! A schedule as JSON and as `schedule.csv`.

use crate::input::load::Input;
use sdors_model::{Instance, PatientId, RoomList, Schedule};
use sdors_table::names::fold;
use sdors_table::write::to_csv;
use serde_json::{Value, json};

pub(crate) fn ids(instance: &Instance, patients: &[PatientId]) -> Vec<String> {
    patients.iter().map(|&patient| instance[patient].id.clone()).collect()
}

/// The `rooms` of the JSON.
pub(crate) fn rooms(instance: &Instance, schedule: &Schedule) -> Vec<Value> {
    let room = |list: &RoomList| {
        let suite = &instance[list.suite];
        json!({"hospital": instance[suite.hospital], "day": suite.day + 1, "room": list.room + 1, "patients": ids(instance, &list.patients)})
    };
    schedule.rooms().iter().map(room).collect()
}

/// A row per patient: the booked ones room by room in running order, then the postponed ones with no place.
pub(crate) fn csv(input: &Input, schedule: &Schedule, cancel_chances: &[f64]) -> String {
    let (instance, carried) = (&input.instance, &input.carried);
    let ours = ["id", "hospital", "day", "room", "order", "date", "cancel_chance"];
    let heading = |own: &String| {
        if ours.iter().any(|name| fold(name) == fold(own)) {
            format!("{own} (waiting list)")
        } else {
            own.clone()
        }
    };
    let mut rows: Vec<Vec<String>> =
        vec![ours.map(String::from).into_iter().chain(carried.headings.iter().map(heading)).collect()];
    let mut add = |patient: PatientId, place: [String; 6]| {
        let others = carried.rows.get(patient.0).into_iter().flatten().cloned();
        rows.push([instance[patient].id.clone()].into_iter().chain(place).chain(others).collect());
    };
    for list in schedule.rooms() {
        let suite = &instance[list.suite];
        let date = input.calendar.date(suite.day).map_or(String::new(), |date| date.to_string());
        for (index, &patient) in list.patients.iter().enumerate() {
            let [day, room, order] = [suite.day, list.room, index].map(|number| (number + 1).to_string());
            add(
                patient,
                [
                    instance[suite.hospital].clone(),
                    day,
                    room,
                    order,
                    date.clone(),
                    format!("{:.4}", cancel_chances[patient.0]),
                ],
            );
        }
    }
    schedule.postponed(instance).into_iter().for_each(|patient| add(patient, Default::default()));
    if input.calendar.start.is_none() {
        rows.iter_mut().for_each(|row| drop(row.remove(5)));
    }
    to_csv(rows)
}
