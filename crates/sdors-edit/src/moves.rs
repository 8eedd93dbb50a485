//! Moving one patient, and pinning.

use crate::draft::Draft;
use crate::list::List;
use crate::plan::RoomId;
use rayon::prelude::*;
use sdors_model::{PatientId, RoomList, Schedule, SurgeonId};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// A patient's way into, between, within or out of lists.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Move {
    /// Who.
    pub patient: PatientId,
    /// Nothing for the waiting list.
    pub to: Option<RoomId>,
    /// How many others go before them; by default as the plan's running order has it.
    pub position: Option<usize>,
}

impl Move {
    /// A move that leaves the position to the running order.
    pub fn new(patient: PatientId, to: Option<RoomId>) -> Self {
        Self { patient, to, position: None }
    }
}

/// Why a change cannot be made.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    /// A rule of the plan, in the model's words.
    #[error("{0}")]
    Rule(String),
    /// The plan's `position`.
    #[error("a case that must run first or last would not")]
    Position,
    /// The patient is pinned.
    #[error("the patient is pinned")]
    PinnedPatient,
    /// The list that they would leave is pinned.
    #[error("the patient's list is pinned")]
    PinnedOwnList,
    /// The list that they would join is pinned.
    #[error("that list is pinned")]
    PinnedList,
    /// The room is lost.
    #[error("that session is lost")]
    LostRoom,
    /// The patient has dropped out.
    #[error("the patient has dropped out")]
    Withdrawn,
    /// This patient's booking is fixed by the plan.
    #[error("the waiting list fixes the booking of patient {0}; change it there")]
    Fixed(String),
    /// Only a booking can be pinned.
    #[error("the patient is not booked")]
    NotBooked,
}

pub(crate) fn set_member<T: Ord>(set: &mut BTreeSet<T>, item: T, is_member: bool) {
    if is_member {
        set.insert(item);
    } else {
        set.remove(&item);
    }
}

impl Draft {
    /// The draft after a move.
    pub fn after(&self, step: Move) -> Result<Self, Refusal> {
        self.check_leaving(step.patient, step.to)?;
        let rest = self.without(step.patient);
        let Some(room) = step.to else { return Ok(rest) };
        let own_surgeon = self.list(room).booked.surgeon_of(step.patient);
        rest.with(step.patient, room, step.position, own_surgeon)
    }

    /// For each room, what `look` sees of its list after the patient's move there.
    pub fn preview<T: Send>(
        &self,
        patient: PatientId,
        look: impl Fn(&List) -> T + Sync,
    ) -> Vec<Result<T, Refusal>> {
        let rest = self.without(patient);
        let in_room = |room: RoomId| {
            self.check_leaving(patient, Some(room))?;
            let own_surgeon = self.list(room).booked.surgeon_of(patient);
            Ok(look(rest.with(patient, room, None, own_surgeon)?.list(room)))
        };
        (0..self.plan().rooms.len()).into_par_iter().map(RoomId).map(in_room).collect()
    }

    /// The draft with a booked patient pinned, or not.
    pub fn pinning_patient(&self, patient: PatientId, is_pinned: bool) -> Result<Self, Refusal> {
        self.room_of(patient).ok_or(Refusal::NotBooked)?;
        let mut draft = self.clone();
        set_member(&mut draft.marks_mut().pinned_patients, patient, is_pinned);
        Ok(draft)
    }

    /// The draft with these lists pinned, or not.
    pub fn pinning_lists(&self, rooms: &[RoomId], are_pinned: bool) -> Self {
        let mut draft = self.clone();
        rooms.iter().for_each(|&room| set_member(&mut draft.marks_mut().pinned_lists, room, are_pinned));
        draft
    }

    /// What keeps a patient where they are.
    pub(crate) fn check_leaving(&self, patient: PatientId, to: Option<RoomId>) -> Result<(), Refusal> {
        let (marks, from) = (self.marks(), self.room_of(patient));
        if marks.withdrawn.contains(&patient) {
            Err(Refusal::Withdrawn)
        } else if from.is_some_and(|from| marks.pinned_lists.contains(&from)) {
            Err(Refusal::PinnedOwnList)
        } else if from != to && marks.pinned_patients.contains(&patient) {
            Err(Refusal::PinnedPatient)
        } else if to.is_none() {
            self.check_not_fixed(patient)
        } else {
            Ok(())
        }
    }

    pub(crate) fn check_not_fixed(&self, patient: PatientId) -> Result<(), Refusal> {
        let patient = &self.plan().instance[patient];
        patient.fixed.map_or(Ok(()), |_| Err(Refusal::Fixed(patient.id.clone())))
    }

    /// Nothing is checked.
    pub(crate) fn without(&self, patient: PatientId) -> Self {
        let mut draft = self.clone();
        if let Some(room) = self.room_of(patient) {
            let mut booked = self.list(room).booked.clone();
            booked.patients.retain(|&other| other != patient);
            booked.case_surgeons.remove(&patient);
            draft.set_list(room, booked);
        }
        draft
    }

