//! The restricted master problem on SCIP's LP solver.

use super::duals::{Duals, Found, WORTHWHILE};
use super::farkas;
use super::problem::{Column, Problem};
use super::restrictions::{Domain, Restrictions};
use super::rows::Rows;
use rustc_hash::FxHashSet;
use sdors_model::PatientId;
use sdors_scip::{Lp, LpSolution, LpStatus, ScipError};

/// A value this close to a whole number counts as whole.
pub(crate) const WHOLE: f64 = 1e-6;
/// A column with less reduced cost than this may be in the basis, which deleting it would spoil.
const BASIC: f64 = 1e-7;
/// The most columns that one round adds for any one patient, so that they cover many patients.
const NEW_COLUMNS_PER_PATIENT: usize = 10;
/// The idle columns that a trim keeps: so many, and so many for each patient; fewer where pricing is a scan.
const KEPT_COLUMNS: usize = 300;
const KEPT_COLUMNS_PER_PATIENT: usize = 4;
const KEPT_FOR_SCANS_PER_PATIENT: usize = 3;
/// A trim runs once there are this many times as many.
const TRIM_AT: usize = 2;
/// Leaving out a patient who must be booked first costs this many times a room and their postponement.
const FIRST_PENALTY: f64 = 2.0;
/// The factor by which that penalty rises while the LP still pays it.
const PENALTY_GROWTH: f64 = 8.0;
/// The work of one iteration of the simplex method, for each column.
const PIVOT_WORK_PER_COLUMN: u64 = 25;

struct Entry {
    column: Column,
    allowed: bool,
    fixed: bool,
}

/// A column that the LP's solution uses.
#[derive(Clone, Copy)]
pub(crate) struct Used<'a> {
    pub index: usize,
    pub column: &'a Column,
    pub value: f64,
    /// Whether a dive has forced it into the solution.
    pub fixed: bool,
}

/// How an LP solve ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Solved {
    Optimal,
    /// The LP solver says that the ranges of the integer variables contradict each other; no column can mend that.
    Infeasible,
    OutOfTime,
}

pub(crate) struct Master<'a> {
    pub problem: &'a Problem<'a>,
    rows: Rows<'a>,
    lp: Lp,
    entries: Vec<Entry>,
    known: FxHashSet<Column>,
    counts: Vec<Domain>,
    /// The cost of each `w`. For a patient who must be booked it is a penalty, which keeps the LP feasible.
    unbooked_costs: Vec<f64>,
    penalty_factor: f64,
    /// The idle columns that a trim keeps.
    kept_columns: usize,
    solution: LpSolution,
}

