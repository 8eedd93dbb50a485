use crate::HospitalId;

/// The alike rooms of one hospital on one day, `(h, d)`. A closed day has no suite.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Suite {
    /// `h`.
    pub hospital: HospitalId,
    /// `d`, from 0.
    pub day: usize,
    /// `|R_h|`.
    pub rooms: usize,
    /// Each room's time limit, `B[h][d]`.
    pub minutes: u16,
    /// The cost of opening the suite, `G[h][d]`.
    pub suite_cost: f64,
    /// The cost of opening each room, `F[h][d]`.
    pub room_cost: f64,
    /// In order: the cost of each minute that a room runs past its limit; 0 by default.
    pub overtime_cost: f64,
    /// In order: the highest chance of that for each list; 1 by default.
    pub max_late_chance: f64,
}

impl Suite {
    /// A suite from its first fields, in their order.
    pub fn new(
        hospital: HospitalId,
        day: usize,
        rooms: usize,
        minutes: u16,
        suite_cost: f64,
        room_cost: f64,
    ) -> Self {
        Self {
            hospital,
            day,
            rooms,
            minutes,
            suite_cost,
            room_cost,
            overtime_cost: 0.0,
            max_late_chance: 1.0,
        }
    }
}
