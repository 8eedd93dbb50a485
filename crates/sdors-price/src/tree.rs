//! The branch-and-bound tree: best bound first, with plunges.

use crate::branching;
use crate::catalog::Catalog;
use crate::descent::Descent;
use crate::endgame;
use crate::generation::Proof;
use crate::lattice::Lattice;
use crate::master::{Master, Solved};
use crate::primal::Primal;
use crate::problem::Problem;
use crate::rules::{Decision, Rules};
use sdors_scip::ScipError;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// The most stored lists that all open nodes may hold between them.
const MOST_STORED: usize = 20_000_000;

/// The most lists that SCIP gets, and the most nodes that it may spend on them.
const ENDGAME_LISTS: usize = 12_000;
const ENDGAME_NODES: u64 = 5_000;
/// The most nodes before bounds are rounded.
const PLAIN_NODES: u64 = 1_000;
/// With fewer lists, branching is quicker than starting SCIP.
const FEW_LISTS: usize = 100;

#[derive(Clone)]
struct Node {
    bound: f64,
    decisions: Vec<Decision>,
    catalog: Option<Rc<Catalog>>,
    /// The most lists to hand to SCIP; halved below a node where SCIP gave up.
    endgame_lists: usize,
}

impl Node {
    /// A schedule of the node with a list outside its catalog costs at least this.
    fn cutoff(&self) -> f64 {
        self.catalog.as_ref().map_or(f64::INFINITY, |catalog| catalog.cutoff)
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

/// How the work on a node ended.
enum Fate {
    /// It holds no schedule worth having; none costs less than its bound.
    Pruned,
    /// Its LP is solved, and the master holds the solution.
    Solved(Proof),
    OutOfTime,
}

/// What came of rounding a node's bound.
enum Raised {
    /// This split must come first.
    Unsettled(branching::Split),
    /// The node goes back among the open ones, to wait its turn at its new bound.
    Requeue,
    /// Only branching can raise the bound further.
    Stuck,
}

struct Tree<'a> {
    problem: &'a Problem<'a>,
    master: Master<'a>,
    lattice: Option<Lattice>,
    open: BinaryHeap<Node>,
    /// The lowest bound of a pruned node.
    floor: f64,
    /// The work of the last exact pricing.
    work: u64,
    work_since_dive: u64,
    /// Enumeration is tried again only at a node whose gap is below this.
    enumerable_gap: f64,
}

pub(crate) fn search<'a>(
    problem: &'a Problem<'a>,
    master: Master<'a>,
    primal: &mut Primal<'_>,
) -> Result<(), ScipError> {
    let tracker = problem.tracker;
    let bound = tracker.progress().bound.unwrap_or(f64::NEG_INFINITY);
    let mut tree = Tree {
        problem,
        master,
        lattice: None,
        open: BinaryHeap::new(),
        floor: f64::INFINITY,
        work: 0,
        work_since_dive: 0,
        enumerable_gap: f64::INFINITY,
    };
    let root = Node {
        bound,
        decisions: Vec::new(),
        catalog: None,
        endgame_lists: problem.options.stored_lists.min(ENDGAME_LISTS),
    };
    let (mut next, mut unused_lattice, mut nodes) = (Some(root.clone()), Lattice::of(problem), 0u64);
    while let Some(mut node) = next.take().or_else(|| tree.open.pop()) {
        tracker.prove(tree.open.peek().map_or(node.bound, |best| best.bound.min(node.bound)).min(tree.floor));
        if problem.finished() {
            return Ok(());
        }
        // Rounding proves a good schedule, but is slow to find one. So plain plunges come first, and then the
        // tree starts again, to settle the counts once at its top.
        let proved = tracker.progress().bound.unwrap_or(bound);
        if let Some(lattice) = unused_lattice
            .take_if(|lattice| nodes >= PLAIN_NODES || tracker.target() - proved < 4.0 * lattice.step)
        {
            (tree.lattice, tree.enumerable_gap) = (Some(lattice), f64::INFINITY);
            tree.open.clear();
            node = Node { bound: proved, ..root.clone() };
        }
        if node.bound >= tracker.target() {
            tree.floor = tree.floor.min(node.bound);
            continue;
        }
        nodes += 1;
        tracker.count(|stats| stats.nodes = nodes);
        let rules = Rules::new(problem, &node.decisions);
        match tree.solve(&mut node, &rules)? {
            Fate::OutOfTime => return Ok(()),
            Fate::Pruned => tree.floor = tree.floor.min(node.bound),
            Fate::Solved(proof) => {
                if (nodes >= 16 && nodes.is_power_of_two()) || tree.work_since_dive > 4 * problem.dive_work()
                {
                    tree.work_since_dive = 0;
                    primal.dive(&tree.master, &rules)?;
                }
                next = tree.branch(node, &rules, &proof)?;
            }
        }
    }
    tracker.prove(tree.floor);
    Ok(())
}

