//! A schedule in the making.

use crate::list::List;
use crate::marks::Marks;
use crate::plan::{Plan, Room, RoomId};
use rayon::prelude::*;
use sdors_model::{PatientId, RoomList, Schedule};
use sdors_ward::Judgement;
use std::sync::Arc;

/// A list for each room, and the planner's marks. It breaks no rule, but may pass limits on risk, and may leave
/// mandatory patients out. A copy is cheap.
#[derive(Debug, Clone)]
pub struct Draft {
    plan: Arc<Plan>,
    /// By room.
    lists: Vec<Arc<List>>,
    marks: Arc<Marks>,
}

/// A patient whose room is not the same in two drafts. No room stands for the waiting list.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Moved {
    /// Who.
    pub patient: PatientId,
    /// Where they were.
    pub from: Option<RoomId>,
    /// Where they are.
    pub to: Option<RoomId>,
}

impl Draft {
    pub(crate) fn empty(plan: Arc<Plan>) -> Self {
        let empty =
            |room: &Room| Arc::new(List::new(&plan, RoomList::new(room.suite, room.number, Vec::new())));
        Self { lists: plan.rooms.iter().map(empty).collect(), marks: Arc::default(), plan }
    }

    /// Its plan.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// A room's list.
    pub fn list(&self, room: RoomId) -> &List {
        &self.lists[room.0]
    }

    /// Its marks.
    pub fn marks(&self) -> &Marks {
        &self.marks
    }

    pub(crate) fn marks_mut(&mut self) -> &mut Marks {
        Arc::make_mut(&mut self.marks)
    }

    pub(crate) fn open_lists(&self) -> impl Iterator<Item = &List> {
        self.lists.iter().map(Arc::as_ref).filter(|list| !list.is_empty())
    }

    /// Nothing is checked.
    pub(crate) fn set_list(&mut self, room: RoomId, booked: RoomList) {
        self.lists[room.0] = Arc::new(List::new(&self.plan, booked));
    }

    /// The same for many lists. Those that are as they were keep their figures.
    pub(crate) fn set_lists(&mut self, mut lists: Vec<(RoomId, RoomList)>) {
        lists.retain(|(room, booked)| self.list(*room).booked != *booked);
        let priced: Vec<(RoomId, List)> =
            lists.into_par_iter().map(|(room, booked)| (room, List::new(&self.plan, booked))).collect();
        for (room, list) in priced {
            self.lists[room.0] = Arc::new(list);
        }
    }

    /// Where a patient is booked.
    pub fn room_of(&self, patient: PatientId) -> Option<RoomId> {
        self.lists.iter().position(|list| list.booked.patients.contains(&patient)).map(RoomId)
    }

    /// The same for every patient.
    pub fn rooms_by_patient(&self) -> Vec<Option<RoomId>> {
        let mut rooms = vec![None; self.plan.instance.patients().len()];
        for room in self.plan.room_ids() {
            self.list(room).booked.patients.iter().for_each(|patient| rooms[patient.0] = Some(room));
        }
        rooms
    }

    /// Whether nobody is booked yet but those whom the plan fixes.
    pub fn has_only_fixed_bookings(&self) -> bool {
        let mut booked = self.open_lists().flat_map(|list| &list.booked.patients);
        booked.all(|&patient| self.plan.instance[patient].fixed.is_some())
    }

    /// Its open lists.
    pub fn schedule(&self) -> Schedule {
        Schedule::new(self.open_lists().map(|list| list.booked.clone()))
    }

    /// What [`judge`](sdors_ward::judge) says of that schedule.
    pub fn judgement(&self) -> Judgement {
        let figures = self.open_lists().map(|list| list.figures.clone()).collect();
        sdors_ward::judge_with(&self.plan.instance, &self.plan.model, &self.schedule(), figures)
    }

    /// Its cost, less that of a schedule in which everybody waits.
    pub(crate) fn relative_cost(&self) -> f64 {
        let mut cost = 0.0;
        let mut last_suite = None;
        for list in self.open_lists() {
            cost += list.cost;
            if last_suite.replace(list.booked.suite) != Some(list.booked.suite) {
                cost += self.plan.instance[list.booked.suite].suite_cost;
            }
        }
        cost
    }

    /// The rooms whose lists may differ in another draft of the same plan.
    pub fn rooms_changed_since<'a>(&'a self, before: &'a Self) -> impl Iterator<Item = RoomId> + 'a {
        self.plan.room_ids().filter(|room| !Arc::ptr_eq(&self.lists[room.0], &before.lists[room.0]))
    }

    /// Those who are in the same room in another draft of the same plan, but with another surgeon or in another order.
    pub fn rearranged_since(&self, before: &Self) -> Vec<Moved> {
        let mut rearranged = Vec::new();
        for room in self.rooms_changed_since(before) {
            let (old, new) = (&before.list(room).booked, &self.list(room).booked);
            let staying = |list: &RoomList, other: &RoomList| -> Vec<PatientId> {
                list.patients.iter().copied().filter(|patient| other.patients.contains(patient)).collect()
            };
            for (was_there, patient) in staying(old, new).into_iter().zip(staying(new, old)) {
                if was_there != patient || old.surgeon_of(patient) != new.surgeon_of(patient) {
                    rearranged.push(Moved { patient, from: Some(room), to: Some(room) });
                }
            }
        }
        rearranged
    }

    /// Everyone who is elsewhere in another draft of the same plan.
    pub fn moved_since(&self, before: &Self) -> Vec<Moved> {
        let rooms = before.rooms_by_patient().into_iter().zip(self.rooms_by_patient());
        let all = self.plan.instance.patient_ids().zip(rooms);
        all.map(|(patient, (from, to))| Moved { patient, from, to })
            .filter(|moved| moved.from != moved.to)
            .collect()
    }
}
