//! The three-stage method's master: patients go to suites, and each suite has a room count and one `Q`.

use crate::assignment::Request;
use crate::first_stage::{Bookings, Postponements, suite_name};
use crate::room_cuts::mean_cut;
use sdors_knapsack::{Classical, Cut, Knapsack};
use sdors_model::{Instance, PatientId, Schedule, SuiteId};
use sdors_scip::{Kind, Mip, Point, Row, ScipError, Var};

struct Suite {
    open: Var,
    rooms: Var,
    /// `g[j]`, which must be 1 when at most `j` rooms are open.
    at_most: Vec<Var>,
    cost: Var,
    bookings: Bookings,
    scenarios: Vec<Knapsack>,
}

pub(crate) struct SuiteMaster<'a> {
    instance: &'a Instance,
    suites: Vec<Suite>,
    postponements: Postponements,
    variables: usize,
}

impl<'a> SuiteMaster<'a> {
    pub fn add(mip: &mut Mip, instance: &'a Instance) -> Result<Self, ScipError> {
        let patients: Vec<PatientId> = instance.patient_ids().collect();
        let mut suites = Vec::new();
        for id in instance.suite_ids() {
            let (suite, name) = (&instance[id], suite_name(instance, id));
            let pinned = instance.pinned(id).iter().filter(|room| !room.is_empty()).count();
            let open = mip.var(&format!("u_{name}"), Kind::Binary, suite.suite_cost);
            let rooms = mip.var(&format!("y_{name}"), Kind::Integer(pinned, suite.rooms), suite.room_cost);
            mip.row("suite", &Row::at_most([(rooms, 1.0), (open, -(suite.rooms as f64))], 0.0))?;
            let mut bookings = Bookings(vec![None; patients.len()]);
            for &p in patients.iter().filter(|&&p| instance[p].allowed_in(suite)) {
                let x = mip.var(
                    &format!("x_{name}_{}", p.0 + 1),
                    Kind::Binary,
                    instance[p].booking_cost(suite.day),
                );
                mip.row("open", &Row::at_most([(x, 1.0), (rooms, -1.0)], 0.0))?;
                bookings.0[p.0] = Some(x);
            }
            let mut at_most = Vec::new();
            for j in 0..=suite.rooms {
                let (g, more) = (mip.var(&format!("g_{name}_{j}"), Kind::Binary, 0.0), j as f64 + 1.0);
                mip.row("more", &Row::at_least([(rooms, 1.0), (g, more)], more))?;
                at_most.push(g);
            }
            let cost = mip.var(&format!("Q_{name}"), Kind::NonNegative, 1.0);
            let knapsack = |s| Knapsack::of(instance, &patients, s, instance.capacity(id));
            let scenarios = (0..instance.scenarios().count()).map(knapsack).collect();
            suites.push(Suite { open, rooms, at_most, cost, bookings, scenarios });
        }
        let places: Vec<&Bookings> = suites.iter().map(|suite| &suite.bookings).collect();
        let postponements = Postponements::add(mip, instance, &places)?;
        Ok(Self { instance, suites, postponements, variables: mip.variables() })
    }

    /// What an integral point asks of each suite that has patients.
    pub fn requests(&self, point: &Point) -> Vec<Request> {
        let request = |(index, suite): (usize, &Suite)| Request {
            suite: SuiteId(index),
            rooms: (point[suite.rooms].round() as usize).max(1),
            patients: suite.bookings.patients(point),
        };
        self.suites.iter().enumerate().map(request).filter(|request| !request.patients.is_empty()).collect()
    }

    /// An integral point's objective without its `Q`.
    pub fn operating_cost(&self, point: &Point) -> f64 {
        let mut total: f64 = self.instance.patients().iter().map(|patient| patient.postpone_cost).sum();
        for (vars, suite) in self.suites.iter().zip(self.instance.suites()) {
            total +=
                suite.suite_cost * point[vars.open].round() + suite.room_cost * point[vars.rooms].round();
            let booked = vars.bookings.patients(point).into_iter().map(|p| &self.instance[p]);
            total +=
                booked.map(|patient| patient.booking_cost(suite.day) - patient.postpone_cost).sum::<f64>();
        }
        total
    }

