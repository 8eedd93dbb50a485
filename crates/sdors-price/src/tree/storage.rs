//! When a node's columns are enumerated and stored.

use super::node::Node;
use crate::master::bound::Proof;
use crate::master::problem::Problem;
use crate::master::restrictions::Restrictions;
use crate::pricing::enumerated::{EnumeratedColumns, Most};
use crate::pricing::pricer::Pricer;
use std::sync::Arc;

/// The most stored lists that all open nodes may hold between them.
const MOST_STORED: usize = 20_000_000;
/// Fewer lists than this are not worth narrowing.
const FEW_TO_SCAN: usize = 1_000;
/// A node keeps a copy of its own only if that is smaller by this factor.
const USEFUL_NARROWING: usize = 2;
/// Beyond this many lists, a scan must be quicker than a search, at this much work for each list.
const ALWAYS_WORTH_STORING: usize = 30_000;
const WORK_PER_LIST: u64 = 30;
/// Enumeration may take this many times the work of the last exact pricing.
const ENUMERATION_PER_PRICING: u64 = 30;
/// After a failure, enumeration waits for a node with this share of that gap.
const RETRY_AT_SHARE: f64 = 0.6;

pub(super) struct Storage<'a> {
    problem: &'a Problem<'a>,
    pricer: &'a dyn Pricer,
    /// The work of the last exact pricing.
    pub pricing_work: u64,
    /// Enumeration is tried only at a node whose gap is below this.
    enumerable_gap: f64,
}

impl<'a> Storage<'a> {
    pub fn new(problem: &'a Problem<'a>, pricer: &'a dyn Pricer) -> Self {
        Self { problem, pricer, pricing_work: 0, enumerable_gap: f64::INFINITY }
    }

    pub fn forget_failures(&mut self) {
        self.enumerable_gap = f64::INFINITY;
    }

    /// The lists that a schedule of the node under `cutoff` can have, unless they are too many.
    pub fn columns_under(
        &self,
        node: &Node,
        restrictions: &Restrictions,
        proof: &Proof,
        cutoff: f64,
        most_lists: usize,
    ) -> Option<EnumeratedColumns> {
        let work = self.pricing_work.saturating_mul(ENUMERATION_PER_PRICING).max(self.pricer.cheap_work());
        let most = Most { lists: most_lists.min(self.problem.options.stored_lists), work };
        match &node.columns {
            Some(inherited) => Some(inherited.narrow(self.problem, restrictions, proof, cutoff)),
            None => EnumeratedColumns::build(self.problem, self.pricer, restrictions, proof, cutoff, most),
        }
    }

    /// Gives the node its columns if they are few enough, or far fewer than it inherited.
    pub fn store(&mut self, node: &mut Node, restrictions: &Restrictions, proof: &Proof, open_nodes: usize) {
        let tracker = self.problem.tracker;
        let cutoff = tracker.target();
        let gap = cutoff - proof.bound;
        let inherited = node.columns.as_ref().map(|columns| columns.len());
        let is_worth_trying = match inherited {
            Some(lists) => lists > FEW_TO_SCAN,
            None => self.problem.options.stored_lists > 0 && gap < self.enumerable_gap,
        };
        if !is_worth_trying {
            return;
        }
        let most_lists = ALWAYS_WORTH_STORING.max((self.pricing_work / WORK_PER_LIST) as usize);
        let Some(columns) =
            tracker.time_subproblem(|| self.columns_under(node, restrictions, proof, cutoff, most_lists))
        else {
            self.enumerable_gap = RETRY_AT_SHARE * gap;
            return;
        };
        if inherited.is_none_or(|lists| {
            USEFUL_NARROWING * columns.len() < lists && columns.len() * open_nodes < MOST_STORED
        }) {
            node.columns = Some(Arc::new(columns));
        }
    }
}
