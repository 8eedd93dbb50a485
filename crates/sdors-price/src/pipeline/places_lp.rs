//! A compact stand-in for the master, where a case's chances depend only on its place in its list.
//!
//! Then a schedule is a number of lists of each length in each pool, and an assignment of patients to the places
//! that those have. This LP has none of the master's degeneracy. Its duals are near the master's, and nothing else
//! of it is trusted.

use crate::master::duals::Duals;
use crate::master::farkas;
use crate::master::problem::{Column, Problem};
use crate::master::restricted::WHOLE;
use crate::master::restrictions::Restrictions;
use crate::master::rows::Rows;
use crate::pricing::pricer::{Place, Pricer};
use sdors_model::{Patient, PatientId, Schedule, SuiteId, Teams};
use sdors_scip::{Lp, LpColumn, LpSolution, LpStatus, ScipError};

/// Places whose chances differ by less than this are of one kind.
const SAME_CHANCE: f64 = 1e-7;
/// The most pairs of a patient and a kind of place.
const MOST_ASSIGNMENTS: usize = 400_000;
/// Leaving out a mandatory patient costs this many times the dearest opening and their own costs.
const PENALTY: f64 = 10.0;

/// Places that every patient is indifferent between.
struct Kind {
    /// One suite that has it.
    suite: SuiteId,
    place: Place,
}

/// The number of a pool's lists that fill one place.
struct Filled {
    pool: usize,
    kind: usize,
    /// Whether it is a list's first place.
    is_first: bool,
    cost: f64,
}

struct Assignment {
    patient: PatientId,
    kind: usize,
}

/// Columns: the master's integer variables and `w`, then each [`Filled`], then each [`Assignment`].
pub(super) struct PlacesLp<'a> {
    rows: Rows<'a>,
    lp: Lp,
    kinds: usize,
    /// Pool by pool, first place to last.
    filled: Vec<Filled>,
    assignments: Vec<Assignment>,
    pub solution: LpSolution,
}

/// Every kind of place, and every pool's places. Nothing if the problem is not of that simple sort.
fn survey(problem: &Problem<'_>, pricer: &dyn Pricer) -> Option<(Vec<Kind>, Vec<Filled>)> {
    let instance = problem.instance;
    let is_particular = |p: &Patient| p.hospitals.is_some() || p.rooms.is_some() || p.fixed.is_some();
    let suites_differ = instance.patients().iter().any(is_particular);
    let mut kinds: Vec<Kind> = Vec::new();
    let mut filled = Vec::new();
    for (index, pool) in problem.pools().iter().enumerate() {
        if !pool.pinned.is_empty() || pool.is_shared() || *instance.teams() != Teams::default() {
            return None;
        }
        for (position, place) in pricer.places(pool.suite)?.into_iter().enumerate() {
            let is_the_same = |kind: &Kind| {
                let suits_alike = if suites_differ {
                    kind.suite == pool.suite
                } else {
                    instance[kind.suite].day == pool.day
                };
                suits_alike && (kind.place.cancel_chance - place.cancel_chance).abs() < SAME_CHANCE
            };
            let kind = kinds.iter().position(is_the_same).unwrap_or(kinds.len());
            if kind == kinds.len() {
                kinds.push(Kind { suite: pool.suite, place });
            }
            filled.push(Filled { pool: index, kind, is_first: position == 0, cost: place.cost });
        }
        if kinds.len() * problem.patients() > MOST_ASSIGNMENTS {
            return None;
        }
    }
    Some((kinds, filled))
}

