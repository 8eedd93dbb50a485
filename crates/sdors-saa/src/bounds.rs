use crate::{Interval, MOST_SAMPLES, Policy, SaaError, Sample, assess};
use rayon::prelude::*;
use sdors_model::{Instance, Schedule, Stream, limits};

/// The most replications of one sample size.
pub const MOST_REPLICATIONS: usize = 10_000;

/// The sizes of one sample average approximation. The defaults are the paper's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Design {
    /// Scenarios in each replication, `|S|`.
    pub scenarios: usize,
    /// Replications, `N`.
    pub replications: usize,
    /// Scenarios that choose among the replications' schedules.
    pub selection: usize,
    /// Scenarios that judge the chosen one.
    pub evaluation: usize,
    /// The seed of all three streams.
    pub seed: u64,
}

impl Default for Design {
    fn default() -> Self {
        Self { scenarios: 100, replications: 30, selection: 1_000, evaluation: 10_000, seed: 0 }
    }
}

impl Design {
    /// Checks the sizes against the limits.
    pub fn check(&self, instance: &Instance) -> Result<(), SaaError> {
        limits::check_sample(instance.patients().len(), self.scenarios)
            .map_err(|error| SaaError::Invalid(error.to_string()))?;
        let counts = [
            ("replications", self.replications, MOST_REPLICATIONS),
            ("selection samples", self.selection, MOST_SAMPLES),
            ("evaluation samples", self.evaluation, MOST_SAMPLES),
        ];
        match counts.into_iter().find(|&(_, count, most)| count < 2 || count > most) {
            Some((name, count, most)) => {
                Err(SaaError::Invalid(format!("there must be 2 to {most} {name}, not {count}")))
            }
            None => Ok(()),
        }
    }
}

/// What a solver makes of one sample.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Replication {
    /// A feasible schedule.
    pub schedule: Schedule,
    /// A proven lower bound on the sample's optimum: the objective only if that is proved optimal.
    pub bound: Option<f64>,
}

impl Replication {
    /// A replication from its fields.
    pub fn new(schedule: Schedule, bound: Option<f64>) -> Self {
        Self { schedule, bound }
    }
}

/// Statistical bounds on the optimum of the true stochastic problem.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// From the replications' bounds, unless one of them has none.
    pub lower: Option<Interval>,
    /// From the chosen schedule on fresh scenarios.
    pub upper: Interval,
    /// The chosen schedule.
    pub schedule: Schedule,
}

impl Bounds {
    /// See [`worst_case_gap`].
    pub fn worst_case_gap(&self) -> Option<f64> {
        self.lower.map(|lower| worst_case_gap(lower, self.upper)).filter(|gap| gap.is_finite())
    }
}

/// From the bottom of the lower interval to the top of the upper one, over the magnitude of that bottom.
pub fn worst_case_gap(lower: Interval, upper: Interval) -> f64 {
    let bottom = lower.mean - lower.half_width;
    (upper.mean + upper.half_width - bottom) / bottom.abs()
}

/// Solves the replications side by side with any solver, chooses a schedule, and bounds the optimum.
pub fn bounds<E: Into<Box<dyn std::error::Error + Send + Sync>>>(
    instance: &Instance,
    design: &Design,
    solve: impl Fn(&Instance) -> Result<Replication, E> + Sync,
) -> Result<Bounds, SaaError> {
    design.check(instance)?;
    let selection = Sample::Drawn { count: design.selection, seed: design.seed, stream: Stream::Selection };
    let replicate = |number: usize| {
        let stream = Stream::Training((design.scenarios * MOST_REPLICATIONS + number) as u32);
        let sample = instance
            .resampled(design.scenarios, design.seed, stream)
            .map_err(|error| SaaError::Invalid(error.to_string()))?;
        let replication = solve(&sample).map_err(|error| SaaError::Solver(error.into()))?;
        Ok((assess(instance, &replication.schedule, Policy::Optimal, selection)?.objective.mean, replication))
    };
    let mut found: Vec<(f64, Replication)> =
        (0..design.replications).into_par_iter().map(replicate).collect::<Result<_, SaaError>>()?;
    let lower: Option<Vec<f64>> = found.iter().map(|(_, replication)| replication.bound).collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    let schedule = found.swap_remove(0).1.schedule;
    let upper = assess(instance, &schedule, Policy::Optimal, Sample::fresh(design.evaluation, design.seed))?
        .objective;
    Ok(Bounds { lower: lower.map(|values| Interval::of(&values)), upper, schedule })
}
