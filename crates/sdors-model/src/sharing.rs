//! The rules on rooms, surgeons and beds as pools and counted limits, which is how the solvers see them. Not part
//! of the stable interface.

mod cliques;
mod index;
mod pool;

pub use pool::{Pool, Seat};

use crate::quota::TICKS_PER_MINUTE;
use crate::{Instance, Patient, PatientId, RoomList, SuiteId, SurgeonId};
use index::PatientIndex;
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

/// The ticks of a quota that weigh as much as one bed: about one case's.
const TICKS_PER_UNIT: usize = 100 * TICKS_PER_MINUTE;

/// What one booking takes of a limit.
#[derive(Debug, Clone, Copy)]
pub struct Draw {
    /// Which.
    pub limit: usize,
    /// In the terms of its capacity.
    pub amount: usize,
}

impl Draw {
    /// One bed, room or surgeon.
    pub fn one(limit: usize) -> Self {
        Self { limit, amount: 1 }
    }
}

/// Something that lists or bookings share.
#[derive(Debug, Clone, Copy)]
pub struct Limit {
    /// How many may count towards it.
    pub capacity: usize,
    /// If it stands for rooms of a suite, that suite: while it is closed, the capacity is 0.
    pub rooms_of: Option<SuiteId>,
    /// The amount that has a weight of 1.
    unit: usize,
}

impl Limit {
    fn of(capacity: usize) -> Self {
        Self { capacity, rooms_of: None, unit: 1 }
    }

    /// An amount in units that are alike for all limits. Prices are for such units.
    #[inline]
    pub fn weight(&self, amount: usize) -> f64 {
        amount as f64 / self.unit as f64
    }

    /// The weight of its capacity.
    pub fn most(&self) -> f64 {
        self.weight(self.capacity)
    }
}

/// An instance's pools and limits.
#[derive(Debug, Clone)]
pub struct Sharing {
    /// Suite by suite. A suite that nobody can lead has none.
    pub pools: Vec<Pool>,
    /// First one for each of [`Teams::beds`](crate::Teams::beds), and one for each of its quotas: those are what
    /// bookings [draw](Self::draws) on. Then rooms that several surgeons could have, and places that one surgeon cannot
    /// both have.
    pub limits: Vec<Limit>,
    /// Each patient's expected minutes as a quota counts them, if there is any quota.
    ticks: Vec<usize>,
}

impl Sharing {
    /// Those of an instance.
    pub fn new(instance: &Instance) -> Self {
        let quotas = &instance.teams().quotas;
        let of_quotas = quotas.iter().map(|quota| Limit { unit: TICKS_PER_UNIT, ..Limit::of(quota.ticks()) });
        let limits = instance.bed_limits().into_iter().map(Limit::of).chain(of_quotas).collect();
        let ticks = instance
            .patients()
            .iter()
            .take_while(|_| !quotas.is_empty())
            .map(Patient::expected_ticks)
            .collect();
        let mut sharing = Self { pools: Vec::new(), limits, ticks };
        let pinned = pinned_by_room(instance);
        for suite in instance.suite_ids() {
            let leaders = instance.leaders(suite);
            let mut free_rooms = instance[suite].rooms;
            for (_, patients) in pinned.range((suite, 0)..(suite, usize::MAX)) {
                sharing.add_rooms(instance, suite, &leaders, 1, patients);
                free_rooms -= 1;
            }
            if free_rooms > 0 {
                sharing.add_rooms(instance, suite, &leaders, free_rooms, &[]);
            }
        }
        sharing.keep_surgeons_in_one_room(instance);
        sharing
    }

    /// The limit that is a surgeon's quota on a day.
    #[inline]
    pub fn quota(&self, instance: &Instance, surgeon: Option<SurgeonId>, day: usize) -> Option<usize> {
        Some(instance.teams().beds.len() + instance.teams().quota(surgeon, day)?)
    }

    /// What a case takes of its surgeon's quota.
    #[inline]
    pub fn draw_on_quota(
        &self,
        instance: &Instance,
        patient: PatientId,
        surgeon: Option<SurgeonId>,
        day: usize,
    ) -> Option<Draw> {
        self.quota(instance, surgeon, day).map(|limit| Draw { limit, amount: self.ticks[patient.0] })
    }

