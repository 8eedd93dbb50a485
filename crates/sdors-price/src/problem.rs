//! The instance as the master problem sees it.

use crate::Options;
use sdors_knapsack::Recourse;
use sdors_model::{Instance, PatientId, Schedule, SuiteId};
use sdors_search::Tracker;

/// Rooms that are interchangeable: one room that patients are fixed to, or all other rooms of a suite.
pub(crate) struct Pool {
    pub suite: SuiteId,
    pub rooms: usize,
    pub day: usize,
    pub capacity: u16,
    /// The patients fixed to the room, who are in each of its lists.
    pub pinned: Vec<PatientId>,
}

/// One room's list.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Column {
    pub pool: usize,
    /// In rising order.
    pub patients: Vec<PatientId>,
}

impl Column {
    pub fn new(pool: usize, patients: &[PatientId]) -> Self {
        let mut patients = patients.to_vec();
        patients.sort_unstable();
        Self { pool, patients }
    }
}

/// The master's integer variables are numbered: all open suites, all open rooms, each `u`, each `y`.
pub(crate) const ALL_SUITES: usize = 0;
pub(crate) const ALL_ROOMS: usize = 1;

pub(crate) struct Problem<'a> {
    pub tracker: &'a Tracker,
    pub instance: &'a Instance,
    pub recourse: &'a Recourse,
    pub options: Options,
    /// Suite by suite.
    pub pools: Vec<Pool>,
    /// The sum of first-day booking costs. The master counts each patient's costs from there, which keeps
    /// its numbers small.
    pub offset: f64,
    /// Each patient's mean load.
    pub mean_loads: Vec<f64>,
}

impl<'a> Problem<'a> {
    pub fn new(tracker: &'a Tracker, options: Options) -> Self {
        let instance = tracker.instance();
        let mut pools = Vec::new();
        for suite in instance.suite_ids() {
            let pool = |rooms, pinned| Pool {
                suite,
                rooms,
                day: instance[suite].day,
                capacity: instance.capacity(suite),
                pinned,
            };
            let (free, pinned): (Vec<_>, Vec<_>) =
                instance.pinned(suite).into_iter().partition(Vec::is_empty);
            pools.extend(pinned.into_iter().map(|patients| pool(1, patients)));
            pools.extend((!free.is_empty()).then(|| pool(free.len(), Vec::new())));
        }
        let offset = instance.patients().iter().map(|patient| patient.first_day_cost).sum();
        let mean_load = |patient| instance.scenarios().mean(patient) + f64::from(instance.turnover());
        let mean_loads = instance.patient_ids().map(mean_load).collect();
        Self { tracker, instance, recourse: tracker.recourse(), options, pools, offset, mean_loads }
    }

    pub fn patients(&self) -> usize {
        self.instance.patients().len()
    }

    /// The blocks of sixteen scenarios.
    pub fn blocks(&self) -> usize {
        self.instance.scenarios().count().div_ceil(sdors_knapsack::lanes::LANES)
    }

    /// The work of exact pricing that counts as cheap: about a tenth of a second for 100 scenarios.
    pub fn cheap_work(&self) -> u64 {
        150_000_000 * self.blocks().div_ceil(8) as u64
    }

    /// The work of exact pricing that takes about as long as a dive.
    pub fn dive_work(&self) -> u64 {
        self.cheap_work() + 10 * (self.patients() as u64).pow(3)
    }

    /// Whether there is nothing left to do, or no time to do it.
    pub fn finished(&self) -> bool {
        self.tracker.expired() || self.tracker.gap_reached()
    }

    /// The number of a suite's `u`.
    pub fn suite_count(&self, suite: SuiteId) -> usize {
        2 + suite.0
    }

    /// The number of a pool's `y`.
    pub fn room_count(&self, pool: usize) -> usize {
        2 + self.instance.suites().len() + pool
    }

    /// How many integer variables there are.
    pub fn counts(&self) -> usize {
        self.room_count(self.pools.len())
    }

    pub fn booking_cost(&self, patient: PatientId, day: usize) -> f64 {
        self.instance[patient].daily_cost * day as f64
    }

    pub fn postpone_cost(&self, patient: PatientId) -> f64 {
        self.instance[patient].postpone_cost - self.instance[patient].first_day_cost
    }

    pub fn column_cost(&self, column: &Column) -> f64 {
        let pool = &self.pools[column.pool];
        let booking: f64 = column.patients.iter().map(|&patient| self.booking_cost(patient, pool.day)).sum();
        booking + self.recourse.expected_cost(&column.patients, pool.capacity)
    }

    pub fn columns(&self, schedule: &Schedule) -> Vec<Column> {
        let column = |list: &sdors_model::RoomList| {
            let pin =
                list.patients.iter().filter(|&&patient| self.instance[patient].fixed_room().is_some()).min();
            let pool =
                self.pools.iter().position(|pool| pool.suite == list.suite && pool.pinned.first() == pin)?;
            Some(Column::new(pool, &list.patients))
        };
        schedule.rooms().iter().filter_map(column).collect()
    }

    pub fn schedule<'c>(&self, columns: impl Iterator<Item = &'c Column>) -> Schedule {
        Schedule::from_lists(
            self.instance,
            columns.map(|column| (self.pools[column.pool].suite, column.patients.clone())),
        )
    }
}
