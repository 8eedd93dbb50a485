//! Every pruning rule of exact pricing, the stored lists and both bounds, against enumeration.

use super::discount::discounted;
use super::exact::goal::Goal;
use super::exact::group::Pooling::{AnyCapacity, SameCapacity};
use super::exact::search::search;
use super::pricer::ScenarioPricer;
use super::room::{Room, Sifting};
use crate::Options;
use crate::generation::heuristic::HeuristicGeneration;
use crate::master::duals::Duals;
use crate::master::problem::{Column, Problem};
use crate::master::restricted::Master;
use crate::master::restrictions::{Decision, Restrictions};
use crate::pricing::pricer::Pricer;
use crate::pricing::subproblem::{Lists, Subproblem};
use rand::RngExt;
use sdors_model::{Instance, PatientId, Stream};
use sdors_search::{Stop, Tracker};
use sdors_testkit::{assert_close, cancel_cost, optimum, restricted, subset, tiny};

fn instance(seed: u64) -> Instance {
    let base = if seed.is_multiple_of(2) { tiny(seed, 9) } else { restricted(seed, 9) };
    let instance =
        base.resampled([1, 4, 19, 1, 260][seed as usize / 9 % 5], seed, Stream::Training(1)).unwrap();
    if seed / 9 % 5 != 3 {
        return instance;
    }
    // Hard limits, where pricing is a knapsack problem.
    let mut patients = instance.patients().to_vec();
    patients.iter_mut().for_each(|patient| patient.cancel_cost = 6e6);
    instance.with_patients(patients, instance.scenarios().clone()).unwrap()
}

/// Duals from hopeless to above the cost of cancelling.
fn random_duals(problem: &Problem<'_>, seed: u64) -> Duals {
    let mut rng = Stream::Parameters.rng(seed, "duals");
    let scale = rng.random_range(0.2..1.3);
    Duals {
        patients: problem
            .instance
            .patients()
            .iter()
            .map(|p| (p.cancel_cost.min(50_000.0) + 500.0) * rng.random_range(-0.1..scale))
            .collect(),
        totals: [rng.random_range(-500.0..500.0), rng.random_range(-500.0..500.0)],
        limits: Vec::new(),
        thresholds: problem.pools().iter().map(|_| rng.random_range(0.0..20_000.0)).collect(),
    }
}

#[test]
fn the_search_misses_no_list_above_the_threshold() {
    let mut lists_seen = 0;
    for seed in 0..400 {
        let tracker = Tracker::new(instance(seed), Stop::default());
        let problem = Problem::new(&tracker, Options::default());
        let [a, b, c] = [0, 1, 3].map(PatientId);
        let decisions =
            [Decision::Together(a, c), Decision::Apart(a, b), Decision::Never { patient: b, pool: 0 }];
        let restrictions = Restrictions::new(
            &problem,
            if seed % 4 < 2 && problem.patients() > 3 { &decisions } else { &[] },
        );
        let mut subproblems = Subproblem::all(&problem, &restrictions, &random_duals(&problem, seed));
        let pricer = ScenarioPricer::new(&problem, tracker.recourse());
        let room = pricer.room();

        let truth: Vec<Vec<(Vec<PatientId>, f64)>> = subproblems
            .iter()
            .map(|subproblem| {
                let minutes = problem.instance[subproblem.suite].minutes;
                let allowed = |list: &Vec<PatientId>| {
                    subproblem.pinned.iter().all(|p| list.contains(p))
                        && list
                            .iter()
                            .all(|p| subproblem.pinned.contains(p) || subproblem.candidates.contains(p))
                        && restrictions.allows(subproblem.pools[0], list)
                };
                let gain = |list: &[PatientId]| {
                    list.iter().map(|p| subproblem.profits[p.0]).sum::<f64>()
                        - cancel_cost(problem.instance, list, minutes)
                };
                (1..1 << problem.patients())
                    .map(subset)
                    .filter(allowed)
                    .map(|list| (list.clone(), gain(&list)))
                    .collect()
            })
            .collect();
        // Thresholds just under the best list are where a bound that is slightly too low shows.
        for (subproblem, lists) in subproblems.iter_mut().zip(&truth) {
            subproblem.threshold = lists.iter().map(|list| list.1).fold(0.0, f64::max)
                - [0.0013, 300.07, 4000.07][seed as usize % 3];
        }

        let ways =
            [(Sifting::Never, SameCapacity), (Sifting::Always, SameCapacity), (Sifting::Always, AnyCapacity)];
        let goals = [Goal::Best, Goal::All { most_lists: usize::MAX }];
        for (goal, (sifting, pooling)) in goals.into_iter().flat_map(|goal| ways.map(|way| (goal, way))) {
            let found =
                search(Room { sifting, ..room }, &restrictions, &subproblems, goal, pooling, u64::MAX)
                    .unwrap()
                    .lists;
            for (index, subproblem) in subproblems.iter().enumerate() {
                let ours = || found.iter().flat_map(Lists::iter).filter(|list| list.subproblem == index);
                let above = || truth[index].iter().filter(|list| list.1 > subproblem.threshold);
                assert_close(
                    ours().map(|list| list.gain).fold(-1e9, f64::max),
                    above().map(|list| list.1).fold(-1e9, f64::max),
                    seed,
                );
                if let Goal::All { .. } = goal {
                    let mut lists: Vec<_> =
                        ours().map(|list| Column::new(0, list.patients).patients).collect();
                    let mut expected: Vec<_> = above().map(|list| list.0.clone()).collect();
                    lists.sort();
                    expected.sort();
                    assert_eq!(lists, expected, "seed {seed}");
                    lists_seen += lists.len();
                }
            }
        }
    }
    assert!(lists_seen > 1000, "{lists_seen}");
}

