//! The restricted master problem on SCIP's LP solver.
//!
//! Rows: one per patient, the two totals, then `Σλ ≤ y` and `y ≤ R·u` for each pool.
//! Columns: the integer variables, one `w` per patient, then the lists.

use crate::duals::Duals;
use crate::problem::{ALL_ROOMS, ALL_SUITES, Column, Problem};
use crate::rules::Rules;
use rustc_hash::FxHashSet;
use sdors_model::PatientId;
use sdors_scip::{Lp, LpColumn, LpSolution, LpStatus, ScipError};

/// A value this close to a whole number counts as whole.
pub(crate) const WHOLE: f64 = 1e-6;

struct Entry {
    column: Column,
    allowed: bool,
    fixed: bool,
}

pub(crate) struct Master<'a> {
    pub problem: &'a Problem<'a>,
    lp: Lp,
    entries: Vec<Entry>,
    known: FxHashSet<Column>,
    counts: Vec<(usize, usize)>,
    /// The cost of each `w`. For a patient who must be booked it is a penalty, which keeps the LP feasible.
    unbooked_costs: Vec<f64>,
    penalty_factor: f64,
    solution: LpSolution,
}

/// How an LP solve ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Solved {
    Optimal,
    /// The ranges of the integer variables contradict each other; no column can mend that.
    Infeasible,
    OutOfTime,
}

