use crate::master::restrictions::Decision;
use crate::pricing::enumerated::EnumeratedColumns;
use std::cmp::Ordering;
use std::sync::Arc;

/// A part of the schedules. The greatest node is the one to work on: the lowest bound, then the deepest.
#[derive(Clone)]
pub(super) struct Node {
    pub bound: f64,
    pub decisions: Vec<Decision>,
    /// With these, pricing is a scan.
    pub columns: Option<Arc<EnumeratedColumns>>,
    /// The most lists to hand to SCIP; halved below a node where SCIP gave up.
    pub endgame_lists: usize,
    /// How far its last decision moves its parent's solution, until the effect of that has been noted.
    pub shift: Option<f64>,
}

impl Node {
    /// A schedule of the node with a list outside its enumerated columns costs at least this.
    pub fn cutoff(&self) -> f64 {
        self.columns.as_ref().map_or(f64::INFINITY, |columns| columns.cutoff)
    }

    pub fn child(&self, decision: Decision, shift: f64) -> Self {
        Self { decisions: [&self.decisions[..], &[decision]].concat(), shift: Some(shift), ..self.clone() }
    }
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.decisions.len().cmp(&other.decisions.len()))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}
