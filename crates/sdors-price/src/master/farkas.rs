//! Checking the LP solver's proof that a node's ranges contradict each other.
//!
//! Patients can always be left out of the LP, and lists only take up rooms and beds. So a contradiction lies among the
//! integer variables alone, and holds whatever lists there are.

use super::margin::Sum;
use super::restrictions::Restrictions;
use super::rows::Rows;
use sdors_scip::Lp;

/// Whether the ray of an infeasible LP that begins with the master's rows proves that no schedule keeps the restrictions.
pub(crate) fn is_proved_infeasible(rows: &Rows<'_>, lp: &Lp, restrictions: &Restrictions) -> bool {
    lp.farkas_ray().is_some_and(|ray| refutes(rows, &ray, restrictions))
}

/// Adds up the rows with these multipliers, and looks whether even the best values in range fall short of the sum.
fn refutes(rows: &Rows<'_>, ray: &[f64], restrictions: &Restrictions) -> bool {
    let sides = rows.sides();
    // With no weight on patients' rows and none the wrong way on a limit, no list can add to the sum.
    let multiplier = |row: usize| match sides[row] {
        _ if row < rows.problem.patients() => 0.0,
        (f64::NEG_INFINITY, _) => ray[row].min(0.0),
        _ => ray[row],
    };
    let mut shortfall = Sum::default();
    for (row, &(_, highest)) in sides.iter().enumerate() {
        shortfall.add(multiplier(row) * highest);
    }
    for (column, domain) in rows.first_columns().iter().zip(&restrictions.counts) {
        let terms = column.entries.iter().map(|&(row, entry)| multiplier(row) * entry);
        let size: f64 = terms.clone().map(f64::abs).sum();
        let worst_rounding = size * (column.entries.len() * domain.high) as f64;
        shortfall.add_of_size(domain.least_cost(-terms.sum::<f64>()), worst_rounding);
    }
    shortfall.rounded_down() > 0.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::master::problem::{ALL_ROOMS, ALL_SUITES, Problem};
    use crate::master::restricted::{Master, Solved};
    use crate::master::restrictions::Decision;
    use crate::options::Options;
    use rand::RngExt;
    use sdors_model::Stream;
    use sdors_search::{Stop, Tracker};

    fn tracker() -> Tracker {
        Tracker::new(sdors_testkit::generated("6-2-2-3", 5, 1), Stop::default())
    }

    #[test]
    fn the_solvers_ray_refutes_more_rooms_than_the_suites_have() {
        let tracker = tracker();
        let problem = Problem::new(&tracker, Options::default());
        let decisions = [
            Decision::AtMost { count: ALL_SUITES, value: 1 },
            Decision::AtLeast { count: ALL_ROOMS, value: 4 },
        ];
        let restrictions = Restrictions::new(&problem, &decisions);
        let mut master = Master::new(&problem).unwrap();
        master.restrict(&restrictions).unwrap();
        assert_eq!(master.solve().unwrap(), Solved::Infeasible);
        assert!(master.is_proved_infeasible(&restrictions));
    }

    #[test]
    fn no_ray_refutes_ranges_that_a_schedule_keeps() {
        let tracker = tracker();
        let problem = Problem::new(&tracker, Options::default());
        let rows = Rows { problem: &problem };
        let decisions = [
            Decision::AtMost { count: ALL_SUITES, value: 1 },
            Decision::AtLeast { count: ALL_ROOMS, value: 3 },
        ];
        let restrictions = Restrictions::new(&problem, &decisions);
        let mut rng = Stream::Parameters.rng(1, "rays");
        for _ in 0..20_000 {
            let ray: Vec<f64> = rows.sides().iter().map(|_| f64::from(rng.random_range(-1..=1))).collect();
            assert!(!refutes(&rows, &ray, &restrictions), "{ray:?}");
        }
    }
}
