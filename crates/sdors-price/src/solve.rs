use crate::error::PriceError;
use crate::master::problem::Problem;
use crate::options::Options;
use crate::pipeline;
use crate::scenarios::pricer::ScenarioPricer;
use crate::ward::pricer::WardPricer;
use rayon::prelude::*;
use sdors_knapsack::Recourse;
use sdors_model::part::Part;
use sdors_model::{Instance, RoomModel};
use sdors_search::Tracker;
use sdors_ward::InOrder;

/// Runs on the scenarios of the tracker's instance until the tracker's stopping rule holds.
pub fn solve(tracker: &Tracker, options: &Options) -> Result<(), PriceError> {
    let split = Split::new(tracker, |_, own| Recourse::new(own));
    let problems = split.problems(options);
    let pricers: Vec<ScenarioPricer<'_>> = problems
        .iter()
        .zip(split.trackers())
        .map(|(problem, own)| ScenarioPricer::new(problem, own.model()))
        .collect();
    Ok(pipeline::run(tracker, &problems, &pricers)?)
}

/// The same for lists that are run in order, on the durations' own distributions. The tracker comes from
/// [`place_mandatory`](crate::place_mandatory).
pub fn solve_in_order(tracker: &Tracker<InOrder>, options: &Options) -> Result<(), PriceError> {
    let split = Split::new(tracker, |part, _| tracker.model().of_part(part));
    let problems = split.problems(options);
    let pricers: Vec<WardPricer<'_>> = problems
        .iter()
        .zip(split.trackers())
        .map(|(problem, own)| WardPricer::new(problem, own.model()))
        .collect();
    Ok(pipeline::run(tracker, &problems, &pricers)?)
}

/// An instance as parts that can be solved apart.
enum Split<'a, M> {
    Whole(&'a Tracker<M>),
    Parts(Vec<Tracker<M>>),
}

impl<'a, M: RoomModel + 'static> Split<'a, M> {
    fn new(whole: &'a Tracker<M>, model: impl Fn(&Part, &Instance) -> M) -> Self {
        let parts = Part::all(whole.instance());
        if parts.len() > 1 { Self::Parts(whole.split(parts, model)) } else { Self::Whole(whole) }
    }

    fn trackers(&self) -> &[Tracker<M>] {
        match self {
            Self::Whole(whole) => std::slice::from_ref(whole),
            Self::Parts(parts) => parts,
        }
    }

    fn problems(&self, options: &Options) -> Vec<Problem<'_>> {
        self.trackers().par_iter().map(|tracker| Problem::new(tracker, *options)).collect()
    }
}
