//! Rounds of pricing that prove a bound on a node.

use crate::catalog::Catalog;
use crate::duals::{Duals, Found, WORTHWHILE};
use crate::exact::{self, Goal};
use crate::master::Master;
use crate::problem::Column;

use crate::rules::Rules;
use sdors_scip::ScipError;

/// The most columns that one round adds for any one patient.
const COLUMNS_PER_PATIENT: usize = 10;

/// A bound on a node, with the duals and pool gains that prove it.
#[derive(Debug, Clone)]
pub(crate) struct Proof {
    pub bound: f64,
    pub duals: Duals,
    pub gains: Vec<f64>,
}

/// The result of a finished round of exact pricing.
pub(crate) struct Round {
    pub proof: Proof,
    /// The columns added. With none, the master's solution is still current.
    pub added: usize,
    pub work: u64,
}

impl Master<'_> {
    /// Adds the best of the columns found, with only a few for any one patient so that they cover many.
    pub fn add_best(&mut self, mut found: Vec<Found>) -> Result<usize, ScipError> {
        found.retain(|(excess, column)| *excess > WORTHWHILE && !self.has(column));
        found.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
        found.dedup_by(|a, b| a.1 == b.1);
        let mut uses = vec![0; self.problem.patients()];

        let fresh = |column: &Column| {
            let rare = column.patients.iter().all(|patient| uses[patient.0] < COLUMNS_PER_PATIENT);
            rare.then(|| column.patients.iter().for_each(|patient| uses[patient.0] += 1)).is_some()
        };
        if !found.is_empty() {
            self.trim()?;
        }
        self.add(found.into_iter().map(|(_, column)| column).filter(fresh))
    }

    /// One round of exact pricing at these duals, unless it takes more than `most_work`.
    pub fn price_exactly(
        &mut self,
        rules: &Rules,
        duals: Duals,
        most_work: u64,
    ) -> Result<Option<Round>, ScipError> {
        let problem = self.problem;
        let classes = duals.classes(problem, rules);
        let (lists, work) = problem
            .tracker
            .time_subproblem(|| exact::search(problem, rules, &classes, Goal::Best, most_work));
        let Some(lists) = lists else { return Ok(None) };
        let (mut found, mut gains) = (Vec::new(), duals.thresholds.clone());
        for (list, class, gain) in lists.iter().flat_map(exact::Lists::iter) {
            let class = &classes[class];
            class.pools.iter().for_each(|&pool| gains[pool] = gains[pool].max(gain));
            found.push((gain - class.threshold, Column::new(class.pools[0], list)));
        }
        self.finish_round(rules, duals, (found, gains), work).map(Some)
    }

    /// One round of pricing among stored lists. The bound holds for schedules made of those.
    pub fn price_from(&mut self, rules: &Rules, catalog: &Catalog) -> Result<Round, ScipError> {
        let duals = self.duals(rules);
        let priced = self.problem.tracker.time_subproblem(|| catalog.price(self.problem, rules, &duals));
        self.finish_round(rules, duals, priced, catalog.len() as u64)
    }

    fn finish_round(
        &mut self,
        rules: &Rules,
        duals: Duals,
        (found, gains): (Vec<Found>, Vec<f64>),
        work: u64,
    ) -> Result<Round, ScipError> {
        let proof = Proof { bound: duals.bound(self.problem, rules, &gains), duals, gains };
        Ok(Round { proof, added: self.add_best(found)?, work })
    }
}
