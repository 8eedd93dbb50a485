//! Branching decisions, and what they allow at a node.

use super::problem::{ALL_ROOMS, ALL_SUITES, Column, Problem};
use sdors_model::{Patient, PatientId, SurgeonId};
use std::collections::BTreeSet;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Decision {
    AtMost {
        count: usize,
        value: usize,
    },
    AtLeast {
        count: usize,
        value: usize,
    },
    Booked(PatientId),
    /// The patient is in no list that pricing may make.
    Left(PatientId),
    /// A list has both patients or neither.
    Together(PatientId, PatientId),
    Apart(PatientId, PatientId),
    /// The patient is in no other pool.
    Only {
        patient: PatientId,
        pool: usize,
    },
    Never {
        patient: PatientId,
        pool: usize,
    },
    /// The surgeon has no case in the pool.
    Away {
        surgeon: SurgeonId,
        pool: usize,
    },
    /// The surgeon has no case in any other pool that clashes with this one.
    Stays {
        surgeon: SurgeonId,
        pool: usize,
    },
    /// In a shared session, the patient has no other surgeon.
    By {
        patient: PatientId,
        surgeon: Option<SurgeonId>,
    },
    NotBy {
        patient: PatientId,
        surgeon: Option<SurgeonId>,
    },
}

/// The values that an integer variable may take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Domain {
    pub low: usize,
    pub high: usize,
}

