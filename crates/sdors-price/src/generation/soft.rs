//! The master with an entropy term, which needs no simplex method.
//!
//! A set-partitioning LP that starts from one schedule is very degenerate: its duals swing wildly, and each
//! solve takes thousands of pivots. With an entropy term, a column's value is `exp(excess / temperature)`,
//! the duals are smooth, and scaling the rows in turn (as in Sinkhorn's method) finds them in milliseconds.
//! Nothing here is trusted: a bound at these duals is proved by exact pricing, like any other.

use crate::master::duals::Duals;
use crate::master::leftover::Leftover;
use crate::master::problem::{Column, Problem};
use crate::master::repricing;
use crate::master::restrictions::{Decision, Restrictions};
use crate::pricing::pricer::{Effort, Pricer};
use crate::pricing::subproblem::Subproblem;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use sdors_model::PatientId;
use sdors_model::sharing::Draw;

/// A list is worth having within this many temperatures of its threshold.
const REACH: f64 = 4.0;
/// Limits that keep a column's value, and the inverse of a row's sum, finite.
const LARGEST_EXPONENT: f64 = 300.0;
const SMALLEST_SUM: f64 = 1e-12;
/// A ward with no free bed is priced as if it had this share of one.
const SMALLEST_CAPACITY: f64 = 0.01;
/// A column is costed exactly once it has this value.
const VALUED: f64 = 0.03;
/// The work of one sweep, for each patient of each column and for each patient's row.
const WORK_PER_ENTRY: usize = 2;
const WORK_PER_ROW: usize = 30;

#[derive(Clone)]
pub(crate) struct SoftColumn {
    pub column: Column,
    cost: f64,
    /// Whether that cost is the rough one still.
    is_rough: bool,
    pub value: f64,
}

#[derive(Clone)]
pub(crate) struct SoftMaster<'a> {
    pub problem: &'a Problem<'a>,
    /// In falling order of value after each balancing.
    pub columns: Vec<SoftColumn>,
    /// Those that turned out to break a limit, which pricing would find again.
    forbidden: FxHashSet<Column>,
    pub duals: Duals,
    pub temperature: f64,
    /// What leaving out each patient costs, which their dual stays under. It is infinite for a mandatory one.
    pub caps: Vec<f64>,
    /// What the lists that were [fixed](Self::fix) leave, and the restrictions without their patients.
    leftover: Leftover<'a>,
    pub restrictions: Restrictions,
}

/// The columns that stand in each row.
struct Incidence {
    by_patient: Vec<Vec<usize>>,
    by_pool: Vec<Vec<usize>>,
    /// A column stands here once for each of its draws.
    by_limit: Vec<Vec<Entry>>,
    pools_by_limit: Vec<Vec<usize>>,
}

#[derive(Clone, Copy)]
struct Entry {
    column: usize,
    weight: f64,
}

impl Incidence {
    fn new(problem: &Problem<'_>, columns: &[SoftColumn]) -> Self {
        let mut rows = Self {
            by_patient: vec![Vec::new(); problem.patients()],
            by_pool: vec![Vec::new(); problem.pools().len()],
            by_limit: vec![Vec::new(); problem.limits().len()],
            pools_by_limit: vec![Vec::new(); problem.limits().len()],
        };
        for (index, SoftColumn { column, .. }) in columns.iter().enumerate() {
            column.patients.iter().for_each(|patient| rows.by_patient[patient.0].push(index));
            rows.by_pool[column.pool].push(index);
            let of_pool = problem.pools()[column.pool].limits.iter().copied().map(Draw::one);
            for draw in problem.draws(column).chain(of_pool) {
                rows.by_limit[draw.limit].push(Entry { column: index, weight: problem.weight(draw) });
            }
        }
        for (index, pool) in problem.pools().iter().enumerate() {
            pool.limits.iter().for_each(|&limit| rows.pools_by_limit[limit].push(index));
        }
        rows
    }
}

/// What a room costs if its suite is full.
fn room_price(problem: &Problem<'_>, pool: usize) -> f64 {
    let suite = &problem.instance[problem.pools()[pool].suite];
    suite.room_cost + suite.suite_cost / suite.rooms as f64
}

fn row_sum(values: &[f64], row: &[usize]) -> f64 {
    row.iter().map(|&index| values[index]).sum::<f64>().max(SMALLEST_SUM)
}

fn scale_row(values: &mut [f64], row: &[usize], factor: f64) {
    if factor != 1.0 {
        row.iter().for_each(|&index| values[index] *= factor);
    }
}

