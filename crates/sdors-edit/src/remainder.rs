//! What is left to solve, once the planner's marks are taken as given.

use crate::draft::Draft;
use crate::plan::{Room, RoomId};
use sdors_model::{
    Booking, Instance, ModelError, Patient, PatientId, RoomList, Schedule, Shift, Suite, SuiteId, SurgeonId,
    Teams,
};
use std::collections::{BTreeMap, BTreeSet};

/// An instance without the pinned and lost rooms, and without their patients and the withdrawn. What pinned lists take
/// of beds and surgeons is taken off it, and pinned patients are fixed bookings.
#[derive(Debug)]
pub struct Remainder {
    /// What to solve.
    pub instance: Instance,
    /// The plan's patient for each of its own.
    patients: Vec<PatientId>,
    /// The plan's room for each of its own.
    rooms: BTreeMap<Room, RoomId>,
}

/// The rooms that are left. Within a hospital's day they are numbered anew, without gaps.
#[derive(Default)]
struct OpenRooms {
    suites: Vec<Suite>,
    own: BTreeMap<RoomId, Room>,
}

impl Remainder {
    /// That of a draft.
    pub fn of(draft: &Draft) -> Result<Self, ModelError> {
        let (whole, marks) = (&draft.plan().instance, draft.marks());
        let open = OpenRooms::of(draft);
        let rooms = draft.rooms_by_patient();
        let is_left = |id: &PatientId| {
            !marks.withdrawn.contains(id) && rooms[id.0].is_none_or(|room| !marks.is_settled(room))
        };
        let patients: Vec<PatientId> = whole.patient_ids().filter(is_left).collect();
        let own_patients = patients.iter().map(|&id| open.patient(draft, id, rooms[id.0])).collect();
        let (hospitals, teams) = (whole.hospitals().to_vec(), teams_left(draft));
        let instance = Instance::in_order(hospitals, whole.days(), open.suites, own_patients, teams)?
            .with_turnover(whole.turnover())?
            .with_running_order(whole.running_order());
        let rooms = open.own.into_iter().map(|(room, own)| (own, room)).collect();
        Ok(Self { instance, patients, rooms })
    }

    /// A draft with this schedule of the remainder in all rooms that are not settled. `like` is the draft that it was
    /// made of, or one that this returned; the lists that are the same there keep their figures.
    pub fn joined(&self, like: &Draft, schedule: &Schedule) -> Draft {
        let plan = like.plan();
        let in_room = |room: RoomId, patients: Vec<PatientId>| {
            RoomList::new(plan.rooms[room.0].suite, plan.rooms[room.0].number, patients)
        };
        let mut lists: BTreeMap<RoomId, RoomList> =
            self.rooms.values().map(|&room| (room, in_room(room, Vec::new()))).collect();
        for own in schedule.rooms() {
            let room = self.rooms[&Room { suite: own.suite, number: own.room }];
            let patients: Vec<PatientId> = own.patients.iter().map(|id| self.patients[id.0]).collect();
            let mut list = in_room(room, plan.model.in_running_order(&patients)).led_by(own.surgeon);
            list.case_surgeons =
                own.case_surgeons.iter().map(|(id, &surgeon)| (self.patients[id.0], surgeon)).collect();
            lists.insert(room, list);
        }
        let mut draft = like.clone();
        draft.set_lists(lists.into_iter().collect());
        draft
    }
}

impl OpenRooms {
    fn of(draft: &Draft) -> Self {
        let plan = draft.plan();
        let all: Vec<RoomId> = plan.room_ids().collect();
        let mut open = Self::default();
        for of_suite in all.chunk_by(|a, b| plan.rooms[a.0].suite == plan.rooms[b.0].suite) {
            let (settled, left): (Vec<RoomId>, Vec<RoomId>) =
                of_suite.iter().partition(|&&room| draft.marks().is_settled(room));
            let mut suite = plan.suite(of_suite[0]).clone();
            if settled.iter().any(|&room| !draft.list(room).is_empty()) {
                suite.suite_cost = 0.0;
            }
            if !left.is_empty() {
                open.add(suite, &left);
            }
        }
        open
    }