#[test]
fn the_lagrangian_charged_and_fluid_bounds_hold_for_any_duals_and_discount() {
    let mut fluid_close = 0;
    for seed in 0..200 {
        let tracker = Tracker::new(instance(seed), Stop::default());
        let (problem, best) = (Problem::new(&tracker, Options::default()), optimum(tracker.instance()));
        let restrictions = Restrictions::new(&problem, &[]);
        let pricer = ScenarioPricer::new(&problem, tracker.recourse());
        let mut master = Master::new(&problem).unwrap();
        master.restrict(&restrictions).unwrap();
        HeuristicGeneration::warm(&pricer).run(&mut master, &restrictions, 50).unwrap();
        let near_optimal = master.duals(&restrictions);
        for duals in
            [random_duals(&problem, seed), discounted(pricer.room(), &near_optimal, 700.0), near_optimal]
        {
            let pooling = if seed.is_multiple_of(3) { AnyCapacity } else { SameCapacity };
            let searched = pricer.price(&restrictions, duals, pooling, u64::MAX).unwrap();
            let bound = searched.bound(&problem, &restrictions);
            assert!(bound <= best + 1e-6, "seed {seed}: {bound} > {best}");
        }
        let bound = pricer.fluid_bound();
        assert!(bound <= best + 1e-6, "seed {seed}: {bound} > {best}");
        fluid_close += usize::from(best - bound < 0.15 * best.abs());
    }
    assert!(fluid_close > 50, "{fluid_close}");
}

#[test]
fn a_search_over_its_budget_claims_nothing() {
    let tracker = Tracker::new(sdors_testkit::generated("30-1-1-1", 20, 1), Stop::default());
    let problem = Problem::new(&tracker, Options::default());
    let restrictions = Restrictions::new(&problem, &[]);
    let duals = Duals { patients: vec![4000.0; 30], ..Duals::zero(&problem) };
    let subproblems = Subproblem::all(&problem, &restrictions, &duals);
    let pricer = ScenarioPricer::new(&problem, tracker.recourse());
    let room = pricer.room();
    assert!(search(room, &restrictions, &subproblems, Goal::Best, SameCapacity, u64::MAX).is_some());
    assert!(search(room, &restrictions, &subproblems, Goal::Best, SameCapacity, 100).is_none());
    assert!(
        search(room, &restrictions, &subproblems, Goal::All { most_lists: 100 }, SameCapacity, u64::MAX)
            .is_none()
    );
}

/// Enough patients for several stripes, which brute force cannot check. The search with tariffs alone does.
#[test]
fn the_sieve_finds_the_same_lists_as_tariffs_among_many_patients() {
    for seed in 0..3 {
        let tracker = Tracker::new(
            sdors_testkit::generated("140-1-2-2", [20, 7, 33][seed as usize], seed),
            Stop::default(),
        );
        let problem = Problem::new(&tracker, Options::default());
        let (restrictions, pricer) =
            (Restrictions::new(&problem, &[]), ScenarioPricer::new(&problem, tracker.recourse()));
        let price = |patient: &sdors_model::Patient| (0.6 * patient.cancel_cost).min(5500.0);
        let duals = Duals {
            patients: problem.instance.patients().iter().map(price).collect(),
            ..Duals::zero(&problem)
        };
        let mut subproblems = Subproblem::all(&problem, &restrictions, &duals);
        let highest = pricer.price_exactly(&restrictions, duals).unwrap().ceilings;
        subproblems
            .iter_mut()
            .for_each(|subproblem| subproblem.threshold = highest[subproblem.pools[0]] - 2000.01);
        let lists = |sifting| {
            let (room, goal) = (Room { sifting, ..pricer.room() }, Goal::All { most_lists: usize::MAX });
            let found =
                search(room, &restrictions, &subproblems, goal, SameCapacity, u64::MAX).unwrap().lists;
            let mut lists: Vec<Column> = found
                .iter()
                .flat_map(Lists::iter)
                .map(|list| Column::new(list.subproblem, list.patients))
                .collect();
            lists.sort();
            lists
        };
        let expected = lists(Sifting::Never);
        assert!(
            expected.len() > 50 && expected.iter().any(|list| list.patients.len() > 3),
            "{}",
            expected.len()
        );
        assert_eq!(lists(Sifting::WherePays), expected, "seed {seed}");
    }
}
