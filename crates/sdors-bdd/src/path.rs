use crate::{Choice, Diagram};
use petgraph::graph::NodeIndex;
use sdors_knapsack::{Cut, CutFamily, Knapsack};

/// How a layer's arc duals `ξ` become a coefficient.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strength {
    /// Their sum: the plain Benders cut of the flow problem.
    Plain,
    /// Their maximum, which is enough because a path takes one arc per layer (Lozano and Smith).
    Strengthened,
}

/// An optimal dual solution of the capacitated shortest-path problem for one list.
#[derive(Debug, Clone)]
pub struct ShortestPath<'a> {
    diagram: &'a Diagram,
    open: Vec<bool>,
    potentials: Vec<f64>,
    /// For each case, the sum and the maximum of `ξ` over its one-arcs.
    duals: Vec<(f64, f64)>,
}

impl Diagram {
    /// Solves the shortest-path problem in which only the list's cases have open one-arcs, in one pass.
    pub fn shortest_path(&self, list: &[usize]) -> ShortestPath<'_> {
        let mut open = vec![false; self.costs().len()];
        list.iter().for_each(|&case| open[case] = true);
        let mut potentials = vec![0.0; self.graph().node_count()];
        let mut duals = vec![(0.0, 0.0); open.len()];
        for (case, &cost) in self.costs().iter().enumerate().rev() {
            let (mut sum, mut most) = (0.0, 0.0);
            // A node's zero-arc comes just before its one-arc.
            for arc in self.arcs(case) {
                let beyond = potentials[arc.target().index()];
                let here = &mut potentials[arc.source().index()];
                match arc.weight {
                    Choice::Skip => *here = beyond,
                    Choice::Operate if open[case] => *here = f64::min(*here, beyond - cost),
                    Choice::Operate => {
                        let dual = *here - beyond + cost;
                        sum += if dual > 0.0 { dual } else { 0.0 };
                        most = if dual > most { dual } else { most };
                    }
                }
            }
            duals[case] = (sum, most);
        }
        ShortestPath { diagram: self, open, potentials, duals }
    }
}

impl ShortestPath<'_> {
    /// The path's length `π[o]`: minus the cancellation costs of the cases that are operated.
    pub fn length(&self) -> f64 {
        self.potential(self.diagram.root())
    }

    /// `π[i]`, the distance from a node to the terminal over open arcs.
    pub fn potential(&self, node: NodeIndex) -> f64 {
        self.potentials[node.index()]
    }

    /// The cases operated on a shortest path.
    pub fn operated(&self) -> Vec<usize> {
        let mut node = self.diagram.root();
        let mut step = |case: usize| {
            let length = |arc: &petgraph::graph::Edge<Choice>| match arc.weight {
                Choice::Skip => self.potential(arc.target()),
                Choice::Operate if self.open[case] => {
                    self.potential(arc.target()) - self.diagram.costs()[case]
                }
                Choice::Operate => f64::INFINITY,
            };
            let leaving = self.diagram.arcs(case).iter().filter(|arc| arc.source() == node);
            let arc = leaving.min_by(|a, b| length(a).total_cmp(&length(b)))?;
            node = arc.target();
            (arc.weight == Choice::Operate).then_some(case)
        };
        (0..self.open.len()).filter_map(&mut step).collect()
    }

    /// The cut `Q ≥ π[o] + Σ (c[p] − ξ[p])·x[p]`, where a closed one-arc `(i, j)` has
    /// `ξ = max(0, π[i] − π[j] + c[p])`. It is tight at the list.
    pub fn cut(&self, strength: Strength) -> Cut {
        let coefficient = |(cost, (sum, most)): (&f64, &(f64, f64))| match strength {
            Strength::Plain => cost - sum,
            Strength::Strengthened => cost - most,
        };
        Cut::new(self.length(), self.diagram.costs().iter().zip(&self.duals).map(coefficient).collect())
    }
}

/// The BDD cut as an exact [`CutFamily`]. It builds a diagram for each cut; to reuse one, keep a [`Diagram`].
#[derive(Debug, Clone, Copy)]
pub struct Bdd(pub Strength);

impl CutFamily for Bdd {
    fn cut(&self, knapsack: &Knapsack, list: &[usize]) -> Cut {
        Diagram::new(knapsack).shortest_path(list).cut(self.0)
    }
}