    /// The draft with a waiting patient on a list, under the first surgeon with whom that breaks no rule.
    pub(crate) fn with(
        &self,
        patient: PatientId,
        room: RoomId,
        position: Option<usize>,
        preferred: Option<SurgeonId>,
    ) -> Result<Self, Refusal> {
        if self.marks().lost_rooms.contains(&room) {
            return Err(Refusal::LostRoom);
        }
        let surgeons = self.possible_surgeons(patient, room, preferred)?;
        if self.marks().pinned_lists.contains(&room) {
            return Err(Refusal::PinnedList);
        }
        let position = match position {
            Some(position) if self.positions(patient, room).contains(&position) => position,
            Some(_) => return Err(Refusal::Position),
            None => self.position_by_running_order(patient, room),
        };
        let mut first_conflict = None;
        for surgeon in surgeons {
            let booked = self.inserted(patient, room, position, surgeon);
            let Some(conflict) = self.conflict(patient, &booked) else {
                let mut draft = self.clone();
                draft.set_list(room, booked);
                return Ok(draft);
            };
            first_conflict.get_or_insert(conflict);
        }
        Err(Refusal::Rule(first_conflict.unwrap_or_default()))
    }

    /// Those who may take the case, and all others of a list that has one surgeon. There is at least one. The preferred
    /// one comes first, and then those who are on the list already.
    pub(crate) fn possible_surgeons(
        &self,
        patient: PatientId,
        room: RoomId,
        preferred: Option<SurgeonId>,
    ) -> Result<Vec<Option<SurgeonId>>, Refusal> {
        let (instance, booked) = (&self.plan().instance, &self.list(room).booked);
        let leaders = self.plan().leaders(room);
        let can_take_over = |surgeon: Option<SurgeonId>| {
            let agrees = |other: &PatientId| {
                instance.admits(*other, booked.suite, surgeon)
                    && !self.marks().pinned_patients.contains(other)
            };
            instance[booked.suite].is_shared()
                || surgeon == booked.surgeon
                || booked.patients.iter().all(agrees)
        };
        let mut possible = leaders.to_vec();
        possible.retain(|&surgeon| instance.admits(patient, booked.suite, surgeon) && can_take_over(surgeon));
        if possible.is_empty() {
            let leader = booked.surgeon.map(Some).or(leaders.first().copied());
            let reason = leader.and_then(|surgeon| instance.why_not(patient, booked.suite, surgeon));
            return Err(Refusal::Rule(reason.unwrap_or("no surgeon is available for that session").into()));
        }
        let present = booked.surgeons();
        possible.sort_by_key(|&surgeon| {
            (preferred.is_none() || surgeon != preferred, surgeon.is_some_and(|one| !present.contains(&one)))
        });
        Ok(possible)
    }

    /// Where a waiting patient may stand, given who must run first and last.
    pub(crate) fn positions(&self, patient: PatientId, room: RoomId) -> RangeInclusive<usize> {
        let (instance, others) = (&self.plan().instance, &self.list(room).booked.patients);
        let own = instance[patient].position;
        let must_go_before = others.iter().filter(|&&other| instance[other].position < own).count();
        let may_go_before = others.iter().filter(|&&other| instance[other].position <= own).count();
        must_go_before..=may_go_before
    }

    /// Before the first who ranks later. The others stay as they are, which may be as the planner has put them.
    fn position_by_running_order(&self, patient: PatientId, room: RoomId) -> usize {
        let rank = |patient: PatientId| self.plan().model.case(patient).rank;
        self.list(room).booked.patients.iter().take_while(|&&other| rank(other) < rank(patient)).count()
    }

    fn inserted(
        &self,
        patient: PatientId,
        room: RoomId,
        position: usize,
        surgeon: Option<SurgeonId>,
    ) -> RoomList {
        let mut booked = self.list(room).booked.clone();
        booked.patients.insert(position, patient);
        if self.plan().suite(room).is_shared() {
            booked.case_surgeons.extend(surgeon.map(|surgeon| (patient, surgeon)));
        } else {
            booked.surgeon = surgeon;
        }
        booked
    }

    /// The first rule that a list breaks now that it has this patient. The model is shown only the lists that share a
    /// surgeon's day or the patient's ward with it, since no other can be in the way.
    fn conflict(&self, patient: PatientId, booked: &RoomList) -> Option<String> {
        let instance = &self.plan().instance;
        let day = instance[booked.suite].day;
        let surgeon = booked.surgeon_of(patient);
        let nights: Vec<usize> = instance.nights(patient, booked.suite).collect();
        let shares_the_surgeon = |other: &RoomList| {
            instance[other.suite].day == day && surgeon.is_some_and(|own| other.surgeons().contains(&own))
        };
        let shares_a_night = |other: &RoomList| {
            let of_others = || other.patients.iter().flat_map(|&id| instance.nights(id, other.suite));
            !nights.is_empty() && of_others().any(|night| nights.contains(&night))
        };
        let others = self.open_lists().map(|list| &list.booked);
        let related = others
            .filter(|other| (other.suite, other.room) != (booked.suite, booked.room))
            .filter(|other| shares_the_surgeon(other) || shares_a_night(other));
        let conflicts = Schedule::new(related.chain([booked]).cloned()).conflicts(instance);
        conflicts.into_iter().next().map(|violation| violation.message)
    }
}
