//! The search for better schedules, which takes turns with the search for better bounds. Effort is counted
//! in moves and never in seconds, so that the same seed gives the same schedule.

use crate::dive::dive;
use crate::master::Master;
use crate::problem::Problem;
use crate::rules::Rules;
use rayon::prelude::*;
use sdors_model::Schedule;
use sdors_scip::ScipError;
use sdors_search::Annealing;

pub(crate) struct Primal<'a> {
    problem: &'a Problem<'a>,
    runs: u32,
    dives: u32,
}

impl<'a> Primal<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        Self { problem, runs: 0, dives: 0 }
    }

    /// The moves of a short search: a few hundredths of a second on the paper's sizes.
    fn short_run(&self) -> u64 {
        let patients = self.problem.patients() as u64;
        // Mandatory patients who far outnumber the rooms make lists that are slow to price.
        let rooms: usize = self.problem.pools.iter().map(|pool| pool.rooms).sum();
        let crowding = (self.problem.instance.patients().iter().filter(|patient| patient.mandatory).count()
            / (8 * rooms.max(1))) as u64;
        let blocks = self.problem.blocks().max(8) as u64;
        (patients * (100 * patients).min(2_000)).min(1_000_000) * 8 / blocks / (1 + crowding.pow(3))
    }

    pub fn first_schedule(&mut self) {
        self.anneal(&self.problem.tracker.schedule(), self.short_run(), [1.0, 0.7]);
    }

    /// Searches from the best schedule for about as long as this much exact pricing takes.
    pub fn improve(&mut self, work: u64) {
        self.anneal(
            &self.problem.tracker.schedule(),
            work / (50 * self.problem.blocks().max(8) as u64),
            [0.8, 0.4],
        );
    }

    /// Two searches side by side from one start.
    fn anneal(&mut self, start: &Schedule, moves: u64, heats: [f64; 2]) {
        let problem = self.problem;
        if !problem.options.heuristics || problem.finished() {
            return;
        }
        let search = |(run, heat): (usize, f64)| {
            let mut annealing = Annealing::new(moves, problem.options.seed);
            (annealing.run, annealing.heat) = (self.runs + run as u32, heat);
            annealing.improve(problem.instance, problem.recourse, start, || problem.tracker.expired())
        };
        let found: Vec<Schedule> = heats.into_par_iter().enumerate().map(search).collect();
        self.runs += 2;
        for schedule in found {
            problem.tracker.offer(schedule);
        }
    }

    /// Dives from the master's solution, and polishes what comes of it.
    pub fn dive(&mut self, master: &Master<'_>, rules: &Rules) -> Result<(), ScipError> {
        let problem = self.problem;
        if problem.options.heuristics && !problem.finished() {
            let found = dive(master, rules, self.dives)?;
            self.dives += 1;
            if let Some(schedule) = found.filter(|schedule| schedule.violations(problem.instance).is_empty())
            {
                problem.tracker.offer(schedule.clone());
                self.anneal(&schedule, self.short_run(), [0.2, 0.45]);
            }
        }
        Ok(())
    }
}
