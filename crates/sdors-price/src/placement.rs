//! Who must be booked, settled before any cost is weighed.
//!
//! Limits on risk can leave no way to book every mandatory patient. Then a solve of its own, among those patients
//! alone and with no other cost, finds the most that can be booked, the dearest first. One solve with a huge
//! penalty would do too, but its duals would drown the real costs, and its gap would mean nothing.

mod staffing;

use crate::error::PriceError;
use crate::options::Options;
use crate::solve::solve_in_order;
use sdors_model::{
    Booking, Instance, ModelError, Patient, PatientId, RoomModel, Scenarios, Schedule, Stream, Suite,
};
use sdors_search::{Status, Stop, Tracker, fill_greedily, fill_greedily_until};
use sdors_ward::InOrder;
use sdors_ward::steps::Rough;
use staffing::{no_surgeon, pinned_lists};
use std::collections::BTreeMap;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

/// Each search for who fits gets at most the time that is left divided by this.
const SHARE_OF_TIME: u32 = 3;
/// A first schedule gets this long however short the limit is, which is all that an ordinary week needs.
const LEAST_TIME_TO_FILL: Duration = Duration::from_millis(150);
/// The most that the dearest patient weighs more than the cheapest in that search.
const DEAREST_WEIGHT: f64 = 1_000.0;

/// An instance that is ready for [`solve_in_order`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Placement {
    /// It has a feasible schedule. In its instance, the patients who cannot be placed are not mandatory.
    pub tracker: Tracker<InOrder>,
    /// Whether it is proved that those are the fewest and the cheapest.
    pub proved: bool,
}

/// Keeps every fixed booking, and books as many other mandatory patients as the limits allow, the dearest first.
/// The clock of `stop` starts here.
pub fn place_mandatory(instance: &Instance, stop: Stop, options: &Options) -> Result<Placement, PriceError> {
    let placer = Placer { stop: &stop, options, started: Instant::now() };
    let (instance, fixed) = placer.book_fixed(instance)?;
    let mandatory = placer.book_most(&instance, &fixed, |patient| patient.mandatory)?;
    let unplaced = mandatory.schedule.unplaced(&instance);
    let instance =
        changed(&instance, |id, patient| patient.mandatory &= unplaced.binary_search(&id).is_err())?;
    let first_schedule =
        |instance: &Instance, model: &InOrder| placer.fill(instance, model, &mandatory.schedule);
    let tracker =
        Tracker::with_model(instance, stop.clone(), InOrder::new, first_schedule).since(placer.started);
    Ok(Placement { tracker, proved: mandatory.proved })
}

fn changed(instance: &Instance, change: impl Fn(PatientId, &mut Patient)) -> Result<Instance, ModelError> {
    let mut patients = instance.patients().to_vec();
    instance.patient_ids().zip(&mut patients).for_each(|(id, patient)| change(id, patient));
    instance.with_patients(patients, instance.scenarios().clone())
}

fn renumbered(schedule: &Schedule, new_id: impl Fn(PatientId) -> PatientId) -> Schedule {
    Schedule::new(schedule.rooms().iter().cloned().map(|mut list| {
        list.patients.iter_mut().for_each(|patient| *patient = new_id(*patient));
        list
    }))
}

struct Booked {
    schedule: Schedule,
    proved: bool,
}

struct Placer<'a> {
    stop: &'a Stop,
    options: &'a Options,
    started: Instant,
}

