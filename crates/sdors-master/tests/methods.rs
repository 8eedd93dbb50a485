//! The four methods against brute force, and proof that each enhancement acts.

use sdors_master::{Enhancements, MasterError, Method, Options, Preset};
use sdors_model::Instance;
use sdors_search::{Outcome, Status, Stop, Tracker};
use sdors_testkit::{assert_close, generated, optimum, restricted, tiny, wide_costs};
use std::time::Duration;

const METHODS: [Method; 4] =
    [Method::Extensive, Method::TwoStageLbbd, Method::TwoStageBdd, Method::ThreeStage];

fn run(instance: &Instance, method: Method, change: impl FnOnce(&mut Enhancements)) -> Outcome {
    let mut options = Options::default();
    change(&mut options.enhancements);
    let tracker = Tracker::new(instance.clone(), Stop::default());
    sdors_master::solve(&tracker, method, &options).unwrap();
    let outcome = tracker.outcome();
    let context = format!("{method:?} with {:?} on {instance:?}", options.enhancements);
    assert_eq!(outcome.status, Status::Optimal, "{context}");
    assert_close(outcome.objective(), optimum(instance), context);
    outcome
}

#[test]
fn every_method_equals_brute_force() {
    for (seed, method) in (0..45).flat_map(|seed| METHODS.map(|method| (seed, method))) {
        let outcome = run(&tiny(seed, 6), method, |_| {});
        assert_eq!(outcome.stats.start_accepted, method != Method::Extensive, "{method:?}, seed {seed}");
    }
}

#[test]
fn every_method_equals_brute_force_under_restrictions() {
    for (seed, method) in (100..163).flat_map(|seed| METHODS.map(|method| (seed, method))) {
        let outcome = run(&restricted(seed, 7), method, |_| {});
        assert_eq!(outcome.stats.start_accepted, method != Method::Extensive, "{method:?}, seed {seed}");
    }
}

#[test]
fn every_method_equals_brute_force_with_each_switch_flipped() {
    for switch in 0..Enhancements::default().switches().len() {
        for (seed, method) in (0..8).flat_map(|seed| METHODS.map(|method| (seed + 9 * switch as u64, method)))
        {
            let instance = if switch % 2 == seed as usize % 2 { tiny(seed, 6) } else { restricted(seed, 6) };
            run(&instance, method, |switches| *switches.switches()[switch].1 ^= true);
        }
    }
}

#[test]
fn the_tuned_preset_equals_brute_force_whole_and_with_each_departure_left_out() {
    let departures =
        ["", "scaled_cuts", "averaged_relaxation", "subset_dp", "search_start", "steady_user_cuts"];
    for (seed, method) in (200..236).flat_map(|seed| METHODS.map(|method| (seed, method))) {
        let instance = if seed / 6 % 2 == 0 { tiny(seed, 7) } else { restricted(seed, 7) };
        let left_out = departures[seed as usize % departures.len()];
        let outcome = run(&instance, method, |switches| {
            *switches = Preset::Tuned.enhancements();
            switches.switches().into_iter().for_each(|(name, on)| *on &= name != left_out);
        });
        let has_start = method != Method::Extensive || left_out != "search_start";
        assert_eq!(outcome.stats.start_accepted, has_start, "{method:?}, seed {seed}");
    }
}

#[test]
fn each_departure_acts() {
    let instance = generated("7-1-2-2", 6, 2);
    // The one before it comes from the variables' ranges alone.
    let first_lp_bound = |outcome: Outcome| {
        let mut bounds = outcome.trace.iter().filter_map(|moment| moment.bound);
        let trivial = bounds.next().unwrap();
        bounds.find(|&bound| bound > trivial).unwrap()
    };
    let two_stage =
        |change: fn(&mut Enhancements)| first_lp_bound(run(&instance, Method::TwoStageBdd, change));
    let scaled = two_stage(|switches| switches.scaled_cuts = true);
    assert!(scaled > two_stage(|_| {}));
    assert!(
        scaled > two_stage(|switches| (switches.scaled_cuts, switches.averaged_relaxation) = (true, true))
    );

    let enumerated = run(&instance, Method::ThreeStage, |switches| switches.subset_dp = true).stats;
    assert!(enumerated.subproblems == 0 && enumerated.cuts.lbbd > 0, "{enumerated:?}");

    for method in METHODS {
        let before_any_bound = |search_start: bool| {
            let outcome = run(&instance, method, |switches| switches.search_start = search_start);
            outcome.trace.iter().rfind(|moment| moment.bound.is_none()).unwrap().objective
        };
        assert!(before_any_bound(true) < before_any_bound(false), "{method:?}");
    }
}

