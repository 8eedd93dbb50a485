//! Against the reference data in `../shared`. `.ci/run` includes these tests where that folder exists.

mod common;

use common::*;
use sdors::io::{Input, LoadOptions, read_schedule};
use sdors::saa::{Policy, Sample, assess};
use sdors::{Deterministic, Method, Settings, Status, Stop, evaluate, solve};
use sdors_testkit::{Reference, references, shared, write_logged_week};
use std::time::Duration;

fn settings(method: Method, gap: f64, seconds: Option<u64>) -> Settings {
    let mut settings = Settings::default();
    (settings.method, settings.stop) = (method, Stop::new(gap, seconds.map(Duration::from_secs)));
    settings
}

fn published() -> Vec<Reference> {
    let found: Vec<Reference> = references().into_iter().filter(Reference::published).collect();
    assert_eq!(found.len(), 14);
    found
}

#[test]
#[ignore = "needs ../shared"]
fn shared_schedules_get_their_objectives() {
    let known: Vec<Reference> =
        references().into_iter().filter(|reference| reference.best.is_some()).collect();
    assert_eq!(known.len(), 18);
    for reference in known {
        let input = Input::load(&reference.path, &LoadOptions::default()).unwrap();
        let (schedule, _) =
            read_schedule(&shared(&format!("schedules/{}.json", reference.name)), &input).unwrap();
        let objectives = [
            evaluate(&input.instance, &schedule).unwrap().total(),
            assess(&input.instance, &schedule, Policy::Optimal, Sample::Own).unwrap().objective.mean,
        ];
        assert!(
            objectives.iter().all(|found| (found - reference.best.unwrap()).abs() <= 0.01),
            "{}: {objectives:?}",
            reference.name
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn shared_published_instances_are_proved_optimal() {
    for reference in published() {
        let outcome = solve(&reference.instance(), &settings(Method::Price, 0.0, None)).unwrap();
        assert_eq!(outcome.status, Status::Optimal);
        outcome.trace.iter().for_each(|point| reference.assert_consistent(point.objective, point.bound));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn shared_results_cut_short_never_contradict_the_reference() {
    for reference in references() {
        let small = reference.name.contains("-2-3-3") && reference.published();
        for &method in &Method::ALL[..if small { 5 } else { 1 }] {
            let instance = reference.instance();
            let outcome = solve(&instance, &settings(method, 0.005, Some(2))).unwrap();
            assert_eq!(evaluate(&instance, &outcome.schedule), Ok(outcome.costs));
            reference.assert_consistent(outcome.objective(), outcome.bound);
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn shared_deterministic_schedules_fit_their_days() {
    for reference in published() {
        let (instance, mut settings) = (reference.instance(), settings(Method::Price, 0.005, None));
        settings.deterministic = Some(Deterministic::First);
        for list in solve(&instance, &settings).unwrap().schedule.rooms() {
            assert!(
                list.patients.iter().map(|&p| instance.load(p, 0)).sum::<u16>()
                    <= instance.capacity(list.suite)
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn shared_optimum_of_10_3_5_3_cancels_and_uses_what_the_paper_says() {
    let instance = published().iter().find(|reference| reference.name == "Data10-3-5-3").unwrap().instance();
    let schedule = solve(&instance, &settings(Method::Price, 0.0, None)).unwrap().schedule;
    let found = assess(&instance, &schedule, Policy::Optimal, Sample::fresh(10_000, 0)).unwrap();
    assert!(
        (found.cancellation_rate.mean - 0.006).abs() < 0.001
            && (found.utilization.mean - 0.077).abs() < 0.001,
        "{found:?}"
    );
}

#[test]
#[ignore = "needs ../shared"]
fn shared_case_log_is_fitted_and_a_week_from_it_is_solved() {
    let desk = Desk::new();
    let mut command = desk.command("fit --json --out fitted.csv");
    command.arg(shared("case-log/2022_Q1_OR_Utilization.csv")).args([
        "--procedure",
        "CPT Code",
        "--start",
        "Wheels In",
        "--end",
        "Wheels Out",
    ]);
    let fit: serde_json::Value = serde_json::from_str(&succeeded(command.output().unwrap()).0).unwrap();
    let procedures = fit["procedures"].as_array().unwrap();
    let cases: Vec<&str> = procedures
        .iter()
        .flat_map(|p| vec![p["procedure"].as_str().unwrap(); number(&p["cases"]) as usize])
        .collect();
    assert_eq!((cases.len(), procedures.len()), (2172, 32));
    let cataract = procedures.iter().find(|p| p["procedure"] == "66982").unwrap();
    assert!(cataract["cases"] == 334 && (number(&cataract["mean_minutes"]) - 35.9).abs() < 0.05);

    write_logged_week(&desk.path("week"), &cases, &desk.read("fitted.csv")).unwrap();
    let result = desk.json("solve week --gap 3% --time-limit 600 --out result");
    assert!(number(&result["gap"]) <= 0.03);
    assert_eq!(desk.read("result/schedule.csv").lines().count(), 171);
}

#[test]
#[ignore = "needs ../shared"]
fn shared_huge_duals_do_not_round_a_bound_past_the_optimum() {
    let instance = Input::load(&shared("field/false-optimal"), &LoadOptions::default()).unwrap().instance;
    let outcome = solve(&instance, &settings(Method::Price, 0.0, Some(60))).unwrap();
    assert!(
        (outcome.objective() - 0.33).abs() < 1e-4 && outcome.bound.unwrap() < 0.3301,
        "{:?}",
        outcome.bound
    );
}
