//! The paper's four-patient diagram: its size, a cut, and its drawing in DOT.

use sdors_bdd::{Diagram, Strength};
use sdors_knapsack::Knapsack;

fn main() {
    let diagram = Diagram::new(&Knapsack::new(vec![2, 1, 3, 3], vec![4.0, 1.0, 3.0, 8.0], 5));
    println!("// {} nodes, {} paths", diagram.graph().node_count(), diagram.paths());
    let path = diagram.shortest_path(&[0, 1, 3]);
    println!("// with cases 0, 1 and 3 booked, {:?} are operated", path.operated());
    println!("// {:?}", path.cut(Strength::Strengthened));
    print!("{}", diagram.to_dot());
}
