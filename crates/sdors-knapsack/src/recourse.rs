use crate::cents::{greatest_common_divisor, whole_cents};
use crate::frontier::Frontier;
use crate::kernel;
use crate::lanes::{LANES, Lanes};
use fearless_simd::{Level, dispatch};
use sdors_model::{Costs, Instance, PatientId, RoomModel, Schedule, SuiteId, Violation};

/// The most cost units that a list may hold: sixteen such totals still fit an `i32`.
const MOST_UNITS: i64 = (1 << 27) - 1;

/// The expected cancellation cost `Q_B(S)` of any list `S` of an instance's patients.
#[derive(Debug, Clone)]
pub struct Recourse {
    level: Level,
    scenarios: usize,
    blocks: usize,
    /// Each patient's load in each scenario. The last block is padded with zeros, which cost nothing.
    loads: Vec<Lanes>,
    costs: Vec<f64>,
    /// Costs as multiples of `unit` cents; a cost that is no whole number of cents is too large to use.
    units: Vec<i32>,
    unit: f64,
    /// By suite.
    capacities: Vec<u16>,
}

impl Recourse {
    /// Lays out an instance for the widest vector instructions that this processor has.
    pub fn new(instance: &Instance) -> Self {
        let scenarios = instance.scenarios().count();
        let blocks = scenarios.div_ceil(LANES);
        let mut loads = vec![Lanes::default(); blocks * instance.patients().len()];
        for patient in instance.patient_ids() {
            for s in 0..scenarios {
                loads[patient.0 * blocks + s / LANES].0[s % LANES] = instance.load(patient, s).into();
            }
        }
        let costs: Vec<f64> = instance.patients().iter().map(|patient| patient.cancel_cost).collect();
        let unit = costs.iter().filter_map(|&cost| whole_cents(cost)).fold(0, greatest_common_divisor).max(1);
        let units = |&cost: &f64| {
            whole_cents(cost).and_then(|cents| i32::try_from(cents / unit).ok()).unwrap_or(i32::MAX)
        };
        let units = costs.iter().map(units).collect();
        let capacities = instance.suite_ids().map(|suite| instance.capacity(suite)).collect();
        Self { level: Level::new(), scenarios, blocks, loads, costs, units, unit: unit as f64, capacities }
    }

    /// The exact expected cost of a list in a room of this [capacity](Instance::capacity).
    ///
    /// Where the vector search over cancelled sets would be slow, dynamic programming takes over, so
    /// the time is polynomial for any list.
    pub fn expected_cost(&self, list: &[PatientId], capacity: u16) -> f64 {
        let total = match list.len() {
            0..=5 => self.vectorised::<5>(list, capacity),
            6..=kernel::LONGEST => self.vectorised::<{ kernel::LONGEST }>(list, capacity),
            _ => None,
        };
        match total {
            Some(units) => units as f64 * self.unit / (100.0 * self.scenarios as f64),
            None => self.reference_cost(list, capacity),
        }
    }

    /// The same value by plain dynamic programming, one scenario after another.
    pub fn reference_cost(&self, list: &[PatientId], capacity: u16) -> f64 {
        let mut frontier = Frontier::default();
        let cost = |s: usize| {
            let cases = list.iter().map(|&p| (self.loads(p)[s / LANES].0[s % LANES] as u16, self.costs[p.0]));
            frontier.solve(cases, capacity)
        };
        (0..self.scenarios).map(cost).sum::<f64>() / self.scenarios as f64
    }

    /// A patient's load in each scenario, padded with zeros.
    #[doc(hidden)]
    #[inline(always)]
    pub fn loads(&self, patient: PatientId) -> &[Lanes] {
        &self.loads[patient.0 * self.blocks..][..self.blocks]
    }

    /// The costs of a schedule that is known to be feasible for the instance.
    pub fn costs(&self, instance: &Instance, schedule: &Schedule) -> Costs {
        schedule.costs(instance, |list| self.expected_cost(&list.patients, instance.capacity(list.suite)))
    }

    #[inline(always)]
    fn vectorised<const MOST: usize>(&self, list: &[PatientId], capacity: u16) -> Option<i64> {
        let mut cases: [(i32, &[Lanes]); MOST] = [(0, &[]); MOST];
        let cases = &mut cases[..list.len()];
        for (case, &patient) in cases.iter_mut().zip(list) {
            *case = (self.units[patient.0], self.loads(patient));
        }
        if cases.iter().map(|case| i64::from(case.0)).sum::<i64>() > MOST_UNITS {
            return None;
        }
        if cases.len() > 5 {
            cases.sort_unstable_by_key(|case| case.0);
        }
        dispatch!(self.level, simd => kernel::total(simd, cases, capacity.into()))
    }
}

impl RoomModel for Recourse {
    #[inline]
    fn risk(&self, suite: SuiteId, list: &[PatientId]) -> f64 {
        self.expected_cost(list, self.capacities[suite.0])
    }

    fn alike(&self, one: SuiteId, other: SuiteId) -> bool {
        self.capacities[one.0] == self.capacities[other.0]
    }
}

/// Checks a schedule and prices it exactly on the instance's own scenarios.
pub fn evaluate(instance: &Instance, schedule: &Schedule) -> Result<Costs, Vec<Violation>> {
    let violations = schedule.violations(instance);
    if violations.is_empty() {
        Ok(Recourse::new(instance).costs(instance, schedule))
    } else {
        Err(violations)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_baseline_instructions_agree_with_the_widest() {
        let instance = sdors_testkit::generated("9-1-1-1", 37, 1);
        let widest = Recourse::new(&instance);
        let baseline = Recourse { level: Level::baseline(), ..widest.clone() };
        for list in (0..512).map(sdors_testkit::subset) {
            assert_eq!(baseline.expected_cost(&list, 450), widest.expected_cost(&list, 450));
        }
    }
}
