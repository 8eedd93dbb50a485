//! The rules on rooms, surgeons and beds as pools and counted limits, which is how the solvers see them. Not part
//! of the stable interface.

use crate::{HospitalId, Instance, PatientId, RoomList, SpecialtyId, SuiteId, SurgeonId};
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

/// The most limits that one surgeon's day is written with at full strength.
const MOST_CLIQUES: usize = 64;

/// Lists that are interchangeable: those of one surgeon, or of none, either in one room that patients are fixed
/// to or in all other rooms of a suite.
#[derive(Debug, Clone)]
pub struct Pool {
    /// The suite.
    pub suite: SuiteId,
    /// Its day.
    pub day: usize,
    /// Who leads the lists.
    pub surgeon: Option<SurgeonId>,
    /// The most lists.
    pub rooms: usize,
    /// The patients fixed to the room, who are in each of its lists.
    pub pinned: Vec<PatientId>,
    /// The limits that each of its lists counts towards.
    pub limits: Vec<usize>,
}

/// Something that lists or bookings share.
#[derive(Debug, Clone, Copy)]
pub struct Limit {
    /// How many may count towards it.
    pub capacity: usize,
    /// If it stands for rooms of a suite, that suite: while it is closed, the capacity is 0.
    pub rooms_of: Option<SuiteId>,
}

/// An instance's pools and limits.
#[derive(Debug, Clone)]
pub struct Sharing {
    /// Suite by suite. A suite that nobody can lead has none.
    pub pools: Vec<Pool>,
    /// First one for each of [`Teams::beds`](crate::Teams::beds), so that [`Instance::nights`] gives a booking's
    /// limits. Then rooms that several surgeons could have, and lists that one surgeon cannot both have.
    pub limits: Vec<Limit>,
}

impl Sharing {
    /// Those of an instance.
    pub fn new(instance: &Instance) -> Self {
        let limits =
            instance.bed_limits().into_iter().map(|capacity| Limit { capacity, rooms_of: None }).collect();
        let mut sharing = Self { pools: Vec::new(), limits };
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
        let mut days: BTreeMap<(SurgeonId, usize), Vec<usize>> = BTreeMap::new();
        for (index, pool) in sharing.pools.iter().enumerate() {
            if let Some(surgeon) = pool.surgeon {
                days.entry((surgeon, pool.day)).or_default().push(index);
            }
        }
        for pools in days.values() {
            for clique in sharing.clashing(instance, pools).into_iter().filter(|clique| clique.len() > 1) {
                sharing.add_limit(Limit { capacity: 1, rooms_of: None }, clique);
            }
        }
        sharing
    }

