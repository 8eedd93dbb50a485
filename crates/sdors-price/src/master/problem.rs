//! The instance as the master problem sees it.

use crate::options::Options;
use itertools::Itertools;
use sdors_model::sharing::{Draw, Limit, Pool, Sharing};
use sdors_model::{Instance, PatientId, RoomList, RoomModel, Schedule, SuiteId, SurgeonId};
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
    /// In a shared session, each one's surgeon in turn; else none.
    pub surgeons: Vec<Option<SurgeonId>>,
}

impl Column {
    pub fn new(pool: usize, patients: &[PatientId]) -> Self {
        let mut patients = patients.to_vec();
        patients.sort_unstable();
        Self { pool, patients, surgeons: Vec::new() }
    }

    /// The same list in a shared session.
    pub fn staffed(self, surgeon: impl Fn(PatientId) -> Option<SurgeonId>) -> Self {
        Self { surgeons: self.patients.iter().copied().map(surgeon).collect(), ..self }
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
    pub fn new(tracker: &'a Tracker<dyn RoomModel>, mut options: Options) -> Self {
        let instance = tracker.instance();
        let sharing = Sharing::new(instance);
        let candidates = sharing.candidates(instance);
        // A stored list has no surgeons for its cases.
        if sharing.pools.iter().any(Pool::is_shared) {
            options.stored_lists = 0;
        }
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

    /// Each patient of a column, with their surgeon.
    pub fn cases<'s>(
        &'s self,
        column: &'s Column,
    ) -> impl Iterator<Item = (PatientId, Option<SurgeonId>)> + 's {
        let leader = std::iter::repeat(self.pools()[column.pool].surgeon);
        column.patients.iter().copied().zip(column.surgeons.iter().copied().chain(leader))
    }

    /// What each of a column's bookings takes of beds and quotas.
    pub fn draws<'s>(&'s self, column: &'s Column) -> impl Iterator<Item = Draw> + 's {
        let suite = self.pools()[column.pool].suite;
        self.cases(column)
            .flat_map(move |(patient, surgeon)| self.sharing.draws(self.instance, patient, suite, surgeon))
    }

    /// The same added up, by limit.
    pub fn amounts(&self, column: &Column) -> BTreeMap<usize, usize> {
        let mut amounts = BTreeMap::new();
        self.draws(column).for_each(|draw| *amounts.entry(draw.limit).or_default() += draw.amount);
        amounts
    }

    /// The limits that the seats of a column's surgeons count towards. The LP leaves those to branching.
    pub fn seat_limits<'s>(&'s self, column: &'s Column) -> impl Iterator<Item = usize> + 's {
        let pool = &self.pools()[column.pool];
        column.surgeons.iter().unique().flat_map(|&surgeon| pool.seat_limits(surgeon)).copied()
    }

    #[inline]
    pub fn weight(&self, draw: Draw) -> f64 {
        self.limits()[draw.limit].weight(draw.amount)
    }

    pub fn columns(&self, schedule: &Schedule) -> Vec<Column> {
        let column = |list: &RoomList| {
            let column = Column::new(self.sharing.pool_of(self.instance, list)?, &list.patients);
            let is_shared = self.pools()[column.pool].is_shared();
            Some(if is_shared { column.staffed(|patient| list.surgeon_of(patient)) } else { column })
        };
        schedule.rooms().iter().filter_map(column).collect()
    }

    pub fn schedule<'c>(&self, columns: impl Iterator<Item = &'c Column>) -> Schedule {
        let list = |column: &Column| {
            let pool = &self.pools()[column.pool];
            let list = RoomList::new(pool.suite, 0, column.patients.clone()).led_by(pool.surgeon);
            list.shared_among(column.surgeons.iter().copied())
        };
        Schedule::numbered(self.instance, columns.map(list))
    }
}
