//! Prices from the master, the pricing problems that they pose, and the bound that they prove.

use crate::problem::{ALL_ROOMS, ALL_SUITES, Column, Problem};
use crate::rules::Rules;
use sdors_model::PatientId;

/// A list must beat its pool's threshold by this much to be worth a column.
pub(crate) const WORTHWHILE: f64 = 1e-5;

#[derive(Debug, Clone, Default)]
pub(crate) struct Duals {
    /// `π`: what covering each patient is worth.
    pub patients: Vec<f64>,
    /// The duals of the rows that count all open suites and all open rooms.
    pub totals: [f64; 2],
    /// For each pool, the gain `π(S) − cost(S)` that a list must beat to improve the LP.
    pub thresholds: Vec<f64>,
}

/// Pools with the same day, time limit and candidates, which share one search.
pub(crate) struct Class {
    /// In rising order of threshold.
    pub pools: Vec<usize>,
    pub capacity: u16,
    pub pinned: Vec<PatientId>,
    /// Who may join the pinned patients, in falling order of profit.
    pub candidates: Vec<PatientId>,
    /// For every patient, `π` less the cost of a booking on the class's day.
    pub profits: Vec<f64>,
    /// The lowest of the pools' thresholds.
    pub threshold: f64,
}

impl Class {
    pub fn gain(&self, problem: &Problem<'_>, list: &[PatientId]) -> f64 {
        list.iter().map(|patient| self.profits[patient.0]).sum::<f64>()
            - problem.recourse.expected_cost(list, self.capacity)
    }
}

/// A column, and by how much it beats its pool's threshold.
pub(crate) type Found = (f64, Column);

impl Duals {
    /// Moves these duals part of the way to others.
    pub fn blend(&mut self, other: &Self, share: f64) {
        let ours = self.patients.iter_mut().chain(&mut self.totals).chain(&mut self.thresholds);
        let theirs = other.patients.iter().chain(&other.totals).chain(&other.thresholds);
        ours.zip(theirs).for_each(|(ours, theirs)| *ours += share * (theirs - *ours));
    }

    /// Lowers the patients' duals by `total` in all, each in inverse proportion to the patient's mean load.
    pub fn discounted(&self, problem: &Problem<'_>, total: f64) -> Self {
        let sum: f64 = problem.mean_loads.iter().map(|load| load.recip()).sum();
        let patients = self
            .patients
            .iter()
            .zip(&problem.mean_loads)
            .map(|(price, load)| price - total / (load * sum))
            .collect();
        Self { patients, ..self.clone() }
    }

    /// Each pool's highest gain, if no list is better than those found.
    pub fn gains(&self, found: &[Found]) -> Vec<f64> {
        let mut gains = self.thresholds.clone();
        for (excess, column) in found {
            gains[column.pool] = gains[column.pool].max(self.thresholds[column.pool] + excess);
        }
        gains
    }

    /// `π(S)`.
    pub fn worth(&self, list: &[PatientId]) -> f64 {
        list.iter().map(|patient| self.patients[patient.0]).sum()
    }

    /// The pricing problems of a node. A class holds every patient whom the rules admit.
    pub fn classes(&self, problem: &Problem<'_>, rules: &Rules) -> Vec<Class> {
        let instance = problem.instance;
        let mut open: Vec<usize> =
            (0..problem.pools.len()).filter(|&pool| rules.is_open(problem, pool)).collect();
        open.sort_by(|&a, &b| self.thresholds[a].total_cmp(&self.thresholds[b]));
        let mut classes: Vec<Class> = Vec::new();
        for index in open {
            let pool = &problem.pools[index];
            if !pool.pinned.iter().all(|&patient| rules.admits(patient, index)) {
                continue;
            }
            let may_join = |&p: &PatientId| {
                instance[p].fixed_room().is_none()
                    && instance[p].allowed_in(&instance[pool.suite])
                    && rules.admits(p, index)
            };
            let candidates: Vec<PatientId> = instance.patient_ids().filter(may_join).collect();
            let same = |class: &&mut Class| {
                (problem.pools[class.pools[0]].day, class.capacity) == (pool.day, pool.capacity)
                    && (&class.pinned, &class.candidates) == (&pool.pinned, &candidates)
            };
            match classes.iter_mut().find(same) {
                Some(class) => class.pools.push(index),
                None => classes.push(Class {
                    pools: vec![index],
                    capacity: pool.capacity,
                    pinned: pool.pinned.clone(),
                    candidates,
                    profits: instance
                        .patient_ids()
                        .map(|p| self.patients[p.0] - problem.booking_cost(p, pool.day))
                        .collect(),
                    threshold: self.thresholds[index],
                }),
            }
        }
        for class in &mut classes {
            class.candidates.sort_by(|a, b| class.profits[b.0].total_cmp(&class.profits[a.0]));
        }
        classes
    }

    /// The Lagrangian bound on every schedule that keeps the rules, given that no list of a pool gains more
    /// than its entry in `gains`. It holds for any duals, optimal or not.
    pub fn bound(&self, problem: &Problem<'_>, rules: &Rules, gains: &[f64]) -> f64 {
        let least = |slope: f64, (low, high): (usize, usize)| (slope * low as f64).min(slope * high as f64);
        let mut bound = problem.offset;
        for (patient, &price) in problem.instance.patient_ids().zip(&self.patients) {
            bound += if rules.patients[patient.0].booked {
                price
            } else {
                price.min(problem.postpone_cost(patient))
            };
        }
        bound += [ALL_SUITES, ALL_ROOMS]
            .map(|total| least(self.totals[total], rules.counts[total]))
            .iter()
            .sum::<f64>();
        let mut index = 0;
        for pools in problem.pools.chunk_by(|a, b| a.suite == b.suite) {
            let suite = &problem.instance[pools[0].suite];
            let (low, high) = rules.counts[problem.suite_count(pools[0].suite)];
            let (mut open, mut may_close) = (suite.suite_cost - self.totals[ALL_SUITES], low == 0);
            for _ in pools {
                let rooms = rules.counts[problem.room_count(index)];
                open += least(suite.room_cost - self.totals[ALL_ROOMS] - gains[index].max(0.0), rooms);
                may_close &= rooms.0 == 0;
                index += 1;
            }
            bound += if high == 0 {
                0.0
            } else if may_close {
                open.min(0.0)
            } else {
                open
            };
        }
        bound
    }
}
