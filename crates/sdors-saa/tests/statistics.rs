//! Intervals, policies, running orders and SAA bounds.

use sdors_model::*;
use sdors_saa::*;
use sdors_search::first_fit;
use sdors_testkit::{assert_close, cancel_cost, generated, optimum, restricted};
use std::convert::Infallible;
use std::sync::Mutex;

/// One room of 300 minutes with 10 of turnover, and cases `(mean, sd, cost, minutes in the one scenario)`.
fn one_room(cases: &[(f64, f64, f64, u16)]) -> (Instance, Schedule) {
    let patient = |(id, case): (usize, &(f64, f64, f64, u16))| {
        let mut patient = Patient::new(id.to_string(), Lognormal::new(case.0, case.1).unwrap());
        patient.cancel_cost = case.2;
        patient
    };
    let scenarios = Scenarios::from_rows(&[cases.iter().map(|case| case.3).collect()]).unwrap();
    let suites = vec![Suite::new(HospitalId(0), 0, 2, 300, 0.0, 0.0)];
    let instance = Instance::new(
        vec!["H".into()],
        1,
        suites,
        cases.iter().enumerate().map(patient).collect(),
        scenarios,
    );
    let instance = instance.unwrap().with_turnover(10).unwrap();
    let schedule = Schedule::new([RoomList::new(SuiteId(0), 0, instance.patient_ids().collect())]);
    (instance, schedule)
}

#[test]
fn the_worst_case_gap_gives_the_papers_figures() {
    for (lower, upper, gap) in [
        ((-127363.0, 239.67), (-124145.0, 125.00), "2.81"),
        ((-126633.0, 151.93), (-124577.0, 109.22), "1.83"),
        ((-126175.0, 131.77), (-124405.0, 112.17), "1.59"),
        ((-125967.0, 133.24), (-124510.0, 83.22), "1.33"),
    ] {
        let found = worst_case_gap(Interval::new(lower.0, lower.1), Interval::new(upper.0, upper.1));
        assert_eq!(format!("{:.2}", 100.0 * found), gap);
    }
}

#[test]
fn intervals_use_students_t_and_cover_a_known_mean_95_times_in_100() {
    assert_close(
        Interval::of(&[1.0, 2.0, 3.0]).half_width,
        4.302_653 / 3f64.sqrt(),
        "two degrees of freedom",
    );
    let covers = |&seed: &u64| {
        let draws: Vec<f64> =
            Lognormal::PAPER.draws(Stream::Evaluation.rng(seed, "")).take(30).map(f64::from).collect();
        let interval = Interval::of(&draws);
        (interval.mean - Lognormal::PAPER.expected()).abs() <= interval.half_width
    };
    let covered = (0..4000).filter(covers).count();
    assert!((3740..=3850).contains(&covered), "{covered}");
}

#[test]
fn an_assessment_covers_a_known_utilization_95_times_in_100() {
    let (instance, schedule) = one_room(&[(60.0, 10.0, 1.0, 60)]);
    let covers = |&seed: &u64| {
        let found =
            assess(&instance, &schedule, Policy::Optimal, Sample::fresh(200, seed)).unwrap().open_utilization;
        (found.mean - 0.2).abs() <= found.half_width
    };
    let covered = (0..1000).filter(covers).count();
    assert!((930..=970).contains(&covered), "{covered}");
}

#[test]
fn in_sample_the_assessment_is_the_objective() {
    for seed in 0..60 {
        let instance = restricted(seed, 9);
        let schedule = first_fit(&instance);
        let expected = schedule
            .costs(&instance, |list| cancel_cost(&instance, &list.patients, instance[list.suite].minutes));
        assert_close(
            assess(&instance, &schedule, Policy::Optimal, Sample::Own).unwrap().objective.mean,
            expected.total(),
            seed,
        );
    }
}

#[test]
fn the_two_policies_on_a_worked_day() {
    // The first case takes 200 minutes. The second is then expected to end at 310, and the third at 300.
    let (instance, schedule) =
        one_room(&[(100.0, 0.0, 5.0, 200), (100.0, 0.0, 7.0, 80), (90.0, 0.0, 3.0, 95)]);
    let ward = assess(&instance, &schedule, Policy::InOrder, Sample::Own).unwrap();
    assert_eq!(
        (ward.objective.mean, ward.cancel_chances, ward.overrun_chances),
        (7.0, vec![0.0, 1.0, 0.0], vec![1.0])
    );
    assert_eq!([ward.utilization.mean, ward.open_utilization.mean], [295.0 / 600.0, 295.0 / 300.0]);
    let paper = assess(&instance, &schedule, Policy::Optimal, Sample::Own).unwrap();
    assert_eq!(
        (paper.objective.mean, paper.cancel_chances, paper.cancellation_rate.mean),
        (3.0, vec![0.0, 0.0, 1.0], 1.0 / 3.0)
    );
}

#[test]
fn the_running_order_is_about_the_best_of_all_orders() {
    let (instance, schedule) =
        one_room(&[(40.0, 8.0, 4.0, 1), (120.0, 40.0, 5.0, 1), (60.0, 25.0, 9.0, 1), (55.0, 5.0, 8.0, 1)]);
    let cost = |schedule: &Schedule| {
        assess(&instance, schedule, Policy::InOrder, Sample::fresh(5000, 2)).unwrap().objective.mean
    };
    let orders = (0..256).map(|code: usize| [0, 2, 4, 6].map(|shift| PatientId(code >> shift & 3)));
    let costs: Vec<f64> = orders
        .filter(|order| (0..4).all(|p| order.contains(&PatientId(p))))
        .map(|order| cost(&Schedule::new([RoomList::new(SuiteId(0), 0, order.to_vec())])))
        .collect();
    let (best, worst) =
        (costs.iter().copied().fold(f64::MAX, f64::min), costs.iter().copied().fold(0.0, f64::max));
    assert!(worst > 1.5 * best && cost(&in_running_order(&instance, &schedule, 1)) <= 1.05 * best);
}

#[test]
fn the_lower_interval_is_made_of_bounds_and_no_result_depends_on_threads() {
    let instance = generated("6-1-2-2", 1, 1);
    let mut design = Design::default();
    (design.scenarios, design.replications, design.evaluation) = (5, 6, 2000);
    let run = |threads| {
        let given = Mutex::new(Vec::new());
        let solver = |sample: &Instance| {
            let bound = optimum(sample) - 100.0;
            given.lock().unwrap().push(bound);
            Ok::<_, Infallible>(Replication::new(first_fit(sample), Some(bound)))
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let found = pool.install(|| bounds(&instance, &design, solver)).unwrap();
        assert_close(
            found.lower.unwrap().mean,
            given.lock().unwrap().iter().sum::<f64>() / 6.0,
            "the mean of the bounds",
        );
        found
    };
    assert_eq!(run(1), run(3));
    assert!(run(1).lower.unwrap().half_width > 0.0);
    let unproven =
        bounds(&instance, &design, |sample| Ok::<_, Infallible>(Replication::new(first_fit(sample), None)))
            .unwrap();
    assert_eq!((unproven.lower, unproven.worst_case_gap(), unproven.upper), (None, None, run(1).upper));
}