impl<'a> Master<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Result<Self, ScipError> {
        let (patients, instance) = (problem.patients(), problem.instance);
        let mut rows = vec![(1.0, 1.0); patients];
        rows.extend([(0.0, 0.0); 2]);
        rows.extend(vec![(f64::NEG_INFINITY, 0.0); 2 * problem.pools.len()]);
        let column = |cost, entries| LpColumn { cost, high: f64::INFINITY, entries };
        let mut columns = vec![
            column(0.0, vec![(patients + ALL_SUITES, -1.0)]),
            column(0.0, vec![(patients + ALL_ROOMS, -1.0)]),
        ];
        columns.extend(
            instance
                .suites()
                .iter()
                .map(|suite| column(suite.suite_cost, vec![(patients + ALL_SUITES, 1.0)])),
        );
        for (index, pool) in problem.pools.iter().enumerate() {
            let row = pool_row(problem, index);
            columns[problem.suite_count(pool.suite)].entries.push((row + 1, -(pool.rooms as f64)));
            columns.push(column(
                instance[pool.suite].room_cost,
                vec![(patients + ALL_ROOMS, 1.0), (row, -1.0), (row + 1, 1.0)],
            ));
        }
        columns.extend((0..patients).map(|patient| column(0.0, vec![(patient, 1.0)])));
        let mut lp = Lp::new(&rows)?;
        lp.add_columns(&columns)?;
        Ok(Self {
            problem,
            lp,
            entries: Vec::new(),
            known: FxHashSet::default(),
            counts: vec![(0, usize::MAX); problem.counts()],
            unbooked_costs: vec![0.0; patients],
            penalty_factor: 1.0,
            solution: LpSolution::default(),
        })
    }

    /// A master of its own with the same columns, which starts from the same basis.
    pub fn fork(&self, rules: &Rules) -> Result<Self, ScipError> {
        let mut fork = Self::new(self.problem)?;
        fork.add(self.entries.iter().map(|entry| entry.column.clone()))?;
        fork.apply(rules)?;
        fork.lp.set_basis(&self.lp.basis()?)?;
        Ok(fork)
    }

    fn first_list(&self) -> usize {
        self.problem.counts() + self.problem.patients()
    }

    /// Adds the columns that are new, and counts them. They must keep the rules last applied.
    pub fn add(&mut self, columns: impl IntoIterator<Item = Column>) -> Result<usize, ScipError> {
        let mut added = Vec::new();
        for column in columns.into_iter().filter(|column| self.known.insert(column.clone())) {
            let rows =
                column.patients.iter().map(|patient| patient.0).chain([pool_row(self.problem, column.pool)]);
            let entries = rows.map(|row| (row, 1.0)).collect();
            added.push(LpColumn { cost: self.problem.column_cost(&column), high: f64::INFINITY, entries });
            self.entries.push(Entry { column, allowed: true, fixed: false });
        }
        self.lp.add_columns(&added)?;
        self.problem.tracker.count(|stats| stats.columns += added.len() as u64);
        Ok(added.len())
    }

    /// Makes the LP that of a node with these rules.
    pub fn apply(&mut self, rules: &Rules) -> Result<(), ScipError> {
        for (index, (current, &range)) in self.counts.iter_mut().zip(&rules.counts).enumerate() {
            if std::mem::replace(current, range) != range {
                self.lp.set_bounds(index, range.0 as f64, range.1 as f64)?;
            }
        }
        let first = self.first_list();
        for (index, entry) in self.entries.iter_mut().enumerate().filter(|(_, entry)| !entry.fixed) {
            let allowed = rules.allows(entry.column.pool, &entry.column.patients);
            if std::mem::replace(&mut entry.allowed, allowed) != allowed {
                self.lp.set_bounds(first + index, 0.0, if allowed { f64::INFINITY } else { 0.0 })?;
            }
        }
        self.set_penalty(rules, 1.0)
    }

    /// Makes leaving out a patient who must be booked eight times dearer.
    pub fn raise_penalty(&mut self, rules: &Rules) -> Result<(), ScipError> {
        self.set_penalty(rules, 8.0 * self.penalty_factor)
    }

    fn set_penalty(&mut self, rules: &Rules, factor: f64) -> Result<(), ScipError> {
        self.penalty_factor = factor;
        let problem = self.problem;
        let opening = problem
            .instance
            .suites()
            .iter()
            .map(|suite| suite.suite_cost + suite.room_cost)
            .fold(1.0, f64::max);
        for (patient, current) in problem.instance.patient_ids().zip(&mut self.unbooked_costs) {
            let postponing = problem.postpone_cost(patient);
            let cost = if rules.patients[patient.0].booked {
                2.0 * factor * (opening + postponing.abs())
            } else {
                postponing
            };
            if std::mem::replace(current, cost) != cost {
                self.lp.set_cost(problem.counts() + patient.0, cost)?;
            }
        }
        Ok(())
    }

    /// Forces one of the [`support`](Self::support)'s columns into every solution.
    pub fn fix(&mut self, index: usize) -> Result<(), ScipError> {
        self.entries[index].fixed = true;
        self.lp.set_bounds(self.first_list() + index, 1.0, f64::INFINITY)
    }

    /// Drops the least promising columns once there are too many. Call it between solves; the solution
    /// is stale until the next one.
    pub fn trim(&mut self) -> Result<(), ScipError> {
        let (first, keep) = (self.first_list(), 300 + 4 * self.problem.patients());
        let priced = self.solution.values.len().saturating_sub(first);
        if priced < 2 * keep {
            return Ok(());
        }
        let (values, reduced_costs) = (&self.solution.values[first..], &self.solution.reduced_costs[first..]);
        let promise =
            |index: usize| if self.entries[index].allowed { reduced_costs[index] } else { f64::INFINITY };
        let mut idle: Vec<usize> =
            (0..priced).filter(|&index| values[index] < WHOLE && !self.entries[index].fixed).collect();
        idle.sort_by(|&a, &b| promise(a).total_cmp(&promise(b)));
        let mut doomed = vec![false; first + self.entries.len()];
        // A column with no reduced cost may be in the basis, which deleting it would spoil.
        for &index in idle.iter().skip(keep).filter(|&&index| reduced_costs[index].abs() > 1e-7) {
            doomed[first + index] = true;
            self.known.remove(&self.entries[index].column);
        }
        let former = self.lp.delete_columns(&doomed)?;
        let mut old: Vec<Option<Entry>> = self.entries.drain(..).map(Some).collect();
        self.entries.extend(former[first..].iter().filter_map(|&index| old[index - first].take()));
        self.solution = LpSolution::default();
        Ok(())
    }

    pub fn solve(&mut self) -> Result<Solved, ScipError> {
        Ok(match self.lp.solve(self.problem.tracker.time_left())? {
            LpStatus::Optimal(solution) => {
                self.solution = solution;
                Solved::Optimal
            }
            LpStatus::Infeasible => Solved::Infeasible,
            LpStatus::OutOfTime => Solved::OutOfTime,
        })
    }

    /// The LP's value, which is no bound until pricing says so.
    pub fn objective(&self) -> f64 {
        self.problem.offset + self.solution.objective
    }

    /// The value of an integer variable.
    pub fn count(&self, count: usize) -> f64 {
        self.solution.values[count]
    }

    /// The value of a patient's `w`.
    pub fn unbooked(&self, patient: PatientId) -> f64 {
        self.solution.values[self.problem.counts() + patient.0]
    }

    /// Whether the solution leaves out someone who must be booked.
    pub fn pays_penalty(&self, rules: &Rules) -> bool {
        self.problem
            .instance
            .patient_ids()
            .any(|patient| rules.patients[patient.0].booked && self.unbooked(patient) > WHOLE)
    }

    /// The columns in use: index, column and value.
    pub fn support(&self) -> impl Iterator<Item = (usize, &Column, f64)> {
        let values = self.entries.iter().zip(&self.solution.values[self.first_list()..]).enumerate();
        values
            .filter(|(_, (_, value))| **value > WHOLE)
            .map(|(index, (entry, &value))| (index, &entry.column, value))
    }

    pub fn has(&self, column: &Column) -> bool {
        self.known.contains(column)
    }

    pub fn is_fixed(&self, index: usize) -> bool {
        self.entries[index].fixed
    }

    pub fn duals(&self, rules: &Rules) -> Duals {
        let (problem, duals) = (self.problem, &self.solution.duals);
        let totals = [ALL_SUITES, ALL_ROOMS].map(|total| duals[problem.patients() + total]);
        let threshold = |(index, pool): (usize, &crate::problem::Pool)| {
            let (suite, rooms) = (&problem.instance[pool.suite], problem.room_count(index));
            let from_lp = (-duals[pool_row(problem, index)]).max(0.0);
            if self.count(rooms) > WHOLE {
                return from_lp;
            }
            // The LP may give an unused pool any dual up to what opening it costs; the highest prunes most.
            let shut = self.count(problem.suite_count(pool.suite)) <= WHOLE;
            let share = if shut {
                (suite.suite_cost - totals[ALL_SUITES]).max(0.0) / rules.counts[rooms].1.max(1) as f64
            } else {
                0.0
            };
            from_lp.max(suite.room_cost - totals[ALL_ROOMS] + share)
        };
        let thresholds = problem.pools.iter().enumerate().map(threshold).collect();
        Duals { patients: duals[..problem.patients()].to_vec(), totals, thresholds }
    }
}

fn pool_row(problem: &Problem<'_>, pool: usize) -> usize {
    problem.patients() + 2 + 2 * pool
}