impl Placer<'_> {
    /// Adds patients greedily until the time is up. It steers by the coarse grid, unless that misjudges a limit.
    fn fill(&self, instance: &Instance, model: &InOrder, start: &Schedule) -> Schedule {
        let began = Instant::now();
        let must_stop = || {
            let is_late = self.stop.time_limit.is_some_and(|limit| self.started.elapsed() > limit);
            (is_late || self.stop.interrupt.load(Ordering::Relaxed)) && began.elapsed() > LEAST_TIME_TO_FILL
        };
        let rough = fill_greedily_until(instance, &Rough(model), start, must_stop);
        if model.costs(instance, &rough).total().is_finite() {
            rough
        } else {
            fill_greedily_until(instance, model, start, must_stop)
        }
    }

    /// A schedule of the fixed bookings. Where those of a hospital's day cannot keep the limits however they are
    /// shared among its rooms, they are fixed to rooms in the instance returned, which excuses them.
    fn book_fixed(&self, instance: &Instance) -> Result<(Instance, Schedule), PriceError> {
        let only_room = |id: PatientId| {
            instance
                .fixed_suite(id)
                .map(|suite| instance[suite].room_numbers())
                .filter(|rooms| rooms.len() == 1)
        };
        let instance = fixed_to_rooms(instance, |id| only_room(id).map(|rooms| rooms.start))?;
        let is_fixed = |patient: &Patient| patient.fixed.is_some();
        let pinned = pinned_lists(&instance)?;
        let within_limits = self.book_most(&instance, &pinned, is_fixed)?.schedule;
        let left_out = |schedule: &Schedule| -> Vec<PatientId> {
            schedule
                .postponed(&instance)
                .into_iter()
                .filter(|&patient| is_fixed(&instance[patient]))
                .collect()
        };
        let overfull: Vec<Booking> =
            left_out(&within_limits).into_iter().filter_map(|patient| instance[patient].fixed).collect();
        if overfull.is_empty() {
            return Ok((instance, within_limits));
        }

        let is_overfull = |suite: &Suite| {
            overfull.iter().any(|booking| (booking.hospital, booking.day) == (suite.hospital, suite.day))
        };
        let lenient = without_limits(&instance, is_overfull)?;
        let mut forced = fill_greedily(&lenient, &InOrder::new(&lenient), &within_limits);
        if !left_out(&forced).is_empty() {
            // Surgeons may have to change lists to make room.
            forced = self.book_most(&lenient, &pinned, is_fixed)?.schedule;
        }
        if let Some(&patient) = left_out(&forced).first() {
            return Err(no_surgeon(&instance, patient));
        }
        let in_overfull = forced.rooms().iter().filter(|list| is_overfull(&instance[list.suite]));
        let rooms: BTreeMap<PatientId, usize> =
            in_overfull.flat_map(|list| list.patients.iter().map(|&patient| (patient, list.room))).collect();
        Ok((fixed_to_rooms(&instance, |id| rooms.get(&id).copied())?, forced))
    }

    /// Books as many of the `wanted` patients as fit, and nobody else. Those in `start` stay booked.
    fn book_most(
        &self,
        instance: &Instance,
        start: &Schedule,
        wanted: impl Fn(&Patient) -> bool,
    ) -> Result<Booked, PriceError> {
        let ids: Vec<PatientId> = instance.patient_ids().filter(|&id| wanted(&instance[id])).collect();
        let waiting = start.postponed(instance);
        if !waiting.iter().any(|&id| wanted(&instance[id])) {
            return Ok(Booked { schedule: start.clone(), proved: true });
        }
        let contest = contest(instance, &ids, &waiting)?;
        let start = renumbered(start, |id| PatientId(ids.partition_point(|&other| other < id)));
        let mut stop = self.stop.clone();
        stop.gap = 0.0;
        stop.time_limit =
            stop.time_limit.map(|limit| limit.saturating_sub(self.started.elapsed()) / SHARE_OF_TIME);
        let model = |contest: &Instance| InOrder::new(contest).without_costs();
        let tracker =
            Tracker::with_model(contest, stop, model, |contest, model| self.fill(contest, model, &start));
        tracker.prove(0.0);
        if !tracker.gap_reached() {
            solve_in_order(&tracker, self.options)?;
        }
        let outcome = tracker.outcome();
        Ok(Booked {
            schedule: renumbered(&outcome.schedule, |id| ids[id.0]),
            proved: outcome.status == Status::Optimal,
        })
    }
}

/// An instance of these patients in which the only cost is leaving out one who is `waiting`. Any number of them
/// weigh more than one fewer, and among as many the dearer weigh more.
fn contest(instance: &Instance, ids: &[PatientId], waiting: &[PatientId]) -> Result<Instance, ModelError> {
    let dearest = ids.iter().map(|&id| instance[id].cancel_cost).fold(f64::MIN_POSITIVE, f64::max);
    let entrant = |&id: &PatientId| {
        let mut patient = instance[id].clone();
        patient.first_day_cost = 0.0;
        patient.daily_cost = 0.0;
        patient.postpone_cost = 0.0;
        if waiting.binary_search(&id).is_ok() {
            patient.mandatory = false;
            patient.postpone_cost = DEAREST_WEIGHT * (ids.len() as f64 + patient.cancel_cost / dearest);
            // A fixed booking would make the patient mandatory again.
            if let Some(booking) = patient.fixed.take() {
                patient.hospitals = Some(vec![booking.hospital]);
                patient.earliest_day = booking.day;
                patient.latest_day = Some(booking.day);
            }
        }
        patient
    };
    let patients: Vec<Patient> = ids.iter().map(entrant).collect();
    let scenarios = Scenarios::draw(&patients, 1, 0, Stream::Training(0))?;
    let mut suites = instance.suites().to_vec();
    for suite in &mut suites {
        suite.suite_cost = 0.0;
        suite.room_cost = 0.0;
    }
    // Fixed bookings may overfill a ward, and those who wait are not fixed here.
    let mut teams = instance.teams().clone();
    teams.beds.iter_mut().zip(instance.bed_limits()).for_each(|(beds, limit)| beds.free = limit);
    instance.with_patients(patients, scenarios)?.with_suites(suites)?.with_teams(teams)
}

/// The instance with these fixed bookings tied to a room.
fn fixed_to_rooms(
    instance: &Instance,
    room_of: impl Fn(PatientId) -> Option<usize>,
) -> Result<Instance, ModelError> {
    changed(instance, |id, patient| {
        if let Some(booking) = &mut patient.fixed {
            booking.room = room_of(id).or(booking.room);
        }
    })
}

/// An instance that can book only the fixed patients, and has no limits on risk in some suites.
fn without_limits(instance: &Instance, is_excused: impl Fn(&Suite) -> bool) -> Result<Instance, ModelError> {
    let mut suites = instance.suites().to_vec();
    suites.iter_mut().filter(|suite| is_excused(suite)).for_each(|suite| suite.max_late_chance = 1.0);
    let lenient = changed(instance, |_, patient| match patient.fixed {
        None => patient.hospitals = Some(Vec::new()),
        Some(booking)
            if instance
                .suites_at(booking.hospital, booking.day)
                .any(|suite| is_excused(&instance[suite])) =>
        {
            patient.max_cancel_chance = 1.0;
        }
        Some(_) => {}
    })?;
    lenient.with_suites(suites)
}