impl<'a> SoftMaster<'a> {
    pub fn new(problem: &'a Problem<'a>, temperature: f64) -> Self {
        let thresholds = (0..problem.pools().len()).map(|pool| room_price(problem, pool)).collect();
        let cap = |patient: PatientId| {
            if problem.instance[patient].mandatory { f64::INFINITY } else { problem.postpone_cost(patient) }
        };
        Self {
            problem,
            caps: problem.instance.patient_ids().map(cap).collect(),
            columns: Vec::new(),
            forbidden: FxHashSet::default(),
            duals: Duals { thresholds, ..Duals::zero(problem) },
            temperature,
            leftover: Leftover::all(problem),
            restrictions: Restrictions::new(problem, &[]),
        }
    }

    /// Adds the columns that are new, at their [rough](Pricer::rough_risk) costs.
    pub fn add(&mut self, pricer: &dyn Pricer, columns: &[Column]) {
        let problem = self.problem;
        let mut known: FxHashSet<&Column> =
            self.columns.iter().map(|soft| &soft.column).chain(&self.forbidden).collect();
        let new: Vec<&Column> =
            columns.iter().filter(|&column| self.leftover.fits(column) && known.insert(column)).collect();
        let costed = |column: &Column| {
            let rough_risk = pricer.rough_risk(problem.pools()[column.pool].suite, &column.patients);
            let cost = rough_risk
                .map_or_else(|| problem.column_cost(column), |risk| problem.booking_costs(column) + risk);
            SoftColumn { column: column.clone(), cost, is_rough: rough_risk.is_some(), value: 0.0 }
        };
        self.columns.par_extend(new.into_par_iter().map(costed));
    }

    /// Costs the columns of some value exactly, and drops those that break a limit. Says whether it dropped any.
    pub fn check_the_valued(&mut self) -> bool {
        let problem = self.problem;
        self.columns.par_iter_mut().filter(|soft| soft.is_rough && soft.value >= VALUED).for_each(|soft| {
            soft.cost = problem.column_cost(&soft.column);
            soft.is_rough = false;
        });
        let before = self.forbidden.len();
        self.forbidden
            .extend(self.columns.extract_if(.., |soft| soft.cost.is_infinite()).map(|soft| soft.column));
        self.forbidden.len() > before
    }

    /// Takes up to `most` of these lists out of the problem, as far as they are allowed and fit together, and returns them.
    pub fn fix(&mut self, wanted: impl IntoIterator<Item = Column>, most: usize) -> Vec<Column> {
        let mut fixed = Vec::new();
        for column in wanted {
            if fixed.len() < most
                && self.is_possible(&column)
                && self.problem.column_cost(&column).is_finite()
            {
                self.leftover.take(&column);
                column.patients.iter().for_each(|&patient| self.restrictions.add(Decision::Left(patient)));
                fixed.push(column);
            }
        }
        let mut columns = std::mem::take(&mut self.columns);
        columns.retain(|soft| self.is_possible(&soft.column));
        self.columns = columns;
        fixed
    }

    fn is_possible(&self, column: &Column) -> bool {
        self.leftover.fits(column) && self.restrictions.allows_column(self.problem, column)
    }

