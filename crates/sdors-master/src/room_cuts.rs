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

/// A room as the model has it.
pub(crate) struct RoomVars {
    pub capacity: u16,
    pub bookings: Bookings,
    /// The room's `y`, if a cut's constant is to be multiplied by it. A closed room has no patients and no
    /// cost, so the cut still holds there.
    pub scale: Option<Var>,
}

struct Room {
    bookings: Bookings,
    scale: Option<Var>,
    costs: Vec<Var>,
    subproblems: Rc<[Subproblem]>,
}

impl Room {
    fn scenarios(&self) -> impl Iterator<Item = (Var, &Subproblem)> {
        self.costs.iter().copied().zip(self.subproblems.iter())
    }

    /// The cut as a bound on the mean of some `Q`.
    fn row(&self, costs: &[Var], cut: &Cut) -> Row {
        self.row_scaled_by(self.scale, costs, cut)
    }

    fn row_scaled_by(&self, scale: Option<Var>, costs: &[Var], cut: &Cut) -> Row {
        let mean = costs.iter().map(|&cost| (cost, 1.0 / costs.len() as f64));
        let terms = self.bookings.terms(|case| -cut.coefficients[case]).chain(mean);
        match scale {
            Some(open) => Row::at_least(terms.chain([(open, -cut.constant)]), 0.0),
            None => Row::at_least(terms, cut.constant),
        }
    }
}

/// The mean of one cut for each scenario.
pub(crate) fn mean_cut(cuts: impl ExactSizeIterator<Item = Cut>, cases: usize) -> Cut {
    let weight = 1.0 / cuts.len() as f64;
    let mut mean = Cut::new(0.0, vec![0.0; cases]);
    for cut in cuts {
        mean.constant += weight * cut.constant;
        mean.coefficients.iter_mut().zip(&cut.coefficients).for_each(|(sum, term)| *sum += weight * term);
    }
    mean
}

pub(crate) struct RoomCuts {
    rooms: Vec<Room>,
    families: Families,
}

impl RoomCuts {
    /// Adds the `Q` variables for rooms whose cases are `patients`.
    pub fn add(
        mip: &mut Mip,
        instance: &Instance,
        patients: &[PatientId],
        rooms: impl IntoIterator<Item = RoomVars>,
        families: Families,
    ) -> Self {
        let scenarios = instance.scenarios().count();
        let mut by_capacity: HashMap<u16, Rc<[Subproblem]>> = HashMap::new();
        let room = |(index, RoomVars { capacity, bookings, scale }): (usize, RoomVars)| {
            let subproblem = |s| Subproblem {
                knapsack: Knapsack::of(instance, patients, s, capacity),
                diagram: OnceCell::new(),
            };
            let subproblems =
                by_capacity.entry(capacity).or_insert_with(|| (0..scenarios).map(subproblem).collect());
            let cost = |s| mip.var(&format!("Q_{index}_{s}"), Kind::NonNegative, 1.0 / scenarios as f64);
            Room {
                bookings,
                scale,
                costs: (0..scenarios).map(cost).collect(),
                subproblems: subproblems.clone(),
            }
        };
        Self { rooms: rooms.into_iter().enumerate().map(room).collect(), families }
    }

    pub fn bookings(&self) -> impl Iterator<Item = &Bookings> {
        self.rooms.iter().map(|room| &room.bookings)
    }

    /// The subproblem relaxation rows.
    pub fn relaxation(&self) -> impl Iterator<Item = Row> {
        self.rooms.iter().flat_map(|room| {
            room.scenarios().map(|(q, sub)| room.row(&[q], &Classical::relaxation(&sub.knapsack)))
        })
    }

    /// The mean of each room's relaxation rows.
    pub fn averaged_relaxation(&self) -> impl Iterator<Item = Row> {
        self.rooms.iter().map(|room| {
            let cuts = room.subproblems.iter().map(|sub| Classical::relaxation(&sub.knapsack));
            room.row(&room.costs, &mean_cut(cuts, room.bookings.0.len()))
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
                    let row = room.row(&[q], &cut);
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
            let open = room.scale.map_or(1.0, |open| point[open]);
            for (q, sub) in room.scenarios() {
                let cut = Classical::at(&sub.knapsack, &x, open);
                if cut.at(&x) - (1.0 - open) * cut.constant > point[q] {
                    rows.push(room.row(&[q], &cut));
                }
            }
        }
        rows
    }
}

/// Whether the point breaks the LBBD cut of its own list.
fn underestimates(room: &Room, q: Var, sub: &Subproblem, list: &[usize], point: &Point) -> bool {
    sub.knapsack.solve(list).cost > point[q] + 1e-4
        && room.row_scaled_by(None, &[q], &Lbbd.cut(&sub.knapsack, list)).violation(point).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;
    use sdors_model::SuiteId;
    use sdors_testkit::{subset, tiny};

    #[test]
    fn scaled_cuts_hold_for_every_list_and_a_closed_room_and_cut_off_a_partly_open_one() {
        let mut partly_open_cuts = 0;
        for seed in 0..27 {
            let instance = tiny(seed, 5);
            let patients: Vec<PatientId> = instance.patient_ids().collect();
            let mut mip = Mip::new().unwrap();
            let open = mip.var("y", Kind::Binary, 0.0);
            let x: Vec<Var> = patients.iter().map(|_| mip.var("x", Kind::Binary, 0.0)).collect();
            let bookings = Bookings(x.iter().copied().map(Some).collect());
            let room = RoomVars { capacity: instance.capacity(SuiteId(0)), bookings, scale: Some(open) };
            let switches = Enhancements { lifted_lbbd: seed % 2 == 0, ..Enhancements::default() };
            let cuts = RoomCuts::add(
                &mut mip,
                &instance,
                &patients,
                [room],
                Families { lbbd: true, bdd: true, switches },
            );

            let point_of = |mask: usize, share: f64| {
                let mut point = Point::zeros(mip.variables());
                point.set(open, share);
                subset(mask).iter().for_each(|patient| point.set(x[patient.0], share));
                point
            };
            let mut rows: Vec<Row> = cuts.relaxation().chain(cuts.averaged_relaxation()).collect();
            let mut points = vec![point_of(0, 0.0)];
            for mask in 0..1 << patients.len() {
                let mut point = point_of(mask, 1.0);
                let at_list = cuts.cuts(&point, &mut CutCounts::default());
                assert_eq!(at_list.is_empty(), cuts.repair(&mut point) == 0.0, "seed {seed}");
                let partly_open = cuts.fractional_cuts(&point_of(mask, 0.1));
                partly_open_cuts += partly_open.len();
                rows.extend(at_list.into_iter().chain(partly_open));
                points.push(point);
            }
            let holds = |row: &Row| points.iter().all(|point| row.violation(point).is_none());
            assert!(rows.iter().all(holds), "seed {seed}");
        }
        assert!(partly_open_cuts > 50);
    }
}