impl<'a> PlacesLp<'a> {
    pub fn new(problem: &'a Problem<'a>, pricer: &dyn Pricer) -> Result<Option<Self>, ScipError> {
        let Some((kinds, filled)) = survey(problem, pricer) else { return Ok(None) };
        let (instance, rows) = (problem.instance, Rows { problem });
        // After the master's rows: each kind's places are all taken, and no place is filled more than the one before.
        let mut sides = rows.sides();
        let kind_row = sides.len();
        sides.extend(kinds.iter().map(|_| (0.0, 0.0)));
        let order_row = sides.len();
        sides.extend(filled.iter().map(|_| (f64::NEG_INFINITY, 0.0)));

        let mut columns = rows.first_columns();
        for (patient, w) in instance.patient_ids().zip(&mut columns[problem.counts()..]) {
            let penalty = PENALTY
                * (problem.dearest_opening()
                    + problem.postpone_cost(patient).abs()
                    + instance[patient].cancel_cost);
            w.cost = if instance[patient].mandatory { penalty } else { problem.postpone_cost(patient) };
        }
        for (index, place) in filled.iter().enumerate() {
            let limiting_row = if place.is_first { rows.lists(place.pool) } else { order_row + index };
            let mut entries = vec![(limiting_row, 1.0), (kind_row + place.kind, -1.0)];
            if filled.get(index + 1).is_some_and(|next| !next.is_first) {
                entries.push((order_row + index + 1, -1.0));
            }
            columns.push(LpColumn { cost: place.cost, high: f64::INFINITY, entries });
        }
        let mut assignments = Vec::new();
        for patient in instance.patient_ids() {
            for (index, kind) in kinds
                .iter()
                .enumerate()
                .filter(|(_, kind)| instance[patient].allowed_in(&instance[kind.suite]))
            {
                let Some(risk) = pricer.cost_in_place(patient, kind.place) else { continue };
                let cost = problem.booking_cost(patient, instance[kind.suite].day) + risk;
                if instance[patient].mandatory || cost < problem.postpone_cost(patient) {
                    let entries = vec![(patient.0, 1.0), (kind_row + index, 1.0)];
                    columns.push(LpColumn { cost, high: f64::INFINITY, entries });
                    assignments.push(Assignment { patient, kind: index });
                }
            }
        }
        let mut lp = Lp::new(&sides)?;
        lp.add_columns(&columns)?;
        Ok(Some(Self { rows, lp, kinds: kinds.len(), filled, assignments, solution: LpSolution::default() }))
    }

    fn first_filled(&self) -> usize {
        self.rows.problem.counts() + self.rows.problem.patients()
    }

    /// Solves within a node's ranges of the integer variables.
    pub fn solve(&mut self, restrictions: &Restrictions) -> Result<LpStatus, ScipError> {
        for (count, domain) in restrictions.counts.iter().enumerate() {
            self.lp.set_bounds(count, domain.low as f64, domain.high as f64)?;
        }
        let status = self.lp.solve(self.rows.problem.tracker.time_left())?;
        if let LpStatus::Optimal(solution) = &status {
            self.solution.clone_from(solution);
        }
        Ok(status)
    }

    /// After a solve that ended infeasible, whether the LP solver's proof holds.
    pub fn is_proved_infeasible(&self, restrictions: &Restrictions) -> bool {
        farkas::is_proved_infeasible(&self.rows, &self.lp, restrictions)
    }

    pub fn duals(&self) -> Duals {
        self.rows.duals(&self.solution.duals)
    }

    /// A schedule near the solution, whose integer variables must be whole: places that are filled a fractional
    /// number of times are rounded down, and then the assignment is whole by itself.
    pub fn round(&mut self) -> Result<Option<Schedule>, ScipError> {
        let first = self.first_filled();
        let places = first..first + self.filled.len();
        let mut values = Some(self.solution.values.clone());
        while let Some(current) = &values
            && let Some(column) =
                places.clone().find(|&column| (current[column] - current[column].round()).abs() > WHOLE)
        {
            self.lp.set_bounds(column, 0.0, current[column].floor())?;
            values = match self.lp.solve(self.rows.problem.tracker.time_left())? {
                LpStatus::Optimal(solution) => Some(solution.values),
                _ => None,
            };
        }
        places.into_iter().try_for_each(|column| self.lp.set_bounds(column, 0.0, f64::INFINITY))?;
        Ok(values.map(|values| self.schedule(&values[first..])))
    }

    /// Deals each kind's patients to its places.
    fn schedule(&self, values: &[f64]) -> Schedule {
        let (times_filled, assigned) = values.split_at(self.filled.len());
        let mut by_kind = vec![Vec::new(); self.kinds];
        for (assignment, _) in self.assignments.iter().zip(assigned).filter(|(_, value)| value.round() >= 1.0)
        {
            by_kind[assignment.kind].push(assignment.patient);
        }
        let mut columns: Vec<Column> = Vec::new();
        let mut first_of_pool = 0;
        for (place, times) in self.filled.iter().zip(times_filled) {
            let times = times.round() as usize;
            if place.is_first {
                first_of_pool = columns.len();
                columns.extend((0..times).map(|_| Column::new(place.pool, &[])));
            }
            for column in columns[first_of_pool..].iter_mut().take(times) {
                column.patients.extend(by_kind[place.kind].pop());
            }
        }
        self.rows.problem.schedule(columns.iter())
    }
}
