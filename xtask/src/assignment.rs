//! What a hospital's analyst would write: patients are assigned to lists whose mean minutes fit, with a share of each
//! list's time kept free. It has every rule of the plan, and knows nothing of risk.

use anyhow::{Result, ensure};
use sdors::model::sharing::Sharing;
use sdors::model::{Instance, PatientId, RoomList, Schedule};
use serde::Serialize;

/// CP-SAT needs whole weights.
const STEPS_PER_MINUTE: f64 = 10.0;

/// A program in variables of 0 or 1, as `peers/assign.py` reads it.
#[derive(Default, Serialize)]
pub struct Program {
    costs: Vec<f64>,
    rows: Vec<Row>,
}

#[derive(Default, Serialize)]
struct Row {
    variables: Vec<usize>,
    weights: Vec<i64>,
    least: Option<i64>,
    most: i64,
}

/// A list that may be opened, and the variable of each patient whom it may take.
struct List {
    empty: RoomList,
    bookings: Vec<Booking>,
}

struct Booking {
    patient: PatientId,
    variable: usize,
}

pub struct Assignment {
    pub program: Program,
    lists: Vec<List>,
}

impl Program {
    fn variable(&mut self, cost: f64) -> usize {
        self.costs.push(cost);
        self.costs.len() - 1
    }
}

impl Row {
    fn at_most(most: i64) -> Self {
        Self { most, ..Self::default() }
    }

    fn with(mut self, variable: usize, weight: i64) -> Self {
        self.add(variable, weight);
        self
    }

    fn add(&mut self, variable: usize, weight: i64) {
        self.variables.push(variable);
        self.weights.push(weight);
    }
}

impl Assignment {
    pub fn new(week: &Instance, slack: f64) -> Result<Self> {
        ensure!(
            week.patients().iter().all(|patient| patient.fixed_room().is_none()),
            "the assignment model has no bookings that are fixed to a room"
        );
        let sharing = Sharing::new(week);
        let steps = |minutes: f64| (STEPS_PER_MINUTE * (minutes + f64::from(week.turnover()))).round() as i64;
        let mut program = Program::default();
        let suites: Vec<usize> =
            week.suites().iter().map(|suite| program.variable(suite.suite_cost)).collect();
        let mut limits: Vec<Row> =
            sharing.limits.iter().map(|limit| Row::at_most(limit.capacity as i64)).collect();
        let once = |mandatory: bool| Row { least: mandatory.then_some(1), ..Row::at_most(1) };
        let mut patients: Vec<Row> = week.patients().iter().map(|patient| once(patient.mandatory)).collect();

        let mut lists = Vec::new();
        for (pool, candidates) in sharing.pools.iter().zip(sharing.candidates(week)) {
            let suite = &week[pool.suite];
            for _ in 0..pool.rooms {
                let open = program.variable(suite.room_cost);
                program.rows.push(Row::at_most(0).with(open, 1).with(suites[pool.suite.0], -1));
                pool.limits.iter().for_each(|&limit| limits[limit].add(open, 1));

                let mut time = Row::at_most(0).with(open, -steps((1.0 - slack) * f64::from(suite.minutes)));
                let mut bookings = Vec::new();
                for &patient in candidates.iter() {
                    let variable =
                        program.variable(week[patient].booking_cost(suite.day) - week[patient].postpone_cost);
                    time.add(variable, steps(week[patient].duration.expected()));
                    patients[patient.0].add(variable, 1);
                    week.nights(patient, pool.suite).for_each(|night| limits[night].add(variable, 1));
                    bookings.push(Booking { patient, variable });
                }
                program.rows.push(time);
                lists.push(List {
                    empty: RoomList::new(pool.suite, 0, Vec::new()).led_by(pool.surgeon),
                    bookings,
                });
            }
        }
        program.rows.extend(limits.into_iter().chain(patients));
        Ok(Self { program, lists })
    }

    /// The schedule in which these variables, in rising order, are 1.
    pub fn schedule(&self, week: &Instance, chosen: &[usize]) -> Schedule {
        let filled = self.lists.iter().map(|List { empty, bookings }| {
            let made = bookings.iter().filter(|booking| chosen.binary_search(&booking.variable).is_ok());
            let mut list = empty.clone();
            list.patients.extend(made.map(|booking| booking.patient));
            list
        });
        Schedule::numbered(week, filled)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use sdors::io::{Input, LoadOptions, WeekKind, write_generated_week};

    /// Every choice of variables that keeps the rows, in a program of a few of them.
    fn solutions(program: &Program) -> impl Iterator<Item = Vec<usize>> {
        let count = program.costs.len();
        let all = (0..1_u32 << count).map(move |bits| (0..count).filter(|at| bits >> at & 1 == 1).collect());
        all.filter(|chosen: &Vec<usize>| {
            program.rows.iter().all(|row| {
                let terms = row.variables.iter().zip(&row.weights);
                let sum: i64 = terms.filter(|(at, _)| chosen.contains(at)).map(|(_, weight)| weight).sum();
                sum <= row.most && row.least.is_none_or(|least| sum >= least)
            })
        })
    }

    #[test]
    fn a_solution_is_a_schedule_that_keeps_the_rules_and_the_slack_at_the_programs_cost() {
        let folder = tempfile::tempdir().unwrap();
        write_generated_week(folder.path(), "5-1-2-1".parse().unwrap(), WeekKind::Pooled, 1).unwrap();
        let week = Input::load(folder.path(), &LoadOptions::default()).unwrap().instance;
        let assignment = Assignment::new(&week, 0.2).unwrap();
        let objective = |chosen: &[usize]| chosen.iter().map(|&at| assignment.program.costs[at]).sum::<f64>();
        let best =
            solutions(&assignment.program).min_by(|a, b| objective(a).total_cmp(&objective(b))).unwrap();

        let schedule = assignment.schedule(&week, &best);
        assert!(!schedule.rooms().is_empty());
        assert_eq!(schedule.violations(&week), []);
        let nobody_booked: f64 = week.patients().iter().map(|patient| patient.postpone_cost).sum();
        assert!((schedule.costs(&week, |_| 0.0).total() - nobody_booked - objective(&best)).abs() < 1e-6);
        for list in schedule.rooms() {
            let surgery: f64 = list.patients.iter().map(|&patient| week[patient].duration.expected()).sum();
            let turnovers = f64::from(week.turnover()) * (list.patients.len() - 1) as f64;
            assert!(surgery + turnovers <= 0.8 * f64::from(week[list.suite].minutes) + 0.5);
        }
    }
}
