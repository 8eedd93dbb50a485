//! The first stage by rooms, which the extensive form and the two-stage master share: `u`, `y`, `x`, `w`.

use sdors_model::{Instance, PatientId, Schedule, SuiteId};
use sdors_scip::{Kind, Mip, Point, Row, ScipError, Var};

/// One room's assignment variables, by case; `None` where the case may not be in the room.
pub(crate) struct Bookings(pub Vec<Option<Var>>);

impl Bookings {
    /// Each case that may be in the room, with its variable.
    pub fn iter(&self) -> impl Iterator<Item = (usize, Var)> {
        self.0.iter().enumerate().filter_map(|(case, x)| x.map(|x| (case, x)))
    }

    /// The cases booked at an integral point.
    pub fn list(&self, point: &Point) -> Vec<usize> {
        self.iter().filter(|&(_, x)| point[x] > 0.5).map(|(case, _)| case).collect()
    }

    pub fn patients(&self, point: &Point) -> Vec<PatientId> {
        self.list(point).into_iter().map(PatientId).collect()
    }

    /// `x` at any point.
    pub fn values(&self, point: &Point) -> Vec<f64> {
        self.0.iter().map(|x| x.map_or(0.0, |x| point[x])).collect()
    }

    pub fn book(&self, point: &mut Point, list: impl IntoIterator<Item = usize>) {
        list.into_iter().filter_map(|case| self.0[case]).for_each(|x| point.set(x, 1.0));
    }

    /// The terms `Σ weight(case)·x`.
    pub fn terms(&self, weight: impl Fn(usize) -> f64) -> impl Iterator<Item = (Var, f64)> {
        self.iter().map(move |(case, x)| (x, weight(case)))
    }
}

/// The `w` variables, with the rows that book or postpone each patient once.
pub(crate) struct Postponements(Bookings);

impl Postponements {
    pub fn add(mip: &mut Mip, instance: &Instance, places: &[&Bookings]) -> Result<Self, ScipError> {
        let mut all = Vec::new();
        for (p, patient) in instance.patients().iter().enumerate() {
            let w = (!patient.mandatory)
                .then(|| mip.var(&format!("w_{}", p + 1), Kind::Binary, patient.postpone_cost));
            let terms = places.iter().filter_map(|place| place.0[p]).chain(w).map(|var| (var, 1.0));
            mip.row(&format!("once_{}", p + 1), &Row::equal(terms, 1.0))?;
            all.push(w);
        }
        Ok(Self(Bookings(all)))
    }

    pub fn set(&self, point: &mut Point, instance: &Instance, schedule: &Schedule) {
        self.0.book(point, schedule.postponed(instance).iter().map(|patient| patient.0));
    }
}

pub(crate) struct Room {
    pub suite: SuiteId,
    pub number: usize,
    /// `hospital_day_room`, each from 1.
    pub name: String,
    pub open: Var,
    pub bookings: Bookings,
}

pub(crate) struct FirstStage {
    suites: Vec<Var>,
    pub rooms: Vec<Room>,
    postponements: Postponements,
}

pub(crate) fn suite_name(instance: &Instance, suite: SuiteId) -> String {
    format!("{}_{}", instance[suite].hospital.0 + 1, instance[suite].day + 1)
}

impl FirstStage {
    /// Adds the variables and rows. With `all_cancelled`, each `x` also carries its cancellation cost.
    pub fn add(
        mip: &mut Mip,
        instance: &Instance,
        symmetry: bool,
        all_cancelled: bool,
    ) -> Result<Self, ScipError> {
        let (mut suites, mut rooms) = (Vec::new(), Vec::new());
        for id in instance.suite_ids() {
            let suite = &instance[id];
            let u = mip.var(&format!("u_{}", suite_name(instance, id)), Kind::Binary, suite.suite_cost);
            suites.push(u);
            // Rooms with a patient fixed to them are not interchangeable, and take no part in symmetry breaking.
            let mut previous_free: Option<usize> = None;
            for (number, pinned) in instance.pinned(id).iter().enumerate() {
                let name = format!("{}_{}", suite_name(instance, id), number + 1);
                let open = mip.var(&format!("y_{name}"), Kind::Binary, suite.room_cost);
                mip.row(&format!("suite_{name}"), &Row::at_most([(open, 1.0), (u, -1.0)], 0.0))?;
                let mut bookings = Bookings(vec![None; instance.patients().len()]);
                for (p, patient) in
                    instance.patients().iter().enumerate().filter(|p| p.1.allowed_in_room(suite, number))
                {
                    let cost = patient.booking_cost(suite.day)
                        + if all_cancelled { patient.cancel_cost } else { 0.0 };
                    let x = mip.var(&format!("x_{name}_{}", p + 1), Kind::Binary, cost);
                    mip.row(&format!("open_{name}_{}", p + 1), &Row::at_most([(x, 1.0), (open, -1.0)], 0.0))?;
                    bookings.0[p] = Some(x);
                }
                rooms.push(Room { suite: id, number, name, open, bookings });
                if symmetry
                    && pinned.is_empty()
                    && let Some(previous) = previous_free.replace(rooms.len() - 1)
                {
                    break_symmetry(mip, instance, &rooms[previous], &rooms[rooms.len() - 1])?;
                }
            }
        }
        let places: Vec<&Bookings> = rooms.iter().map(|room| &room.bookings).collect();
        let postponements = Postponements::add(mip, instance, &places)?;
        Ok(Self { suites, rooms, postponements })
    }

    /// The schedule at an integral point.
    pub fn schedule(&self, instance: &Instance, point: &Point) -> Schedule {
        Schedule::from_lists(
            instance,
            self.rooms.iter().map(|room| (room.suite, room.bookings.patients(point))),
        )
    }

    /// The point of a schedule, with every other variable at 0.
    pub fn point(&self, instance: &Instance, schedule: &Schedule, variables: usize) -> Point {
        let mut point = Point::zeros(variables);
        for list in schedule.rooms() {
            let room = &self.rooms
                [self.rooms.partition_point(|room| (room.suite, room.number) < (list.suite, list.room))];
            point.set(self.suites[list.suite.0], 1.0);
            point.set(room.open, 1.0);
            room.bookings.book(&mut point, list.patients.iter().map(|patient| patient.0));
        }
        self.postponements.set(&mut point, instance, schedule);
        point
    }
}

/// A room opens only after the one before it, and holds no more cancellation cost.
fn break_symmetry(mip: &mut Mip, instance: &Instance, before: &Room, room: &Room) -> Result<(), ScipError> {
    mip.row(&format!("order_{}", room.name), &Row::at_most([(room.open, 1.0), (before.open, -1.0)], 0.0))?;
    let cost = |p: usize| instance.patients()[p].cancel_cost;
    let terms = room.bookings.terms(cost).chain(before.bookings.terms(|p| -cost(p)));
    mip.row(&format!("weight_{}", room.name), &Row::at_most(terms, 0.0))
}