impl Tree<'_> {
    /// Column generation, until the node's LP is solved or its bound prunes it.
    fn solve(&mut self, node: &mut Node, rules: &Rules) -> Result<Fate, ScipError> {
        let (master, tracker) = (&mut self.master, self.problem.tracker);
        let cutoff = node.cutoff();
        master.apply(rules)?;
        loop {
            match Descent::warm().run(master, rules, if node.catalog.is_some() { 0 } else { 100 })? {
                Solved::Optimal => {}
                Solved::OutOfTime => return Ok(Fate::OutOfTime),
                Solved::Infeasible => {
                    node.bound = f64::INFINITY;
                    return Ok(Fate::Pruned);
                }
            }
            let round = match &node.catalog {
                Some(catalog) => Some(master.price_from(rules, catalog)?),
                None => master.price_exactly(rules, master.duals(rules), u64::MAX)?,
            };
            let Some(round) = round else { return Ok(Fate::OutOfTime) };
            if node.catalog.is_none() {
                self.work = round.work;
            }
            self.work_since_dive += round.work;
            node.bound = node.bound.max(round.proof.bound.min(cutoff));
            if node.bound >= tracker.target() {
                return Ok(Fate::Pruned);
            } else if round.added == 0 && master.pays_penalty(rules) {
                master.raise_penalty(rules)?;
            } else if round.added == 0 {
                return Ok(Fate::Solved(round.proof));
            }
        }
    }

    /// Raises a solved node's bound or splits it, and returns the node to go on with, if one is promising.
    fn branch(&mut self, mut node: Node, rules: &Rules, proof: &Proof) -> Result<Option<Node>, ScipError> {
        let (problem, tracker) = (self.problem, self.problem.tracker);
        let Some(mut split) = branching::choose(&self.master) else {
            tracker.offer(
                problem.schedule(self.master.support().filter(|used| used.2 > 0.5).map(|used| used.1)),
            );
            // The node is closed if its schedule meets its bound within the LP's accuracy.
            let closed = tracker.progress().objective <= proof.bound + 0.01 + 1e-7 * proof.bound.abs();
            self.floor = self.floor.min(if closed { node.cutoff() } else { node.bound });
            return Ok(None);
        };
        self.store_lists(&mut node, rules, proof);
        if let Some(lattice) = self.lattice.filter(|_| branching::on_counts(&self.master).is_none()) {
            match self.raise(&mut node, rules, proof, lattice)? {
                Raised::Unsettled(settling) => split = settling,
                Raised::Stuck => {}
                Raised::Requeue => {
                    self.open.push(node);
                    return Ok(None);
                }
            }
        }
        let [near, far] = split
            .sides()
            .map(|decision| Node { decisions: [&node.decisions[..], &[decision]].concat(), ..node.clone() });
        self.open.push(far);
        let lowest = self.open.peek().map_or(node.bound, |best| best.bound);
        if node.bound - lowest <= 0.5 * (tracker.target() - lowest) {
            return Ok(Some(near));
        }
        self.open.push(near);
        Ok(None)
    }

    /// Rounds the bound of a node with whole counts, and raises it further if SCIP finds nothing there.
    fn raise(
        &self,
        node: &mut Node,
        rules: &Rules,
        proof: &Proof,
        lattice: Lattice,
    ) -> Result<Raised, ScipError> {
        // The further the bound has been raised already, the more steps are tried at once.
        let leap = lattice.step * (0.5 * (node.bound - proof.bound) / lattice.step).floor().clamp(0.0, 1e9);
        let horizon =
            node.cutoff().min(self.problem.tracker.target()).min(node.bound + leap + 4.0 * lattice.step);
        let level = match lattice.round(&self.master, rules, proof, node.bound, horizon) {
            Ok(level) => level,
            Err(settling) => return Ok(Raised::Unsettled(settling)),
        };
        node.bound = node.bound.max(level.min(horizon));
        if level >= horizon || self.open.peek().is_some_and(|best| best.bound < node.bound) {
            return Ok(Raised::Requeue);
        }
        let highest = level + leap.min(lattice.step * (((horizon - level) / lattice.step).ceil() - 1.0));
        if !self.has_none_up_to(node, rules, proof, highest, lattice)? {
            return Ok(Raised::Stuck);
        }
        node.bound = horizon.min(highest + lattice.step);
        Ok(Raised::Requeue)
    }

    /// Lets SCIP search the node up to a cost, if few lists can be in a schedule that cheap. Says whether
    /// that search was complete, so that no such schedule is left to find.
    fn has_none_up_to(
        &self,
        node: &mut Node,
        rules: &Rules,
        proof: &Proof,
        cost: f64,
        lattice: Lattice,
    ) -> Result<bool, ScipError> {
        let just_above = cost + 1e-3 * lattice.step;
        let lists = match &node.catalog {
            _ if node.endgame_lists == 0 => None,
            Some(catalog) => Some(catalog.narrow(self.problem, rules, proof, just_above)),
            None => Catalog::build(self.problem, rules, proof, just_above, self.enumeration_work()),
        };
        let Some(lists) = lists.filter(|lists| (FEW_LISTS..=node.endgame_lists).contains(&lists.len()))
        else {
            return Ok(false);
        };
        // SCIP's tolerances are relative, and can lose a schedule that is only just under its cutoff.
        let complete =
            endgame::solve(self.problem, rules, &lists.columns(), cost + 0.5 * lattice.step, ENDGAME_NODES)?;
        node.endgame_lists = if complete { node.endgame_lists } else { lists.len() / 2 };
        Ok(complete)
    }

    fn enumeration_work(&self) -> u64 {
        self.work.saturating_mul(30).max(self.problem.cheap_work())
    }

    /// Gives the node a catalog if its lists are few enough, or a shorter one than it inherited.
    fn store_lists(&mut self, node: &mut Node, rules: &Rules, proof: &Proof) {
        let (problem, cutoff) = (self.problem, self.problem.tracker.target());
        let stored = problem.tracker.time_subproblem(|| match &node.catalog {
            Some(catalog) if catalog.len() > 1000 => Some(catalog.narrow(problem, rules, proof, cutoff))
                .filter(|narrow| {
                    2 * narrow.len() < catalog.len() && narrow.len() * self.open.len() < MOST_STORED
                }),
            None if problem.options.stored_lists > 0 && cutoff - proof.bound < self.enumerable_gap => {
                let catalog = Catalog::build(problem, rules, proof, cutoff, self.enumeration_work());
                self.enumerable_gap =
                    if catalog.is_some() { self.enumerable_gap } else { 0.6 * (cutoff - proof.bound) };
                catalog
            }
            _ => None,
        });
        node.catalog = stored.map(Rc::new).or(node.catalog.take());
    }
}
