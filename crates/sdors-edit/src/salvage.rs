//! A draft from lists that were made for other tables, or from none.

use crate::draft::Draft;
use crate::marks::Marks;
use crate::moves::Refusal;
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
    /// Those whose fixed booking goes against a pinned list, a lost room or their dropping out.
    pub overruling: Vec<PatientId>,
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
        let mut salvaged =
            Self { draft: Draft::empty(plan.clone()), dropped: Vec::new(), overruling: Vec::new() };
        if all_hold {
            salvaged.draft.set_lists(lists);
        } else {
            salvaged.book_one_by_one(&plan, &lists, &marks);
        }
        salvaged.keep_marks(marks);
        salvaged
    }

    fn book_one_by_one(&mut self, plan: &Plan, lists: &[(RoomId, RoomList)], marks: &Marks) {
        let instance = &plan.instance;
        let bookings = lists.iter().flat_map(|&(room, ref list)| {
            list.patients.iter().map(move |&patient| Earlier { patient, room, list })
        });
        let (fixed, mut others): (Vec<Earlier<'_>>, Vec<Earlier<'_>>) =
            bookings.partition(|earlier| instance[earlier.patient].fixed.is_some());
        others.sort_by_key(|earlier| !instance[earlier.patient].mandatory);

        fixed.iter().for_each(|earlier| self.book_again(earlier));
        let mut newly_fixed = self.draft.schedule().postponed(instance);
        newly_fixed.retain(|&id| instance[id].fixed.is_some());
        let site = |id: &PatientId| instance[*id].fixed.map(|booking| (booking.hospital, booking.day));
        newly_fixed.sort_by_key(|id| (site(id), instance[*id].fixed_room().is_none()));
        for of_one_day in newly_fixed.chunk_by(|a, b| site(a) == site(b)) {
            self.book_fixed(of_one_day, marks);
        }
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

    /// In rooms that are not pinned or lost, if that can be. Whoever fits nowhere is left to the solver.
    fn book_fixed(&mut self, patients: &[PatientId], marks: &Marks) {
        let mut marked = self.draft.clone();
        *marked.marks_mut() = marks.clone();
        let one_by_one = || {
            patients
                .iter()
                .fold(self.draft.clone(), |draft, &patient| draft.with_fixed(&[patient]).unwrap_or(draft))
        };
        self.draft = marked
            .with_fixed(patients)
            .or_else(|| self.draft.with_fixed(patients))
            .unwrap_or_else(one_by_one);
        *self.draft.marks_mut() = Marks::default();
        let overrules = |id: &PatientId| {
            self.draft.room_of(*id).is_some_and(|room| marks.is_settled(room) || marks.withdrawn.contains(id))
        };
        self.overruling.extend(patients.iter().copied().filter(overrules));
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
