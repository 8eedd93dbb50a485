//! The paper's management of cuts at fractional points.

use crate::Enhancements;
use sdors_scip::{Point, Row};

/// How many more user cuts the current node may get.
pub(crate) struct UserCuts {
    rules: Enhancements,
    node: u64,
    left: usize,
}

impl UserCuts {
    pub fn new(rules: Enhancements) -> Self {
        Self { rules, node: 0, left: 0 }
    }

    /// For a subproblem's tree, which is solved too often to afford cuts at every node.
    pub fn for_subproblem(rules: Enhancements) -> Self {
        Self::new(Enhancements { steady_user_cuts: false, ..rules })
    }

    /// Whether the node with this number (the root is 1) may get more cuts.
    pub fn wanted_at(&mut self, node: u64) -> bool {
        if node != self.node {
            let rules = &self.rules;
            self.node = node;
            self.left = match node {
                _ if !rules.user_cuts => 0,
                1 => rules.user_cuts_at_root,
                _ if rules.steady_user_cuts => rules.user_cuts_at_node,
                _ if node <= rules.user_cut_last_node && node.is_multiple_of(rules.user_cut_interval) => {
                    rules.user_cuts_at_node
                }
                _ => 0,
            };
        }
        self.left > 0
    }

    /// The most violated of the candidates, as many as the node has left.
    pub fn choose(&mut self, candidates: impl IntoIterator<Item = Row>, point: &Point) -> Vec<Row> {
        let mut violated: Vec<(f64, Row)> =
            candidates.into_iter().filter_map(|row| Some((row.violation(point)?, row))).collect();
        violated.sort_by(|a, b| b.0.total_cmp(&a.0));
        violated.truncate(self.left);
        self.left -= violated.len();
        violated.into_iter().map(|(_, row)| row).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cuts_come_at_the_root_and_every_150_nodes_up_to_4000() {
        let mut cuts = UserCuts::new(Enhancements::default());
        let mut given = Vec::new();
        for node in 1..5000 {
            let mut count = 0;
            while cuts.wanted_at(node) {
                count += cuts.choose(vec![Row::at_least([], 1.0); 3], &Point::zeros(0)).len();
            }
            given.extend((count > 0).then_some((node, count)));
        }
        let expected: Vec<_> = [(1, 50)].into_iter().chain((1..=26).map(|k| (150 * k, 5))).collect();
        assert_eq!(given, expected);
    }

    #[test]
    fn steady_cuts_come_at_every_node_of_the_master_alone() {
        let rules = Enhancements { steady_user_cuts: true, ..Enhancements::default() };
        assert!([2, 151, 9000].into_iter().all(|node| UserCuts::new(rules).wanted_at(node)));
        assert!(![2, 151, 9000].into_iter().any(|node| UserCuts::for_subproblem(rules).wanted_at(node)));
        assert!(!UserCuts::new(Enhancements { user_cuts: false, ..rules }).wanted_at(2));
    }
}
