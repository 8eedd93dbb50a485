//! A day whose fixed bookings have not been fitted within the limits on risk.
//!
//! A list is excused from a limit as far as its pinned bookings break it by themselves. So the day's bookings are
//! shared out with the least risk, and as few of them are pinned as will do. All others stay loose.

use super::fit::{fit, kept_lists};
use super::pins::{Pins, changed, is_loose, pinned};
use super::placer::Placer;
use super::verdict::Verdict;
use crate::error::PriceError;
use crate::solve::solve_in_order;
use sdors_model::{Instance, ModelError, PatientId, RoomList, RoomModel, Schedule};
use sdors_search::Tracker;
use sdors_ward::InOrder;

/// A minute past the end costs at least this much when bookings are shared out, so that late lists count.
const LEAST_OVERTIME_COST: f64 = 1.0;

pub(super) struct Excuses {
    pub pins: Pins,
    /// It has all of the day's bookings, and keeps the limits given those pins.
    pub schedule: Schedule,
    /// Whether it is proved that no pin can be spared, as long as one is needed at all.
    pub is_proved: bool,
}

pub(super) fn excuse(placer: &Placer, day: &Instance) -> Result<Excuses, PriceError> {
    let model = InOrder::new(day);
    let schedule = match kept_lists(placer, day)?.filter(|kept| kept.postponed(day).is_empty()) {
        Some(kept) => kept,
        None => least_risk(placer, day)?,
    };
    let broken = loose_in_broken_lists(day, &model, &schedule);
    let mut excuses = Excuses {
        pins: broken.iter().flatten().map(|(&id, &room)| (id, room)).collect(),
        schedule,
        is_proved: true,
    };

    let whole_lists = broken.iter().filter(|list| list.len() > 1).map(|list| list.keys().copied().collect());
    let single_patients = excuses.pins.keys().map(|&patient| vec![patient]);
    let groups: Vec<Vec<PatientId>> = whole_lists.chain(single_patients).collect();
    for (done, group) in groups.iter().enumerate() {
        excuses.try_without(&placer.share(groups.len() - done), day, &model, group)?;
    }
    Ok(excuses)
}

impl Excuses {
    fn try_without(
        &mut self,
        placer: &Placer,
        day: &Instance,
        model: &InOrder,
        group: &[PatientId],
    ) -> Result<(), PriceError> {
        let mut fewer = self.pins.clone();
        fewer.retain(|patient, _| !group.contains(patient));
        // Whether no pin at all is needed has been asked before.
        if fewer.is_empty() || fewer.len() == self.pins.len() {
            return Ok(());
        }
        match fit(placer, &pinned(day, &fewer)?)? {
            Verdict::Found(schedule) => {
                let broken = loose_in_broken_lists(day, model, &schedule);
                fewer.retain(|patient, _| broken.iter().any(|list| list.contains_key(patient)));
                self.pins = fewer;
                self.schedule = schedule;
            }
            Verdict::Impossible { .. } => {}
            Verdict::GaveUp => self.is_proved = false,
        }
        Ok(())
    }
}

/// For each list that breaks a limit, the pins that would hold its loose bookings there.
fn loose_in_broken_lists(day: &Instance, model: &InOrder, schedule: &Schedule) -> Vec<Pins> {
    let is_broken = |list: &&RoomList| model.risk(list.suite, &list.patients).is_infinite();
    let pins = |list: &RoomList| {
        list.patients.iter().filter(|&&id| is_loose(&day[id])).map(|&id| (id, list.room)).collect()
    };
    schedule.rooms().iter().filter(is_broken).map(pins).collect()
}

/// The schedule with the lowest expected cost of cancellations and overtime, as far as half the time finds it.
fn least_risk(placer: &Placer, day: &Instance) -> Result<Schedule, PriceError> {
    let lenient = with_risk_alone(day)?;
    let number = day.suites()[0].day + 1;
    // With no limits, only surgeons can be lacking. There is no plan without them, so this may take all the time.
    let start = match fit(&placer.unhurried(), &lenient)? {
        Verdict::Found(start) => start,
        Verdict::Impossible { left_out } => {
            return Err(PriceError::of_input(format!(
                "the fixed bookings of day {number} cannot all be kept: no list that patient {} may go on has a surgeon \
                 who is free and has the minutes",
                day[left_out].id
            )));
        }
        Verdict::GaveUp => {
            return Err(PriceError::of_solver(format!(
                "it was stopped before it had found surgeons for the fixed bookings of day {number}; give it more time"
            )));
        }
    };
    let tracker =
        Tracker::with_model(lenient, placer.share(2).stop_at(placer.stop.gap), InOrder::new, |_, _| start);
    tracker.prove(0.0);
    if !tracker.gap_reached() && !tracker.expired() {
        solve_in_order(&tracker, &placer.options)?;
    }
    Ok(tracker.schedule())
}

/// The same day with no limits on risk, and no cost but that of risk.
fn with_risk_alone(day: &Instance) -> Result<Instance, ModelError> {
    let mut suites = day.suites().to_vec();
    for suite in &mut suites {
        suite.max_late_chance = 1.0;
        suite.suite_cost = 0.0;
        suite.room_cost = 0.0;
        suite.overtime_cost = suite.overtime_cost.max(LEAST_OVERTIME_COST);
    }
    let lenient = changed(day, |_, patient| {
        patient.max_cancel_chance = 1.0;
        patient.first_day_cost = 0.0;
        patient.daily_cost = 0.0;
    })?;
    lenient.with_suites(suites)
}