    /// All that a booking takes by itself: its beds, and its surgeon's minutes.
    #[inline]
    pub fn draws<'a>(
        &self,
        instance: &'a Instance,
        patient: PatientId,
        suite: SuiteId,
        surgeon: Option<SurgeonId>,
    ) -> impl Iterator<Item = Draw> + Clone + use<'a> {
        let of_quota = self.draw_on_quota(instance, patient, surgeon, instance[suite].day);
        instance.nights(patient, suite).map(Draw::one).chain(of_quota)
    }

    /// Whether some session is shared or some surgeon has a quota, so that who operates matters case by case.
    pub fn counts_cases(&self) -> bool {
        !self.ticks.is_empty() || self.pools.iter().any(Pool::is_shared)
    }

    /// For each pool, who may join its pinned patients, in rising order. Pools with the same ones share the memory.
    pub fn candidates(&self, instance: &Instance) -> Vec<Arc<[PatientId]>> {
        let index = PatientIndex::new(instance);
        let mut known: HashSet<Arc<[PatientId]>> = HashSet::new();
        let of_pool = |pool: &Pool| {
            let mut candidates: Vec<PatientId> = pool.candidates(instance, &index).collect();
            candidates.sort();
            candidates.dedup();
            let shared = known.get(&candidates[..]).cloned().unwrap_or_else(|| candidates.into());
            known.insert(shared.clone());
            shared
        };
        self.pools.iter().map(of_pool).collect()
    }

    /// For each pool, whether it has any [candidates](Self::candidates).
    pub fn have_candidates(&self, instance: &Instance) -> Vec<bool> {
        let index = PatientIndex::new(instance);
        self.pools.iter().map(|pool| pool.candidates(instance, &index).next().is_some()).collect()
    }

    /// The pool of a list that keeps the rules.
    pub fn pool_of(&self, instance: &Instance, list: &RoomList) -> Option<usize> {
        let first_pinned =
            list.patients.iter().filter(|&&patient| instance[patient].fixed_room().is_some()).min();
        let from = self.pools.partition_point(|pool| pool.suite < list.suite);
        let mut of_suite = self.pools[from..].iter().take_while(|pool| pool.suite == list.suite);
        Some(
            from + of_suite
                .position(|pool| pool.surgeon == list.surgeon && pool.pinned.first() == first_pinned)?,
        )
    }

    /// A pool for each surgeon who can lead a list in these alike rooms, since a surgeon leads one at a time. A shared
    /// session is one pool.
    fn add_rooms(
        &mut self,
        instance: &Instance,
        suite: SuiteId,
        leaders: &[Option<SurgeonId>],
        rooms: usize,
        pinned: &[PatientId],
    ) {
        let pool = |surgeon: Option<SurgeonId>, seats: Vec<Seat>| Pool {
            suite,
            day: instance[suite].day,
            surgeon,
            rooms: if surgeon.is_some() { 1 } else { rooms },
            pinned: pinned.to_vec(),
            limits: Vec::new(),
            seats,
        };
        let mut pools: Vec<Pool> = if instance[suite].is_shared() && !leaders.is_empty() {
            vec![pool(None, leaders.iter().map(|&surgeon| Seat { surgeon, limits: Vec::new() }).collect())]
        } else {
            leaders.iter().map(|&surgeon| pool(surgeon, Vec::new())).collect()
        };
        pools.retain(|pool| pinned.iter().all(|&patient| pool.admits(instance, patient)));
        if pools.len() > rooms {
            pools.iter_mut().for_each(|pool| pool.limits.push(self.limits.len()));
            self.limits.push(Limit { rooms_of: Some(suite), ..Limit::of(rooms) });
        }
        self.pools.extend(pools);
    }

    fn keep_surgeons_in_one_room(&mut self, instance: &Instance) {
        let mut days: BTreeMap<(SurgeonId, usize), Vec<usize>> = BTreeMap::new();
        for (index, pool) in self.pools.iter().enumerate() {
            pool.surgeons()
                .flatten()
                .for_each(|surgeon| days.entry((surgeon, pool.day)).or_default().push(index));
        }
        for ((surgeon, _), pools) in days {
            let cliques = cliques::clashing(&pools, |pool| &instance[self.pools[pool].suite]);
            for clique in cliques.into_iter().filter(|clique| clique.len() > 1) {
                for pool in clique {
                    let Pool { seats, limits, .. } = &mut self.pools[pool];
                    let seat = seats.iter_mut().find(|seat| seat.surgeon == Some(surgeon));
                    seat.map_or(limits, |seat| &mut seat.limits).push(self.limits.len());
                }
                self.limits.push(Limit::of(1));
            }
        }
    }
}

/// The patients who are fixed to a room, by its suite and number.
pub fn pinned_by_room(instance: &Instance) -> BTreeMap<(SuiteId, usize), Vec<PatientId>> {
    let mut pinned: BTreeMap<(SuiteId, usize), Vec<PatientId>> = BTreeMap::new();
    for patient in instance.patient_ids() {
        if let Some(room) = instance.fixed_suite(patient).zip(instance[patient].fixed_room()) {
            pinned.entry(room).or_default().push(patient);
        }
    }
    pinned
}
