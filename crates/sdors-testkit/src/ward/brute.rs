use super::list::{chances_of_minutes, list_figures};
use crate::brute::subset;
use sdors_model::{Instance, PatientId, SuiteId};

/// A chance may be this far over its limit.
const TOLERANCE: f64 = 1e-9;

/// One room, and what each list that it allows costs there.
struct Room {
    suite: SuiteId,
    /// Pairs of a set of patients and its cost. The empty set is among them unless someone is fixed to the room.
    lists: Vec<(usize, f64)>,
}

fn in_running_order(instance: &Instance, mask: usize) -> Vec<PatientId> {
    let mut list = subset(mask);
    list.sort_by(|&a, &b| instance[b].cancel_cost.total_cmp(&instance[a].cancel_cost));
    list.sort_by_key(|&patient| instance[patient].position);
    list
}

fn mask_of(instance: &Instance, holds: impl Fn(PatientId) -> bool) -> usize {
    instance.patient_ids().filter(|&patient| holds(patient)).map(|patient| 1 << patient.0).sum()
}

fn room(instance: &Instance, laws: &[Vec<(usize, f64)>], id: SuiteId, number: usize, among: usize) -> Room {
    let suite = &instance[id];
    let allowed = among & mask_of(instance, |patient| instance[patient].allowed_in_room(suite, number));
    let pinned = allowed & mask_of(instance, |patient| instance[patient].fixed_room().is_some());
    let pinned_list = in_running_order(instance, pinned);
    let alone = list_figures(instance, laws, id, &pinned_list);
    let cancel_limit = |patient: PatientId| {
        let excused =
            pinned_list.iter().position(|&other| other == patient).map_or(0.0, |at| alone.cancel_chances[at]);
        instance[patient].max_cancel_chance.max(excused) + TOLERANCE
    };
    let with_cost = |mask: usize| {
        let list = in_running_order(instance, mask);
        let figures = list_figures(instance, laws, id, &list);
        let mut cost =
            if mask == 0 { 0.0 } else { suite.room_cost } + suite.overtime_cost * figures.late_minutes;
        for (&patient, chance) in list.iter().zip(figures.cancel_chances) {
            if chance > cancel_limit(patient) {
                return None;
            }
            cost += instance[patient].booking_cost(suite.day) + instance[patient].cancel_cost * chance;
        }
        (figures.late_chance <= suite.max_late_chance.max(alone.late_chance) + TOLERANCE)
            .then_some((mask, cost))
    };
    let masks = (0..=allowed).filter(|mask| mask & !allowed == 0 && mask & pinned == pinned);
    Room { suite: id, lists: masks.filter_map(with_cost).collect() }
}

/// Tries every list in every room, and keeps the least cost of booking each set of patients.
struct Enumeration<'a> {
    instance: &'a Instance,
    rooms: Vec<Room>,
    least: Vec<f64>,
}

impl Enumeration<'_> {
    fn fill(&mut self, room: usize, booked: usize, cost: f64, last_opened: Option<SuiteId>) {
        if room == self.rooms.len() {
            self.least[booked] = self.least[booked].min(cost);
            return;
        }
        let suite = self.rooms[room].suite;
        for index in 0..self.rooms[room].lists.len() {
            let (mask, own_cost) = self.rooms[room].lists[index];
            if mask == 0 {
                self.fill(room + 1, booked, cost, last_opened);
            } else if mask & booked == 0 {
                let opening = if last_opened == Some(suite) { 0.0 } else { self.instance[suite].suite_cost };
                self.fill(room + 1, booked | mask, cost + own_cost + opening, Some(suite));
            }
        }
    }
}

/// For each set of the patients `among`, the least cost of booking exactly those.
fn least_costs(instance: &Instance, among: usize) -> Vec<f64> {
    let laws: Vec<_> =
        instance.patients().iter().map(|patient| chances_of_minutes(&patient.duration)).collect();
    let numbered =
        instance.suite_ids().flat_map(|suite| (0..instance[suite].rooms).map(move |number| (suite, number)));
    let rooms = numbered.map(|(suite, number)| room(instance, &laws, suite, number, among)).collect();
    let mut enumeration =
        Enumeration { instance, rooms, least: vec![f64::INFINITY; 1 << instance.patients().len()] };
    enumeration.fill(0, 0, 0.0, None);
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
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Placed {
    /// How many.
    pub count: usize,
    /// Their costs of cancellation, in whole cents.
    pub cents: u64,
}

impl Placed {
    /// That of these patients.
    pub fn of(instance: &Instance, patients: &[PatientId]) -> Self {
        let cents =
            patients.iter().map(|&patient| (100.0 * instance[patient].cancel_cost).round() as u64).sum();
        Self { count: patients.len(), cents }
    }
}

/// The best set of mandatory patients that fits by itself and has every fixed booking, if any does.
pub fn most_placed(instance: &Instance) -> Option<Placed> {
    let fixed = mask_of(instance, |patient| instance[patient].fixed.is_some());
    let costs = least_costs(instance, mask_of(instance, |patient| instance[patient].mandatory));
    let fitting = (0..costs.len()).filter(|&booked| costs[booked].is_finite() && booked & fixed == fixed);
    fitting
        .map(|booked| Placed::of(instance, &subset(booked)))
        .max_by_key(|placed| (placed.count, placed.cents))
}
