//! Fixed bookings without rooms, overfull days and searches that give up, against brute force.

mod common;

use common::*;
use itertools::Itertools;
use rand::RngExt;
use sdors_model::{Booking, Instance, PatientId, RoomModel, Schedule, Stream};
use sdors_price::{Contenders, Options, PriceError, solve_in_order};
use sdors_search::{Outcome, Status, Stop, Tracker};
use sdors_testkit::assert_close;
use sdors_testkit::ward::{Placed, most_placed, most_placed_alone, optimum, tiny, with_teams};
use sdors_ward::{InOrder, judge};
use std::collections::BTreeMap;
use std::sync::atomic::Ordering;
use std::time::Duration;

/// Most patients are fixed to the first day with no room, which often overfills it.
fn crowded(seed: u64) -> Instance {
    let base = if seed.is_multiple_of(3) { tiny(seed / 3, 6) } else { with_teams(seed, 6) };
    let mut rng = Stream::Parameters.rng(seed, "crowded");
    let first = base.suites()[0].clone();
    let mut suites = base.suites().to_vec();
    suites.iter_mut().for_each(|suite| suite.max_late_chance = suite.max_late_chance.min(0.1));
    let crowded = edited(&base, |patient| {
        (patient.hospitals, patient.earliest_day, patient.latest_day) = (None, 0, None);
        if rng.random_bool(0.6) {
            patient.fixed = Some(Booking::new(first.hospital, first.day, None));
            (patient.surgeons, patient.specialty) = (None, None);
        }
    });
    crowded.with_suites(suites).unwrap()
}

struct Solved {
    outcome: Outcome,
    /// The instance of the first tracker.
    settled: Instance,
    trackers: usize,
}

fn solve(instance: &Instance, stop: Stop, options: &Options) -> Result<Solved, PriceError> {
    let run = |tracker: Tracker<InOrder>| {
        solve_in_order(&tracker, options).unwrap();
        tracker.outcome()
    };
    let (mut contenders, first) = Contenders::start(instance, stop, options)?;
    let settled = first.instance().clone();
    let first = run(first);
    let others = std::iter::from_fn(|| contenders.next_tracker().unwrap()).map(run).collect_vec();
    Ok(Solved { trackers: 1 + others.len(), outcome: contenders.conclude(instance, first, others), settled })
}

fn booked(schedule: &Schedule) -> Vec<PatientId> {
    schedule.rooms().iter().flat_map(|list| list.patients.clone()).collect()
}

fn with_rooms(instance: &Instance, rooms: &BTreeMap<PatientId, Option<usize>>) -> Instance {
    let mut ids = instance.patient_ids();
    edited(instance, |patient| {
        if let Some(&room) = rooms.get(&ids.next().unwrap()) {
            patient.fixed.as_mut().unwrap().room = room;
        }
    })
}

fn without_the_unplaced(instance: &Instance, schedule: &Schedule) -> Instance {
    let (unplaced, mut ids) = (schedule.unplaced(instance), instance.patient_ids());
    edited(instance, |patient| patient.mandatory &= !unplaced.contains(&ids.next().unwrap()))
}

/// The lists of loose bookings that placement tied to a room so that they may break a limit.
fn excused_lists(instance: &Instance, settled: &Instance) -> Vec<Vec<PatientId>> {
    let model = InOrder::new(&edited(instance, |patient| patient.fixed = None));
    let pinned = settled.patient_ids().filter(|&id| settled[id].fixed_room().is_some());
    let lists = pinned.into_group_map_by(|&id| (settled.fixed_suite(id), settled[id].fixed_room()));
    let is_excused = |list: &Vec<PatientId>| {
        list.iter().all(|&id| instance[id].fixed_room().is_none())
            && model.risk(settled.fixed_suite(list[0]).unwrap(), list).is_infinite()
    };
    lists.into_values().filter(is_excused).sorted().collect()
}

/// The plan with its excused lists in any rooms where they break no limit by more.
fn every_pinning(instance: &Instance, settled: &Instance) -> Vec<Instance> {
    let (lists, model) = (excused_lists(instance, settled), InOrder::new(settled));
    let rooms_of = |list: &Vec<PatientId>| {
        let booking = instance[list[0]].fixed.unwrap();
        let suites = instance.suites_at(booking.hospital, booking.day);
        let serving = suites.filter(|&suite| model.risk(suite, list).is_finite());
        let rooms = serving.flat_map(|suite| instance[suite].room_numbers());
        let places = rooms.map(|room| Booking::new(booking.hospital, booking.day, Some(room)));
        places
            .filter(|place| instance.patients().iter().all(|patient| patient.fixed != Some(*place)))
            .collect_vec()
    };
    let pinned = |places: Vec<Booking>| {
        let pins =
            lists.iter().zip(places).flat_map(|(list, place)| list.iter().map(move |&id| (id, place.room)));
        let others = settled.patient_ids().filter(|&id| instance[id].fixed.is_some());
        with_rooms(instance, &others.map(|id| (id, settled[id].fixed_room())).chain(pins).collect())
    };
    let choices = lists.iter().map(rooms_of).multi_cartesian_product();
    choices.filter(|places| places.iter().tuple_combinations().all(|(a, b)| a != b)).map(pinned).collect()
}

