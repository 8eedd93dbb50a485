use crate::{Instance, PatientId, RoomList, SuiteId, Violation, rules};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::ops::AddAssign;

/// The first-stage decisions. A room with a patient is open, and a patient in no room is postponed.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Schedule {
    rooms: Vec<RoomList>,
}

/// The parts of the objective.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Costs {
    /// Opening suites, `Σ G·u`.
    pub suites: f64,
    /// Opening rooms, `Σ F·y`.
    pub rooms: f64,
    /// The benefit of bookings, `Σ c_sched·x`, which is negative.
    pub booking: f64,
    /// Postponements, `Σ c_unsched·w`.
    pub postponement: f64,
    /// Expected cancellations, `E[Q]`.
    pub cancellation: f64,
    /// In order: expected overtime.
    #[serde(default)]
    pub overtime: f64,
}

impl Costs {
    /// The objective.
    pub fn total(&self) -> f64 {
        self.suites + self.rooms + self.booking + self.postponement + self.cancellation + self.overtime
    }
}

impl AddAssign for Costs {
    fn add_assign(&mut self, other: Self) {
        let Self { suites, rooms, booking, postponement, cancellation, overtime } = other;
        self.suites += suites;
        self.rooms += rooms;
        self.booking += booking;
        self.postponement += postponement;
        self.cancellation += cancellation;
        self.overtime += overtime;
    }
}

/// `(objective − bound) / |objective|`: 0 once the bound is reached, infinite if only the objective is 0.
pub fn relative_gap(objective: f64, bound: f64) -> f64 {
    if bound >= objective { 0.0 } else { (objective - bound) / objective.abs() }
}

impl Schedule {
    /// A schedule of these rooms, sorted by suite and room. Empty rooms are left closed.
    pub fn new(rooms: impl IntoIterator<Item = RoomList>) -> Self {
        let mut rooms: Vec<RoomList> = rooms.into_iter().filter(|list| !list.patients.is_empty()).collect();
        rooms.sort_by_key(|list| (list.suite, list.room));
        Self { rooms }
    }

    /// Numbers lists that know only their suite: a list with a patient fixed to a room gets that room,
    /// and the others get the lowest free numbers in falling order of total cancellation cost, as
    /// the paper's symmetry-breaking rows ask.
    pub fn from_lists(
        instance: &Instance,
        lists: impl IntoIterator<Item = (SuiteId, Vec<PatientId>)>,
    ) -> Self {
        Self::numbered(instance, lists.into_iter().map(|(suite, patients)| RoomList::new(suite, 0, patients)))
    }

    /// [`from_lists`](Self::from_lists) for lists that may have surgeons. Their own room numbers do not count.
    pub fn numbered(instance: &Instance, lists: impl IntoIterator<Item = RoomList>) -> Self {
        let mut rooms = Vec::new();
        let mut free: Vec<(f64, RoomList)> = Vec::new();
        for mut list in lists.into_iter().filter(|list| !list.patients.is_empty()) {
            list.patients.sort_unstable();
            match list.patients.iter().find_map(|&patient| instance[patient].fixed_room()) {
                Some(room) => rooms.push(RoomList { room, ..list }),
                None => free
                    .push((list.patients.iter().map(|&patient| instance[patient].cancel_cost).sum(), list)),
            }
        }
        free.sort_by(|(cost_a, a), (cost_b, b)| {
            cost_b.total_cmp(cost_a).then_with(|| a.patients.cmp(&b.patients))
        });
        let mut taken: HashSet<(SuiteId, usize)> = rooms.iter().map(|list| (list.suite, list.room)).collect();
        for (_, list) in free {
            let mut room = instance.suites().get(list.suite.0).map_or(0, |suite| suite.room_numbers().start);
            while !taken.insert((list.suite, room)) {
                room += 1;
            }
            rooms.push(RoomList { room, ..list });
        }
        Self::new(rooms)
    }

    /// For each of [`Teams::beds`](crate::Teams::beds), how many the bookings take.
    pub fn beds_taken(&self, instance: &Instance) -> Vec<usize> {
        rules::beds_taken(instance, &self.rooms)
    }

    /// For each of [`Teams::quotas`](crate::Teams::quotas), the ticks that the bookings take.
    #[doc(hidden)]
    pub fn ticks_taken(&self, instance: &Instance) -> Vec<usize> {
        rules::ticks_taken(instance, &self.rooms)
    }

    /// The open rooms.
    pub fn rooms(&self) -> &[RoomList] {
        &self.rooms
    }

    /// The patients in no room.
    pub fn postponed(&self, instance: &Instance) -> Vec<PatientId> {
        let booked: HashSet<&PatientId> = self.rooms.iter().flat_map(|list| &list.patients).collect();
        instance.patient_ids().filter(|patient| !booked.contains(patient)).collect()
    }

    /// The mandatory patients among those. Only a plan that runs in order can have any.
    pub fn unplaced(&self, instance: &Instance) -> Vec<PatientId> {
        self.postponed(instance).into_iter().filter(|&patient| instance[patient].mandatory).collect()
    }

    /// Every rule that the schedule breaks; none if it is feasible. Limits on risk are the room model's to check.
    pub fn violations(&self, instance: &Instance) -> Vec<Violation> {
        rules::violations(instance, &self.rooms, |patient| patient.mandatory)
    }

    /// The same, where mandatory patients may be [unplaced](Self::unplaced) unless their booking is fixed.
    pub fn violations_but_unplaced(&self, instance: &Instance) -> Vec<Violation> {
        rules::violations(instance, &self.rooms, |patient| patient.fixed.is_some())
    }

    /// The same for some lists of a schedule, so that anyone may be missing.
    #[doc(hidden)]
    pub fn conflicts(&self, instance: &Instance) -> Vec<Violation> {
        rules::violations(instance, &self.rooms, |_| false)
    }

    /// The costs of a feasible schedule, given the expected cancellation cost of each room.
    pub fn costs(&self, instance: &Instance, mut cancellation: impl FnMut(&RoomList) -> f64) -> Costs {
        let mut costs = Costs::default();
        for lists in self.rooms.chunk_by(|a, b| a.suite == b.suite) {
            let suite = &instance[lists[0].suite];
            costs.suites += suite.suite_cost;
            for list in lists {
                costs.rooms += suite.room_cost;
                costs.booking +=
                    list.patients.iter().map(|&p| instance[p].booking_cost(suite.day)).sum::<f64>();
                costs.cancellation += cancellation(list);
            }
        }
        costs.postponement +=
            self.postponed(instance).iter().map(|&p| instance[p].postpone_cost).sum::<f64>();
        costs
    }
}