impl Domain {
    /// The least that the variable can cost at this price for each unit.
    pub fn least_cost(self, price: f64) -> f64 {
        (price * self.low as f64).min(price * self.high as f64)
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct PatientRestrictions {
    pub booked: bool,
    pub left: bool,
    only: Option<usize>,
    never: Vec<usize>,
    by: Option<Option<SurgeonId>>,
    not_by: Vec<Option<SurgeonId>>,
    pub together: Vec<PatientId>,
    pub apart: Vec<PatientId>,
}

impl PatientRestrictions {
    /// Whether a decision on a pair names the patient.
    pub fn is_paired(&self) -> bool {
        !self.together.is_empty() || !self.apart.is_empty()
    }
}

/// All decisions on the way to a node, taken together.
#[derive(Debug, Clone)]
pub(crate) struct Restrictions {
    pub counts: Vec<Domain>,
    pub patients: Vec<PatientRestrictions>,
    /// Surgeons, each with a pool.
    away: BTreeSet<(SurgeonId, usize)>,
    stays: BTreeSet<(SurgeonId, usize)>,
}

impl Restrictions {
    pub fn new(problem: &Problem<'_>, decisions: &[Decision]) -> Self {
        let instance = problem.instance;
        let mut counts = vec![Domain { low: 0, high: 1 }; problem.counts()];
        counts[ALL_SUITES].high = instance.suites().len();
        counts[ALL_ROOMS].high = problem.rooms();
        for (index, pool) in problem.pools().iter().enumerate() {
            let suite = &instance[pool.suite];
            // A session that costs nothing and is in nobody's way may as well be open, which spares branching on it.
            let is_free = suite.session.is_some()
                && suite.suite_cost + suite.room_cost == 0.0
                && pool.limits.is_empty();
            let is_sure = is_free || (!pool.pinned.is_empty() && pool.limits.is_empty());
            counts[problem.room_count(index)] = Domain { low: usize::from(is_sure), high: pool.rooms };
        }
        for suite in instance.patient_ids().filter_map(|patient| instance.fixed_suite(patient)) {
            counts[problem.suite_count(suite)].low = 1;
        }
        let free =
            |patient: &Patient| PatientRestrictions { booked: patient.mandatory, ..Default::default() };
        let mut restrictions = Self {
            counts,
            patients: instance.patients().iter().map(free).collect(),
            away: BTreeSet::new(),
            stays: BTreeSet::new(),
        };
        decisions.iter().for_each(|&decision| restrictions.add(decision));
        restrictions
    }

    pub fn add(&mut self, decision: Decision) {
        match decision {
            Decision::AtMost { count, value } => self.counts[count].high = self.counts[count].high.min(value),
            Decision::AtLeast { count, value } => self.counts[count].low = self.counts[count].low.max(value),
            Decision::Booked(patient) => self.patients[patient.0].booked = true,
            Decision::Left(patient) => self.patients[patient.0].left = true,
            Decision::Only { patient, pool } => self.patients[patient.0].only = Some(pool),
            Decision::Never { patient, pool } => self.patients[patient.0].never.push(pool),
            Decision::Away { surgeon, pool } => _ = self.away.insert((surgeon, pool)),
            Decision::Stays { surgeon, pool } => _ = self.stays.insert((surgeon, pool)),
            Decision::By { patient, surgeon } => self.patients[patient.0].by = Some(surgeon),
            Decision::NotBy { patient, surgeon } => self.patients[patient.0].not_by.push(surgeon),
            Decision::Together(one, other) => {
                self.patients[one.0].together.push(other);
                self.patients[other.0].together.push(one);
            }
            Decision::Apart(one, other) => {
                self.patients[one.0].apart.push(other);
                self.patients[other.0].apart.push(one);
            }
        }
    }

    /// Whether the pool may open a room.
    pub fn is_open(&self, problem: &Problem<'_>, pool: usize) -> bool {
        self.counts[problem.room_count(pool)].high > 0
            && self.counts[problem.suite_count(problem.pools()[pool].suite)].high > 0
            && self.may_work(problem, problem.pools()[pool].surgeon, pool)
    }

    /// Whether the decisions let the surgeon have a case in the pool.
    pub fn may_work(&self, problem: &Problem<'_>, surgeon: Option<SurgeonId>, pool: usize) -> bool {
        let Some(surgeon) = surgeon else { return true };
        let suite = |pool: usize| &problem.instance[problem.pools()[pool].suite];
        let mut stays = self.stays.range((surgeon, 0)..=(surgeon, usize::MAX));
        !self.away.contains(&(surgeon, pool))
            && stays.all(|&(_, other)| other == pool || !suite(other).clashes_with(suite(pool)))
    }

    /// Whether they let the surgeon take the patient in a shared session.
    pub fn may_operate(&self, surgeon: Option<SurgeonId>, patient: PatientId) -> bool {
        let own = &self.patients[patient.0];
        own.by.is_none_or(|only| only == surgeon) && !own.not_by.contains(&surgeon)
    }

    /// Whether the decisions let the patient into the pool.
    pub fn admits(&self, patient: PatientId, pool: usize) -> bool {
        let own = &self.patients[patient.0];
        !own.left && own.only.is_none_or(|only| only == pool) && !own.never.contains(&pool)
    }

    /// Whether the list keeps every pair together or apart as decided.
    pub fn pairs_hold(&self, list: &[PatientId]) -> bool {
        list.iter().map(|patient| &self.patients[patient.0]).all(|own| {
            own.together.iter().all(|mate| list.contains(mate))
                && !own.apart.iter().any(|other| list.contains(other))
        })
    }

    /// Whether the schedule with these lists, and nothing else open, keeps every decision.
    pub fn keeps(&self, problem: &Problem<'_>, columns: &[Column]) -> bool {
        let mut counts = vec![0; problem.counts()];
        for column in columns {
            counts[problem.room_count(column.pool)] += 1;
            counts[problem.suite_count(problem.pools()[column.pool].suite)] = 1;
        }
        counts[ALL_ROOMS] = columns.len();
        counts[ALL_SUITES] =
            problem.instance.suite_ids().map(|suite| counts[problem.suite_count(suite)]).sum();
        let is_listed =
            |patient: usize| columns.iter().any(|column| column.patients.contains(&PatientId(patient)));
        self.counts.iter().zip(counts).all(|(domain, count)| (domain.low..=domain.high).contains(&count))
            && columns.iter().all(|column| self.allows_column(problem, column))
            && self.patients.iter().enumerate().all(|(patient, own)| !own.booked || is_listed(patient))
    }

    pub fn allows_column(&self, problem: &Problem<'_>, column: &Column) -> bool {
        let may_have = |(&patient, &surgeon): (&PatientId, &Option<SurgeonId>)| {
            self.may_work(problem, surgeon, column.pool) && self.may_operate(surgeon, patient)
        };
        self.allows(column.pool, &column.patients)
            && self.may_work(problem, problem.pools()[column.pool].surgeon, column.pool)
            && column.patients.iter().zip(&column.surgeons).all(may_have)
    }

    /// The same, whoever operates.
    pub fn allows(&self, pool: usize, list: &[PatientId]) -> bool {
        list.iter().all(|&patient| self.admits(patient, pool)) && self.pairs_hold(list)
    }
}
