//! Local search that empties a few lists and fills them again, guided by the duals.

use super::heuristic::WORK_PER_STAGE;
use crate::master::problem::Problem;
use crate::primal::heuristic::{Brief, Heuristic, Run, Runs};
use sdors_model::Schedule;
use sdors_scip::ScipError;
use sdors_search::Replanning;
use sdors_ward::InOrder;

pub(super) struct Replanner<'a> {
    pub problem: &'a Problem<'a>,
    pub model: &'a InOrder,
    pub runs: Runs<'a>,
}

impl Heuristic for Replanner<'_> {
    fn search(
        &mut self,
        &Brief { start, prices, work, heat, .. }: &Brief<'_>,
    ) -> Result<Option<Schedule>, ScipError> {
        let Self { problem, model, .. } = *self;
        Ok(self.runs.best(heat, work, |Run { number, heat }| {
            let stages = work / WORK_PER_STAGE;
            let replanning = Replanning { stages, seed: problem.options.seed, run: number, heat, prices };
            replanning.improve(problem.instance, model, start, || problem.tracker.expired())
        }))
    }
}
