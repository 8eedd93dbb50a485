use crate::error::PriceError;
use crate::master::problem::Problem;
use crate::options::Options;
use crate::pricing::pricer::Pricer;
use crate::pricing::scenarios::pricer::ScenarioPricer;
use crate::pricing::ward::pricer::WardPricer;
use crate::primal::heuristics::Heuristics;
use crate::tree;
use sdors_search::Tracker;
use sdors_ward::InOrder;

/// Runs on the scenarios of the tracker's instance until the tracker's stopping rule holds.
pub fn solve(tracker: &Tracker, options: &Options) -> Result<(), PriceError> {
    let problem = Problem::new(tracker, *options);
    branch_and_price(&problem, &ScenarioPricer::new(&problem, tracker.recourse()))
}

/// The same for lists that are run in order, on the durations' own distributions. The tracker comes from
/// [`place_mandatory`](crate::place_mandatory).
pub fn solve_in_order(tracker: &Tracker<InOrder>, options: &Options) -> Result<(), PriceError> {
    let problem = Problem::new(tracker, *options);
    branch_and_price(&problem, &WardPricer::new(&problem, tracker.model()))
}

fn branch_and_price<'a>(problem: &'a Problem<'a>, pricer: &'a dyn Pricer) -> Result<(), PriceError> {
    let mut heuristics = Heuristics::new(problem, pricer);
    tree::one_law::solve(problem, pricer)?;
    heuristics.find_first_schedule();
    problem.tracker.prove_for_all(pricer.fluid_bound());
    if let Some(master) = tree::root::solve(problem, pricer, &mut heuristics)? {
        tree::search::solve(master, pricer, &mut heuristics)?;
    }
    Ok(())
}
