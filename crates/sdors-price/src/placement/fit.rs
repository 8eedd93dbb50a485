//! Whether fixed bookings can be shared among their days' rooms within the limits on risk.
//!
//! Days are settled apart: fixed bookings always have their beds, and nothing else joins one day to another.

use super::contest::{Aim, Contest, Role};
use super::pins::{Pins, is_loose, keeps_limits, pinned};
use super::placer::Placer;
use super::staffing::pinned_lists;
use super::verdict::Verdict;
use crate::error::PriceError;
use sdors_model::part::Part;
use sdors_model::{Instance, Patient, PatientId, Schedule};
use sdors_ward::InOrder;
use std::collections::BTreeMap;

/// For each day with fixed bookings, those and the day's suites.
pub(super) fn days(instance: &Instance) -> Vec<Part> {
    let mut days: BTreeMap<usize, Part> = BTreeMap::new();
    for patient in instance.patient_ids() {
        if let Some(booking) = instance[patient].fixed {
            days.entry(booking.day).or_default().patients.push(patient);
        }
    }
    for suite in instance.suite_ids() {
        days.entry(instance[suite].day).and_modify(|day| day.suites.push(suite));
    }
    days.into_values().collect()
}

/// A schedule of all fixed bookings of an instance, and of nobody else.
pub(super) fn fit_all_days(placer: &Placer, instance: &Instance) -> Result<Verdict<Schedule>, PriceError> {
    let mut lists = Vec::new();
    for day in days(instance) {
        match fit(placer, &day.instance(instance))? {
            Verdict::Found(schedule) => lists.extend(day.lists_in_whole(&schedule)),
            Verdict::Impossible { left_out } => {
                return Ok(Verdict::Impossible { left_out: day.patients[left_out.0] });
            }
            Verdict::GaveUp => return Ok(Verdict::GaveUp),
        }
    }
    Ok(Verdict::Found(Schedule::new(lists)))
}

/// The same for the instance of one of the [`days`]. The lists of a kept schedule are tried first.
pub(super) fn fit(placer: &Placer, day: &Instance) -> Result<Verdict<Schedule>, PriceError> {
    let model = InOrder::new(day);
    if let Some(kept) = kept_lists(placer, day)?.filter(|kept| keeps_limits(&model, kept)) {
        let filled = placer.fill(day, &model, &kept);
        if filled.postponed(day).is_empty() {
            return Ok(Verdict::Found(filled));
        }
    }
    let greedy = match pinned_lists(placer, day) {
        Verdict::Found(pinned) => placer.fill(day, &model, &pinned),
        other => return Ok(other),
    };
    if greedy.postponed(day).is_empty() {
        return Ok(Verdict::Found(greedy));
    }

    let role = |patient: &Patient| if is_loose(patient) { Role::Entrant(1.0) } else { Role::Booked };
    let roles = day.patients().iter().map(role).collect();
    let standing =
        Contest { instance: day, model: &model, roles, aim: Aim::Anybody }.hold(placer, &greedy)?;
    let best = standing.better.unwrap_or(greedy);
    Ok(match best.postponed(day).first() {
        None => Verdict::Found(best),
        Some(&left_out) if standing.is_proved => Verdict::Impossible { left_out },
        Some(_) => Verdict::GaveUp,
    })
}

/// The day's lists as a kept schedule has them, with the pinned bookings. They may break limits on risk.
pub(super) fn kept_lists(placer: &Placer, day: &Instance) -> Result<Option<Schedule>, PriceError> {
    let kept_room = |id: PatientId| Some((id, day[id].kept_room.filter(|_| is_loose(&day[id]))?));
    let pins: Pins = day.patient_ids().filter_map(kept_room).collect();
    if pins.is_empty() {
        return Ok(None);
    }
    Ok(match pinned_lists(placer, &pinned(day, &pins)?) {
        Verdict::Found(lists) => Some(lists),
        // They are only a start.
        Verdict::Impossible { .. } | Verdict::GaveUp => None,
    })
}
