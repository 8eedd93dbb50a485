//! Good first columns for a large master, found without the simplex method.
//!
//! A set-partitioning LP that starts from one schedule is very degenerate: its duals swing wildly, and each
//! solve takes thousands of pivots. With an entropy term, a column's value is `exp(excess / temperature)`,
//! the duals are smooth, and scaling the rows in turn (as in Sinkhorn's method) finds them in milliseconds.
//! Nothing here is trusted: only the columns go on.

use crate::master::duals::Duals;
use crate::master::problem::{Column, Problem};
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::{Effort, Pricer};
use crate::pricing::subproblem::Subproblem;
use rustc_hash::FxHashSet;

/// Rounds of pricing, and passes over the rows before each.
const ROUNDS: u32 = 24;
const SWEEPS: usize = 150;
/// The first and last temperature, as shares of what a patient is worth on average.
const HOTTEST: f64 = 0.02;
const COLDEST: f64 = 0.001;
/// The columns per patient that are kept between rounds, and that are handed on.
const KEPT: usize = 16;
const HANDED_ON: usize = 4;
/// A search of the first round sees this many candidates.
const FIRST_CANDIDATES: f64 = 16.0;
/// The samples grow so fast that searches see everyone after the inverse of this share of the rounds.
const SAMPLE_GROWTH: f64 = 1.2;
/// Kicks in each search. Those that see under half of the candidates are cheap, and get one more.
const KICKS: usize = 1;
const THIN_SAMPLE: usize = 2;
/// A list is worth having within this many temperatures of its threshold.
const REACH: f64 = 4.0;
/// Limits that keep a column's value, and the inverse of a row's sum, finite.
const LARGEST_EXPONENT: f64 = 300.0;
const SMALLEST_SUM: f64 = 1e-12;
/// A ward with no free bed is priced as if it had this share of one.
const SMALLEST_CAPACITY: f64 = 0.01;

/// Columns that make the LP nearly optimal, and duals near its own.
pub(crate) struct WarmStart {
    pub columns: Vec<Column>,
    pub duals: Duals,
}

struct SoftColumn {
    column: Column,
    cost: f64,
    value: f64,
}

/// The master with an entropy term.
struct SoftMaster<'a> {
    problem: &'a Problem<'a>,
    /// In falling order of value after each balancing.
    columns: Vec<SoftColumn>,
    duals: Duals,
}

pub(crate) fn run(
    problem: &Problem<'_>,
    pricer: &dyn Pricer,
    restrictions: &Restrictions,
    start: Vec<Column>,
) -> WarmStart {
    let patients = problem.patients();
    let total_worth: f64 =
        problem.instance.patient_ids().map(|patient| problem.postpone_cost(patient).abs()).sum();
    let worth = (total_worth / patients as f64).max(1.0);
    let mut soft = SoftMaster::new(problem);
    soft.add(start);
    for round in (0..=ROUNDS).take_while(|_| !problem.tracker.expired()) {
        let progress = f64::from(round) / f64::from(ROUNDS);
        let temperature = worth * HOTTEST * (COLDEST / HOTTEST).powf(progress);
        soft.balance(temperature);
        soft.columns.truncate(KEPT * patients);
        if round < ROUNDS {
            let sample =
                (patients as f64 / FIRST_CANDIDATES).powf(1.0 - SAMPLE_GROWTH * progress).max(1.0) as usize;
            let kicks = KICKS + usize::from(sample > THIN_SAMPLE);
            soft.price(pricer, restrictions, temperature, Effort { kicks, sample, round });
        }
    }
    let columns = soft.columns.into_iter().take(HANDED_ON * patients).map(|soft| soft.column).collect();
    WarmStart { columns, duals: soft.duals }
}

/// What a room costs if its suite is full.
fn room_price(problem: &Problem<'_>, pool: usize) -> f64 {
    let suite = &problem.instance[problem.pools()[pool].suite];
    suite.room_cost + suite.suite_cost / suite.rooms as f64
}

impl<'a> SoftMaster<'a> {
    fn new(problem: &'a Problem<'a>) -> Self {
        let thresholds = (0..problem.pools().len()).map(|pool| room_price(problem, pool)).collect();
        let duals = Duals { thresholds, ..Duals::zero(problem) };
        Self { problem, columns: Vec::new(), duals }
    }

