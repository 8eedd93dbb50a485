//! Simulated annealing, for any room model.

use super::heuristic::{Brief, Heuristic, Run, Runs};
use crate::master::problem::Problem;
use sdors_model::{RoomModel, Schedule};
use sdors_scip::ScipError;
use sdors_search::Annealing;

pub(crate) struct Annealer<'a, M> {
    pub problem: &'a Problem<'a>,
    /// What it steers by.
    pub model: &'a M,
    pub runs: Runs<'a>,
    /// The brief's work for each move.
    pub work_per_move: u64,
}

impl<M: RoomModel> Heuristic for Annealer<'_, M> {
    fn search(
        &mut self,
        &Brief { start, work, heat, .. }: &Brief<'_>,
    ) -> Result<Option<Schedule>, ScipError> {
        let Self { problem, model, work_per_move, .. } = *self;
        Ok(self.runs.best(heat, work, |Run { number, heat }| {
            let mut annealing = Annealing::new(work / work_per_move, problem.options.seed);
            (annealing.run, annealing.heat) = (number, heat);
            annealing.improve_with(problem.instance, model, start, || problem.tracker.expired())
        }))
    }
}
