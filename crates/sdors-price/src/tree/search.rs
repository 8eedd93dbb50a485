//! The branch-and-bound tree: best bound first, with plunges.

use super::node::Node;
use super::rounding::{ENDGAME_LISTS, Raised, Rounding};
use super::storage::Storage;
use crate::branching::{self, Pseudocosts, Split};
use crate::generation::exact::{Round, prove_and_add};
use crate::generation::heuristic::HeuristicGeneration;
use crate::master::bound::{Proof, is_credible};
use crate::master::problem::Problem;
use crate::master::restricted::{Master, Solved};
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::Pricer;
use crate::primal::heuristics::Heuristics;
use sdors_scip::ScipError;
use sdors_search::CHECKS_BOUNDS;
use std::collections::BinaryHeap;

/// The most rounds of heuristic pricing before each exact one.
const HEURISTIC_ROUNDS: u32 = 100;
/// Bounds are rounded after this many nodes, or once the gap is under this many steps.
const PLAIN_NODES: u64 = 1_000;
const STEPS_LEFT_TO_ROUND: f64 = 4.0;
/// The tree dives at each power of two from this many nodes, and after this many dives' worth of pricing.
const FIRST_DIVE: u64 = 16;
/// Where a node has its lists, plunges are as quick as dives, so these start later.
const FIRST_DIVE_WITH_LISTS: u64 = 512;
const PRICING_PER_DIVE: u64 = 4;
/// A plunge goes on while its bound is within this share of the way from the lowest one to the target.
const PLUNGE_REACH: f64 = 0.5;

/// How column generation at a node ended.
enum Fate {
    /// It holds no schedule worth having; none costs less than its bound.
    Pruned,
    /// Its LP is solved, and the master holds the solution.
    Solved(Proof),
    OutOfTime,
}

pub(crate) struct Tree<'a> {
    problem: &'a Problem<'a>,
    pricer: &'a dyn Pricer,
    master: Master<'a>,
    storage: Storage<'a>,
    open: BinaryHeap<Node>,
    /// The node that a plunge goes on with.
    plunge: Option<Node>,
    /// The lowest bound of a closed node.
    floor: f64,
    nodes: u64,
    work_since_dive: u64,
    /// The step between the costs of schedules, if they have a useful one.
    step: Option<f64>,
    is_rounding: bool,
    pseudocosts: Pseudocosts,
}

impl<'a> Tree<'a> {
    /// The tree below a solved root.
    pub fn new(master: Master<'a>, pricer: &'a dyn Pricer) -> Self {
        let problem = master.problem;
        let mut tree = Self {
            problem,
            pricer,
            master,
            storage: Storage::new(problem, pricer),
            open: BinaryHeap::new(),
            plunge: None,
            floor: f64::INFINITY,
            nodes: 0,
            work_since_dive: 0,
            step: pricer.objective_step(),
            is_rounding: false,
            pseudocosts: Pseudocosts::default(),
        };
        tree.plunge = Some(tree.root());
        tree
    }

    /// Works on one node. Returns false once none is left.
    pub fn step(&mut self, heuristics: &mut Heuristics<'_>) -> Result<bool, ScipError> {
        let problem = self.problem;
        let Some(mut node) = self.next_node() else {
            problem.tracker.conclude(self.floor);
            return Ok(false);
        };
        self.prove_lowest_bound(&node);
        if problem.finished() {
            return Ok(false);
        }
        if self.is_time_to_round() {
            node = self.restart_with_rounding();
        }
        if node.bound >= problem.tracker.target() {
            self.close(node.bound);
            return Ok(true);
        }
        self.count_node();
        let restrictions = Restrictions::new(problem, &node.decisions);
        let inherited = node.bound;
        let fate = self.generate_columns(&mut node, &restrictions)?;
        self.note_rise(&mut node, inherited);
        match fate {
            Fate::OutOfTime => return Ok(false),
            Fate::Pruned => self.close(node.bound),
            Fate::Solved(proof) => {
                self.dive_if_due(heuristics, &node, &restrictions)?;
                self.close_or_branch(node, &restrictions, &proof)?;
            }
        }
        Ok(true)
    }

    fn proved(&self) -> f64 {
        self.problem.tracker.progress().bound.unwrap_or(f64::NEG_INFINITY)
    }

    fn root(&self) -> Node {
        let endgame_lists = self.problem.options.stored_lists.min(ENDGAME_LISTS);
        Node { bound: self.proved(), decisions: Vec::new(), columns: None, endgame_lists, shift: None }
    }

    fn next_node(&mut self) -> Option<Node> {
        self.plunge.take().or_else(|| self.open.pop())
    }

    fn lowest_open_bound(&self) -> f64 {
        self.open.peek().map_or(f64::INFINITY, |best| best.bound)
    }

    /// Every schedule lies in this node, an open one or a closed one.
    fn prove_lowest_bound(&self, node: &Node) {
        self.problem.tracker.prove(node.bound.min(self.lowest_open_bound()).min(self.floor));
    }

    fn close(&mut self, bound: f64) {
        self.floor = self.floor.min(bound);
    }

    fn count_node(&mut self) {
        self.nodes += 1;
        // The root was counted when the solve began.
        self.problem.tracker.count(|stats| stats.nodes += u64::from(self.nodes > 1));
    }

    fn note_rise(&mut self, node: &mut Node, inherited: f64) {
        if let (Some(shift), Some(&decision)) = (node.shift.take(), node.decisions.last()) {
            let rise = node.bound.min(self.problem.tracker.target()) - inherited;
            self.pseudocosts.observe(decision, shift, rise.max(0.0));
        }
    }

