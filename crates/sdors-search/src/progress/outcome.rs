use sdors_model::{Costs, Schedule, relative_gap};
use serde::{Deserialize, Serialize};

/// Why a solve ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// The gap is closed.
    Optimal,
    /// The gap is no more than was asked for.
    GapReached,
    /// The time ran out.
    TimeLimit,
    /// The solve was told to stop.
    Interrupted,
    /// The search is complete, but the costs span so wide a range that rounding leaves a gap.
    PrecisionLimit,
}

/// Cuts handed to SCIP, by family.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CutCounts {
    /// Logic-based cuts, on a room or (three-stage) on a suite.
    pub lbbd: u64,
    /// Lifted logic-based cuts.
    pub lifted_lbbd: u64,
    /// Decision-diagram cuts.
    pub bdd: u64,
    /// Classical Benders cuts at integral points.
    pub classical: u64,
    /// Classical Benders cuts at fractional points.
    pub user: u64,
    /// Logic-based cuts from subproblems that were stopped early.
    pub early_stop: u64,
}

/// What a solve did. A count that does not apply to the method is 0.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Stats {
    /// Nodes of the master's tree.
    pub nodes: u64,
    /// Cuts in the master.
    pub cuts: CutCounts,
    /// Cuts in the room assignments of the three-stage method.
    pub inner_cuts: CutCounts,
    /// Inner searches by SCIP: the three-stage method's room assignments, or branch-and-price's endgames.
    pub subproblems: u64,
    /// Whether SCIP found the start feasible.
    pub start_accepted: bool,
    /// Repaired solutions that SCIP accepted.
    pub repairs_accepted: u64,
    /// Room lists that entered the master of branch-and-price.
    pub columns: u64,
    /// Seconds in subproblems, cut building and pricing.
    pub subproblem_seconds: f64,
    /// All other seconds.
    pub master_seconds: f64,
}

/// The best objective and bound at one moment.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Progress {
    /// Seconds since the solve began.
    pub seconds: f64,
    /// The cost of the best schedule.
    pub objective: f64,
    /// A proven lower bound, if there is one.
    pub bound: Option<f64>,
}

impl Progress {
    /// `(objective − bound) / |objective|`, where that is a number.
    pub fn gap(&self) -> Option<f64> {
        self.bound.map(|bound| relative_gap(self.objective, bound)).filter(|gap| gap.is_finite())
    }
}

/// The result of a solve.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outcome {
    /// Why it ended.
    pub status: Status,
    /// The best schedule found, which is feasible.
    pub schedule: Schedule,
    /// That schedule's costs, from the exact evaluator.
    pub costs: Costs,
    /// A proven lower bound on the cost of every schedule that books the same mandatory patients, and has the same
    /// lists of fixed bookings over a limit on risk; if there is one.
    pub bound: Option<f64>,
    /// Wall-clock seconds.
    pub seconds: f64,
    /// What the method did.
    pub stats: Stats,
    /// Whether it is proved that no schedule leaves fewer patients [unplaced](Schedule::unplaced), counting the most
    /// urgent first. True if there are none.
    pub unplaced_proved: bool,
    /// False if the time ran out before it was settled whether fixed bookings must break a limit on risk. There is
    /// then no bound.
    pub breaches_proved: bool,
    /// How objective and bound moved over time.
    pub trace: Vec<Progress>,
}

impl Outcome {
    /// The schedule's cost.
    pub fn objective(&self) -> f64 {
        self.costs.total()
    }

    /// `(objective − bound) / |objective|`, where that is a number.
    pub fn gap(&self) -> Option<f64> {
        Progress { seconds: self.seconds, objective: self.objective(), bound: self.bound }.gap()
    }
}
