//! A `Q` for each room and scenario, and the cuts that hold it up. The two-stage master and the
//! three-stage method's room assignments both rest on this.

use crate::Enhancements;
use crate::first_stage::Bookings;
use sdors_bdd::{Diagram, Strength};
use sdors_knapsack::{Classical, Cut, CutFamily, Knapsack, Lbbd, LiftedLbbd};
use sdors_model::{Instance, PatientId};
use sdors_scip::{Kind, Mip, Point, Row, Var};
use sdors_search::CutCounts;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

/// The families to use at integral points.
#[derive(Clone, Copy)]
pub(crate) struct Families {
    pub lbbd: bool,
    pub bdd: bool,
    pub switches: Enhancements,
}

/// One scenario and time limit. Its diagram is built when first needed, and serves every room with that limit.
struct Subproblem {
    knapsack: Knapsack,
    diagram: OnceCell<Diagram>,
}

struct Room {
    bookings: Bookings,
    costs: Vec<Var>,
    subproblems: Rc<[Subproblem]>,
}

impl Room {
    fn scenarios(&self) -> impl Iterator<Item = (Var, &Subproblem)> {
        self.costs.iter().copied().zip(self.subproblems.iter())
    }

    fn row(&self, cost: Var, cut: &Cut) -> Row {
        Row::at_least(self.bookings.terms(|case| -cut.coefficients[case]).chain([(cost, 1.0)]), cut.constant)
    }
}

pub(crate) struct RoomCuts {
    rooms: Vec<Room>,
    families: Families,
}

impl RoomCuts {
    /// Adds the `Q` variables for rooms `(capacity, bookings)`, whose cases are `patients`.
    pub fn add(
        mip: &mut Mip,
        instance: &Instance,
        patients: &[PatientId],
        rooms: impl IntoIterator<Item = (u16, Bookings)>,
        families: Families,
    ) -> Self {
        let scenarios = instance.scenarios().count();
        let mut by_capacity: HashMap<u16, Rc<[Subproblem]>> = HashMap::new();
        let room = |(index, (capacity, bookings)): (usize, (u16, Bookings))| {
            let subproblem = |s| Subproblem {
                knapsack: Knapsack::of(instance, patients, s, capacity),
                diagram: OnceCell::new(),
            };
            let subproblems =
                by_capacity.entry(capacity).or_insert_with(|| (0..scenarios).map(subproblem).collect());
            let cost = |s| mip.var(&format!("Q_{index}_{s}"), Kind::NonNegative, 1.0 / scenarios as f64);
            Room { bookings, costs: (0..scenarios).map(cost).collect(), subproblems: subproblems.clone() }
        };
        Self { rooms: rooms.into_iter().enumerate().map(room).collect(), families }
    }

    pub fn bookings(&self) -> impl Iterator<Item = &Bookings> {
        self.rooms.iter().map(|room| &room.bookings)
    }

    /// The subproblem relaxation rows.
    pub fn relaxation(&self) -> impl Iterator<Item = Row> {
        self.rooms.iter().flat_map(|room| {
            room.scenarios().map(|(q, sub)| room.row(q, &Classical::relaxation(&sub.knapsack)))
        })
    }

    /// Sets each `Q` of an integral point to its true value, and returns their mean over scenarios.
    pub fn repair(&self, point: &mut Point) -> f64 {
        let mut total = 0.0;
        for room in &self.rooms {
            let list = room.bookings.list(point);
            for (q, sub) in room.scenarios() {
                point.set(q, sub.knapsack.solve(&list).cost);
                total += point[q] / room.costs.len() as f64;
            }
        }
        total
    }

    /// Whether no `Q` of an integral point is too low.
    pub fn is_met(&self, point: &Point) -> bool {
        self.rooms.iter().all(|room| {
            let list = room.bookings.list(point);
            room.scenarios().all(|(q, sub)| !underestimates(room, q, sub, &list, point))
        })
    }

    /// The cuts of each family that an integral point breaks.
    pub fn cuts(&self, point: &Point, counts: &mut CutCounts) -> Vec<Row> {
        let Families { lbbd, bdd, switches } = self.families;
        let strength = if switches.strengthened_bdd { Strength::Strengthened } else { Strength::Plain };
        let mut rows = Vec::new();
        for room in &self.rooms {
            let list = room.bookings.list(point);
            for (q, sub) in room.scenarios().filter(|&(q, sub)| underestimates(room, q, sub, &list, point)) {
                let mut add = |cut: Cut, count: &mut u64| {
                    let row = room.row(q, &cut);
                    let violated = row.violation(point).is_some();
                    *count += u64::from(violated);
                    rows.extend(violated.then_some(row));
                    violated
                };
                let diagram = || sub.diagram.get_or_init(|| Diagram::new(&sub.knapsack));
                let mut cut_off = bdd && add(diagram().shortest_path(&list).cut(strength), &mut counts.bdd);
                cut_off |= lbbd
                    && switches.lifted_lbbd
                    && add(LiftedLbbd.cut(&sub.knapsack, &list), &mut counts.lifted_lbbd);
                // The plain cut decides feasibility, so it also steps in if rounding hides the others' violation.
                if !cut_off || (lbbd && !switches.lifted_lbbd) {
                    add(Lbbd.cut(&sub.knapsack, &list), &mut counts.lbbd);
                }
                if switches.classical_cuts {
                    add(Classical.cut(&sub.knapsack, &list), &mut counts.classical);
                }
            }
        }
        rows
    }

    /// The classical cuts that a fractional point breaks.
    pub fn fractional_cuts(&self, point: &Point) -> Vec<Row> {
        let mut rows = Vec::new();
        for room in &self.rooms {
            let x = room.bookings.values(point);
            let cuts = room.scenarios().map(|(q, sub)| (q, Classical::at(&sub.knapsack, &x, 1.0)));
            rows.extend(cuts.filter(|(q, cut)| cut.at(&x) > point[*q]).map(|(q, cut)| room.row(q, &cut)));
        }
        rows
    }
}

/// Whether the point breaks the LBBD cut of its own list.
fn underestimates(room: &Room, q: Var, sub: &Subproblem, list: &[usize], point: &Point) -> bool {
    sub.knapsack.solve(list).cost > point[q] + 1e-4
        && room.row(q, &Lbbd.cut(&sub.knapsack, list)).violation(point).is_some()
}
