//! What a dive has left of rooms, surgeons and beds.

use super::problem::{Column, Problem};
use super::restrictions::{Decision, Restrictions};
use sdors_model::sharing::Draw;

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
        let draws = || self.problem.draws(column);
        let is_enough = |Draw { limit, .. }: Draw| {
            draws().filter(|other| other.limit == limit).map(|other| other.amount).sum::<usize>()
                <= self.limits[limit]
        };
        self.has_room(column.pool)
            && draws().all(is_enough)
            && self.problem.seat_limits(column).all(|limit| self.limits[limit] > 0)
    }

    /// Takes what a column that [`fits`](Self::fits) needs.
    pub fn take(&mut self, column: &Column) {
        let problem = self.problem;
        self.rooms[column.pool] -= 1;
        let once = problem.pools()[column.pool].limits.iter().copied().chain(problem.seat_limits(column));
        for Draw { limit, amount } in problem.draws(column).chain(once.map(Draw::one)) {
            self.limits[limit] -= amount;
        }
    }

    /// The restrictions with every full pool closed and every busy surgeon away, so that pricing skips them.
    pub fn for_pricing(&self, restrictions: &Restrictions) -> Restrictions {
        let mut closed = restrictions.clone();
        for (pool, own) in self.problem.pools().iter().enumerate() {
            if !self.has_room(pool) {
                closed.add(Decision::AtMost { count: self.problem.room_count(pool), value: 0 });
            }
            let busy =
                own.seats.iter().filter(|seat| seat.limits.iter().any(|&limit| self.limits[limit] == 0));
            busy.filter_map(|seat| seat.surgeon)
                .for_each(|surgeon| closed.add(Decision::Away { surgeon, pool }));
        }
        closed
    }
}
