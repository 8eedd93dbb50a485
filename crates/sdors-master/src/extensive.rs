//! `mip`: the deterministic equivalent, with a `z` for each room, patient and scenario.

use crate::first_stage::{Bookings, FirstStage, Room};
use crate::progress::report;
use crate::{MasterError, Method, Options, memory, start};
use sdors_knapsack::Knapsack;
use sdors_model::{Instance, PatientId, Schedule};
use sdors_scip::{Callbacks, Ending, Kind, Mip, Point, Row, ScipError, Search};
use sdors_search::Tracker;
use std::path::Path;

/// A file format for other solvers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// MPS.
    Mps,
    /// CPLEX's LP format.
    Lp,
}

/// Writes the deterministic equivalent. Variables are named `u_h_d`, `y_h_d_r`, `x_h_d_r_p`, `w_p` and
/// `z_h_d_r_p_s`, with every index from 1.
pub fn export(
    instance: &Instance,
    options: &Options,
    path: &Path,
    format: Format,
) -> Result<(), MasterError> {
    memory::check(instance, Method::Extensive, options)?;
    Ok(Model::build(instance, options, SecondStage::Operated, || false)?
        .mip
        .write(path, if format == Format::Mps { "mps" } else { "lp" })?)
}

pub(crate) fn solve(tracker: &Tracker, options: &Options) -> Result<Option<Ending>, ScipError> {
    // The paper gives this method no start.
    let schedule = options.enhancements.search_start.then(|| start::schedule(tracker, options));
    let model = Model::build(tracker.instance(), options, SecondStage::Cancelled, || tracker.expired())?;
    if tracker.expired() {
        return Ok(None);
    }
    let start = schedule.map(|schedule| model.point(tracker.instance(), &schedule));
    let mut watcher = Watcher { tracker, first_stage: model.first_stage };
    model.mip.solve(&mut watcher, start.as_ref(), tracker.time_left()).map(Some)
}

/// What the second stage's variables stand for. Either gives the same schedules and the same LP relaxation.
#[derive(Clone, Copy, PartialEq)]
enum SecondStage {
    /// The paper's `z`.
    Operated,
    /// `x − z`. Most of these are 0, so the rows that tie them to `x`, nine in ten of all, can stay out of the LP until
    /// they are broken. With `z`, the first LP needs a pivot for every room, patient and scenario.
    Cancelled,
}

struct Model {
    mip: Mip,
    first_stage: FirstStage,
    /// By room and scenario.
    second_stage: Vec<Vec<Bookings>>,
}

impl Model {
    /// Builds the model, or only part of it if `abandon` says so.
    fn build(
        instance: &Instance,
        options: &Options,
        meaning: SecondStage,
        abandon: impl Fn() -> bool,
    ) -> Result<Self, ScipError> {
        let mut mip = Mip::new()?.with_seed(options.seed)?;
        let symmetry = options.enhancements.symmetry_breaking;
        let first_stage = FirstStage::add(&mut mip, instance, symmetry, meaning == SecondStage::Operated)?;
        let mut second_stage = Vec::new();
        for room in first_stage.rooms.iter().take_while(|_| !abandon()) {
            let scenarios =
                (0..instance.scenarios().count()).map(|s| add_scenario(&mut mip, instance, room, s, meaning));
            second_stage.push(scenarios.collect::<Result<_, _>>()?);
        }
        Ok(Self { mip, first_stage, second_stage })
    }

    /// The point of a schedule, with the cheapest cancellations in each scenario. For [`SecondStage::Cancelled`].
    fn point(&self, instance: &Instance, schedule: &Schedule) -> Point {
        let mut point = self.first_stage.point(instance, schedule, self.mip.variables());
        let patients: Vec<PatientId> = instance.patient_ids().collect();
        for (room, scenarios) in self.first_stage.rooms.iter().zip(&self.second_stage) {
            let list = room.bookings.list(&point);
            for (s, cancelled) in scenarios.iter().enumerate() {
                let knapsack = Knapsack::of(instance, &patients, s, instance.capacity(room.suite));
                cancelled.book(&mut point, knapsack.solve(&list).cancelled);
            }
        }
        point
    }
}

/// Adds one room's variables and rows for one scenario.
fn add_scenario(
    mip: &mut Mip,
    instance: &Instance,
    room: &Room,
    s: usize,
    meaning: SecondStage,
) -> Result<Bookings, ScipError> {
    let scenarios = instance.scenarios().count() as f64;
    let cost_sign = if meaning == SecondStage::Operated { -1.0 } else { 1.0 };
    let mut cases = Bookings(vec![None; instance.patients().len()]);
    for (p, x) in room.bookings.iter() {
        let name = format!("{}_{}_{}", room.name, p + 1, s + 1);
        let cost = cost_sign * instance.patients()[p].cancel_cost / scenarios;
        let z = mip.var(&format!("z_{name}"), Kind::Binary, cost);
        let only_if_booked = Row::at_most([(z, 1.0), (x, -1.0)], 0.0);
        match meaning {
            SecondStage::Operated => mip.row(&format!("booked_{name}"), &only_if_booked)?,
            SecondStage::Cancelled => mip.reserve(&format!("booked_{name}"), &only_if_booked)?,
        }
        cases.0[p] = Some(z);
    }
    let load = |p: usize| f64::from(instance.load(PatientId(p), s));
    let mut time = vec![(room.open, -f64::from(instance.capacity(room.suite)))];
    match meaning {
        SecondStage::Operated => time.extend(cases.terms(load)),
        SecondStage::Cancelled => time.extend(room.bookings.terms(load).chain(cases.terms(|p| -load(p)))),
    }
    mip.row(&format!("time_{}_{}", room.name, s + 1), &Row::at_most(time, 0.0))?;
    Ok(cases)
}

struct Watcher<'a> {
    tracker: &'a Tracker,
    first_stage: FirstStage,
}

impl Callbacks for Watcher<'_> {
    fn proceed(&mut self, search: Search) -> bool {
        report(self.tracker, search)
    }

    fn improved(&mut self, point: &Point) {
        self.tracker.offer(self.first_stage.schedule(self.tracker.instance(), point));
    }
}
