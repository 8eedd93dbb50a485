//! The traps of lazy constraints, and the LP interface.

use sdors_scip::*;

/// Minimises `−2a − 3b − 4c` where the only constraint, `a + b + 2c ≤ 2`, is lazy.
struct Lazy {
    row: Row,
    best: Option<Point>,
    on_enforce: fn() -> Option<Verdict>,
}

impl Callbacks for Lazy {
    fn proceed(&mut self, _: Search) -> bool {
        true
    }
    fn improved(&mut self, point: &Point) {
        self.best = Some(point.clone());
    }
    fn check(&mut self, point: &Point, _: Search) -> bool {
        self.row.violation(point).is_none()
    }
    fn enforce(&mut self, point: &Point, _: Search) -> Verdict {
        let cuts = self.row.violation(point).map(|_| self.row.clone()).into_iter().collect();
        (self.on_enforce)().unwrap_or(Verdict::Cuts(cuts))
    }
}

fn solve(on_enforce: fn() -> Option<Verdict>) -> (Ending, Vec<f64>) {
    let mut mip = Mip::with_lazy_constraints().unwrap();
    let vars = [("a", -2.0), ("b", -3.0), ("c", -4.0)].map(|(name, cost)| mip.var(name, Kind::Binary, cost));
    let mut lazy =
        Lazy { row: Row::at_most(vars.into_iter().zip([1.0, 1.0, 2.0]), 2.0), best: None, on_enforce };
    let ending = mip.solve(&mut lazy, Some(&Point::zeros(3)), None).unwrap();
    (ending, vars.map(|var| lazy.best.as_ref().unwrap()[var].round()).to_vec())
}

#[test]
fn variables_seen_only_by_lazy_rows_are_not_fixed_away() {
    let (ending, best) = solve(|| None);
    assert!(ending.complete && ending.start_accepted);
    assert_eq!((ending.search.bound, best), (Some(-5.0), vec![1.0, 1.0, 0.0]));
}

#[test]
fn an_undecided_node_proves_nothing() {
    let (ending, _) = solve(|| Some(Verdict::Undecided));
    assert!(!ending.complete && ending.search.bound.is_none_or(|bound| bound <= -5.0));
}

#[test]
#[should_panic(expected = "from a callback")]
fn a_panic_in_a_callback_reaches_the_caller() {
    solve(|| panic!("from a callback"));
}

#[test]
fn the_lp_is_solved_changed_and_solved_again() {
    let mut lp = Lp::new(&[(1.0, 1.0)]).unwrap();
    lp.add_columns(&[5.0, 3.0, 4.0].map(|cost| LpColumn {
        cost,
        high: f64::INFINITY,
        entries: vec![(0, 1.0)],
    }))
    .unwrap();
    let LpStatus::Optimal(solution) = lp.solve(None).unwrap() else { panic!() };
    assert_eq!(
        (solution.objective, solution.duals, solution.reduced_costs),
        (3.0, vec![3.0], vec![2.0, 0.0, 1.0])
    );
    assert_eq!(lp.delete_columns(&[true, false, false]).unwrap().iter().sum::<usize>(), 3);
    (0..2).for_each(|column| lp.set_bounds(column, 0.0, 0.25).unwrap());
    assert!(matches!(lp.solve(None).unwrap(), LpStatus::Infeasible));
}

/// Notes each fractional point below the root, with its node.
#[derive(Default)]
struct Onlooker {
    node: u64,
    seen: Vec<(u64, Point)>,
}

impl Callbacks for Onlooker {
    fn proceed(&mut self, _: Search) -> bool {
        true
    }
    fn wants_separation(&mut self, search: Search) -> bool {
        self.node = search.nodes;
        self.node > 1
    }
    fn separate(&mut self, point: &Point) -> Vec<Row> {
        self.seen.push((self.node, point.clone()));
        Vec::new()
    }
}

#[test]
fn reserved_rows_come_back_at_fractional_points_below_the_root() {
    // The least of the highest of many linear functions, over the choices of half of the items.
    let mut mip = Mip::with_lazy_constraints().unwrap();
    let items: Vec<Var> = (0..16).map(|item| mip.var(&format!("x{item}"), Kind::Binary, 0.0)).collect();
    let highest = mip.var("highest", Kind::NonNegative, 1.0);
    mip.row("half", &Row::equal(items.iter().map(|&x| (x, 1.0)), 8.0)).unwrap();
    let weight = |row: usize, item: usize| ((row * 16 + item + 3).pow(3) % 1009) as f64;
    let terms = |row| items.iter().enumerate().map(move |(item, &x)| (x, -weight(row, item)));
    let rows: Vec<Row> = (0..60).map(|row| Row::at_least(terms(row).chain([(highest, 1.0)]), 0.0)).collect();
    rows.iter().for_each(|row| mip.reserve("reserved", row).unwrap());

    let mut onlooker = Onlooker::default();
    assert!(mip.solve(&mut onlooker, None, None).unwrap().complete);
    let breaks = |point: &Point| rows.iter().any(|row| row.violation(point).is_some());
    let broken: Vec<_> = onlooker.seen.windows(2).filter(|pair| breaks(&pair[0].1)).collect();
    let solved_again = broken.iter().filter(|pair| pair[0].0 == pair[1].0).count();
    assert!(broken.len() >= 5 && 2 * solved_again > broken.len(), "{solved_again} of {}", broken.len());
}

#[test]
#[cfg(target_os = "linux")]
fn a_write_that_fails_is_an_error() {
    let mut mip = Mip::new().unwrap();
    mip.var("x", Kind::Binary, 1.0);
    let error = mip.write("/dev/full".as_ref(), "lp").unwrap_err().to_string();
    assert!(error.contains("could not be written: No space left"), "{error}");
}
