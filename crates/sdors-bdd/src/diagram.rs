use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, Edge, NodeIndex};
use petgraph::visit::EdgeRef;
use sdors_knapsack::Knapsack;

/// What an arc decides for its layer's case.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// A zero-arc, of length 0: the case is not operated.
    Skip,
    /// A one-arc, of length `−c`: the case is operated.
    Operate,
}

/// A reduced diagram: its root-to-terminal paths are the sets of cases that fit, and no two nodes of a
/// layer have the same completions. As in the paper, no arc skips a layer.
#[derive(Debug, Clone)]
pub struct Diagram {
    /// Built from the terminal up, so every arc leads to a lower node index.
    graph: DiGraph<(), Choice>,
    /// Case `p`'s arcs are those from `arc_ends[p + 1]` to `arc_ends[p]`.
    arc_ends: Vec<usize>,
    costs: Vec<f64>,
}

impl Diagram {
    /// Builds the diagram with one layer per case, in their order, in time `O(cases × capacity)`.
    pub fn new(knapsack: &Knapsack) -> Self {
        let width = usize::from(knapsack.capacity()) + 1;
        let minutes: Vec<usize> = knapsack.minutes().iter().map(|&minutes| minutes.into()).collect();
        // The first layer at which each amount of time left can occur; it then occurs in all later ones.
        let mut first_layer = vec![usize::MAX; width];
        first_layer[width - 1] = 0;
        for (layer, &minutes) in minutes.iter().enumerate() {
            for left in minutes..width {
                if first_layer[left] <= layer {
                    first_layer[left - minutes] = first_layer[left - minutes].min(layer + 1);
                }
            }
        }

        let mut graph = DiGraph::new();
        // The node that stands for each amount of time left, in the layer below.
        let mut below = vec![graph.add_node(()); width];
        let mut arc_ends = vec![0; minutes.len() + 1];
        for (layer, &minutes) in minutes.iter().enumerate().rev() {
            // More time left only adds completions, so nodes with the same children are neighbours.
            let mut previous = (None, NodeIndex::end());
            for left in (0..width).rev().filter(|&left| first_layer[left] <= layer) {
                let children = (below[left], left.checked_sub(minutes).map(|rest| below[rest]));
                if previous.0 != Some(children) {
                    let node = graph.add_node(());
                    graph.add_edge(node, children.0, Choice::Skip);
                    children.1.map(|child| graph.add_edge(node, child, Choice::Operate));
                    previous = (Some(children), node);
                }
                below[left] = previous.1;
            }
            arc_ends[layer] = graph.edge_count();
        }
        graph.shrink_to_fit();
        Self { graph, arc_ends, costs: knapsack.costs().to_vec() }
    }

    /// The graph, for petgraph's algorithms.
    pub fn graph(&self) -> &DiGraph<(), Choice> {
        &self.graph
    }

    /// The root, `o`.
    pub fn root(&self) -> NodeIndex {
        NodeIndex::new(self.graph.node_count() - 1)
    }

    /// The terminal, `t`.
    pub fn terminal(&self) -> NodeIndex {
        NodeIndex::new(0)
    }

    /// The arcs of one case's layer.
    pub fn arcs(&self, case: usize) -> &[Edge<Choice>] {
        &self.graph.raw_edges()[self.arc_ends[case + 1]..self.arc_ends[case]]
    }

    /// The number of root-to-terminal paths, up to `u128::MAX`.
    pub fn paths(&self) -> u128 {
        let mut counts = vec![0u128; self.graph.node_count()];
        counts[self.terminal().index()] = 1;
        for arc in self.graph.raw_edges() {
            let source = arc.source().index();
            counts[source] = counts[source].saturating_add(counts[arc.target().index()]);
        }
        counts[self.root().index()]
    }

    /// The diagram in Graphviz's DOT language, drawn as in the paper: dashed zero-arcs, lengths as labels.
    pub fn to_dot(&self) -> String {
        let arc =
            |_: &DiGraph<(), Choice>, arc: petgraph::graph::EdgeReference<'_, Choice>| match arc.weight() {
                Choice::Skip => "style = dashed, label = \"0\"".to_string(),
                Choice::Operate => {
                    let case = self.arc_ends.partition_point(|&end| end > arc.id().index()) - 1;
                    format!("label = \"{}\"", 0.0 - self.costs[case])
                }
            };
        let node = |_: &DiGraph<(), Choice>, (node, _): (NodeIndex, &())| {
            let label = if node == self.terminal() {
                "t"
            } else if node == self.root() {
                "o"
            } else {
                ""
            };
            format!("shape = circle, label = \"{label}\"")
        };
        format!(
            "{:?}",
            Dot::with_attr_getters(&self.graph, &[Config::EdgeNoLabel, Config::NodeNoLabel], &arc, &node)
        )
    }

    pub(crate) fn costs(&self) -> &[f64] {
        &self.costs
    }
}
