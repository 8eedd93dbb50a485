//! Branch-and-price on lists in order, against brute force.

mod common;

use common::*;
use sdors_model::part::Part;
use sdors_model::{HospitalId, Instance, PatientId, SuiteId};
use sdors_price::{Options, place_mandatory, solve_in_order};
use sdors_search::{Status, Stop};
use sdors_testkit::assert_close;
use sdors_testkit::ward::{
    Placed, Rule, most_placed, most_placed_alone, optimum, own_laws, tiny, with_rules, with_teams,
};
use sdors_ward::{InOrder, judge};

/// How often the plans had each feature.
#[derive(Debug, Default)]
struct Seen {
    branched: usize,
    unplaced: usize,
    excused: usize,
    pinned_by_us: usize,
    refused: usize,
}

fn is_pinned_by_us(instance: &Instance, settled: &Instance) -> bool {
    let had_a_choice = |p: PatientId| {
        let admits = |&suite: &SuiteId| {
            instance.leaders(suite).into_iter().any(|surgeon| instance.admits(p, suite, surgeon))
        };
        instance.suite_ids().filter(admits).map(|suite| instance[suite].rooms).sum::<usize>() > 1
    };
    instance.patient_ids().any(|p| had_a_choice(p) && settled[p].fixed != instance[p].fixed)
}

fn check_placement(instance: &Instance, settled: &Instance, context: &str) {
    // Rooms are chosen for fixed bookings only where just one admits them, or no way for them to keep the limits by
    // themselves.
    if is_pinned_by_us(instance, settled) {
        assert_eq!(most_placed_alone(&fixed_alone(instance)), None, "{context}");
    }
    let mut given = instance.patients().iter();
    let as_pinned = edited(settled, |patient| patient.mandatory = given.next().unwrap().mandatory);
    if as_pinned != *settled {
        let placed = Placed::of(settled, &settled.patient_ids().collect::<Vec<_>>());
        assert_eq!(placed.urgencies, most_placed(&as_pinned).unwrap().urgencies, "{context}");
        assert!(Some(placed) >= most_placed_alone(&as_pinned), "{context}");
    }
}

fn prove_all(instances: impl Iterator<Item = (u64, Instance)>) -> Seen {
    let mut seen = Seen::default();
    for (seed, instance) in instances {
        let mut known: Option<(Instance, f64)> = None;
        for options in variants() {
            let context = format!("seed {seed}, {options:?}");
            let placement = match place_mandatory(&instance, Stop::default(), &options) {
                Ok(placement) => placement,
                Err(error) => {
                    assert!(
                        error.is_of_input() && most_placed(&without_limits(&instance)).is_none(),
                        "{context}: {error}"
                    );
                    seen.refused += 1;
                    continue;
                }
            };
            let (tracker, settled) = (&placement.tracker, placement.tracker.instance());
            solve_in_order(tracker, &options).unwrap();
            let outcome = tracker.outcome();
            assert!(placement.proved && outcome.status == Status::Optimal, "{context}");

            // Brute force is most of the time, and the variants nearly always settle alike.
            let best = known.take().filter(|(same, _)| same == settled).map_or_else(
                || {
                    check_placement(&instance, settled, &context);
                    optimum(settled)
                },
                |(_, best)| best,
            );
            known = Some((settled.clone(), best));
            assert_close(outcome.objective(), best, &context);
            assert!(
                outcome.trace.iter().all(|point| point.bound.is_none_or(|bound| bound <= best + 1e-3)),
                "{context}"
            );

            let model = InOrder::new(&instance);
            let judgement = judge(&instance, &model, &model.ordered(&outcome.schedule));
            assert_close(judgement.costs.total(), best, &context);
            assert_eq!(outcome.schedule.violations_but_unplaced(&instance), [], "{context}");
            assert!(judgement.breaches.iter().all(|breach| breach.by_fixed_bookings), "{context}");

            seen.branched += usize::from(outcome.stats.nodes > 3);
            seen.unplaced += usize::from(!outcome.schedule.unplaced(&instance).is_empty());
            seen.excused += usize::from(!judgement.breaches.is_empty());
            seen.pinned_by_us += usize::from(is_pinned_by_us(&instance, settled));
        }
    }
    seen
}

#[test]
fn it_equals_brute_force() {
    let seen = prove_all((0..400).map(|seed| (seed, tiny(seed, 8))));
    assert!(
        seen.branched > 50 && seen.unplaced > 100 && seen.excused > 50 && seen.pinned_by_us > 5,
        "{seen:?}"
    );
}

#[test]
fn it_equals_brute_force_with_sessions_surgeons_and_beds() {
    let seen = prove_all((0..500).map(|seed| (seed, with_teams(seed, 7))));
    assert!(seen.branched > 50 && seen.unplaced > 100 && seen.refused > 10, "{seen:?}");
}

#[test]
fn it_equals_brute_force_with_a_law_for_each_patient() {
    let seen = prove_all((0..300).map(|seed| (seed, own_laws(seed, 8))));
    assert!(seen.branched > 20, "{seen:?}");
}

