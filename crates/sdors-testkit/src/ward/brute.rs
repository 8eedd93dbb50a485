use super::list::{Run, chances_of_minutes, list_figures};
use super::staffing::{Staffing, can_be_added, staffings};
use crate::brute::subset;
use sdors_model::{Beds, HospitalId, Instance, Patient, PatientId, RunningOrder, Stay, SuiteId};

/// A chance may be this far over its limit.
const TOLERANCE: f64 = 1e-9;

/// One room, and what each list that it allows costs there.
struct Room {
    suite: SuiteId,
    /// The empty list is among them unless someone is fixed to the room.
    lists: Vec<List>,
    sleepers: Vec<usize>,
}

struct List {
    patients: usize,
    cost: f64,
    staffings: Vec<Staffing>,
}

fn in_running_order(instance: &Instance, mask: usize) -> Vec<PatientId> {
    let mut list = subset(mask);
    list.sort_by(|&a, &b| instance[b].cancel_cost.total_cmp(&instance[a].cancel_cost));
    let length = |patient: &PatientId| (100.0 * instance[*patient].duration.expected() - 1e-3).ceil() as i64;
    match instance.running_order() {
        RunningOrder::LongestFirst => list.sort_by_key(|patient| -length(patient)),
        RunningOrder::ShortestFirst => list.sort_by_key(length),
        _ => {}
    }
    list.sort_by_key(|&patient| instance[patient].position);
    list
}

fn mask_of(instance: &Instance, holds: impl Fn(PatientId) -> bool) -> usize {
    instance.patient_ids().filter(|&patient| holds(patient)).map(|patient| 1 << patient.0).sum()
}

/// For each row of beds, the patients who take one if they are booked at this hospital on this day.
fn sleepers(instance: &Instance, hospital: HospitalId, day: usize) -> Vec<usize> {
    let of_row = |beds: &Beds| {
        let takes_one = |stay: Stay| {
            stay.ward == beds.ward
                && if beds.daytime { beds.day == day } else { (day..day + stay.nights).contains(&beds.day) }
        };
        mask_of(instance, |patient| {
            instance[patient].stay.is_some_and(takes_one) && beds.hospital.is_none_or(|only| only == hospital)
        })
    };
    instance.teams().beds.iter().map(of_row).collect()
}

fn room(instance: &Instance, laws: &[Vec<(usize, f64)>], id: SuiteId, number: usize, among: usize) -> Room {
    let suite = &instance[id];
    let name = suite.session.as_ref().and_then(|session| session.room_name.as_ref());
    let has_its_room = |patient: &Patient| {
        patient.rooms.as_ref().is_none_or(|rooms| name.is_some_and(|name| rooms.contains(name)))
    };
    let is_allowed = |patient: &Patient| {
        let mut in_any_room = patient.clone();
        in_any_room.rooms = None;
        has_its_room(patient) && in_any_room.allowed_in_room(suite, number)
    };
    let allowed = among & mask_of(instance, |patient| is_allowed(&instance[patient]));
    let pinned = allowed & mask_of(instance, |patient| instance[patient].fixed_room().is_some());
    let pinned_list = in_running_order(instance, pinned);
    let alone = list_figures(instance, laws, id, &pinned_list);
    let cancel_limit = |patient: PatientId| {
        let excused =
            pinned_list.iter().position(|&other| other == patient).map_or(0.0, |at| alone.cancel_chances[at]);
        instance[patient].max_cancel_chance.max(excused) + TOLERANCE
    };
    let with_cost = |(list, run): (Vec<PatientId>, Run)| {
        let mask = mask_of(instance, |patient| list.contains(&patient));
        let mut cost =
            if mask == 0 { 0.0 } else { suite.room_cost } + suite.overtime_cost * run.late_minutes();
        for (&patient, &chance) in list.iter().zip(&run.cancel_chances) {
            if chance > cancel_limit(patient) {
                return None;
            }
            cost += instance[patient].booking_cost(suite.day) + instance[patient].cancel_cost * chance;
        }
        (run.late_chance() <= suite.max_late_chance.max(alone.late_chance) + TOLERANCE).then(|| List {
            patients: mask,
            cost,
            staffings: staffings(instance, suite, &subset(mask)),
        })
    };
    let mut runs = vec![(Vec::new(), Run::new(instance, id))];
    for patient in in_running_order(instance, allowed) {
        let with_patient = |(list, run): &(Vec<PatientId>, Run)| {
            ([&list[..], &[patient]].concat(), run.then(instance, laws, patient))
        };
        let longer: Vec<_> = runs.iter().map(with_patient).collect();
        runs.retain(|_| !pinned_list.contains(&patient));
        runs.extend(longer);
    }
    Room {
        suite: id,
        lists: runs.into_iter().filter_map(with_cost).collect(),
        sleepers: sleepers(instance, suite.hospital, suite.day),
    }
}

/// Tries every list and surgeon in every room, and keeps the least cost of booking each set of patients.
struct Enumeration<'a> {
    instance: &'a Instance,
    rooms: &'a [Room],
    /// The lists so far.
    opened: Vec<(SuiteId, &'a Staffing)>,
    beds_left: Vec<i64>,
    least: Vec<f64>,
}

