//! Writing the board's file.

use super::files::{OutputError, write_atomically};
use super::schedule::ids;
use super::words::{start_and_end, surgeon_name, surgeon_of};
use crate::input::draft::{FORMAT, Stored, StoredList, StoredMarks, StoredRoom};
use crate::input::load::Input;
use sdors_edit::{Draft, Plan, RoomId};
use sdors_model::{PatientId, Policy};
use std::collections::BTreeSet;
use std::path::Path;

/// Writes a draft in one step, as a schedule that [`read_schedule`](crate::read_schedule) reads too.
pub fn store(path: &Path, input: &Input, draft: &Draft) -> Result<(), OutputError> {
    let contents = serde_json::to_vec_pretty(&stored(input, draft))
        .map_err(|error| OutputError::Failed { path: path.into(), cause: error.into() })?;
    write_atomically(path, &input.files, contents)
}

fn stored(input: &Input, draft: &Draft) -> Stored {
    let (plan, marks) = (draft.plan(), draft.marks());
    let instance = &plan.instance;
    let patients = |all: &BTreeSet<PatientId>| all.iter().map(|&id| instance[id].id.clone()).collect();
    let rooms = |all: &BTreeSet<RoomId>| all.iter().map(|&room| stored_room(plan, room)).collect();
    let open = plan.room_ids().filter(|&room| !draft.list(room).is_empty());
    Stored {
        format: FORMAT,
        policy: Policy::InOrder,
        start_date: input.calendar.start.map(|date| date.to_string()),
        rooms: open.map(|room| stored_list(draft, room)).collect(),
        postponed: ids(instance, &draft.schedule().postponed(instance)),
        marks: StoredMarks {
            pinned_patients: patients(&marks.pinned_patients),
            pinned_lists: rooms(&marks.pinned_lists),
            lost_rooms: rooms(&marks.lost_rooms),
            withdrawn: patients(&marks.withdrawn),
        },
    }
}

fn stored_list(draft: &Draft, room: RoomId) -> StoredList {
    let (instance, list) = (&draft.plan().instance, &draft.list(room).booked);
    let with_own_surgeons = list.patients.iter().filter(|_| instance[list.suite].is_shared());
    StoredList {
        room: stored_room(draft.plan(), room),
        surgeon: list.surgeon.map(|surgeon| surgeon_name(instance, surgeon).into()),
        surgeons: with_own_surgeons.map(|&id| surgeon_of(instance, list, id).map(String::from)).collect(),
        patients: ids(instance, &list.patients),
    }
}

fn stored_room(plan: &Plan, room: RoomId) -> StoredRoom {
    let suite = plan.suite(room);
    let [start, end] = start_and_end(suite).map_or([None, None], |times| times.map(Some));
    StoredRoom {
        hospital: plan.instance[suite.hospital].clone(),
        day: suite.day as u16 + 1,
        room: plan.rooms[room.0].number + 1,
        room_name: suite.room_name().map(String::from),
        start,
        end,
    }
}