#[test]
fn an_overfull_day_pins_only_what_it_must_and_the_bound_holds_for_every_room() {
    let (mut overfull, mut with_loose_left, mut with_a_choice) = (0, 0, 0);
    for (seed, options) in (0..450).cartesian_product(variants()) {
        let (instance, context) = (crowded(seed), format!("seed {seed}, {options:?}"));
        let Solved { outcome, settled, trackers } = match solve(&instance, Stop::default(), &options) {
            Ok(solved) => solved,
            Err(error) => {
                assert!(
                    error.is_of_input() && most_placed(&without_limits(&instance)).is_none(),
                    "{context}"
                );
                continue;
            }
        };
        assert!(
            outcome.status == Status::Optimal && outcome.unplaced_proved && outcome.breaches_proved,
            "{context}"
        );
        assert_eq!(outcome.schedule.violations_but_unplaced(&instance), [], "{context}");

        let pinnings = every_pinning(&instance, &settled);
        let most = pinnings.iter().filter_map(most_placed).max().unwrap();
        assert_eq!(Placed::of(&instance, &booked(&outcome.schedule)).urgencies, most.urgencies, "{context}");
        let cost = |pinning: &Instance| optimum(&without_the_unplaced(pinning, &outcome.schedule));
        assert_close(outcome.objective(), pinnings.iter().map(cost).fold(f64::INFINITY, f64::min), &context);

        let excused = excused_lists(&instance, &settled);
        let site_rooms = |id: PatientId| {
            let booking = instance[id].fixed.unwrap();
            instance
                .suites_at(booking.hospital, booking.day)
                .map(|suite| instance[suite].rooms)
                .sum::<usize>()
        };
        for &patient in excused.iter().flatten().filter(|&&id| site_rooms(id) > 1) {
            let loosened = with_rooms(&fixed_alone(&settled), &[(patient, None)].into());
            let has_one_room = every_room_that_admits(&instance, patient) == 1;
            assert!(
                has_one_room || most_placed_alone(&loosened).is_none(),
                "{context}: {patient:?} need not be pinned"
            );
        }

        let is_loose = |id: PatientId| settled[id].fixed.is_some_and(|booking| booking.room.is_none());
        overfull += usize::from(!excused.is_empty());
        with_loose_left += usize::from(!excused.is_empty() && settled.patient_ids().any(is_loose));
        with_a_choice += usize::from(trackers > 1);
    }
    assert!(
        overfull > 150 && with_loose_left > 30 && with_a_choice > 15,
        "{overfull} {with_loose_left} {with_a_choice}"
    );
}

fn every_room_that_admits(instance: &Instance, patient: PatientId) -> usize {
    let admits = |&suite: &_| {
        instance.leaders(suite).into_iter().any(|surgeon| instance.admits(patient, suite, surgeon))
    };
    instance.suite_ids().filter(admits).map(|suite| instance[suite].rooms).sum()
}

#[test]
fn a_search_that_gave_up_claims_nothing() {
    let (mut unproved_breaches, mut unproved_unplaced) = (0, 0);
    for (seed, is_interrupted) in (0..450).cartesian_product([true, false]) {
        let instance = if seed % 2 == 0 { crowded(seed) } else { tiny(10 * seed + 4, 8) };
        let (stop, context) =
            (Stop::new(0.0, Some(Duration::ZERO)), format!("seed {seed}, {is_interrupted}"));
        stop.interrupt.store(is_interrupted, Ordering::Relaxed);
        let Solved { outcome, settled, .. } = match solve(&instance, stop, &Options::default()) {
            Ok(solved) => solved,
            Err(error) => {
                assert!(
                    !error.is_of_input() || most_placed(&without_limits(&instance)).is_none(),
                    "{context}"
                );
                continue;
            }
        };
        assert_eq!(outcome.schedule.violations_but_unplaced(&instance), [], "{context}");
        let model = InOrder::new(&instance);
        let judgement = judge(&instance, &model, &model.ordered(&outcome.schedule));
        assert_close(judgement.costs.total(), outcome.objective(), &context);
        assert!(judgement.breaches.iter().all(|breach| breach.by_fixed_bookings), "{context}");

        if !outcome.breaches_proved {
            assert!(outcome.bound.is_none() && outcome.status != Status::Optimal, "{context}");
            unproved_breaches += 1;
            continue;
        }
        let pinnings = every_pinning(&instance, &settled);
        if outcome.unplaced_proved {
            let most = pinnings.iter().filter_map(most_placed).max().unwrap();
            assert_eq!(
                Placed::of(&instance, &booked(&outcome.schedule)).urgencies,
                most.urgencies,
                "{context}"
            );
        }
        for pinning in &pinnings {
            let least = optimum(&without_the_unplaced(pinning, &outcome.schedule));
            assert!(outcome.bound.is_none_or(|bound| bound <= least + 1e-3), "{context}");
        }
        unproved_unplaced += usize::from(!outcome.unplaced_proved);
    }
    assert!(unproved_breaches > 10 && unproved_unplaced > 20, "{unproved_breaches} {unproved_unplaced}");
}

#[test]
fn a_kept_schedule_is_never_made_worse_however_short_the_time() {
    for seed in 0..200 {
        let instance = edited(&tiny(seed, 14), |patient| patient.fixed = None);
        let first = solve(&instance, Stop::new(0.01, None), &Options::default()).unwrap().outcome;
        let mut ids = instance.patient_ids();
        let kept = edited(&without_the_unplaced(&instance, &first.schedule), |patient| {
            let id = ids.next().unwrap();
            if let Some(list) = first.schedule.rooms().iter().find(|list| list.patients.contains(&id)) {
                patient.fixed =
                    Some(Booking::new(instance[list.suite].hospital, instance[list.suite].day, None));
                patient.kept_room = Some(list.room);
            }
        });
        let stop = Stop::default();
        stop.interrupt.store(true, Ordering::Relaxed);
        let again = solve(&kept, stop, &Options::default()).unwrap().outcome;
        let model = InOrder::new(&kept);
        assert!(judge(&kept, &model, &model.ordered(&again.schedule)).breaches.is_empty(), "seed {seed}");
        assert!(again.breaches_proved && again.objective() <= first.objective() + 1e-6, "seed {seed}");
    }
}
