use crate::{Row, Var};
use std::ops::Index;

/// A value for every variable of a [`Mip`](crate::Mip).
#[derive(Debug, Clone, PartialEq)]
pub struct Point(pub(crate) Vec<f64>);

impl Point {
    /// All zeros.
    pub fn zeros(variables: usize) -> Self {
        Self(vec![0.0; variables])
    }

    /// Sets one value.
    pub fn set(&mut self, var: Var, value: f64) {
        self.0[var.0] = value;
    }
}

impl Index<Var> for Point {
    type Output = f64;
    fn index(&self, var: Var) -> &f64 {
        &self.0[var.0]
    }
}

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
