//! The search for better schedules, which takes turns with the search for better bounds.

use super::dive::Dive;
use super::heuristic::{Brief, Heat, Heuristic, Relaxation};
use super::soft_dive::SoftDive;
use crate::master::problem::Problem;
use crate::master::restricted::Master;
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::Pricer;
use sdors_scip::ScipError;

/// The work of a short search, which takes a few hundredths of a second on the paper's sizes: the room model's share
/// for each pair of patients, but at most so much for each patient, and so much in all.
const SHORT_WORK_PER_PATIENT: u64 = 800_000;
const SHORT_WORK: u64 = 400_000_000;
/// More mandatory patients for each room than this make lists that are slow to price, by the cube of the excess.
const CROWDED_LIST: usize = 8;

/// Every heuristic of one problem.
pub(crate) struct Heuristics<'a> {
    problem: &'a Problem<'a>,
    /// In the order in which they run.
    all: Vec<Box<dyn Heuristic + 'a>>,
    /// The latest estimate of the patients' duals.
    pub prices: Option<Vec<f64>>,
    pub short_work: u64,
    /// The work of exact pricing that takes about as long as a dive.
    pub dive_work: u64,
}

impl<'a> Heuristics<'a> {
    /// The dives, then the room model's local searches.
    pub fn new(
        problem: &'a Problem<'a>,
        pricer: &'a dyn Pricer,
        local_searches: Vec<Box<dyn Heuristic + 'a>>,
        search_per_pair: u64,
    ) -> Self {
        let mut all: Vec<Box<dyn Heuristic + 'a>> =
            vec![Box::new(SoftDive { pricer }), Box::new(Dive::new(pricer))];
        all.extend(local_searches);
        let dive_work = pricer.cheap_work() + problem.lp_work();
        Self { problem, all, prices: None, short_work: short_work(problem, search_per_pair), dive_work }
    }

    /// Runs each heuristic in turn. Each goes on from the last feasible schedule before it, and the first from the best.
    pub fn search(&mut self, relaxation: Relaxation<'_>, work: u64, heat: Heat) -> Result<(), ScipError> {
        let problem = self.problem;
        let mut start = problem.tracker.schedule();
        for heuristic in self.all.iter_mut().take_while(|_| problem.options.heuristics && !problem.finished())
        {
            let brief = Brief { start: &start, relaxation, prices: self.prices.as_deref(), work, heat };
            if let Some(found) =
                heuristic.search(&brief)?.filter(|found| found.violations(problem.instance).is_empty())
            {
                problem.tracker.offer(found.clone());
                start = found;
            }
        }
        Ok(())
    }

    /// Dives from the master's solution, and polishes what comes of it.
    pub fn dive(&mut self, master: &Master<'_>, restrictions: &Restrictions) -> Result<(), ScipError> {
        self.search(Relaxation::Lp { master, restrictions }, self.short_work, Heat::Polishing)
    }
}

fn short_work(problem: &Problem<'_>, per_pair: u64) -> u64 {
    let patients = problem.patients() as u64;
    let work = (patients * (per_pair * patients).min(SHORT_WORK_PER_PATIENT)).min(SHORT_WORK);
    let mandatory = problem.instance.patients().iter().filter(|patient| patient.mandatory).count();
    let crowding = (mandatory / (CROWDED_LIST * problem.rooms().max(1))) as u64;
    work / (1 + crowding.pow(3))
}
