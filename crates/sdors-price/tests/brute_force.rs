//! Branch-and-price against brute force.

use sdors_model::{Instance, Stream};
use sdors_price::Options;
use sdors_search::{Outcome, Status, Stop, Tracker};
use sdors_testkit::{assert_close, generated, optimum, restricted, tiny, wide_costs};

fn run(instance: &Instance, gap: f64, options: Options) -> Outcome {
    let tracker = Tracker::new(instance.clone(), Stop::new(gap, None));
    sdors_price::solve(&tracker, &options).unwrap();
    tracker.outcome()
}

/// The default, then without heuristics so that the tree must find the optimum, with and without stored lists.
fn variants() -> [Options; 3] {
    let mut variants = [Options::default(); 3];
    (variants[1].heuristics, variants[2].heuristics, variants[2].stored_lists) = (false, false, 0);
    variants
}

fn prove_all(instances: impl Iterator<Item = Instance>) {
    let mut branched = 0;
    for (seed, instance) in instances.enumerate() {
        let best = optimum(&instance);
        for options in variants() {
            let outcome = run(&instance, 0.0, options);
            assert_eq!(outcome.status, Status::Optimal, "seed {seed}, {options:?}");
            assert_close(outcome.objective(), best, format!("seed {seed}, {options:?}"));
            assert!(outcome.trace.iter().all(|point| point.bound.is_none_or(|bound| bound <= best + 1e-3)));
            branched += usize::from(outcome.stats.nodes > 3);
        }
    }
    assert!(branched > 50, "{branched}");
}

#[test]
fn it_equals_brute_force() {
    prove_all((0..300).map(|seed| tiny(seed, 10)));
}

#[test]
fn it_equals_brute_force_under_restrictions() {
    prove_all((0..300).map(|seed| restricted(seed, 10)));
}

#[test]
fn it_equals_brute_force_on_the_papers_kind_of_instance() {
    prove_all((0..40).map(|seed| generated(["11-2-2-2", "12-1-3-2"][seed as usize % 2], 20, seed)));
}

/// One scenario makes costs come in large steps, so these nodes are rounded, and searched by SCIP.
#[test]
fn it_equals_brute_force_on_one_scenario() {
    prove_all(
        (0..120).map(|seed| generated(["12-1-3-2", "11-2-2-1", "12-1-4-1"][seed as usize % 3], 1, seed)),
    );
}

/// The deterministic model: no cancellation pays, so pricing is a knapsack problem.
fn with_hard_limits(instance: &Instance) -> Instance {
    let mut patients = instance.patients().to_vec();
    patients.iter_mut().for_each(|patient| patient.cancel_cost = 6e6);
    instance.with_patients(patients, instance.scenarios().clone()).unwrap()
}

#[test]
fn it_equals_brute_force_with_hard_limits() {
    let one_scenario = |seed| restricted(seed, 10).resampled(1, seed, Stream::Training(0)).unwrap();
    prove_all((0..250).map(|seed| with_hard_limits(&one_scenario(seed))));
}

#[test]
fn it_equals_brute_force_where_scip_ends_the_search() {
    let mut reached = 0;
    for seed in 0..60 {
        let instance =
            with_hard_limits(&generated(["13-1-3-2", "13-2-3-1", "14-1-5-1"][seed as usize % 3], 1, seed));
        let outcome = run(&instance, 0.0, variants()[1]);
        assert_eq!(outcome.status, Status::Optimal, "seed {seed}");
        if outcome.stats.subproblems > 0 {
            assert_close(outcome.objective(), optimum(&instance), seed);
            reached += 1;
        }
    }
    assert!(reached >= 5, "{reached}");
}

#[test]
fn costs_from_cents_to_ten_billion_give_no_false_proof() {
    let (mut runs, mut proved) = (0, 0);
    for seed in 0..300 {
        let instance = wide_costs(seed, 10);
        let best = optimum(&instance);
        for options in variants() {
            let outcome = run(&instance, 0.0, options);
            let context = format!("seed {seed}, {options:?}: {:?} against {best}", outcome.trace.last());
            assert!(
                outcome.trace.iter().all(|point| point.bound.is_none_or(|bound| bound <= best + 1e-3)),
                "{context}"
            );
            assert!([Status::Optimal, Status::PrecisionLimit].contains(&outcome.status), "{context}");
            assert_close(outcome.objective(), best, context);
            runs += 1;
            proved += usize::from(outcome.status == Status::Optimal);
        }
    }
    assert!(100 * proved >= 95 * runs, "{proved} of {runs}");
}

#[test]
fn a_bound_is_true_when_the_gap_is_left_open() {
    for (seed, options) in (0..200).flat_map(|seed| variants().map(|options| (seed, options))) {
        let (instance, gap) = (restricted(seed, 10), [0.003, 0.02, 0.1][seed as usize % 3]);
        let outcome = run(&instance, gap, options);
        assert!(outcome.bound.unwrap() <= optimum(&instance) + 1e-3, "seed {seed}, {options:?}");
        assert!(outcome.gap().unwrap() <= gap + 1e-9, "seed {seed}, {options:?}");
    }
}

/// Large enough for the soft dive and the ladder; a false bound there would trip the tracker.
#[test]
fn a_large_instance_gets_the_same_close_bound_on_any_threads() {
    let instance = generated("260-3-5-7", 16, 1);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let outcome = pool.install(|| run(&instance, 0.04, Options::default()));
        assert_eq!(outcome.status, Status::GapReached);
        (outcome.schedule, outcome.bound)
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn the_schedule_does_not_depend_on_the_threads() {
    let instance = generated("40-2-3-4", 30, 3);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let outcome = pool.install(|| run(&instance, 0.0005, Options::default()));
        (outcome.schedule, outcome.bound, outcome.stats.nodes, outcome.stats.columns)
    };
    assert_eq!(on(1), on(3));
}