    fn value(&self, excess: f64) -> f64 {
        (excess / self.temperature).clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT).exp()
    }

    /// Moves each dual in turn to where its row holds, `sweeps` times over.
    pub fn balance(&mut self, sweeps: usize) {
        let rows = Incidence::new(self.problem, &self.columns);
        let value_of = |SoftColumn { column, cost, .. }: &SoftColumn| {
            let worth = self.duals.worth_of(self.problem, column);
            self.value(worth - cost - self.duals.thresholds[column.pool])
        };
        let mut values: Vec<f64> = self.columns.iter().map(value_of).collect();
        let entries: usize = self.columns.iter().map(|soft| soft.column.patients.len() + 1).sum();
        self.problem
            .spend((sweeps * (WORK_PER_ENTRY * entries + WORK_PER_ROW * self.problem.patients())) as u64);
        let tracker = self.problem.tracker;
        for _ in (0..sweeps).take_while(|_| !tracker.expired()) {
            self.balance_patients(&rows, &mut values);
            self.balance_pools(&rows, &mut values);
            self.balance_limits(&rows, &mut values);
        }
        self.columns.iter_mut().zip(values).for_each(|(soft, value)| soft.value = value);
        self.columns.sort_by(|a, b| b.value.total_cmp(&a.value));
    }

    fn balance_patients(&mut self, rows: &Incidence, values: &mut [f64]) {
        let problem = self.problem;
        for (patient, row) in problem.instance.patient_ids().zip(&rows.by_patient) {
            if self.restrictions.patients[patient.0].left {
                continue;
            }
            let cap = self.caps[patient.0];
            if row.is_empty() && cap.is_finite() {
                self.duals.patients[patient.0] = cap;
                continue;
            }
            let postponed =
                if cap.is_finite() { self.value(self.duals.patients[patient.0] - cap) } else { 0.0 };
            let factor = (row_sum(values, row) + postponed).recip();
            self.duals.patients[patient.0] += self.temperature * factor.ln();
            scale_row(values, row, factor);
        }
    }

    fn lowest_threshold(&self, index: usize) -> f64 {
        let pool = &self.problem.pools()[index];
        let own_price = if pool.pinned.is_empty() { room_price(self.problem, index) } else { 0.0 };
        own_price + pool.limits.iter().map(|&limit| self.duals.limits[limit]).sum::<f64>()
    }

    fn balance_pools(&mut self, rows: &Incidence, values: &mut [f64]) {
        for (index, row) in rows.by_pool.iter().enumerate() {
            let lowest = self.lowest_threshold(index);
            let old = self.duals.thresholds[index];
            let share_of_rooms = row_sum(values, row) / self.leftover.rooms[index].max(1) as f64;
            let new = (old + self.temperature * share_of_rooms.ln()).max(lowest);
            self.duals.thresholds[index] = new;
            scale_row(values, row, self.value(old - new));
        }
    }

    fn balance_limits(&mut self, rows: &Incidence, values: &mut [f64]) {
        for (limit, row) in rows.by_limit.iter().enumerate() {
            // A column may weigh more than 1 in a row, so a full step could overshoot.
            let weights = row
                .chunk_by(|a, b| a.column == b.column)
                .map(|own| own.iter().map(|entry| entry.weight).sum());
            let heaviest = weights.fold(1.0, f64::max);
            let taken: f64 = row.iter().map(|entry| entry.weight * values[entry.column]).sum();
            let left = self.problem.limits()[limit].weight(self.leftover.limits[limit]);
            let share = taken.max(SMALLEST_SUM) / left.max(SMALLEST_CAPACITY);
            let change = (self.temperature * share.ln() / heaviest).max(-self.duals.limits[limit]);
            if change == 0.0 {
                continue;
            }
            self.duals.limits[limit] += change;
            rows.pools_by_limit[limit].iter().for_each(|&pool| self.duals.thresholds[pool] += change);
            let factor = self.value(-change);
            for &Entry { column, weight } in row {
                values[column] *= if weight == 1.0 { factor } else { factor.powf(weight) };
            }
        }
    }

    /// The duals with thresholds so low that every list that would get a value worth having beats them.
    fn reaching_duals(&self) -> Duals {
        let mut duals = self.duals.clone();
        duals.thresholds.iter_mut().for_each(|threshold| *threshold -= REACH * self.temperature);
        duals
    }

    /// The duals with each threshold at the gain of the best column that suits the pool, or at what a room costs if that is more.
    pub fn tight_duals(&self) -> Duals {
        let mut duals = self.duals.clone();
        let mut gains = vec![0.0; duals.thresholds.len()];
        for SoftColumn { column, cost, .. } in &self.columns {
            let worth = duals.worth_of(self.problem, column);
            if worth - cost > gains[column.pool] {
                gains[column.pool] = gains[column.pool].max(worth - self.problem.column_cost(column));
            }
        }
        for Subproblem { pools, .. } in Subproblem::all(self.problem, &self.restrictions, &self.duals) {
            let best = pools.iter().map(|&pool| gains[pool]).fold(0.0, f64::max);
            pools.iter().for_each(|&pool| gains[pool] = best);
        }
        duals = repricing::for_ceilings(self.problem, &duals, &gains);
        // Surgeons' pools would each claim a room's share of the suite's cost.
        let room_cost = |pool: usize| match self.problem.pools()[pool].surgeon {
            Some(_) => duals.room_price(self.problem, pool),
            None => self.lowest_threshold(pool),
        };
        duals.thresholds = gains.iter().enumerate().map(|(pool, gain)| gain.max(room_cost(pool))).collect();
        duals
    }

    /// Adds such lists, from searches that start at the `seeds` most valued columns and from others.
    pub fn price(&mut self, pricer: &dyn Pricer, seeds: usize, effort: Effort) {
        let restrictions = self.leftover.for_pricing(&self.restrictions);
        let seeds: Vec<&Column> = self.columns.iter().take(seeds).map(|soft| &soft.column).collect();
        let subproblems = Subproblem::all(self.problem, &restrictions, &self.reaching_duals());
        let search = || pricer.price_broadly(&restrictions, &subproblems, &seeds, effort);
        let found = self.problem.tracker.time_subproblem(search);
        self.add(pricer, &found.into_iter().map(|found| found.column).collect::<Vec<Column>>());
    }
}
