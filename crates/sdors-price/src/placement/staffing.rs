//! Surgeons for the rooms that patients are fixed to.

use crate::error::PriceError;
use sdors_model::sharing::{Pool, Sharing};
use sdors_model::{Instance, PatientId, RoomList, Schedule};

/// The most choices of a surgeon that are tried for the rooms with fixed bookings on one day.
const MOST_TRIES: usize = 1_000_000;

/// The patients who are fixed to a room, in their rooms, each list with a surgeon who is free for it.
pub(super) fn pinned_lists(instance: &Instance) -> Result<Schedule, PriceError> {
    let sharing = Sharing::new(instance);
    let is_pinned = |&patient: &PatientId| instance[patient].fixed_room().is_some();
    let pinned_pools: Vec<&Pool> = sharing.pools.iter().filter(|pool| !pool.pinned.is_empty()).collect();
    if let Some(patient) = instance
        .patient_ids()
        .filter(is_pinned)
        .find(|p| !pinned_pools.iter().any(|pool| pool.pinned.contains(p)))
    {
        return Err(no_surgeon(instance, patient));
    }
    let mut rooms: Vec<&[&Pool]> = pinned_pools.chunk_by(|a, b| a.pinned == b.pinned).collect();
    rooms.sort_by_key(|choices| (choices[0].day, choices.len()));
    let mut lists = Vec::new();
    for of_day in rooms.chunk_by(|a, b| a[0].day == b[0].day) {
        let mut chosen = Vec::new();
        let mut tries_left = MOST_TRIES;
        if !staff(instance, of_day, &mut chosen, &mut tries_left) {
            return Err(no_surgeon(instance, of_day[of_day.len() - 1][0].pinned[0]));
        }
        lists.extend(
            chosen
                .into_iter()
                .map(|pool| RoomList::new(pool.suite, 0, pool.pinned.clone()).led_by(pool.surgeon)),
        );
    }
    Ok(Schedule::numbered(instance, lists))
}

/// Chooses one pool for each of the `rooms` by backtracking, so that no surgeon has two lists that clash.
fn staff<'a>(
    instance: &Instance,
    rooms: &[&[&'a Pool]],
    chosen: &mut Vec<&'a Pool>,
    tries_left: &mut usize,
) -> bool {
    let Some(choices) = rooms.get(chosen.len()) else { return true };
    for &pool in *choices {
        let clashes = |other: &&Pool| {
            pool.surgeon.is_some()
                && other.surgeon == pool.surgeon
                && instance[other.suite].clashes_with(&instance[pool.suite])
        };
        if *tries_left > 0 && !chosen.iter().any(clashes) {
            *tries_left -= 1;
            chosen.push(pool);
            if staff(instance, rooms, chosen, tries_left) {
                return true;
            }
            chosen.pop();
        }
    }
    false
}

pub(super) fn no_surgeon(instance: &Instance, patient: PatientId) -> PriceError {
    let day = instance[patient].fixed.map_or(0, |booking| booking.day) + 1;
    PriceError::of_input(format!(
        "the fixed bookings of day {day} cannot all be kept: no list that patient {} may go on has a surgeon who is free",
        instance[patient].id
    ))
}
