//! A first schedule of the fixed bookings, which always stay.

use super::excuses::excuse;
use super::fit::{days, fit};
use super::pins::{Pins, is_loose, pinned};
use super::placer::Placer;
use super::verdict::Verdict;
use crate::error::PriceError;
use itertools::Itertools;
use sdors_model::part::Part;
use sdors_model::{Instance, ModelError, PatientId, RoomList, Schedule, SuiteId};

pub(super) struct Fixed {
    /// The loose bookings that are pinned, to excuse lists that must break a limit on risk.
    pub pins: Pins,
    pub schedule: Schedule,
    /// Whether it is proved that all those pins are needed.
    pub is_proved: bool,
}

/// The instance in which each loose booking that only one room can take is pinned to it, which rules nothing out.
pub(super) fn pinned_to_only_rooms(instance: &Instance) -> Result<Instance, ModelError> {
    let mut pins = Pins::new();
    for day in days(instance) {
        let leaders = day.suites.iter().map(|&suite| instance.leaders(suite)).collect_vec();
        for &patient in day.patients.iter().filter(|&&patient| is_loose(&instance[patient])) {
            let admits = |&(at, &suite): &(usize, &SuiteId)| {
                leaders[at].iter().any(|&surgeon| instance.admits(patient, suite, surgeon))
            };
            let rooms = day
                .suites
                .iter()
                .enumerate()
                .filter(admits)
                .flat_map(|(_, &suite)| instance[suite].room_numbers());
            pins.extend(rooms.exactly_one().ok().map(|room| (patient, room)));
        }
    }
    pinned(instance, &pins)
}

pub(super) fn book(placer: &Placer, instance: &Instance) -> Result<Fixed, PriceError> {
    let mut lists: Vec<RoomList> = Vec::new();
    let mut hard_days: Vec<Part> = Vec::new();
    for day in days(instance) {
        match fit(&placer.hurried(), &day.instance(instance))? {
            Verdict::Found(schedule) => lists.extend(day.lists_in_whole(&schedule)),
            Verdict::Impossible { .. } | Verdict::GaveUp => hard_days.push(day),
        }
    }

    let mut pins = Pins::new();
    let mut is_proved = true;
    for (done, day) in hard_days.iter().enumerate() {
        let of_day = book_hard_day(&placer.share(hard_days.len() - done), &day.instance(instance))?;
        let in_whole = |(patient, room): (PatientId, usize)| (day.patients[patient.0], room);
        pins.extend(of_day.pins.into_iter().map(in_whole));
        lists.extend(day.lists_in_whole(&of_day.schedule));
        is_proved &= of_day.is_proved;
    }
    Ok(Fixed { pins, schedule: Schedule::new(lists), is_proved })
}

/// Half of the time is for a fit, and the rest for excuses if none is found.
fn book_hard_day(placer: &Placer, day: &Instance) -> Result<Fixed, PriceError> {
    let cannot_fit = match fit(&placer.share(2), day)? {
        Verdict::Found(schedule) => return Ok(Fixed { pins: Pins::new(), schedule, is_proved: true }),
        Verdict::Impossible { .. } => true,
        Verdict::GaveUp => false,
    };
    let excuses = excuse(placer, day)?;
    let is_proved = excuses.pins.is_empty() || (cannot_fit && excuses.is_proved);
    Ok(Fixed { pins: excuses.pins, schedule: excuses.schedule, is_proved })
}
