//! The search for better schedules, which takes turns with the search for better bounds.

use super::dive::dive;
use super::soft_dive;
use crate::generation::soft::SoftMaster;
use crate::master::problem::Problem;
use crate::master::restricted::Master;
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::{Pricer, SoftUse};
use rayon::prelude::*;
use sdors_model::Schedule;
use sdors_scip::ScipError;
use sdors_search::Annealing;

/// The heats of two searches side by side: from first fit, from the best schedule, and from a dive's.
const FIRST_HEATS: [f64; 2] = [1.0, 0.7];
const IMPROVING_HEATS: [f64; 2] = [0.8, 0.4];
const POLISHING_HEATS: [f64; 2] = [0.2, 0.45];

/// The work of a short search, which takes a few hundredths of a second on the paper's sizes: the pace's share for each
/// pair of patients, but at most so much for each patient, and so much in all.
const SHORT_WORK_PER_PATIENT: u64 = 800_000;
const SHORT_WORK: u64 = 400_000_000;
/// A soft dive ends roughly, and is polished for this many short searches.
const SOFT_POLISH: u64 = 3;
/// Where a ladder waits for them, the first search and that polish are shorter than a short one by this factor.
const CUT_BEFORE_A_LADDER: u64 = 4;
/// More mandatory patients for each room than this make lists that are slow to price, by the cube of the excess.
const CROWDED_LIST: usize = 8;
/// The work that a dive's LPs take as long as, for the cube of the patients.
const DIVE_WORK_PER_CUBE: u64 = 10;

pub(crate) struct Heuristics<'a> {
    problem: &'a Problem<'a>,
    pricer: &'a dyn Pricer,
    searches: u32,
    dives: u32,
}

impl<'a> Heuristics<'a> {
    pub fn new(problem: &'a Problem<'a>, pricer: &'a dyn Pricer) -> Self {
        Self { problem, pricer, searches: 0, dives: 0 }
    }

    pub fn find_first_schedule(&mut self) {
        let cut = if self.has_ladder() { CUT_BEFORE_A_LADDER } else { 1 };
        self.anneal(&self.problem.tracker.schedule(), self.short_work() / cut, FIRST_HEATS);
    }

    /// Searches from the best schedule for about as long as this much exact pricing takes.
    pub fn improve(&mut self, work: u64) {
        self.anneal(&self.problem.tracker.schedule(), work, IMPROVING_HEATS);
    }

    /// The same at a heat that keeps most of it.
    pub fn polish_the_best(&mut self, work: u64) {
        self.anneal(&self.problem.tracker.schedule(), work, POLISHING_HEATS);
    }

    /// Dives from the master's solution, and polishes what comes of it.
    pub fn dive(&mut self, master: &Master<'_>, restrictions: &Restrictions) -> Result<(), ScipError> {
        if !self.are_wanted() {
            return Ok(());
        }
        let found = dive(master, self.pricer, restrictions, self.dives)?;
        self.dives += 1;
        self.polish(found, self.short_work());
        Ok(())
    }

    /// The same from the soft master.
    pub fn dive_softly(&mut self, soft: &SoftMaster<'_>) {
        if self.are_wanted() {
            let work = if self.has_ladder() {
                self.short_work() / CUT_BEFORE_A_LADDER
            } else {
                SOFT_POLISH * self.short_work()
            };
            self.polish(soft_dive::dive(soft, self.pricer), work);
        }
    }

    fn polish(&mut self, found: Option<Schedule>, work: u64) {
        if let Some(schedule) = found.filter(|schedule| schedule.violations(self.problem.instance).is_empty())
        {
            self.problem.tracker.offer(schedule.clone());
            self.anneal(&schedule, work, POLISHING_HEATS);
        }
    }

    /// The work of exact pricing that takes about as long as a dive.
    pub fn dive_work(&self) -> u64 {
        self.pricer.pace().cheap_work + DIVE_WORK_PER_CUBE * (self.problem.patients() as u64).pow(3)
    }

    fn has_ladder(&self) -> bool {
        self.pricer.pace().soft_use == SoftUse::Ladder
    }

    fn are_wanted(&self) -> bool {
        self.problem.options.heuristics && !self.problem.finished()
    }

    fn short_work(&self) -> u64 {
        let patients = self.problem.patients() as u64;
        let per_pair = self.pricer.pace().search_per_pair;
        let work = (patients * (per_pair * patients).min(SHORT_WORK_PER_PATIENT)).min(SHORT_WORK);
        let mandatory = self.problem.instance.patients().iter().filter(|patient| patient.mandatory).count();
        let crowding = (mandatory / (CROWDED_LIST * self.problem.rooms().max(1))) as u64;
        work / (1 + crowding.pow(3))
    }

    fn anneal(&mut self, start: &Schedule, work: u64, heats: [f64; 2]) {
        if !self.are_wanted() {
            return;
        }
        let moves = work / self.pricer.pace().work_per_move;
        let search = |(index, heat): (usize, f64)| {
            let mut annealing = Annealing::new(moves, self.problem.options.seed);
            annealing.run = self.searches + index as u32;
            annealing.heat = heat;
            self.pricer.anneal(&annealing, start)
        };
        let found: Vec<Schedule> = heats.into_par_iter().enumerate().map(search).collect();
        self.searches += heats.len() as u32;
        for schedule in found {
            self.problem.tracker.offer(schedule);
        }
    }
}
