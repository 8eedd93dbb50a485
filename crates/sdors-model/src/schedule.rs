use crate::{Instance, Patient, PatientId, SuiteId};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// The patients of one open room, in running order.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct RoomList {
    /// The hospital and day.
    pub suite: SuiteId,
    /// The room, from 0.
    pub room: usize,
    /// Who is booked there.
    pub patients: Vec<PatientId>,
}

impl RoomList {
    /// A list from its fields.
    pub fn new(suite: SuiteId, room: usize, patients: Vec<PatientId>) -> Self {
        Self { suite, room, patients }
    }
}

/// The first-stage decisions. A room with a patient is open, and a patient in no room is postponed.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Schedule {
    rooms: Vec<RoomList>,
}

/// A rule that a schedule breaks.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Violation {
    /// The patient concerned, if it is about one.
    pub patient: Option<PatientId>,
    /// The rule and where it is broken, in the user's own names.
    pub message: String,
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
        let (mut rooms, mut free) = (Vec::new(), Vec::new());
        for (suite, mut patients) in lists {
            patients.sort_unstable();
            match patients.iter().find_map(|&patient| instance[patient].fixed_room()) {
                Some(room) => rooms.push(RoomList::new(suite, room, patients)),
                None if patients.is_empty() => {}
                None => free.push((
                    patients.iter().map(|&p| instance[p].cancel_cost).sum::<f64>(),
                    suite,
                    patients,
                )),
            }
        }
        free.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.2.cmp(&b.2)));
        let mut taken: HashSet<(SuiteId, usize)> = rooms.iter().map(|list| (list.suite, list.room)).collect();
        for (_, suite, patients) in free {
            let mut room = 0;
            while !taken.insert((suite, room)) {
                room += 1;
            }
            rooms.push(RoomList::new(suite, room, patients));
        }
        Self::new(rooms)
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
        self.violations_if(instance, |patient| patient.mandatory)
    }

    /// The same, where mandatory patients may be [unplaced](Self::unplaced) unless their booking is fixed.
    pub fn violations_but_unplaced(&self, instance: &Instance) -> Vec<Violation> {
        self.violations_if(instance, |patient| patient.fixed.is_some())
    }

    fn violations_if(
        &self,
        instance: &Instance,
        must_be_booked: impl Fn(&Patient) -> bool,
    ) -> Vec<Violation> {
        let mut found = Vec::new();
        let mut note =
            |patient: Option<PatientId>, message: String| found.push(Violation { patient, message });
        let mut booked = vec![false; instance.patients().len()];
        for (index, list) in self.rooms.iter().enumerate() {
            let Some(suite) = instance.suites().get(list.suite.0) else {
                note(None, format!("there is no suite {}", list.suite.0));
                continue;
            };
            let place = format!(
                "hospital {}, day {}, room {}",
                instance[suite.hospital],
                suite.day + 1,
                list.room + 1
            );
            if list.room >= suite.rooms {
                note(None, format!("{place} does not exist: the last room that day is {}", suite.rooms));
            }
            if self
                .rooms
                .get(index + 1)
                .is_some_and(|next| (next.suite, next.room) == (list.suite, list.room))
            {
                note(None, format!("{place} is listed twice"));
            }
            for &id in &list.patients {
                let Some(patient) = instance.patients().get(id.0) else {
                    note(None, format!("there is no patient {}", id.0));
                    continue;
                };
                if std::mem::replace(&mut booked[id.0], true) {
                    note(Some(id), format!("patient {} is booked twice", patient.id));
                }
                let moved = patient.fixed_room().is_some_and(|room| room != list.room);
                if let Some(reason) =
                    patient.why_not_in(suite).or(moved.then_some("the patient is fixed to another room"))
                {
                    note(Some(id), format!("patient {} cannot be in {place}: {reason}", patient.id));
                }
            }
        }
        for id in instance.patient_ids().filter(|&id| must_be_booked(&instance[id]) && !booked[id.0]) {
            note(Some(id), format!("patient {} is mandatory, but not booked", instance[id].id));
        }
        found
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