impl<'a> Enumeration<'a> {
    fn fill(&mut self, done: usize, booked: usize, cost: f64) {
        let (instance, rooms) = (self.instance, self.rooms);
        let Some(room) = rooms.get(done) else {
            self.least[booked] = self.least[booked].min(cost);
            return;
        };
        let suite = &instance[room.suite];
        let is_open = self.opened.iter().any(|&(other, _)| other == room.suite);
        for &List { patients: mask, cost: own_cost, ref staffings } in
            room.lists.iter().filter(|list| list.patients & booked == 0)
        {
            if mask == 0 {
                self.fill(done + 1, booked, cost);
                continue;
            }
            self.take_beds(room, mask, 1);
            for staffing in staffings {
                if self.beds_left.iter().all(|&left| left >= 0)
                    && can_be_added(instance, &self.opened, room.suite, staffing)
                {
                    self.opened.push((room.suite, staffing));
                    self.fill(
                        done + 1,
                        booked | mask,
                        cost + own_cost + if is_open { 0.0 } else { suite.suite_cost },
                    );
                    self.opened.pop();
                }
            }
            self.take_beds(room, mask, -1);
        }
    }

    fn take_beds(&mut self, room: &Room, list: usize, each: i64) {
        for (left, sleepers) in self.beds_left.iter_mut().zip(&room.sleepers) {
            *left -= each * i64::from((sleepers & list).count_ones());
        }
    }
}

/// The free beds of each row, or as many as the fixed bookings need.
fn beds(instance: &Instance) -> Vec<i64> {
    let needed = |row: usize| {
        let takes_one = |p: &PatientId| {
            instance[*p]
                .fixed
                .is_some_and(|fixed| sleepers(instance, fixed.hospital, fixed.day)[row] >> p.0 & 1 == 1)
        };
        instance.patient_ids().filter(takes_one).count()
    };
    instance.teams().beds.iter().enumerate().map(|(row, beds)| beds.free.max(needed(row)) as i64).collect()
}

/// For each set of the patients `among`, the least cost of booking exactly those.
fn least_costs(instance: &Instance, among: usize) -> Vec<f64> {
    let laws: Vec<_> =
        instance.patients().iter().map(|patient| chances_of_minutes(&patient.duration)).collect();
    let numbered = instance
        .suite_ids()
        .flat_map(|suite| instance[suite].room_numbers().map(move |number| (suite, number)));
    let rooms: Vec<Room> =
        numbered.map(|(suite, number)| room(instance, &laws, suite, number, among)).collect();
    let least = vec![f64::INFINITY; 1 << instance.patients().len()];
    let mut enumeration =
        Enumeration { instance, rooms: &rooms, opened: Vec::new(), beds_left: beds(instance), least };
    enumeration.fill(0, 0, 0.0);
    enumeration.least
}

/// The least cost of a schedule that books every mandatory patient; infinite if there is none.
pub fn optimum(instance: &Instance) -> f64 {
    let everyone = mask_of(instance, |_| true);
    let postponing =
        |p: &PatientId| if instance[*p].mandatory { f64::INFINITY } else { instance[*p].postpone_cost };
    let total =
        |(booked, cost): (usize, f64)| cost + subset(everyone ^ booked).iter().map(postponing).sum::<f64>();
    least_costs(instance, everyone).into_iter().enumerate().map(total).fold(f64::INFINITY, f64::min)
}

/// A set of mandatory patients, ordered by how well it serves them.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Placed {
    /// Their urgencies, the highest first.
    pub urgencies: Vec<i64>,
    /// Their costs of cancellation, in whole cents.
    pub cents: u64,
}

impl Placed {
    /// That of the mandatory ones among these patients.
    pub fn of(instance: &Instance, patients: &[PatientId]) -> Self {
        let mandatory = || patients.iter().map(|&id| &instance[id]).filter(|patient| patient.mandatory);
        let mut urgencies: Vec<i64> = mandatory().map(|patient| patient.urgency.round() as i64).collect();
        urgencies.sort_by(|a, b| b.cmp(a));
        Self {
            urgencies,
            cents: mandatory().map(|patient| (100.0 * patient.cancel_cost).round() as u64).sum(),
        }
    }
}

/// The best set of mandatory patients that any schedule with every fixed booking has, if there is such a schedule.
pub fn most_placed(instance: &Instance) -> Option<Placed> {
    most_placed_among(instance, mask_of(instance, |_| true))
}

/// The same among schedules with no optional patient.
pub fn most_placed_alone(instance: &Instance) -> Option<Placed> {
    most_placed_among(instance, mask_of(instance, |patient| instance[patient].mandatory))
}

fn most_placed_among(instance: &Instance, among: usize) -> Option<Placed> {
    let fixed = mask_of(instance, |patient| instance[patient].fixed.is_some());
    let costs = least_costs(instance, among);
    let fitting = (0..costs.len()).filter(|&booked| costs[booked].is_finite() && booked & fixed == fixed);
    fitting.map(|booked| Placed::of(instance, &subset(booked))).max()
}
