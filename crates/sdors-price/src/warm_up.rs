//! Good first columns for a large master, found without the simplex method.
//!
//! A set-partitioning LP that starts from one schedule is very degenerate: its duals swing wildly, and each
//! solve takes thousands of pivots. With an entropy term, a column's value is `exp(excess / temperature)`,
//! the duals are smooth, and scaling the rows in turn (as in Sinkhorn's method) finds them in milliseconds.
//! Nothing here is trusted: only the columns go on.

use crate::duals::Duals;
use crate::problem::{Column, Problem};
use crate::quick::{self, Effort};
use crate::rules::Rules;
use rustc_hash::FxHashSet;

const ROUNDS: u32 = 24;
const SWEEPS: usize = 150;
/// The first and last temperature, as shares of what a patient is worth on average.
const HOTTEST: f64 = 0.02;
const COLDEST: f64 = 0.001;
/// The columns per patient that are kept between rounds, and that are handed on.
const KEPT: usize = 16;
const HANDED_ON: usize = 4;

struct Soft<'a> {
    problem: &'a Problem<'a>,
    /// With their costs; in falling order of value after each balancing.
    columns: Vec<(Column, f64)>,
    duals: Duals,
}

/// Columns that make the LP nearly optimal, and duals near its own.
pub(crate) fn columns(problem: &Problem<'_>, rules: &Rules, start: Vec<Column>) -> (Vec<Column>, Duals) {
    let patients = problem.patients();
    let worth =
        problem.instance.patient_ids().map(|patient| problem.postpone_cost(patient).abs()).sum::<f64>()
            / patients as f64;
    let thresholds = (0..problem.pools.len()).map(|pool| room_price(problem, pool)).collect();
    let mut soft = Soft {
        problem,
        columns: Vec::new(),
        duals: Duals { patients: vec![0.0; patients], totals: [0.0; 2], thresholds },
    };
    soft.add(start);
    for round in (0..=ROUNDS).take_while(|_| !problem.tracker.expired()) {
        let progress = f64::from(round) / f64::from(ROUNDS);
        let temperature = worth.max(1.0) * HOTTEST * (COLDEST / HOTTEST).powf(progress);
        soft.balance(temperature);
        soft.columns.truncate(KEPT * patients);
        if round < ROUNDS {
            let sample = (patients as f64 / 16.0).powf(1.0 - 1.2 * progress).max(1.0) as usize;
            soft.price(rules, temperature, Effort { kicks: if sample > 2 { 2 } else { 1 }, sample, round });
        }
    }
    (soft.columns.into_iter().take(HANDED_ON * patients).map(|(column, _)| column).collect(), soft.duals)
}

/// What a room costs if its suite is full.
fn room_price(problem: &Problem<'_>, pool: usize) -> f64 {
    let suite = &problem.instance[problem.pools[pool].suite];
    suite.room_cost + suite.suite_cost / suite.rooms as f64
}

impl Soft<'_> {
    fn add(&mut self, columns: Vec<Column>) {
        let mut known: FxHashSet<Column> = self.columns.iter().map(|(column, _)| column.clone()).collect();
        for column in columns.into_iter().filter(|column| known.insert(column.clone())) {
            let cost = self.problem.column_cost(&column);
            self.columns.push((column, cost));
        }
    }

    fn excess(duals: &Duals, (column, cost): &(Column, f64)) -> f64 {
        duals.worth(&column.patients) - cost - duals.thresholds[column.pool]
    }

    /// Moves each dual in turn to where its row holds.
    fn balance(&mut self, temperature: f64) {
        let (problem, duals) = (self.problem, &mut self.duals);
        let value = |excess: f64| (excess / temperature).clamp(-300.0, 300.0).exp();
        let mut values: Vec<f64> =
            self.columns.iter().map(|column| value(Self::excess(duals, column))).collect();
        let (mut by_patient, mut by_pool) =
            (vec![Vec::new(); problem.patients()], vec![Vec::new(); problem.pools.len()]);
        for (index, (column, _)) in self.columns.iter().enumerate() {
            column.patients.iter().for_each(|patient| by_patient[patient.0].push(index));
            by_pool[column.pool].push(index);
        }
        let sum =
            |values: &[f64], row: &[usize]| row.iter().map(|&index| values[index]).sum::<f64>().max(1e-12);
        for _ in 0..SWEEPS {
            for (patient, row) in problem.instance.patient_ids().zip(&by_patient) {
                let postponed = if problem.instance[patient].mandatory {
                    0.0
                } else {
                    value(duals.patients[patient.0] - problem.postpone_cost(patient))
                };
                let factor = (sum(&values, row) + postponed).recip();
                duals.patients[patient.0] += temperature * factor.ln();
                row.iter().for_each(|&index| values[index] *= factor);
            }
            for (pool, row) in by_pool.iter().enumerate() {
                let lowest =
                    if problem.pools[pool].pinned.is_empty() { room_price(problem, pool) } else { 0.0 };
                let old = duals.thresholds[pool];
                duals.thresholds[pool] = (old
                    + temperature * (sum(&values, row) / problem.pools[pool].rooms as f64).ln())
                .max(lowest);
                let factor = value(old - duals.thresholds[pool]);
                row.iter().for_each(|&index| values[index] *= factor);
            }
        }
        let mut ranked: Vec<(f64, (Column, f64))> = values.into_iter().zip(self.columns.drain(..)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        self.columns.extend(ranked.into_iter().map(|(_, column)| column));
    }

    /// Adds the lists that would get a value worth having.
    fn price(&mut self, rules: &Rules, temperature: f64, effort: Effort) {
        let problem = self.problem;
        let mut duals = self.duals.clone();
        duals.thresholds.iter_mut().for_each(|threshold| *threshold -= 4.0 * temperature);
        let seeds: Vec<&Column> =
            self.columns.iter().take(problem.patients()).map(|(column, _)| column).collect();
        let found = problem
            .tracker
            .time_subproblem(|| quick::price(problem, rules, &duals.classes(problem, rules), &seeds, effort));
        self.add(found.into_iter().map(|(_, column)| column).collect());
    }
}
