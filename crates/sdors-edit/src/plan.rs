//! What stays the same from one draft to the next.

use sdors_model::{Instance, Suite, SuiteId, SurgeonId};
use sdors_ward::InOrder;

/// A position in [`Plan::rooms`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RoomId(pub usize);

/// A place for one list: a session, or one of a suite's rooms on its day.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Room {
    /// Its suite or session.
    pub suite: SuiteId,
    /// Its [number](Suite::room_numbers).
    pub number: usize,
}

/// An instance that runs in order, with its room model.
#[derive(Debug)]
pub struct Plan {
    /// The problem.
    pub instance: Instance,
    /// What works out a list's figures.
    pub model: InOrder,
    /// By suite and number.
    pub rooms: Vec<Room>,
    /// By suite.
    leaders: Vec<Vec<Option<SurgeonId>>>,
}

impl Plan {
    /// The plan of an instance.
    pub fn new(instance: Instance) -> Self {
        let rooms_of =
            |suite: SuiteId| instance[suite].room_numbers().map(move |number| Room { suite, number });
        Self {
            rooms: instance.suite_ids().flat_map(rooms_of).collect(),
            leaders: instance.suite_ids().map(|suite| instance.leaders(suite)).collect(),
            model: InOrder::new(&instance),
            instance,
        }
    }

    /// Every room's index.
    pub fn room_ids(&self) -> impl Iterator<Item = RoomId> + use<> {
        (0..self.rooms.len()).map(RoomId)
    }

    /// The index of a room, if there is such a room.
    pub fn find(&self, room: Room) -> Option<RoomId> {
        self.rooms.binary_search(&room).ok().map(RoomId)
    }

    /// The suite or session of a room.
    pub fn suite(&self, room: RoomId) -> &Suite {
        &self.instance[self.rooms[room.0].suite]
    }

    /// As [`Instance::leaders`].
    pub fn leaders(&self, room: RoomId) -> &[Option<SurgeonId>] {
        &self.leaders[self.rooms[room.0].suite.0]
    }
}
