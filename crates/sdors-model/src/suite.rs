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
}

impl Suite {
    /// A suite from its fields, in their order.
    pub fn new(
        hospital: HospitalId,
        day: usize,
        rooms: usize,
        minutes: u16,
        suite_cost: f64,
        room_cost: f64,
    ) -> Self {
        Self { hospital, day, rooms, minutes, suite_cost, room_cost }
    }
}
