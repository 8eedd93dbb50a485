//! The times by which each list ends.

use crate::input::rooms::clock_time;
use rayon::prelude::*;
use sdors_model::{Instance, RoomList, Schedule, Suite};
use sdors_ward::InOrder;

/// The chances of ending by those times, in percent.
pub(super) const PERCENTS: [u8; 3] = [50, 80, 95];

/// For each of [`PERCENTS`], in minutes from the room's opening.
pub(super) type EndsBy = [usize; 3];

/// For each of the schedule's lists, run in order.
pub(super) fn of_lists(instance: &Instance, model: &InOrder, schedule: &Schedule) -> Vec<EndsBy> {
    schedule.rooms().par_iter().map(|list| of_list(instance, model, list)).collect()
}

pub(super) fn of_list(instance: &Instance, model: &InOrder, list: &RoomList) -> EndsBy {
    let ends = model.ends_by(list.suite, &list.patients, PERCENTS.map(|percent| f64::from(percent) / 100.0));
    ends.map(|end| usize::from(instance[list.suite].start_delay) + end)
}

/// That many minutes after a room opens: on a session's clock, which runs on past 24:00, or else as hours and minutes.
pub(super) fn time_after_opening(suite: &Suite, minutes: usize) -> String {
    let opening = suite.session.as_ref().map_or(0, |session| session.start);
    clock_time(opening.saturating_add(u16::try_from(minutes).unwrap_or(u16::MAX)))
}
