//! Branching decisions, and what they allow at a node.

use crate::problem::{ALL_ROOMS, ALL_SUITES, Problem};
use sdors_model::PatientId;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Decision {
    /// An integer variable is at most this.
    AtMost(usize, usize),
    AtLeast(usize, usize),
    Booked(PatientId),
    /// The patient is in no list that pricing may make.
    Left(PatientId),
    /// A list has both patients or neither.
    Together(PatientId, PatientId),
    Apart(PatientId, PatientId),
    /// The patient is in no other pool.
    Only(PatientId, usize),
    Never(PatientId, usize),
}

#[derive(Debug, Clone, Default)]
pub(crate) struct PatientRules {
    pub booked: bool,
    pub left: bool,
    only: Option<usize>,
    never: Vec<usize>,
    pub together: Vec<PatientId>,
    pub apart: Vec<PatientId>,
}

#[derive(Debug, Clone)]
pub(crate) struct Rules {
    /// The range of each integer variable.
    pub counts: Vec<(usize, usize)>,
    pub patients: Vec<PatientRules>,
}

impl Rules {
    pub fn new(problem: &Problem<'_>, decisions: &[Decision]) -> Self {
        let mut counts = vec![(0, 1); problem.counts()];
        counts[ALL_SUITES].1 = problem.instance.suites().len();
        counts[ALL_ROOMS].1 = problem.pools.iter().map(|pool| pool.rooms).sum();
        for (index, pool) in problem.pools.iter().enumerate() {
            counts[problem.room_count(index)] = (usize::from(!pool.pinned.is_empty()), pool.rooms);
        }
        for suite in
            problem.instance.patient_ids().filter_map(|patient| problem.instance.fixed_suite(patient))
        {
            counts[problem.suite_count(suite)].0 = 1;
        }
        let free =
            |patient: &sdors_model::Patient| PatientRules { booked: patient.mandatory, ..Default::default() };
        let mut rules = Self { counts, patients: problem.instance.patients().iter().map(free).collect() };
        decisions.iter().for_each(|&decision| rules.add(decision));
        rules
    }

    pub fn add(&mut self, decision: Decision) {
        match decision {
            Decision::AtMost(count, most) => self.counts[count].1 = self.counts[count].1.min(most),
            Decision::AtLeast(count, least) => self.counts[count].0 = self.counts[count].0.max(least),
            Decision::Booked(p) => self.patients[p.0].booked = true,
            Decision::Left(p) => self.patients[p.0].left = true,
            Decision::Only(p, pool) => self.patients[p.0].only = Some(pool),
            Decision::Never(p, pool) => self.patients[p.0].never.push(pool),
            Decision::Together(p, q) => {
                [(p, q), (q, p)].into_iter().for_each(|(p, q)| self.patients[p.0].together.push(q))
            }
            Decision::Apart(p, q) => {
                [(p, q), (q, p)].into_iter().for_each(|(p, q)| self.patients[p.0].apart.push(q))
            }
        }
    }

    /// Whether the pool may open a room.
    pub fn is_open(&self, problem: &Problem<'_>, pool: usize) -> bool {
        self.counts[problem.room_count(pool)].1 > 0
            && self.counts[problem.suite_count(problem.pools[pool].suite)].1 > 0
    }

    /// Whether the decisions let the patient into the pool.
    pub fn admits(&self, patient: PatientId, pool: usize) -> bool {
        let rules = &self.patients[patient.0];
        !rules.left && rules.only.is_none_or(|only| only == pool) && !rules.never.contains(&pool)
    }

    /// Whether the list keeps every pair together or apart as decided.
    pub fn pairs_hold(&self, list: &[PatientId]) -> bool {
        list.iter().map(|patient| &self.patients[patient.0]).all(|rules| {
            rules.together.iter().all(|mate| list.contains(mate))
                && !rules.apart.iter().any(|other| list.contains(other))
        })
    }

    pub fn allows(&self, pool: usize, list: &[PatientId]) -> bool {
        list.iter().all(|&patient| self.admits(patient, pool)) && self.pairs_hold(list)
    }
}
