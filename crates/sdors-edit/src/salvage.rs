//! A draft from lists that were made for other tables, or from none.

use crate::draft::Draft;
use crate::marks::Marks;
use crate::moves::{Move, Refusal};
use crate::plan::{Plan, Room, RoomId};
use sdors_model::{PatientId, RoomList, Schedule};
use std::sync::Arc;

/// A booking that no longer holds.
#[derive(Debug, Clone)]
pub struct Dropped {
    /// Whose.
    pub patient: PatientId,
    /// Why.
    pub refusal: Refusal,
}

/// What could be kept.
#[derive(Debug)]
pub struct Salvaged {
    /// The bookings that hold, and the plan's fixed ones.
    pub draft: Draft,
    /// The others.
    pub dropped: Vec<Dropped>,
}

/// One patient's place in those lists.
struct Earlier<'a> {
    patient: PatientId,
    room: RoomId,
    list: &'a RoomList,
}

impl Salvaged {
    /// Keeps each booking that breaks no rule, the fixed and the mandatory ones first, and the marks that still apply.
    pub fn new(plan: Arc<Plan>, lists: Vec<RoomList>, marks: Marks) -> Self {
        let in_room =
            |list: RoomList| Some((plan.find(Room { suite: list.suite, number: list.room })?, list));
        let all_hold = Schedule::new(lists.clone()).violations_but_unplaced(&plan.instance).is_empty();
        let lists: Vec<(RoomId, RoomList)> = lists.into_iter().filter_map(in_room).collect();
        let mut salvaged = Self { draft: Draft::empty(plan.clone()), dropped: Vec::new() };
        if all_hold {
            salvaged.draft.set_lists(lists);
        } else {
            salvaged.book_one_by_one(&plan, &lists);
        }
        salvaged.keep_marks(marks);
        salvaged
    }

    fn book_one_by_one(&mut self, plan: &Plan, lists: &[(RoomId, RoomList)]) {
        let instance = &plan.instance;
        let bookings = lists.iter().flat_map(|&(room, ref list)| {
            list.patients.iter().map(move |&patient| Earlier { patient, room, list })
        });
        let (fixed, mut others): (Vec<Earlier<'_>>, Vec<Earlier<'_>>) =
            bookings.partition(|earlier| instance[earlier.patient].fixed.is_some());
        others.sort_by_key(|earlier| !instance[earlier.patient].mandatory);

        fixed.iter().for_each(|earlier| self.book_again(earlier));
        let mut all_fixed: Vec<PatientId> =
            instance.patient_ids().filter(|&id| instance[id].fixed.is_some()).collect();
        all_fixed.sort_by_key(|&id| instance[id].fixed_room().is_none());
        all_fixed.into_iter().for_each(|patient| self.book_fixed(patient));
        others.iter().for_each(|earlier| self.book_again(earlier));
    }

    /// After those of the earlier list who went before them.
    fn book_again(&mut self, &Earlier { patient, room, list }: &Earlier<'_>) {
        if self.draft.room_of(patient).is_some() {
            return;
        }
        let went_before = list.patients.iter().take_while(|&&other| other != patient);
        let after = went_before.filter_map(|&other| self.draft.list(room).position(other)).max();
        let allowed = self.draft.positions(patient, room);
        let position = after.map_or(0, |last| last + 1).clamp(*allowed.start(), *allowed.end());
        match self.draft.with(patient, room, Some(position), list.surgeon_of(patient)) {
            Ok(draft) => self.draft = draft,
            Err(refusal) => self.dropped.push(Dropped { patient, refusal }),
        }
    }

    /// Within the limits on risk if a room allows that. One that fits nowhere is left to the solver.
    fn book_fixed(&mut self, patient: PatientId) {
        let draft = &self.draft;
        if draft.room_of(patient).is_some() {
            return;
        }
        let anywhere =
            || draft.plan().room_ids().find_map(|room| draft.after(Move::new(patient, Some(room))).ok());
        if let Some(booked) = draft.best_free_place(patient).map(|place| place.draft).or_else(anywhere) {
            self.draft = booked;
        }
    }

    fn keep_marks(&mut self, mut marks: Marks) {
        let rooms = self.draft.rooms_by_patient();
        let was_dropped =
            |patient: &PatientId| self.dropped.iter().any(|dropped| dropped.patient == *patient);
        marks.pinned_patients.retain(|patient| rooms[patient.0].is_some() && !was_dropped(patient));
        marks.withdrawn.retain(|patient| rooms[patient.0].is_none());
        marks.lost_rooms.retain(|&room| self.draft.list(room).is_empty());
        *self.draft.marks_mut() = marks;
    }
}