    /// For each pool, who may join its pinned patients, in rising order. Pools with the same ones share the memory.
    pub fn candidates(&self, instance: &Instance) -> Vec<Arc<[PatientId]>> {
        let index = PatientIndex::new(instance);
        let mut known: HashSet<Arc<[PatientId]>> = HashSet::new();
        let of_pool = |pool: &Pool| {
            let mut candidates: Vec<PatientId> = index
                .likely(pool.surgeon, instance.specialty(pool.suite, pool.surgeon))
                .filter(|&patient| instance.admits(patient, pool.suite, pool.surgeon))
                .collect();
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
        let has_any = |pool: &Pool| {
            let mut likely = index.likely(pool.surgeon, instance.specialty(pool.suite, pool.surgeon));
            likely.any(|patient| instance.admits(patient, pool.suite, pool.surgeon))
        };
        self.pools.iter().map(has_any).collect()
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

    fn add_limit(&mut self, limit: Limit, pools: impl IntoIterator<Item = usize>) {
        pools.into_iter().for_each(|pool| self.pools[pool].limits.push(self.limits.len()));
        self.limits.push(limit);
    }

    /// A pool for each surgeon who can lead a list in these alike rooms. A surgeon leads one at a time.
    fn add_rooms(
        &mut self,
        instance: &Instance,
        suite: SuiteId,
        leaders: &[Option<SurgeonId>],
        rooms: usize,
        pinned: &[PatientId],
    ) {
        let first = self.pools.len();
        for &surgeon in leaders {
            if pinned.iter().all(|&patient| instance.admits(patient, suite, surgeon)) {
                let rooms = if surgeon.is_some() { 1 } else { rooms };
                self.pools.push(Pool {
                    suite,
                    day: instance[suite].day,
                    surgeon,
                    rooms,
                    pinned: pinned.to_vec(),
                    limits: Vec::new(),
                });
            }
        }
        if self.pools.len() - first > rooms {
            self.add_limit(Limit { capacity: rooms, rooms_of: Some(suite) }, first..self.pools.len());
        }
    }

    /// Sets of one surgeon's pools on one day, any two of which clash. Every clashing pair is in some set.
    fn clashing(&self, instance: &Instance, pools: &[usize]) -> Vec<Vec<usize>> {
        let suite = |pool: usize| &instance[self.pools[pool].suite];
        let mut hospitals: BTreeMap<HospitalId, Vec<usize>> = BTreeMap::new();
        pools.iter().for_each(|&pool| hospitals.entry(suite(pool).hospital).or_default().push(pool));
        // Within a hospital, lists clash if they run at one moment, and it is enough to look at their starts.
        let at_once = |pools: &Vec<usize>| {
            let running_at = |moment: u16| {
                pools.iter().copied().filter(|&pool| suite(pool).hours().contains(&moment)).collect()
            };
            let mut sets: Vec<Vec<usize>> =
                pools.iter().map(|&pool| running_at(suite(pool).hours().start)).collect();
            sets.sort();
            sets.dedup();
            let is_within = |set: &Vec<usize>, other: &Vec<usize>| {
                other.len() > set.len() && set.iter().all(|pool| other.contains(pool))
            };
            sets.iter()
                .filter(|set| !sets.iter().any(|other| is_within(set, other)))
                .cloned()
                .collect::<Vec<_>>()
        };
        let by_hospital: Vec<Vec<Vec<usize>>> = hospitals.values().map(at_once).collect();
        // Any two hospitals' lists clash, so one set from each hospital makes a larger set.
        let unions = |ours: &[Vec<usize>], theirs: &[Vec<usize>]| -> Vec<Vec<usize>> {
            ours.iter().flat_map(|one| theirs.iter().map(move |other| [&one[..], other].concat())).collect()
        };
        let ways = by_hospital.iter().map(Vec::len).fold(1, usize::saturating_mul);
        if ways <= MOST_CLIQUES || by_hospital.len() == 1 {
            return by_hospital.iter().fold(vec![Vec::new()], |so_far, sets| unions(&so_far, sets));
        }
        let pairs = (0..by_hospital.len()).flat_map(|one| (0..one).map(move |other| (one, other)));
        pairs.flat_map(|(one, other)| unions(&by_hospital[one], &by_hospital[other])).collect()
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

/// The patients who are not fixed to a room, filed so that a list need not ask all of them.
struct PatientIndex {
    by_surgeon: Vec<Vec<PatientId>>,
    /// Those who name no surgeon.
    by_specialty: BTreeMap<Option<SpecialtyId>, Vec<PatientId>>,
}

impl PatientIndex {
    fn new(instance: &Instance) -> Self {
        let mut index = Self {
            by_surgeon: vec![Vec::new(); instance.teams().surgeons.len()],
            by_specialty: BTreeMap::new(),
        };
        for id in instance.patient_ids().filter(|&id| instance[id].fixed_room().is_none()) {
            match &instance[id].surgeons {
                Some(surgeons) => surgeons.iter().for_each(|surgeon| index.by_surgeon[surgeon.0].push(id)),
                None => index.by_specialty.entry(instance[id].specialty).or_default().push(id),
            }
        }
        index
    }

    /// Everyone whom a list of this surgeon and specialty admits, and perhaps others.
    fn likely(
        &self,
        surgeon: Option<SurgeonId>,
        specialty: Option<SpecialtyId>,
    ) -> impl Iterator<Item = PatientId> {
        let suits =
            move |own: Option<SpecialtyId>| own.zip(specialty).is_none_or(|(own, of_list)| own == of_list);
        let unnamed =
            self.by_specialty.iter().filter(move |(own, _)| suits(**own)).map(|(_, patients)| patients);
        unnamed.chain(surgeon.map(|surgeon| &self.by_surgeon[surgeon.0])).flatten().copied()
    }
}
