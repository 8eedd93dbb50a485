//! The layout of the master's LP.
//!
//! Rows: one per patient, the two totals, `Σλ ≤ y` and `y ≤ R·u` for each pool, then one per shared limit. A limit
//! on beds or minutes counts lists, and one on rooms or surgeons counts `y`.
//! Columns: the integer variables, one `w` per patient, then the lists.

use super::duals::Duals;
use super::problem::{ALL_ROOMS, ALL_SUITES, Column, Problem, TOTALS};
use sdors_model::sharing::Limit;
use sdors_scip::LpColumn;

/// Where each kind of row lies.
pub(crate) struct Rows<'a> {
    pub problem: &'a Problem<'a>,
}

impl Rows<'_> {
    pub fn total(&self, total: usize) -> usize {
        self.problem.patients() + total
    }

    /// `Σλ ≤ y`.
    pub fn lists(&self, pool: usize) -> usize {
        self.problem.patients() + TOTALS.len() + 2 * pool
    }

    /// `y ≤ R·u`.
    pub fn rooms(&self, pool: usize) -> usize {
        self.lists(pool) + 1
    }

    pub fn limit(&self, limit: usize) -> usize {
        self.lists(self.problem.pools().len()) + limit
    }

    /// Each row's lowest and highest value.
    pub fn sides(&self) -> Vec<(f64, f64)> {
        let mut sides = vec![(1.0, 1.0); self.problem.patients()];
        sides.extend(TOTALS.map(|_| (0.0, 0.0)));
        sides.extend(vec![(f64::NEG_INFINITY, 0.0); 2 * self.problem.pools().len()]);
        let most = |limit: &Limit| if limit.rooms_of.is_some() { 0.0 } else { limit.most() };
        sides.extend(self.problem.limits().iter().map(|limit| (f64::NEG_INFINITY, most(limit))));
        sides
    }

    /// The integer variables and each `w`.
    pub fn first_columns(&self) -> Vec<LpColumn> {
        let (problem, instance) = (self.problem, self.problem.instance);
        let column = |cost: f64, entries: Vec<(usize, f64)>| LpColumn { cost, high: f64::INFINITY, entries };
        let mut columns: Vec<LpColumn> =
            TOTALS.map(|total| column(0.0, vec![(self.total(total), -1.0)])).into();
        for suite in instance.suites() {
            columns.push(column(suite.suite_cost, vec![(self.total(ALL_SUITES), 1.0)]));
        }
        for (index, pool) in problem.pools().iter().enumerate() {
            columns[problem.suite_count(pool.suite)].entries.push((self.rooms(index), -(pool.rooms as f64)));
            let mut entries =
                vec![(self.total(ALL_ROOMS), 1.0), (self.lists(index), -1.0), (self.rooms(index), 1.0)];
            entries.extend(pool.limits.iter().map(|&limit| (self.limit(limit), 1.0)));
            columns.push(column(instance[pool.suite].room_cost, entries));
        }
        for (index, limit) in problem.limits().iter().enumerate() {
            if let Some(suite) = limit.rooms_of {
                columns[problem.suite_count(suite)]
                    .entries
                    .push((self.limit(index), -(limit.capacity as f64)));
            }
        }
        columns.extend((0..problem.patients()).map(|patient| column(0.0, vec![(patient, 1.0)])));
        columns
    }

    /// The duals of an LP with these rows.
    pub fn duals(&self, of_rows: &[f64]) -> Duals {
        let price = |row: usize| (-of_rows[row]).max(0.0);
        Duals {
            patients: of_rows[..self.problem.patients()].to_vec(),
            totals: TOTALS.map(|total| of_rows[self.total(total)]),
            limits: (0..self.problem.limits().len()).map(|limit| price(self.limit(limit))).collect(),
            thresholds: (0..self.problem.pools().len()).map(|pool| price(self.lists(pool))).collect(),
        }
    }

    pub fn list_column(&self, column: &Column) -> LpColumn {
        let rows = column.patients.iter().map(|patient| patient.0).chain([self.lists(column.pool)]);
        let mut entries: Vec<(usize, f64)> = rows.map(|row| (row, 1.0)).collect();
        for (limit, amount) in self.problem.amounts(column) {
            entries.push((self.limit(limit), self.problem.limits()[limit].weight(amount)));
        }
        LpColumn { cost: self.problem.column_cost(column), high: f64::INFINITY, entries }
    }
}
