//! The instance as the master problem sees it.

use crate::options::Options;
use sdors_model::{Instance, PatientId, RoomList, RoomModel, Schedule, SuiteId};
use sdors_search::Tracker;

/// Rooms that are interchangeable: one room that patients are fixed to, or all other rooms of a suite.
pub(crate) struct Pool {
    pub suite: SuiteId,
    pub rooms: usize,
    pub day: usize,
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

/// The master's integer variables are *counts*, numbered in this order: all open suites, all open rooms, each
/// suite's `u`, each pool's `y`.
pub(crate) const ALL_SUITES: usize = 0;
pub(crate) const ALL_ROOMS: usize = 1;
pub(crate) const TOTALS: [usize; 2] = [ALL_SUITES, ALL_ROOMS];

pub(crate) struct Problem<'a> {
    pub tracker: &'a Tracker<dyn RoomModel>,
    pub instance: &'a Instance,
    pub options: Options,
    /// Suite by suite.
    pub pools: Vec<Pool>,
    /// The sum of first-day booking costs. The master counts each patient's costs from there, which keeps
    /// its numbers small.
    pub offset: f64,
}

impl<'a> Problem<'a> {
    pub fn new(tracker: &'a Tracker<dyn RoomModel>, options: Options) -> Self {
        let instance = tracker.instance();
        let pools = instance.suite_ids().flat_map(|suite| pools_of(instance, suite)).collect();
        let offset = instance.patients().iter().map(|patient| patient.first_day_cost).sum();
        Self { tracker, instance, options, pools, offset }
    }

    pub fn patients(&self) -> usize {
        self.instance.patients().len()
    }

    pub fn rooms(&self) -> usize {
        self.instance.suites().iter().map(|suite| suite.rooms).sum()
    }

    /// The most that it costs to open a first room, and at least 1.
    pub fn dearest_opening(&self) -> f64 {
        self.instance.suites().iter().map(|suite| suite.suite_cost + suite.room_cost).fold(1.0, f64::max)
    }

    /// Whether there is nothing left to do, or no time to do it.
    pub fn finished(&self) -> bool {
        self.tracker.expired() || self.tracker.gap_reached()
    }

    /// The number of a suite's `u`.
    pub fn suite_count(&self, suite: SuiteId) -> usize {
        TOTALS.len() + suite.0
    }

    /// The number of a pool's `y`.
    pub fn room_count(&self, pool: usize) -> usize {
        TOTALS.len() + self.instance.suites().len() + pool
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
        booking + self.tracker.model().risk(pool.suite, &column.patients)
    }

    pub fn columns(&self, schedule: &Schedule) -> Vec<Column> {
        let column = |list: &RoomList| {
            let first_pinned =
                list.patients.iter().filter(|&&patient| self.instance[patient].fixed_room().is_some()).min();
            let holds_it = |pool: &Pool| pool.suite == list.suite && pool.pinned.first() == first_pinned;
            Some(Column::new(self.pools.iter().position(holds_it)?, &list.patients))
        };
        schedule.rooms().iter().filter_map(column).collect()
    }

    pub fn schedule<'c>(&self, columns: impl Iterator<Item = &'c Column>) -> Schedule {
        let lists = columns.map(|column| (self.pools[column.pool].suite, column.patients.clone()));
        Schedule::from_lists(self.instance, lists)
    }
}

fn pools_of(instance: &Instance, suite: SuiteId) -> Vec<Pool> {
    let pool = |rooms: usize, pinned: Vec<PatientId>| Pool { suite, rooms, day: instance[suite].day, pinned };
    let (free, pinned): (Vec<_>, Vec<_>) = instance.pinned(suite).into_iter().partition(Vec::is_empty);
    let mut pools: Vec<Pool> = pinned.into_iter().map(|patients| pool(1, patients)).collect();
    if !free.is_empty() {
        pools.push(pool(free.len(), Vec::new()));
    }
    pools
}
