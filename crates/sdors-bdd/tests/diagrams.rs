//! The paper's worked diagram, and diagrams and cuts against enumeration.

use rand::RngExt;
use sdors_bdd::{Bdd, Diagram, Strength};
use sdors_knapsack::{CutFamily, Knapsack, Lbbd};
use sdors_model::Stream;
use sdors_testkit::{scenario_cost, subset};
use std::collections::HashSet;

#[test]
fn the_papers_worked_example() {
    let diagram = Diagram::new(&Knapsack::new(vec![2, 1, 3, 3], vec![4.0, 1.0, 3.0, 8.0], 5));
    assert_eq!((diagram.graph().node_count(), diagram.graph().edge_count(), diagram.paths()), (8, 12, 10));
    let path = diagram.shortest_path(&[0, 1, 2, 3]);
    assert_eq!((path.length(), path.operated()), (-12.0, vec![0, 3]));
    assert_eq!(path.cut(Strength::Strengthened).at_list(&[0, 1, 2, 3]), 4.0);
    let dot = diagram.to_dot();
    let counts = ["dashed", "\"-4\"", "\"-1\"", "\"-3\"", "\"-8\""].map(|label| dot.matches(label).count());
    assert_eq!(counts, [7, 1, 2, 1, 1]);
}

#[test]
fn diagrams_are_exact_and_reduced_and_their_cuts_valid_and_tight() {
    let mut stronger_than_lbbd = 0;
    for seed in 0..300 {
        let mut rng = Stream::Parameters.rng(seed, "diagram");
        let cases = rng.random_range(0..=7);
        let minutes: Vec<u16> = (0..cases).map(|_| rng.random_range(1..=12)).collect();
        let costs: Vec<f64> = (0..cases).map(|_| f64::from(rng.random_range(0..=9))).collect();
        let capacity = rng.random_range(0..=25);
        let knapsack = Knapsack::new(minutes.clone(), costs.clone(), capacity);
        let lists: Vec<Vec<usize>> =
            (0..1 << cases).map(|mask| subset(mask).iter().map(|p| p.0).collect()).collect();
        let fits = |list: &[usize]| list.iter().map(|&p| minutes[p]).sum::<u16>() <= capacity;
        let value = |list: &Vec<usize>| {
            scenario_cost(
                &list.iter().map(|&p| (minutes[p].into(), costs[p])).collect::<Vec<_>>(),
                capacity.into(),
            )
        };
        let values: Vec<f64> = lists.iter().map(value).collect();

        let diagram = Diagram::new(&knapsack);
        assert_eq!(diagram.paths(), lists.iter().filter(|list| fits(list)).count() as u128);
        let graph = diagram.graph();
        let children: HashSet<Vec<_>> =
            graph.node_indices().map(|node| graph.neighbors(node).collect()).collect();
        assert_eq!(children.len(), graph.node_count());

        for (list, &value) in lists.iter().zip(&values) {
            let path = diagram.shortest_path(list);
            assert!(fits(&path.operated()) && path.operated().iter().all(|case| list.contains(case)));
            assert_eq!(-path.length(), path.operated().iter().map(|&case| costs[case]).sum::<f64>());
            let (plain, strong) =
                (path.cut(Strength::Plain), Bdd(Strength::Strengthened).cut(&knapsack, list));
            assert!(strong.coefficients.iter().zip(&plain.coefficients).all(|(a, b)| a >= b));
            stronger_than_lbbd += usize::from(strong != Lbbd.cut(&knapsack, list));
            for cut in [plain, strong] {
                assert_eq!(cut.at_list(list), value);
                assert!(
                    lists.iter().zip(&values).all(|(other, &value)| cut.at_list(other) <= value),
                    "{knapsack:?}"
                );
            }
        }
    }
    assert!(stronger_than_lbbd > 1000);
}
