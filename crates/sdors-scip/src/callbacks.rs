use crate::{Point, Row};

/// The state of the tree.
#[derive(Debug, Clone, Copy, Default)]
pub struct Search {
    /// Nodes processed, the current one included.
    pub nodes: u64,
    /// The proven lower bound, once there is one.
    pub bound: Option<f64>,
    /// The objective of SCIP's best solution.
    pub incumbent: Option<f64>,
}

/// How a solve ended.
#[derive(Debug, Clone)]
pub struct Ending {
    /// Whether the whole tree was searched.
    pub complete: bool,
    /// Whether SCIP found the start feasible.
    pub start_accepted: bool,
    /// The last state that can be trusted.
    pub search: Search,
}

/// What the lazy constraints say of an integral point.
#[derive(Debug)]
pub enum Verdict {
    /// These rows cut it off; with none, it is feasible.
    Cuts(Vec<Row>),
    /// There was no time to decide. The solve ends, and no later bound is reported.
    Undecided,
}

/// The problem-specific part of a branch-and-cut. A panic in a method ends the solve and is raised
/// again from [`Mip::solve`](crate::Mip::solve).
pub trait Callbacks {
    /// Called after each LP, node and new solution. Returning `false` ends the solve.
    fn proceed(&mut self, search: Search) -> bool;

    /// SCIP has a new best solution.
    fn improved(&mut self, _point: &Point) {}

    /// Whether a point that meets all rows meets the lazy constraints. A wrong "no" only loses a solution.
    fn check(&mut self, _point: &Point, _search: Search) -> bool {
        true
    }

    /// The constraint handler: the lazy constraints that a node's integral point breaks.
    fn enforce(&mut self, _point: &Point, _search: Search) -> Verdict {
        Verdict::Cuts(Vec::new())
    }

    /// Whether to call [`separate`](Self::separate) now.
    fn wants_separation(&mut self, _search: Search) -> bool {
        false
    }

    /// The separator: cuts for a fractional point.
    fn separate(&mut self, _point: &Point) -> Vec<Row> {
        Vec::new()
    }

    /// The heuristic: a solution for SCIP to try.
    fn propose(&mut self, _search: Search) -> Option<Point> {
        None
    }

    /// SCIP accepted the solution last proposed.
    fn accepted(&mut self) {}
}
