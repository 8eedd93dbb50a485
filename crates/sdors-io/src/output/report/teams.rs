//! Each surgeon's week, the beds, and the sessions that are not used.

use crate::output::results::Results;
use crate::output::words::{
    day_heading, hospital, room_title, session_hours, specialty_name, surgeon_names, ward,
};
use sdors_model::{RoomList, SuiteId, SurgeonId};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// The most days side by side in one table.
const DAYS_ACROSS: usize = 7;

/// Tables with a row for each surgeon, and a column for each day on which some room is open.
pub(super) fn surgeons(results: &Results<'_>) -> Vec<Value> {
    let (input, instance) = (results.input, &results.input.instance);
    let surgeons = &instance.teams().surgeons;
    let mut lists: BTreeMap<(SurgeonId, usize), Vec<(usize, &RoomList)>> = BTreeMap::new();
    for (index, list) in results.schedule.rooms().iter().enumerate() {
        for surgeon in list.surgeons() {
            lists.entry((surgeon, instance[list.suite].day)).or_default().push((index, list));
        }
    }
    lists.values_mut().for_each(|day| day.sort_by_key(|(_, list)| instance[list.suite].hours().start));
    let entry = |surgeon: SurgeonId, &(index, list): &(usize, &RoomList)| {
        let suite = &instance[list.suite];
        json!({
            "index": index + 1,
            "hospital": (instance.hospitals().len() > 1).then(|| hospital(instance, suite.hospital)),
            "title": room_title(suite, list.room),
            "hours": session_hours(suite),
            "cases": list.patients.iter().filter(|&&patient| list.surgeon_of(patient) == Some(surgeon)).count(),
        })
    };
    let mut by_name: Vec<usize> = (0..surgeons.len()).collect();
    by_name.sort_by_key(|&surgeon| {
        (
            surgeons[surgeon].name.trim_end_matches(|c: char| c.is_ascii_digit()),
            surgeons[surgeon].name.len(),
            &surgeons[surgeon].name,
        )
    });
    let table = |days: &[usize]| {
        let row = |&surgeon: &usize| {
            let cell = |&day: &usize| {
                lists
                    .get(&(SurgeonId(surgeon), day))
                    .into_iter()
                    .flatten()
                    .map(|list| entry(SurgeonId(surgeon), list))
                    .collect::<Vec<_>>()
            };
            json!({"name": surgeons[surgeon].name, "days": days.iter().map(cell).collect::<Vec<_>>()})
        };
        json!({
            "days": days.iter().map(|&day| input.calendar.label(day)).collect::<Vec<_>>(),
            "rows": by_name.iter().map(row).collect::<Vec<_>>(),
        })
    };
    let days: BTreeSet<usize> =
        instance.suites().iter().map(|suite| suite.day).filter(|_| !surgeons.is_empty()).collect();
    Vec::from_iter(days).chunks(DAYS_ACROSS).map(table).collect()
}

/// Tables with a row for each ward, and a column for each night that has a limit.
pub(super) fn beds(results: &Results<'_>) -> Vec<Value> {
    let (input, instance) = (results.input, &results.input.instance);
    let mut wards: BTreeMap<String, BTreeMap<usize, Value>> = BTreeMap::new();
    for (beds, taken) in instance.teams().beds.iter().zip(results.schedule.beds_taken(instance)) {
        let level = if taken > beds.free {
            "high"
        } else if taken == beds.free {
            "some"
        } else {
            ""
        };
        wards
            .entry(ward(instance, beds) + if beds.daytime { ", by day" } else { "" })
            .or_default()
            .insert(beds.day, json!({"taken": taken, "free": beds.free, "level": level}));
    }
    let table = |nights: &[usize]| {
        let row = |(name, cells): (&String, &BTreeMap<usize, Value>)| json!({"name": name, "nights": nights.iter().map(|night| cells.get(night)).collect::<Vec<_>>()});
        json!({
            "nights": nights.iter().map(|&night| input.calendar.label(night)).collect::<Vec<_>>(),
            "rows": wards.iter().map(row).collect::<Vec<_>>(),
        })
    };
    let nights: BTreeSet<usize> = instance.teams().beds.iter().map(|beds| beds.day).collect();
    Vec::from_iter(nights).chunks(DAYS_ACROSS).map(table).collect()
}

/// Nothing in a plan with no sessions.
pub(super) fn unused_sessions(results: &Results<'_>) -> Option<Vec<Value>> {
    let instance = &results.input.instance;
    let used: BTreeSet<SuiteId> = results.schedule.rooms().iter().map(|list| list.suite).collect();
    let unused = |id: SuiteId| {
        let suite = &instance[id];
        let session = suite.session.as_ref().filter(|_| !used.contains(&id))?;
        let list = RoomList::new(id, session.number, Vec::new()).led_by(session.surgeon);
        Some(json!({
            "day": day_heading(results.input, id),
            "title": room_title(suite, session.number),
            "hours": session_hours(suite),
            "surgeon": surgeon_names(instance, session.shared_by.clone().unwrap_or_else(|| list.surgeons())),
            "specialty": specialty_name(instance, &list),
        }))
    };
    results.input.has_sessions().then(|| instance.suite_ids().filter_map(unused).collect())
}
