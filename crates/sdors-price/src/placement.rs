//! Who must be booked, settled before any cost is weighed.
//!
//! Limits on risk can leave no way to book every mandatory patient. Then a solve of its own, among those patients
//! alone and with no other cost, finds the most that can be booked, the dearest first. One solve with a huge
//! penalty would do too, but its duals would drown the real costs, and its gap would mean nothing.

use crate::error::PriceError;
use crate::options::Options;
use crate::solve::solve_in_order;
use sdors_model::{
    Instance, ModelError, Patient, PatientId, RoomList, RoomModel, Scenarios, Schedule, Stream, SuiteId,
};
use sdors_search::{Status, Stop, Tracker, fill_greedily};
use sdors_ward::InOrder;
use sdors_ward::steps::Rough;
use std::collections::BTreeMap;
use std::time::Instant;

/// Each search for who fits gets at most the time that is left divided by this.
const SHARE_OF_TIME: u32 = 3;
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
    let instance = changed(&instance, |id, patient| patient.mandatory &= !unplaced.contains(&id))?;
    let first_schedule = |instance: &Instance, model: &InOrder| fill(instance, model, &mandatory.schedule);
    let tracker =
        Tracker::with_model(instance, stop.clone(), InOrder::new, first_schedule).since(placer.started);
    Ok(Placement { tracker, proved: mandatory.proved })
}

/// Steers by the coarse grid, unless that misjudges a limit.
fn fill(instance: &Instance, model: &InOrder, start: &Schedule) -> Schedule {
    let rough = fill_greedily(instance, &Rough(model), start);
    if model.costs(instance, &rough).total().is_finite() {
        rough
    } else {
        fill_greedily(instance, model, start)
    }
}

fn changed(instance: &Instance, change: impl Fn(PatientId, &mut Patient)) -> Result<Instance, ModelError> {
    let mut patients = instance.patients().to_vec();
    instance.patient_ids().zip(&mut patients).for_each(|(id, patient)| change(id, patient));
    instance.with_patients(patients, instance.scenarios().clone())
}

/// The patients who are fixed to a room, in their rooms.
fn pinned_lists(instance: &Instance) -> Schedule {
    let mut rooms: BTreeMap<(SuiteId, usize), Vec<PatientId>> = BTreeMap::new();
    for patient in instance.patient_ids() {
        if let Some(room) = instance.fixed_suite(patient).zip(instance[patient].fixed_room()) {
            rooms.entry(room).or_default().push(patient);
        }
    }
    Schedule::new(rooms.into_iter().map(|((suite, room), patients)| RoomList::new(suite, room, patients)))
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
    /// A schedule of the fixed bookings. Where a suite's cannot keep the limits however they are shared among its
    /// rooms, they are fixed to rooms in the instance returned, which excuses them.
    fn book_fixed(&self, instance: &Instance) -> Result<(Instance, Schedule), PriceError> {
        let has_no_choice =
            |id: PatientId| instance.fixed_suite(id).is_some_and(|suite| instance[suite].rooms == 1);
        let instance = changed(instance, |id, patient| {
            if let Some(booking) = patient.fixed.as_mut().filter(|_| has_no_choice(id)) {
                booking.room = Some(0);
            }
        })?;
        let within_limits =
            self.book_most(&instance, &pinned_lists(&instance), |patient| patient.fixed.is_some())?.schedule;
        let mut lists = within_limits.rooms().to_vec();
        let mut overfull = Vec::new();
        for patient in within_limits.postponed(&instance) {
            if let Some(suite) = instance.fixed_suite(patient) {
                add_to_emptiest_room(&instance, &mut lists, suite, patient);
                overfull.push(suite);
            }
        }
        let in_overfull = lists.iter().filter(|list| overfull.contains(&list.suite));
        let rooms: BTreeMap<PatientId, usize> =
            in_overfull.flat_map(|list| list.patients.iter().map(|&patient| (patient, list.room))).collect();
        let instance = changed(&instance, |id, patient| {
            if let (Some(booking), Some(&room)) = (&mut patient.fixed, rooms.get(&id)) {
                booking.room = Some(room);
            }
        })?;
        Ok((instance, Schedule::new(lists)))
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
            Tracker::with_model(contest, stop, model, |contest, model| fill(contest, model, &start));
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
    instance.with_patients(patients, scenarios)?.with_suites(suites)
}

fn add_to_emptiest_room(instance: &Instance, lists: &mut Vec<RoomList>, suite: SuiteId, patient: PatientId) {
    let minutes =
        |list: &RoomList| list.patients.iter().map(|&other| instance[other].duration.expected()).sum::<f64>();
    let unused = (0..instance[suite].rooms)
        .find(|&room| !lists.iter().any(|list| (list.suite, list.room) == (suite, room)));
    if let Some(room) = unused {
        lists.push(RoomList::new(suite, room, Vec::new()));
    }
    let emptiest =
        lists.iter_mut().filter(|list| list.suite == suite).min_by(|a, b| minutes(a).total_cmp(&minutes(b)));
    if let Some(list) = emptiest {
        list.patients.push(patient);
    }
}
