//! Binary decision diagrams of knapsacks, and the Benders cuts of their shortest-path duals.
//!
//! A [`Diagram`] covers *all* cases that could be booked in a room. A list closes the one-arcs of the
//! cases that it leaves out, so one diagram serves every list.
//!
//! ```
//! use sdors_bdd::{Diagram, Strength};
//! use sdors_knapsack::Knapsack;
//!
//! let diagram = Diagram::new(&Knapsack::new(vec![2, 1, 3, 3], vec![4.0, 1.0, 3.0, 8.0], 5));
//! let all = [0, 1, 2, 3];
//! assert_eq!(diagram.shortest_path(&all).length(), -12.0);
//! assert_eq!(diagram.shortest_path(&all).cut(Strength::Strengthened).at_list(&all), 4.0);
//! ```
#![forbid(unsafe_code)]

mod diagram;
mod path;

pub use diagram::{Choice, Diagram};
pub use path::{Bdd, ShortestPath, Strength};
pub use petgraph;
