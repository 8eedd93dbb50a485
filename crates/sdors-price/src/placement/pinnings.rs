//! The rooms that excused lists could have.
//!
//! Where placement chose such a list's room, another might serve it as well and leave the other patients better off. A
//! bound must hold for each of those choices.

use super::fixed::Fixed;
use super::pins::{Pins, is_loose};
use itertools::Itertools;
use sdors_model::sharing::pinned_by_room;
use sdors_model::{Instance, PatientId, RoomList, RoomModel, SuiteId};
use sdors_ward::InOrder;

/// For each excused list that may move, the kind of its room.
pub(super) type Pinning = Vec<usize>;

/// Rooms that no rule or cost tells apart, and that nobody else is pinned to.
#[derive(Debug)]
struct Kind {
    suite: SuiteId,
    rooms: Vec<usize>,
}

#[derive(Debug)]
struct Movable {
    patients: Vec<PatientId>,
    /// Those in which it breaks no limit by more than it does now.
    kinds: Vec<usize>,
}

#[derive(Debug)]
pub(super) struct Pinnings {
    kinds: Vec<Kind>,
    lists: Vec<Movable>,
    /// The one that placement came to first.
    pub first: Pinning,
}

impl Pinnings {
    /// `instance` is without the pins of `fixed`, and `model` with them.
    pub fn new(instance: &Instance, fixed: &Fixed, model: &InOrder) -> Self {
        let mut pinnings = Self { kinds: Vec::new(), lists: Vec::new(), first: Pinning::new() };
        let is_movable = |list: &&RoomList| {
            list.patients.iter().any(|patient| fixed.pins.contains_key(patient))
                && list.patients.iter().all(|&patient| is_loose(&instance[patient]))
        };
        let movable = fixed.schedule.rooms().iter().filter(is_movable).collect_vec();
        let sites =
            movable.iter().map(|list| (instance[list.suite].hospital, instance[list.suite].day)).dedup();
        pinnings.kinds =
            kinds_of_room(instance, sites.flat_map(|(hospital, day)| instance.suites_at(hospital, day)));

        for list in movable {
            let patients =
                list.patients.iter().copied().filter(|id| fixed.pins.contains_key(id)).collect_vec();
            let serves = |kind: &Kind| {
                can_be_staffed(instance, kind.suite, &patients)
                    && model.risk(kind.suite, &patients).is_finite()
            };
            let kinds = pinnings.kinds.iter().positions(serves).collect();
            let is_its_own = |kind: &Kind| are_alike(instance, kind.suite, list.suite);
            pinnings.first.extend(pinnings.kinds.iter().position(is_its_own));
            pinnings.lists.push(Movable { patients, kinds });
        }
        pinnings
    }

    /// Every pinning but one. There may be very many, so they are made as they are asked for.
    pub fn other_than(&self, excepted: Pinning) -> impl Iterator<Item = Pinning> + Send + use<> {
        let rooms = self.kinds.iter().map(|kind| kind.rooms.len()).collect_vec();
        let has_the_rooms = move |pinning: &Pinning| {
            pinning.iter().counts().into_iter().all(|(&kind, lists)| lists <= rooms[kind])
        };
        let all = self.lists.iter().map(|list| list.kinds.clone()).multi_cartesian_product();
        all.filter(move |pinning| *pinning != excepted && has_the_rooms(pinning))
    }

    pub fn pins(&self, pinning: &Pinning) -> Pins {
        let mut taken = vec![0; self.kinds.len()];
        let mut pins = Pins::new();
        for (list, &kind) in self.lists.iter().zip(pinning) {
            let room = self.kinds[kind].rooms[taken[kind]];
            taken[kind] += 1;
            pins.extend(list.patients.iter().map(|&patient| (patient, room)));
        }
        pins
    }
}

fn kinds_of_room(instance: &Instance, suites: impl Iterator<Item = SuiteId>) -> Vec<Kind> {
    let taken = pinned_by_room(instance);
    let mut kinds: Vec<Kind> = Vec::new();
    for suite in suites {
        for room in instance[suite].room_numbers().filter(|&room| !taken.contains_key(&(suite, room))) {
            match kinds.iter_mut().find(|kind| are_alike(instance, kind.suite, suite)) {
                Some(kind) => kind.rooms.push(room),
                None => kinds.push(Kind { suite, rooms: vec![room] }),
            }
        }
    }
    kinds
}

fn can_be_staffed(instance: &Instance, suite: SuiteId, patients: &[PatientId]) -> bool {
    let leaders = instance.leaders(suite);
    if instance[suite].is_shared() {
        patients
            .iter()
            .all(|&patient| leaders.iter().any(|&surgeon| instance.admits(patient, suite, surgeon)))
    } else {
        leaders
            .iter()
            .any(|&surgeon| patients.iter().all(|&patient| instance.admits(patient, suite, surgeon)))
    }
}

/// A room's name counts only if some case needs certain rooms.
fn are_alike(instance: &Instance, one: SuiteId, other: SuiteId) -> bool {
    let nameless = |suite: SuiteId| {
        let mut suite = instance[suite].clone();
        if let Some(session) = &mut suite.session {
            session.number = 0;
            session.room_name = None;
        }
        suite
    };
    let is_needed = |name: &str| {
        instance.patients().iter().flat_map(|patient| patient.rooms.iter().flatten()).any(|room| room == name)
    };
    let telling_name = |suite: SuiteId| instance[suite].room_name().filter(|name| is_needed(name));
    nameless(one) == nameless(other) && telling_name(one) == telling_name(other)
}