    /// Rounding proves a good schedule, but is slow to find one. So plain plunges come first.
    fn is_time_to_round(&self) -> bool {
        let Some(step) = self.step.filter(|_| !self.is_rounding) else { return false };
        self.nodes >= PLAIN_NODES
            || self.problem.tracker.target() - self.proved() < STEPS_LEFT_TO_ROUND * step
    }

    /// Starts again from the root, so that the counts are settled once, at the top.
    fn restart_with_rounding(&mut self) -> Node {
        self.is_rounding = true;
        self.storage.forget_failures();
        self.open.clear();
        self.root()
    }

    /// Prices until the node's LP is solved or its bound prunes it.
    fn generate_columns(&mut self, node: &mut Node, restrictions: &Restrictions) -> Result<Fate, ScipError> {
        let heuristic_rounds = if node.columns.is_some() { 0 } else { HEURISTIC_ROUNDS };
        self.master.expect_scans(node.columns.is_some());
        self.master.restrict(restrictions)?;
        loop {
            match HeuristicGeneration::warm(self.pricer).run(
                &mut self.master,
                restrictions,
                heuristic_rounds,
            )? {
                Solved::Optimal => {}
                Solved::OutOfTime => return Ok(Fate::OutOfTime),
                Solved::Infeasible => {
                    // Without a proof the node is closed with the bound that it has, which leaves a gap.
                    if self.master.is_proved_infeasible(restrictions) {
                        node.bound = f64::INFINITY;
                    }
                    return Ok(Fate::Pruned);
                }
            }
            let Some(round) = self.price_exactly(node, restrictions)? else { return Ok(Fate::OutOfTime) };
            let bound = round.proof.bound.min(node.cutoff());
            assert!(
                !CHECKS_BOUNDS || is_credible(self.problem, restrictions, bound),
                "a node's bound of {bound} is false"
            );
            node.bound = node.bound.max(bound);
            if node.bound >= self.problem.tracker.target() {
                return Ok(Fate::Pruned);
            } else if round.added == 0 && self.master.pays_penalty(restrictions) {
                self.master.raise_penalty(restrictions)?;
            } else if round.added == 0 {
                return Ok(Fate::Solved(round.proof));
            }
        }
    }

    /// One round, by a scan if the node has its columns and else by search. Nothing if the time ran out.
    fn price_exactly(
        &mut self,
        node: &Node,
        restrictions: &Restrictions,
    ) -> Result<Option<Round>, ScipError> {
        let duals = self.master.duals(restrictions);
        let priced = self.problem.tracker.time_subproblem(|| match &node.columns {
            Some(columns) => Some(columns.price(self.problem, restrictions, duals)),
            None => self.pricer.price_exactly(restrictions, duals),
        });
        let Some(priced) = priced else { return Ok(None) };
        let round = prove_and_add(&mut self.master, restrictions, priced)?;
        if node.columns.is_none() {
            self.storage.pricing_work = round.work;
        }
        self.work_since_dive += round.work;
        Ok(Some(round))
    }

    fn dive_if_due(
        &mut self,
        heuristics: &mut Heuristics<'_>,
        node: &Node,
        restrictions: &Restrictions,
    ) -> Result<(), ScipError> {
        let first_dive = if node.columns.is_some() { FIRST_DIVE_WITH_LISTS } else { FIRST_DIVE };
        let due_by_nodes = self.nodes >= first_dive && self.nodes.is_power_of_two();
        let due_by_work = self.work_since_dive > PRICING_PER_DIVE * heuristics.dive_work;
        if due_by_nodes || due_by_work {
            self.work_since_dive = 0;
            heuristics.dive(&self.master, restrictions)?;
        }
        Ok(())
    }

    /// Takes a solved node's schedule, raises its bound, or splits it.
    fn close_or_branch(
        &mut self,
        mut node: Node,
        restrictions: &Restrictions,
        proof: &Proof,
    ) -> Result<(), ScipError> {
        let Some(split) = branching::choose(&self.master, &self.pseudocosts) else {
            self.take_schedule(&node);
            return Ok(());
        };
        self.storage.store(&mut node, restrictions, proof, self.open.len());
        match self.raise_bound(&mut node, restrictions, proof)? {
            Raised::Unsettled(settling) => self.split(&node, settling),
            Raised::Stuck => self.split(&node, split),
            Raised::Requeue => self.open.push(node),
        }
        Ok(())
    }

    /// Closes a node whose LP solution is a schedule, at its proven bound.
    fn take_schedule(&mut self, node: &Node) {
        let tracker = self.problem.tracker;
        let chosen = self.master.support().filter(|used| used.value.round() >= 1.0);
        tracker.offer(self.problem.schedule(chosen.map(|used| used.column)));
        self.close(node.bound);
    }

    fn raise_bound(
        &self,
        node: &mut Node,
        restrictions: &Restrictions,
        proof: &Proof,
    ) -> Result<Raised, ScipError> {
        match self.step {
            Some(step) if self.is_rounding && branching::on_counts(&self.master).is_none() => {
                let rounding =
                    Rounding { master: &self.master, storage: &self.storage, restrictions, proof, step };
                rounding.raise(node, self.lowest_open_bound())
            }
            _ => Ok(Raised::Stuck),
        }
    }

    /// Opens both children, and plunges into the nearer one if it is promising.
    fn split(&mut self, node: &Node, split: Split) {
        let [near, far] = split.sides().map(|decision| node.child(decision, split.shift(decision)));
        self.open.push(far);
        let lowest = self.lowest_open_bound();
        if node.bound - lowest <= PLUNGE_REACH * (self.problem.tracker.target() - lowest) {
            self.plunge = Some(near);
        } else {
            self.open.push(near);
        }
    }
}
