//! What a dive has left of rooms, surgeons and beds.

use super::problem::{Column, Problem};
use super::restrictions::{Decision, Restrictions};

#[derive(Clone)]
pub(crate) struct Leftover<'a> {
    problem: &'a Problem<'a>,
    /// For each pool.
    pub rooms: Vec<usize>,
    /// For each shared limit.
    pub limits: Vec<usize>,
}

impl<'a> Leftover<'a> {
    /// Before any list is fixed.
    pub fn all(problem: &'a Problem<'a>) -> Self {
        Self {
            problem,
            rooms: problem.pools().iter().map(|pool| pool.rooms).collect(),
            limits: problem.limits().iter().map(|limit| limit.capacity).collect(),
        }
    }

    /// Whether the pool can have another list.
    pub fn has_room(&self, pool: usize) -> bool {
        self.rooms[pool] > 0 && self.problem.pools()[pool].limits.iter().all(|&limit| self.limits[limit] > 0)
    }

    pub fn fits(&self, column: &Column) -> bool {
        let nights = || self.problem.nights(column.pool, &column.patients);
        let has_beds = |night: usize| nights().filter(|&other| other == night).count() <= self.limits[night];
        self.has_room(column.pool) && nights().all(has_beds)
    }

    /// Takes what a column that [`fits`](Self::fits) needs.
    pub fn take(&mut self, column: &Column) {
        self.rooms[column.pool] -= 1;
        for limit in self.problem.limits_of(column) {
            self.limits[limit] -= 1;
        }
    }

    /// The restrictions with every full pool closed, so that pricing skips it.
    pub fn for_pricing(&self, restrictions: &Restrictions) -> Restrictions {
        let mut closed = restrictions.clone();
        for pool in (0..self.rooms.len()).filter(|&pool| !self.has_room(pool)) {
            closed.add(Decision::AtMost { count: self.problem.room_count(pool), value: 0 });
        }
        closed
    }
}