impl<'a> Master<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Result<Self, ScipError> {
        let rows = Rows { problem };
        let mut lp = Lp::new(&rows.sides())?;
        lp.add_columns(&rows.first_columns())?;
        Ok(Self {
            problem,
            rows,
            lp,
            entries: Vec::new(),
            known: FxHashSet::default(),
            counts: vec![Domain { low: 0, high: usize::MAX }; problem.counts()],
            unbooked_costs: vec![0.0; problem.patients()],
            penalty_factor: FIRST_PENALTY,
            kept_columns: KEPT_COLUMNS + KEPT_COLUMNS_PER_PATIENT * problem.patients(),
            solution: LpSolution::default(),
        })
    }

    /// A master of its own with the same columns, which starts from the same basis.
    pub fn fork(&self, restrictions: &Restrictions) -> Result<Self, ScipError> {
        let mut fork = Self::new(self.problem)?;
        fork.add(self.entries.iter().map(|entry| entry.column.clone()))?;
        fork.restrict(restrictions)?;
        fork.lp.set_basis(&self.lp.basis()?)?;
        Ok(fork)
    }

    fn first_list(&self) -> usize {
        self.problem.counts() + self.problem.patients()
    }

    /// Adds the columns that are new and that the room model allows, and counts them. They must keep the restrictions last set.
    pub fn add(&mut self, columns: impl IntoIterator<Item = Column>) -> Result<usize, ScipError> {
        let mut added = Vec::new();
        for column in columns {
            if !self.known.insert(column.clone()) {
                continue;
            }
            let in_lp = self.rows.list_column(&column);
            if in_lp.cost.is_finite() {
                added.push(in_lp);
                self.entries.push(Entry { column, allowed: true, fixed: false });
            }
        }
        self.lp.add_columns(&added)?;
        self.problem.tracker.count(|stats| stats.columns += added.len() as u64);
        Ok(added.len())
    }

    /// Adds the best of the columns that pricing found, and counts them.
    pub fn add_best(&mut self, mut found: Vec<Found>) -> Result<usize, ScipError> {
        found.retain(|found| found.excess > WORTHWHILE && !self.known.contains(&found.column));
        found.sort_unstable_by(|a, b| b.excess.total_cmp(&a.excess).then_with(|| a.column.cmp(&b.column)));
        found.dedup_by(|a, b| a.column == b.column);
        if !found.is_empty() {
            self.trim()?;
        }
        let mut uses = vec![0; self.problem.patients()];
        let mut chosen = Vec::new();
        for Found { column, .. } in found {
            if column.patients.iter().all(|patient| uses[patient.0] < NEW_COLUMNS_PER_PATIENT) {
                column.patients.iter().for_each(|patient| uses[patient.0] += 1);
                chosen.push(column);
            }
        }
        self.add(chosen)
    }

    /// Makes the LP that of a node with these restrictions.
    pub fn restrict(&mut self, restrictions: &Restrictions) -> Result<(), ScipError> {
        for (index, (current, &domain)) in self.counts.iter_mut().zip(&restrictions.counts).enumerate() {
            if *current != domain {
                *current = domain;
                self.lp.set_bounds(index, domain.low as f64, domain.high as f64)?;
            }
        }
        let first = self.first_list();
        for (index, entry) in self.entries.iter_mut().enumerate().filter(|(_, entry)| !entry.fixed) {
            let allowed = restrictions.allows_column(self.problem, &entry.column);
            if entry.allowed != allowed {
                entry.allowed = allowed;
                self.lp.set_bounds(first + index, 0.0, if allowed { f64::INFINITY } else { 0.0 })?;
            }
        }
        self.set_penalty(restrictions, FIRST_PENALTY)
    }

    /// Makes it dearer to leave out a patient who must be booked.
    pub fn raise_penalty(&mut self, restrictions: &Restrictions) -> Result<(), ScipError> {
        self.set_penalty(restrictions, PENALTY_GROWTH * self.penalty_factor)
    }

    fn set_penalty(&mut self, restrictions: &Restrictions, factor: f64) -> Result<(), ScipError> {
        self.penalty_factor = factor;
        let (problem, instance) = (self.problem, self.problem.instance);
        let opening = problem.dearest_opening();
        for (patient, current) in instance.patient_ids().zip(&mut self.unbooked_costs) {
            let postponing = problem.postpone_cost(patient);
            let must_be_booked = restrictions.patients[patient.0].booked;
            let cost = if must_be_booked { factor * (opening + postponing.abs()) } else { postponing };
            if *current != cost {
                *current = cost;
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

    /// Says whether pricing is only a scan now. A column is then cheaper to find again than to carry in the LP.
    pub fn expect_scans(&mut self, scans: bool) {
        let patients = self.problem.patients();
        self.kept_columns = if scans {
            KEPT_FOR_SCANS_PER_PATIENT * patients
        } else {
            KEPT_COLUMNS + KEPT_COLUMNS_PER_PATIENT * patients
        };
    }

    /// Drops the least promising columns once there are too many. The solution is then stale until the next solve.
    fn trim(&mut self) -> Result<(), ScipError> {
        let first = self.first_list();
        let keep = self.kept_columns;
        let priced = self.solution.values.len().saturating_sub(first);
        if priced < TRIM_AT * keep {
            return Ok(());
        }
        let values = &self.solution.values[first..];
        let reduced_costs = &self.solution.reduced_costs[first..];
        let promise =
            |index: usize| if self.entries[index].allowed { reduced_costs[index] } else { f64::INFINITY };
        let mut idle: Vec<usize> =
            (0..priced).filter(|&index| values[index] < WHOLE && !self.entries[index].fixed).collect();
        idle.sort_by(|&a, &b| promise(a).total_cmp(&promise(b)));
        let mut doomed = vec![false; first + self.entries.len()];
        for &index in idle.iter().skip(keep).filter(|&&index| reduced_costs[index].abs() > BASIC) {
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
        let status = self.lp.solve(self.problem.tracker.time_left())?;
        let size = self.first_list() + self.entries.len();
        self.problem.spend(PIVOT_WORK_PER_COLUMN * size as u64 * (1 + self.lp.iterations()?));
        Ok(match status {
            LpStatus::Optimal(solution) => {
                self.solution = solution;
                Solved::Optimal
            }
            LpStatus::Infeasible => Solved::Infeasible,
            LpStatus::OutOfTime => Solved::OutOfTime,
        })
    }

    /// After a solve that ended [`Solved::Infeasible`], whether the LP solver's proof holds.
    pub fn is_proved_infeasible(&self, restrictions: &Restrictions) -> bool {
        farkas::is_proved_infeasible(&self.rows, &self.lp, restrictions)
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
    pub fn pays_penalty(&self, restrictions: &Restrictions) -> bool {
        let is_missed =
            |patient: PatientId| restrictions.patients[patient.0].booked && self.unbooked(patient) > WHOLE;
        self.problem.instance.patient_ids().any(is_missed)
    }

    /// The columns in use.
    pub fn support(&self) -> impl Iterator<Item = Used<'_>> {
        let values = self.entries.iter().zip(&self.solution.values[self.first_list()..]).enumerate();
        values
            .map(|(index, (entry, &value))| Used { index, column: &entry.column, value, fixed: entry.fixed })
            .filter(|used| used.value > WHOLE)
    }

    pub fn duals(&self, restrictions: &Restrictions) -> Duals {
        let problem = self.problem;
        let mut duals = self.rows.duals(&self.solution.duals);
        let suite_prices = duals.suite_prices(problem);
        // The LP may give an unused pool any dual up to what opening it costs; the highest prunes most.
        for (index, pool) in problem.pools().iter().enumerate() {
            let rooms = problem.room_count(index);
            if self.count(rooms) <= WHOLE {
                let is_shut = self.count(problem.suite_count(pool.suite)) <= WHOLE;
                // Surgeons' pools would each claim the whole of a shut suite's price.
                let has_it_alone = pool.surgeon.is_none();
                let suite_price =
                    if is_shut && has_it_alone { suite_prices[pool.suite.0].max(0.0) } else { 0.0 };
                let opening = duals.room_price(problem, index)
                    + suite_price / restrictions.counts[rooms].high.max(1) as f64;
                duals.thresholds[index] = duals.thresholds[index].max(opening);
            }
        }
        duals
    }
}