    /// The point of a schedule, with each suite's `Q` from `cost`.
    pub fn point(
        &self,
        schedule: &Schedule,
        mut cost: impl FnMut(&Request, Vec<Vec<PatientId>>) -> f64,
    ) -> Point {
        let mut point = Point::zeros(self.variables);
        self.postponements.set(&mut point, self.instance, schedule);
        for (id, suite) in self.instance.suite_ids().zip(&self.suites) {
            let lists: Vec<Vec<PatientId>> = schedule
                .rooms()
                .iter()
                .filter(|list| list.suite == id)
                .map(|list| list.patients.clone())
                .collect();
            suite.at_most[lists.len()..].iter().for_each(|&g| point.set(g, 1.0));
            if !lists.is_empty() {
                point.set(suite.open, 1.0);
                point.set(suite.rooms, lists.len() as f64);
                suite.bookings.book(&mut point, lists.iter().flatten().map(|patient| patient.0));
                let request =
                    Request { suite: id, rooms: lists.len(), patients: suite.bookings.patients(&point) };
                point.set(suite.cost, cost(&request, lists));
            }
        }
        point
    }

    /// `Q ≥ value·(g[ŷ] − Σ (1 − x))`: with these patients and no more rooms, the cost is at least `value`.
    pub fn logic_cut(&self, request: &Request, value: f64) -> Row {
        let suite = &self.suites[request.suite.0];
        let booked =
            request.patients.iter().filter_map(|patient| suite.bookings.0[patient.0]).map(|x| (x, -value));
        let terms = booked.chain([(suite.at_most[request.rooms], -value), (suite.cost, 1.0)]);
        Row::at_least(terms, -value * request.patients.len() as f64)
    }

    /// The subproblem relaxation rows.
    pub fn relaxation(&self) -> impl Iterator<Item = Row> {
        self.suites.iter().map(|suite| suite.mean_row(Classical::relaxation))
    }

    /// Each suite's classical cut at any point. The rooms are alike, so the subproblem's LP relaxation has
    /// an optimum that spreads every patient evenly over them: one knapsack of `y·B` minutes per scenario.
    pub fn classical_cuts(&self, point: &Point) -> Vec<Row> {
        let cut = |suite: &Suite| {
            let x = suite.bookings.values(point);
            let used = x.iter().any(|&x| x > 1e-6);
            used.then(|| suite.mean_row(|knapsack| Classical::at(knapsack, &x, point[suite.rooms])))
        };
        self.suites.iter().filter_map(cut).filter(|row| row.violation(point).is_some()).collect()
    }
}

impl Suite {
    /// The mean of one cut per scenario, with its constant counted once for each open room.
    fn mean_row(&self, cut: impl Fn(&Knapsack) -> Cut) -> Row {
        let mean = mean_cut(self.scenarios.iter().map(cut), self.bookings.0.len());
        let terms = self.bookings.terms(|case| -mean.coefficients[case]);
        Row::at_least(terms.chain([(self.rooms, -mean.constant), (self.cost, 1.0)]), 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use sdors_testkit::{cancel_cost, subset, tiny};

    /// The least cost of sharing the patients in `mask` among `rooms` rooms.
    fn least_cost(instance: &Instance, mask: usize, rooms: usize) -> f64 {
        if rooms == 0 {
            return if mask == 0 { 0.0 } else { f64::INFINITY };
        }
        let split = |list: usize| {
            cancel_cost(instance, &subset(list), instance.suites()[0].minutes)
                + least_cost(instance, mask ^ list, rooms - 1)
        };
        (0..=mask).filter(|list| list & mask == *list).map(split).fold(f64::INFINITY, f64::min)
    }

    #[test]
    fn suite_cuts_hold_at_every_binary_point_and_logic_cuts_are_tight() {
        let mut classical = 0;
        for seed in 0..27 {
            let instance = tiny(seed, 5);
            let master = SuiteMaster::add(&mut Mip::new().unwrap(), &instance).unwrap();
            let suite = &master.suites[0];
            let (mut points, mut rows) = (Vec::new(), master.relaxation().collect::<Vec<_>>());
            for (mask, rooms) in (1..1 << instance.patients().len())
                .flat_map(|m| (1..=instance.suites()[0].rooms).map(move |r| (m, r)))
            {
                let mut point = Point::zeros(master.variables);
                point.set(suite.rooms, rooms as f64);
                suite.at_most[rooms..].iter().for_each(|&g| point.set(g, 1.0));
                suite.bookings.book(&mut point, subset(mask).iter().map(|p| p.0));
                let cost = least_cost(&instance, mask, rooms);
                let logic = master.logic_cut(&master.requests(&point)[0], cost);
                assert!((logic.violation(&point).unwrap_or(0.0) - cost).abs() < 1e-6);
                classical += master.classical_cuts(&point).len();
                rows.extend(master.classical_cuts(&point).into_iter().chain([logic]));
                point.set(suite.cost, cost);
                points.push(point);
            }
            assert!(
                rows.iter().all(|row| points.iter().all(|point| row.violation(point).is_none())),
                "seed {seed}"
            );
        }
        assert!(classical > 50);
    }
}
