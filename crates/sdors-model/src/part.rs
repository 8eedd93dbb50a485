//! The parts of an instance that can be solved apart. Not part of the stable interface.

use crate::sharing::Sharing;
use crate::{Instance, PatientId, RoomList, Schedule, SuiteId};
use petgraph::unionfind::UnionFind;
use std::collections::BTreeMap;

/// Some suites and patients that share no patient, surgeon, room or bed with the rest. A hospital's specialties
/// often are such parts. The parts' costs add up to the whole's, and so do their bounds.
#[derive(Debug, Clone, Default)]
pub struct Part {
    /// Those of the whole, in rising order. In the part's own instance they are numbered from 0.
    pub patients: Vec<PatientId>,
    /// The same for suites.
    pub suites: Vec<SuiteId>,
}

impl Part {
    /// The parts of an instance, the largest first. Patients whom no list can take, and suites that can take
    /// nobody, go with the smallest.
    pub fn all(instance: &Instance) -> Vec<Self> {
        let links = links(instance);
        let mut linked: BTreeMap<usize, Self> = BTreeMap::new();
        for patient in instance.patient_ids() {
            linked.entry(links.find(patient.0)).or_default().patients.push(patient);
        }
        for suite in instance.suite_ids() {
            linked.entry(links.find(instance.patients().len() + suite.0)).or_default().suites.push(suite);
        }
        let (idle, mut parts): (Vec<Self>, Vec<Self>) =
            linked.into_values().partition(|part| part.patients.is_empty() || part.suites.is_empty());
        parts.sort_by_key(|part| std::cmp::Reverse(part.patients.len() * part.suites.len()));
        let mut smallest = parts.pop().unwrap_or_default();
        for part in idle {
            smallest.patients.extend(part.patients);
            smallest.suites.extend(part.suites);
        }
        smallest.patients.sort_unstable();
        smallest.suites.sort_unstable();
        parts.push(smallest);
        parts
    }

    /// The part as an instance of its own.
    pub fn instance(&self, whole: &Instance) -> Instance {
        whole.restricted_to(&self.patients, &self.suites)
    }

    /// The lists that a feasible schedule of the whole has in this part, in the part's own numbers.
    pub fn own_schedule(&self, of_whole: &Schedule) -> Schedule {
        let own_patient =
            |patient: PatientId| PatientId(self.patients.partition_point(|&other| other < patient));
        Schedule::new(of_whole.rooms().iter().filter_map(|list| {
            let suite = SuiteId(self.suites.binary_search(&list.suite).ok()?);
            Some(list.renumbered(suite, own_patient))
        }))
    }

    /// The lists of one of the part's own schedules, in the numbers of the whole.
    pub fn lists_in_whole<'a>(&'a self, own: &'a Schedule) -> impl Iterator<Item = RoomList> + 'a {
        own.rooms()
            .iter()
            .map(|list| list.renumbered(self.suites[list.suite.0], |patient| self.patients[patient.0]))
    }
}

/// What depends on what, among the patients, then the suites, then the shared limits.
fn links(instance: &Instance) -> UnionFind<usize> {
    let sharing = Sharing::new(instance);
    let first_suite = instance.patients().len();
    let first_limit = first_suite + instance.suites().len();
    let mut links = UnionFind::new(first_limit + sharing.limits.len());
    for (pool, candidates) in sharing.pools.iter().zip(sharing.candidates(instance)) {
        let suite = first_suite + pool.suite.0;
        let quotas = pool.surgeons().filter_map(|surgeon| sharing.quota(instance, surgeon, pool.day));
        let of_seats = pool.seats.iter().flat_map(|seat| &seat.limits);
        for limit in pool.limits.iter().chain(of_seats).copied().chain(quotas) {
            links.union(suite, first_limit + limit);
        }
        for &patient in candidates.iter().chain(&pool.pinned) {
            links.union(suite, patient.0);
            for night in instance.nights(patient, pool.suite) {
                links.union(suite, first_limit + night);
            }
        }
    }
    links
}