    fn add(&mut self, mut suite: Suite, rooms: &[RoomId]) {
        let earlier =
            self.suites.last().filter(|last| (last.hospital, last.day) == (suite.hospital, suite.day));
        if let Some(session) = &mut suite.session {
            session.number = earlier.map_or(0, |earlier| earlier.room_numbers().end);
        }
        suite.rooms = rooms.len();
        let own_rooms = suite.room_numbers().map(|number| Room { suite: SuiteId(self.suites.len()), number });
        self.own.extend(rooms.iter().copied().zip(own_rooms));
        self.suites.push(suite);
    }

    /// The patient, fixed to their room's own number if they are pinned or the plan fixes that room.
    fn patient(&self, draft: &Draft, id: PatientId, room: Option<RoomId>) -> Patient {
        let plan = draft.plan();
        let mut patient = plan.instance[id].clone();
        let pinned_to = room.filter(|_| draft.marks().pinned_patients.contains(&id));
        let fixed_to =
            || plan.find(Room { suite: plan.instance.fixed_suite(id)?, number: patient.fixed_room()? });
        if let Some(room) = pinned_to.or_else(fixed_to) {
            let suite = plan.suite(room);
            patient.fixed =
                Some(Booking::new(suite.hospital, suite.day, self.own.get(&room).map(|own| own.number)));
        }
        if let Some(surgeon) = pinned_to.and_then(|room| draft.list(room).booked.surgeon_of(id)) {
            patient.surgeons = Some(vec![surgeon]);
        }
        patient.kept_room = None;
        patient
    }
}

/// The beds, minutes and hours that the pinned lists leave.
fn teams_left(draft: &Draft) -> Teams {
    let instance = &draft.plan().instance;
    let pinned =
        Schedule::new(draft.marks().pinned_lists.iter().map(|&room| draft.list(room).booked.clone()));
    let mut teams = instance.teams().clone();
    for ((beds, limit), taken) in
        teams.beds.iter_mut().zip(instance.bed_limits()).zip(pinned.beds_taken(instance))
    {
        beds.free = limit.saturating_sub(taken);
    }
    for (quota, ticks) in teams.quotas.iter_mut().zip(pinned.ticks_taken(instance)) {
        quota.spent_ticks += ticks;
    }
    let days_of = |list: &RoomList| {
        let day = instance[list.suite].day;
        list.surgeons().into_iter().map(move |surgeon| (surgeon, day))
    };
    for (surgeon, day) in pinned.rooms().iter().flat_map(days_of).collect::<BTreeSet<_>>() {
        teams.shifts.retain(|shift| (shift.surgeon, shift.day) != (surgeon, day));
        teams.shifts.extend(shifts_left(instance, &pinned, surgeon, day));
    }
    teams
}

/// A shift for each session in which a surgeon who has a pinned list that day can still work, and an empty one.
fn shifts_left(instance: &Instance, pinned: &Schedule, surgeon: SurgeonId, day: usize) -> Vec<Shift> {
    let own_lists = || pinned.rooms().iter().filter(|list| list.surgeons().contains(&surgeon));
    let (taken, free): (Vec<SuiteId>, Vec<SuiteId>) = instance
        .suite_ids()
        .filter(|&suite| instance[suite].day == day && instance.leaders(suite).contains(&Some(surgeon)))
        .partition(|&suite| own_lists().any(|list| instance[list.suite].clashes_with(&instance[suite])));
    let shift =
        |&suite: &SuiteId| Shift::new(surgeon, day, Some(instance[suite].hospital), instance[suite].hours());
    // A suite has no clock times, so a shift that is long enough would let the surgeon into it.
    let is_safe = |shift: &Shift| !taken.iter().any(|&suite| shift.covers(&instance[suite]));
    free.iter().map(shift).filter(is_safe).chain([Shift::new(surgeon, day, None, 0..0)]).collect()
}