#[test]
fn it_equals_brute_force_with_a_hospitals_own_rules() {
    let seen = prove_all((0..550).map(|seed| (seed, with_rules(seed, 6, &Rule::of_seed(seed)))));
    assert!(seen.branched > 50 && seen.unplaced > 100 && seen.excused > 3, "{seen:?}");
}

#[test]
fn each_of_those_rules_changes_the_optimum_alone_and_among_the_others() {
    let best = |seed: u64, rules: &[Rule]| {
        optimum(&edited(&with_rules(seed, 6, rules), |patient| {
            (patient.mandatory, patient.fixed) = (false, None)
        }))
    };
    let (mut alone, mut together) = ([0; Rule::ALL.len()], [0; Rule::ALL.len()]);
    for seed in 0..550 {
        let rules = Rule::of_seed(seed);
        let with_all = best(seed, &rules);
        for &rule in &rules {
            let others: Vec<Rule> = rules.iter().copied().filter(|&other| other != rule).collect();
            let counts = if others.is_empty() { &mut alone } else { &mut together };
            counts[rule as usize] += usize::from((best(seed, &others) - with_all).abs() > 1.0);
        }
    }
    assert!(alone.iter().chain(&together).all(|&count| count >= 10), "{alone:?} {together:?}");
}

/// Each patient may go to one hospital only, so that most of these plans fall into parts.
fn in_parts(instance: &Instance) -> Instance {
    edited(instance, |patient| {
        let own = patient
            .fixed
            .map_or(HospitalId(patient.id.parse::<usize>().unwrap() % 2), |booking| booking.hospital);
        patient.hospitals = Some(vec![own]);
    })
}

#[test]
fn it_equals_brute_force_on_plans_that_fall_into_parts() {
    let plans = || {
        (0..300).map(|seed| {
            (seed, in_parts(&if seed % 2 == 0 { with_teams(seed, 8) } else { own_laws(seed, 8) }))
        })
    };
    prove_all(plans());
    assert!(plans().filter(|(_, instance)| Part::all(instance).len() > 1).count() > 50);
}

/// Those plans would test little if the optimum were the same without a rule.
#[test]
fn each_rule_binds_in_many_of_those_plans() {
    let with_spare_surgeons = |instance: &Instance| {
        let mut teams = instance.teams().clone();
        teams.rota = teams.rota.map(|rota| {
            let twin = |duty: &sdors_model::Duty| {
                sdors_model::Duty::new(sdors_model::SurgeonId(duty.surgeon.0 + 3), duty.day, duty.hospital)
            };
            rota.iter().copied().chain(rota.iter().map(twin)).collect()
        });
        teams.surgeons.extend(teams.surgeons.clone());
        instance.clone().with_teams(teams).unwrap()
    };
    let mut binds = [0; 5];
    for seed in 0..200 {
        let instance =
            edited(&with_teams(seed, 7), |patient| (patient.mandatory, patient.fixed) = (false, None));
        let relaxed = [
            edited(&instance, |patient| patient.surgeons = None),
            edited(&instance, |patient| patient.specialty = None),
            edited(&instance, |patient| patient.stay = None),
            with_spare_surgeons(&instance),
            without_limits(&instance),
        ];
        let best = optimum(&instance);
        binds
            .iter_mut()
            .zip(relaxed)
            .for_each(|(count, relaxed)| *count += usize::from(optimum(&relaxed) < best - 1.0));
    }
    assert!(binds.iter().all(|&count| count >= 20), "{binds:?}");
}

#[test]
fn a_bound_is_true_when_the_gap_is_left_open() {
    for (seed, options) in (500..650).flat_map(|seed| variants().map(|options| (seed, options))) {
        let gap = [0.003, 0.02, 0.1][seed as usize % 3];
        let instance = if seed / 10 % 2 == 0 {
            tiny(seed, 8)
        } else {
            edited(&with_teams(seed, 7), |patient| patient.fixed = None)
        };
        let tracker = place_mandatory(&instance, Stop::new(gap, None), &options).unwrap().tracker;
        solve_in_order(&tracker, &options).unwrap();
        let outcome = tracker.outcome();
        assert!(outcome.bound.unwrap() <= optimum(tracker.instance()) + 1e-3, "seed {seed}, {options:?}");
        assert!(outcome.gap().unwrap() <= gap + 1e-9, "seed {seed}, {options:?}");
    }
}

#[test]
fn the_schedule_does_not_depend_on_the_threads() {
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let solve = |(instance, gap): (Instance, f64)| {
            let tracker =
                place_mandatory(&instance, Stop::new(gap, None), &Options::default()).unwrap().tracker;
            pool.install(|| solve_in_order(&tracker, &Options::default())).unwrap();
            let outcome = tracker.outcome();
            (outcome.schedule, outcome.bound, outcome.stats.nodes, outcome.stats.columns)
        };
        let whole = [0, 1, 11].map(|seed| (tiny(seed, 30), 0.0));
        let split = [(1, 0.0), (3, 0.003), (11, 0.01), (13, 0.001)]
            .map(|(seed, gap)| (in_parts(&tiny(seed, 30)), gap));
        whole.into_iter().chain(split).map(solve).collect::<Vec<_>>()
    };
    assert_eq!(on(1), on(3));
}