    fn add(&mut self, columns: impl IntoIterator<Item = Column>) {
        let mut known: FxHashSet<Column> = self.columns.iter().map(|soft| soft.column.clone()).collect();
        for column in columns {
            if known.insert(column.clone()) {
                self.columns.push(SoftColumn { cost: self.problem.column_cost(&column), column, value: 0.0 });
            }
        }
    }

    /// Moves each dual in turn to where its row holds.
    fn balance(&mut self, temperature: f64) {
        let (problem, duals) = (self.problem, &mut self.duals);
        let value = |excess: f64| (excess / temperature).clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT).exp();
        let mut values = Vec::new();
        let mut by_patient = vec![Vec::new(); problem.patients()];
        let mut by_pool = vec![Vec::new(); problem.pools().len()];
        let mut by_limit: Vec<Vec<usize>> = vec![Vec::new(); problem.limits().len()];
        for (index, SoftColumn { column, cost, .. }) in self.columns.iter().enumerate() {
            values.push(value(
                duals.worth(problem, column.pool, &column.patients) - cost - duals.thresholds[column.pool],
            ));
            column.patients.iter().for_each(|patient| by_patient[patient.0].push(index));
            by_pool[column.pool].push(index);
            let of_pool = problem.pools()[column.pool].limits.iter().copied();
            problem
                .nights(column.pool, &column.patients)
                .chain(of_pool)
                .for_each(|limit| by_limit[limit].push(index));
        }
        let sum = |values: &[f64], row: &[usize]| {
            row.iter().map(|&index| values[index]).sum::<f64>().max(SMALLEST_SUM)
        };
        let mut pools_by_limit = vec![Vec::new(); problem.limits().len()];
        for (index, pool) in problem.pools().iter().enumerate() {
            pool.limits.iter().for_each(|&limit| pools_by_limit[limit].push(index));
        }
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
                    if problem.pools()[pool].pinned.is_empty() { room_price(problem, pool) } else { 0.0 };
                let lowest = lowest
                    + problem.pools()[pool].limits.iter().map(|&limit| duals.limits[limit]).sum::<f64>();
                let old = duals.thresholds[pool];
                let share_of_rooms = sum(&values, row) / problem.pools()[pool].rooms as f64;
                duals.thresholds[pool] = (old + temperature * share_of_rooms.ln()).max(lowest);
                let factor = value(old - duals.thresholds[pool]);
                row.iter().for_each(|&index| values[index] *= factor);
            }
            for (limit, row) in by_limit.iter().enumerate() {
                // A column stands in a row once for each bed, so a full step could overshoot.
                let most_beds = row.chunk_by(|a, b| a == b).map(<[usize]>::len).max().unwrap_or(1);
                let share =
                    sum(&values, row) / (problem.limits()[limit].capacity as f64).max(SMALLEST_CAPACITY);
                let change = (temperature * share.ln() / most_beds as f64).max(-duals.limits[limit]);
                duals.limits[limit] += change;
                pools_by_limit[limit].iter().for_each(|&pool| duals.thresholds[pool] += change);
                let factor = value(-change);
                row.iter().for_each(|&index| values[index] *= factor);
            }
        }
        self.columns.iter_mut().zip(values).for_each(|(soft, value)| soft.value = value);
        self.columns.sort_by(|a, b| b.value.total_cmp(&a.value));
    }

    /// Adds the lists that would get a value worth having.
    fn price(&mut self, pricer: &dyn Pricer, restrictions: &Restrictions, temperature: f64, effort: Effort) {
        let problem = self.problem;
        let mut duals = self.duals.clone();
        duals.thresholds.iter_mut().for_each(|threshold| *threshold -= REACH * temperature);
        let seeds: Vec<&Column> =
            self.columns.iter().take(problem.patients()).map(|soft| &soft.column).collect();
        let subproblems = Subproblem::all(problem, restrictions, &duals);
        let found = problem
            .tracker
            .time_subproblem(|| pricer.price_heuristically(restrictions, &subproblems, &seeds, effort));
        self.add(found.into_iter().map(|found| found.column));
    }
}
