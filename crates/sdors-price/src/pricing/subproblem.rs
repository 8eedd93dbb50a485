//! The pricing problems that a set of duals poses.

use crate::master::duals::Duals;
use crate::master::problem::{Column, Problem};
use crate::master::restrictions::Restrictions;
use rustc_hash::FxHashMap;
use sdors_model::sharing::Draw;
use sdors_model::{HospitalId, PatientId, SpecialtyId, SuiteId, SurgeonId};
use std::sync::Arc;

/// What a patient's profit depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Terms {
    day: usize,
    /// Only where there are beds.
    hospital: Option<HospitalId>,
    /// The leader, only if they have a quota.
    leader: Option<SurgeonId>,
    /// In a shared session, those who may take a case, and the specialty that they are held to.
    crew: Option<(Vec<Option<SurgeonId>>, Option<SpecialtyId>)>,
}

impl Terms {
    fn of(problem: &Problem<'_>, restrictions: &Restrictions, index: usize) -> Self {
        let (instance, pool) = (problem.instance, &problem.pools()[index]);
        let crew =
            || pool.surgeons().filter(|&surgeon| restrictions.may_work(problem, surgeon, index)).collect();
        Self {
            day: pool.day,
            hospital: (!instance.teams().beds.is_empty()).then_some(instance[pool.suite].hospital),
            leader: pool.surgeon.filter(|_| instance.teams().quota(pool.surgeon, pool.day).is_some()),
            crew: pool.is_shared().then(|| (crew(), instance.specialty(pool.suite, None))),
        }
    }
}

/// What every patient earns a list on some terms.
#[derive(Clone)]
struct Earnings {
    /// Minus infinity for one whom nobody in a shared session may take.
    profits: Arc<[f64]>,
    surgeons: Option<Arc<[Option<SurgeonId>]>>,
}

impl Earnings {
    /// In a shared session, each patient has the surgeon whose minutes are cheapest.
    fn on(
        terms: &Terms,
        problem: &Problem<'_>,
        restrictions: &Restrictions,
        duals: &Duals,
        index: usize,
    ) -> Self {
        let (instance, pool) = (problem.instance, &problem.pools()[index]);
        let profit = |patient: PatientId, surgeon: Option<SurgeonId>| {
            duals.worth_of_case(problem, pool.suite, patient, surgeon)
                - problem.booking_cost(patient, pool.day)
        };
        let Some((crew, _)) = &terms.crew else {
            let profits = instance.patient_ids().map(|patient| profit(patient, pool.surgeon)).collect();
            return Self { profits, surgeons: None };
        };
        let best = |patient: PatientId| {
            let may_operate = |&surgeon: &Option<SurgeonId>| {
                crew.binary_search(&surgeon).is_ok()
                    && instance.suits(patient, pool.suite, surgeon)
                    && restrictions.may_operate(surgeon, patient)
            };
            let each = pool
                .likely_surgeons(&instance[patient])
                .filter(may_operate)
                .map(|surgeon| (profit(patient, surgeon), surgeon));
            each.min_by(|(one, _), (other, _)| other.total_cmp(one)).unwrap_or((f64::NEG_INFINITY, None))
        };
        let (profits, surgeons): (Vec<f64>, Vec<Option<SurgeonId>>) =
            instance.patient_ids().map(best).unzip();
        Self { profits: profits.into(), surgeons: Some(surgeons.into()) }
    }
}

/// The search for a list that gains more than a threshold, in pools with the same day, alike rooms and the same
/// candidates. A list's *gain* is the sum of its patients' profits, less its risk.
pub(crate) struct Subproblem {
    /// In rising order of threshold.
    pub pools: Vec<usize>,
    /// The first pool's suite, which stands for all.
    pub suite: SuiteId,
    pub day: usize,
    pub pinned: Vec<PatientId>,
    /// Who may join the pinned patients, in falling order of profit.
    pub candidates: Vec<PatientId>,
    /// For every patient, `π` less the cost of a booking on that day and the price of their beds and minutes.
    pub profits: Arc<[f64]>,
    /// In a shared session, the surgeon with whom each patient earns that.
    surgeons: Option<Arc<[Option<SurgeonId>]>>,
    /// The lowest of the pools' thresholds.
    pub threshold: f64,
}

