//! First fit, local search and the tracker.

use sdors_knapsack::{Recourse, evaluate};
use sdors_model::{PaperInstance, PatientId, Rates, Schedule};
use sdors_search::{Annealing, Status, Stop, Tracker, first_fit};
use sdors_testkit::{generated, optimum, restricted};
use std::sync::atomic::Ordering;

#[test]
fn first_fit_follows_the_papers_order_and_overbooks_mandatory_patients() {
    // Days of 420 and 480 minutes. Patients 1 to 3 are mandatory, in falling score; 4 outranks 5.
    let text = "2\n1\n5\n1\n500\n[[420, 480]]\n[120, 115, 110, 90, 80]\n[[1, 1]]\n[[1, 1]]\n[5, 5, 5, 1, 1]\n\
                [[400, 300, 200, 70, 60]]";
    let instance = text.parse::<PaperInstance>().unwrap().to_instance(&Rates::default()).unwrap();
    let schedule = first_fit(&instance);
    let lists: Vec<Vec<usize>> =
        schedule.rooms().iter().map(|l| l.patients.iter().map(|p| p.0 + 1).collect()).collect();
    assert_eq!(lists, [vec![2, 3], vec![1, 4]]);
    assert_eq!(schedule.postponed(&instance), [PatientId(4)]);
}

#[test]
fn local_search_is_feasible_repeatable_and_nearly_always_optimal_on_tiny_instances() {
    let mut optimal = 0;
    for seed in 0..100 {
        let instance = restricted(seed, 7);
        let recourse = Recourse::new(&instance);
        let search =
            || Annealing::new(10_000, seed).improve(&instance, &recourse, &first_fit(&instance), || false);
        assert_eq!(search(), search());
        let excess = evaluate(&instance, &search()).unwrap().total() - optimum(&instance);
        assert!(excess > -1e-6);
        optimal += usize::from(excess < 1e-6);
    }
    assert!(optimal >= 90, "{optimal}");
}

#[test]
fn a_search_of_a_hugely_overbooked_room_asks_to_stop_before_every_move() {
    let base = generated("300-1-1-1", 2, 1);
    let mut patients = base.patients().to_vec();
    patients.iter_mut().for_each(|patient| patient.mandatory = true);
    let instance = base.with_patients(patients, base.scenarios().clone()).unwrap();
    let asked = std::cell::Cell::new(0);
    let stop = || asked.replace(asked.get() + 1) == usize::MAX;
    Annealing::new(640, 1).improve(&instance, &Recourse::new(&instance), &first_fit(&instance), stop);
    assert!(asked.get() >= 640);
}

#[test]
fn the_tracker_keeps_only_better_feasible_schedules_and_names_the_status() {
    let instance = generated("40-2-3-3", 5, 1);
    assert!(instance.patients().iter().any(|patient| patient.mandatory));
    let stop = Stop::new(0.01, None);
    let tracker = Tracker::new(instance, stop.clone());
    assert!(!tracker.offer(Schedule::default()) && !tracker.offer(tracker.schedule()));
    let objective = tracker.progress().objective;
    stop.interrupt.store(true, Ordering::Relaxed);
    assert_eq!((tracker.outcome().status, tracker.outcome().bound), (Status::Interrupted, None));
    tracker.prove(objective * 1.005);
    tracker.prove(objective * 2.0);
    assert_eq!(
        (tracker.outcome().status, tracker.outcome().bound),
        (Status::GapReached, Some(objective * 1.005))
    );
    tracker.prove(f64::INFINITY);
    assert_eq!((tracker.outcome().status, tracker.outcome().gap()), (Status::Optimal, Some(0.0)));
}