#[test]
fn each_enhancement_acts_when_on_and_not_when_off() {
    let instance = generated("7-1-2-2", 6, 2);
    for method in [Method::TwoStageLbbd, Method::TwoStageBdd, Method::ThreeStage] {
        let on = run(&instance, method, |_| {}).stats;
        assert!(on.start_accepted && on.repairs_accepted > 0, "{method:?}: {on:?}");
        assert!(on.cuts.user > 0 && on.cuts.classical > 0 && on.nodes > 0, "{method:?}: {on:?}");
        assert_eq!(on.cuts.bdd > 0, method == Method::TwoStageBdd);
        assert_eq!(on.cuts.lbbd > 0, method != Method::TwoStageBdd);
        let inner = [
            on.cuts.early_stop,
            on.subproblems,
            on.inner_cuts.bdd,
            on.inner_cuts.classical,
            on.inner_cuts.user,
        ];
        assert_eq!(inner.map(|count| count > 0), [method == Method::ThreeStage; 5], "{on:?}");

        let off = run(&instance, method, |switches| {
            switches.switches().into_iter().for_each(|switch| *switch.1 = false)
        })
        .stats;
        assert!(!off.start_accepted);
        assert_eq!([off.repairs_accepted, off.cuts.user, off.cuts.classical, off.cuts.early_stop], [0; 4]);
    }
    let both = run(&instance, Method::TwoStageBdd, |switches| {
        (switches.both_cuts, switches.lifted_lbbd) = (true, true)
    });
    assert!(both.stats.cuts.bdd > 0 && both.stats.cuts.lifted_lbbd > 0);
}

#[test]
fn a_solve_cut_short_never_overstates_its_bound() {
    let instance = generated("10-1-2-3", 20, 1);
    let best = optimum(&instance);
    for (milliseconds, method) in
        [0, 30, 100, 400].into_iter().flat_map(|limit| METHODS.map(|method| (limit, method)))
    {
        let tracker =
            Tracker::new(instance.clone(), Stop::new(0.0, Some(Duration::from_millis(milliseconds))));
        sdors_master::solve(&tracker, method, &Options::default()).unwrap();
        let outcome = tracker.outcome();
        assert!(
            outcome.objective() >= best - 1e-6 && outcome.bound.is_none_or(|bound| bound <= best + 1e-3),
            "{method:?} at {milliseconds} ms: {:?} against {best}",
            outcome.trace
        );
    }
}

#[test]
fn costs_from_cents_to_ten_billion_give_no_false_proof() {
    for (seed, method) in (0..36).flat_map(|seed| METHODS.map(|method| (seed, method))) {
        let instance = wide_costs(seed, 6);
        let tracker = Tracker::new(instance.clone(), Stop::default());
        let mut options = Options::default();
        options.enhancements = Preset::ALL[seed as usize / 2 % 2].enhancements();
        sdors_master::solve(&tracker, method, &options).unwrap();
        let (outcome, best) = (tracker.outcome(), optimum(&instance));
        let context = format!("{method:?}, seed {seed}: {:?} against {best}", outcome.trace.last());
        assert!(outcome.bound.is_none_or(|bound| bound <= best + 1e-3), "{context}");
        assert!([Status::Optimal, Status::PrecisionLimit].contains(&outcome.status), "{context}");
    }
}

#[test]
fn a_model_over_the_memory_limit_is_refused() {
    let tracker = Tracker::new(generated("1000-10-5-8", 100, 1), Stop::default());
    let refusal = sdors_master::solve(&tracker, Method::Extensive, &Options::default());
    assert!(matches!(refusal, Err(MasterError::TooLarge { limit_mb: 8000, .. })));
}
