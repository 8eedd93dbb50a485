//! The instance as the master problem sees it.

use crate::options::Options;
use sdors_model::sharing::{Limit, Pool, Sharing};
use sdors_model::{Instance, PatientId, RoomList, RoomModel, Schedule, SuiteId};
use sdors_search::Tracker;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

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

/// For each patient of the first schedule, and each room.
const CONTENDERS_PER_PLACE: usize = 2;
/// For the cube of the contenders.
const LP_WORK_PER_CUBE: u64 = 10;

pub(crate) struct Problem<'a> {
    pub tracker: &'a Tracker<dyn RoomModel>,
    pub instance: &'a Instance,
    pub options: Options,
    pub sharing: Sharing,
    /// For each pool, who may join its pinned patients, in rising order.
    pub candidates: Vec<Arc<[PatientId]>>,
    /// The sum of first-day booking costs. The master counts each patient's costs from there, which keeps
    /// its numbers small.
    pub offset: f64,
    /// About how many patients are on any good list. On a long waiting list that is few of them.
    pub contenders: usize,
    /// The work so far.
    spent: AtomicU64,
}

impl<'a> Problem<'a> {
    pub fn new(tracker: &'a Tracker<dyn RoomModel>, options: Options) -> Self {
        let instance = tracker.instance();
        let sharing = Sharing::new(instance);
        let candidates = sharing.candidates(instance);
        let offset = instance.patients().iter().map(|patient| patient.first_day_cost).sum();
        let booked: usize = tracker.schedule().rooms().iter().map(|list| list.patients.len()).sum();
        let rooms: usize = instance.suites().iter().map(|suite| suite.rooms).sum();
        let contenders = instance.patients().len().min(CONTENDERS_PER_PLACE * (booked + rooms));
        Self { tracker, instance, options, sharing, candidates, offset, contenders, spent: AtomicU64::new(0) }
    }

    /// Notes work that was done. A unit of *work* is about a nanosecond of one core, but is counted and never timed, so
    /// that the same seed gives the same schedule.
    pub fn spend(&self, work: u64) {
        self.spent.fetch_add(work, Ordering::Relaxed);
    }

    pub fn spent(&self) -> u64 {
        self.spent.load(Ordering::Relaxed)
    }

    /// About the work of solving the LP, which grows far faster than the other steps before the tree.
    pub fn lp_work(&self) -> u64 {
        LP_WORK_PER_CUBE * (self.contenders as u64).pow(3)
    }

    /// The objective less the bound.
    pub fn gap(&self) -> f64 {
        let now = self.tracker.progress();
        now.bound.map_or(f64::INFINITY, |bound| now.objective - bound)
    }

    /// Suite by suite.
    pub fn pools(&self) -> &[Pool] {
        &self.sharing.pools
    }

    /// The rooms, surgeons and beds that pools share.
    pub fn limits(&self) -> &[Limit] {
        &self.sharing.limits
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
        self.room_count(self.pools().len())
    }

    pub fn booking_cost(&self, patient: PatientId, day: usize) -> f64 {
        self.instance[patient].daily_cost * day as f64
    }

    pub fn postpone_cost(&self, patient: PatientId) -> f64 {
        self.instance[patient].postpone_cost - self.instance[patient].first_day_cost
    }

    pub fn booking_costs(&self, column: &Column) -> f64 {
        let day = self.pools()[column.pool].day;
        column.patients.iter().map(|&patient| self.booking_cost(patient, day)).sum()
    }

    /// Infinite for a list that the room model forbids.
    pub fn column_cost(&self, column: &Column) -> f64 {
        self.booking_costs(column)
            + self.tracker.model().risk(self.pools()[column.pool].suite, &column.patients)
    }

    /// Each limit on beds that a column counts towards, in rising order, with the beds that it takes there.
    pub fn beds(&self, column: &Column) -> BTreeMap<usize, usize> {
        let mut beds = BTreeMap::new();
        self.nights(column.pool, &column.patients).for_each(|night| *beds.entry(night).or_default() += 1);
        beds
    }

    /// Every shared limit that a column counts towards: its [`nights`](Self::nights), then those of its pool.
    pub fn limits_of<'s>(&'s self, column: &'s Column) -> impl Iterator<Item = usize> + 's {
        self.nights(column.pool, &column.patients).chain(self.pools()[column.pool].limits.iter().copied())
    }

    /// The shared limits on beds that a column counts towards, once for each bed.
    pub fn nights<'s>(&'s self, pool: usize, list: &'s [PatientId]) -> impl Iterator<Item = usize> + 's {
        list.iter().flat_map(move |&patient| self.instance.nights(patient, self.pools()[pool].suite))
    }

    pub fn columns(&self, schedule: &Schedule) -> Vec<Column> {
        let column =
            |list: &RoomList| Some(Column::new(self.sharing.pool_of(self.instance, list)?, &list.patients));
        schedule.rooms().iter().filter_map(column).collect()
    }

    pub fn schedule<'c>(&self, columns: impl Iterator<Item = &'c Column>) -> Schedule {
        let list = |column: &Column| {
            let pool = &self.pools()[column.pool];
            RoomList::new(pool.suite, 0, column.patients.clone()).led_by(pool.surgeon)
        };
        Schedule::numbered(self.instance, columns.map(list))
    }
}