impl Subproblem {
    /// The subproblems of a node. Each holds every patient whom the restrictions admit.
    pub fn all(problem: &Problem<'_>, restrictions: &Restrictions, duals: &Duals) -> Vec<Self> {
        let mut open: Vec<usize> =
            (0..problem.pools().len()).filter(|&pool| restrictions.is_open(problem, pool)).collect();
        open.sort_by(|&a, &b| duals.thresholds[a].total_cmp(&duals.thresholds[b]));
        let mut all: Vec<Self> = Vec::new();
        let mut by_terms: FxHashMap<Terms, Vec<usize>> = FxHashMap::default();
        let mut earnings: FxHashMap<Terms, Earnings> = FxHashMap::default();
        for index in open {
            let pool = &problem.pools()[index];
            let terms = Terms::of(problem, restrictions, index);
            let on_these_terms = || Earnings::on(&terms, problem, restrictions, duals, index);
            let Earnings { profits, surgeons } =
                earnings.entry(terms.clone()).or_insert_with(on_these_terms).clone();
            let is_admitted = |patient: &PatientId| {
                restrictions.admits(*patient, index) && profits[patient.0] > f64::NEG_INFINITY
            };
            if !pool.pinned.iter().all(is_admitted) {
                continue;
            }
            let candidates: Vec<PatientId> =
                problem.candidates[index].iter().copied().filter(is_admitted).collect();
            let is_the_same = |other: &Self| {
                other.candidates == candidates
                    && other.pinned == pool.pinned
                    && problem.tracker.model().alike(other.suite, pool.suite)
            };
            let on_the_same_terms = by_terms.entry(terms).or_default();
            if let Some(&same) = on_the_same_terms.iter().find(|&&other| is_the_same(&all[other])) {
                all[same].pools.push(index);
            } else {
                on_the_same_terms.push(all.len());
                all.push(Self {
                    pools: vec![index],
                    suite: pool.suite,
                    day: pool.day,
                    pinned: pool.pinned.clone(),
                    candidates,
                    profits,
                    surgeons,
                    threshold: duals.thresholds[index],
                });
            }
        }
        for Self { candidates, profits, .. } in &mut all {
            candidates.sort_by(|a, b| profits[b.0].total_cmp(&profits[a.0]));
        }
        all
    }

    /// Each pool's subproblem, unless the pool is closed.
    pub fn by_pool(all: &[Self], pools: usize) -> Vec<Option<&Self>> {
        let mut by_pool = vec![None; pools];
        for subproblem in all {
            subproblem.pools.iter().for_each(|&pool| by_pool[pool] = Some(subproblem));
        }
        by_pool
    }

    /// A list as a column of its first pool.
    pub fn column(&self, list: &[PatientId]) -> Column {
        let column = Column::new(self.pools[0], list);
        match &self.surgeons {
            Some(surgeons) => column.staffed(|patient| surgeons[patient.0]),
            None => column,
        }
    }

    /// What a patient's case takes of their surgeon's quota.
    pub fn draw_on_quota(&self, problem: &Problem<'_>, patient: PatientId) -> Option<Draw> {
        let leader = problem.pools()[self.pools[0]].surgeon;
        let surgeon = self.surgeons.as_ref().map_or(leader, |surgeons| surgeons[patient.0]);
        problem.sharing.draw_on_quota(problem.instance, patient, surgeon, self.day)
    }

    /// The sum of the list's profits.
    pub fn profit(&self, list: &[PatientId]) -> f64 {
        list.iter().map(|patient| self.profits[patient.0]).sum()
    }
}

/// A list that a search found.
#[derive(Debug, Clone, Copy)]
pub(crate) struct PricedList<'a> {
    pub patients: &'a [PatientId],
    /// The index of its subproblem.
    pub subproblem: usize,
    pub gain: f64,
}

#[derive(Debug)]
struct Entry {
    /// Where the list ends in [`Lists::patients`].
    end: usize,
    subproblem: usize,
    gain: f64,
}

/// Many [`PricedList`]s in little memory.
#[derive(Debug, Default)]
pub(crate) struct Lists {
    patients: Vec<PatientId>,
    entries: Vec<Entry>,
}

impl Lists {
    pub fn push(&mut self, list: PricedList<'_>) {
        self.patients.extend(list.patients);
        self.entries.push(Entry { end: self.patients.len(), subproblem: list.subproblem, gain: list.gain });
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = PricedList<'_>> {
        let starts = [0].into_iter().chain(self.entries.iter().map(|entry| entry.end));
        starts.zip(&self.entries).map(|(start, entry)| PricedList {
            patients: &self.patients[start..entry.end],
            subproblem: entry.subproblem,
            gain: entry.gain,
        })
    }
}
