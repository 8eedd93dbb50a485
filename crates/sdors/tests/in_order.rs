//! The command on plans whose lists run in order.

mod common;

use common::*;
use sdors::io::{ExactReview, Input, LoadOptions, read_schedule};
use sdors::ward::{InOrder, judge};
use sdors::{Settings, Stop};
use sdors_testkit::{shared, week_references};
use serde_json::{Value, json};
use std::time::Duration;

/// One room for a day, and these patients.
fn one_room(settings: &str, patients: &str) -> Desk {
    let desk = Desk::new();
    desk.write("plan.toml", format!("patients = \"patients.csv\"\nsuites = \"suites.csv\"\n{settings}\n"));
    desk.write("suites.csv", "hospital,day,rooms,minutes,suite_cost,room_cost\nEast,1,1,480,0,1000\n");
    desk.write(
        "patients.csv",
        format!("id,urgency,days_waited,mean_minutes,sd_minutes,mandatory\n{patients}"),
    );
    desk
}

fn booked(result: &Value) -> Vec<&str> {
    let lists = result["rooms"].as_array().unwrap().iter();
    lists.flat_map(|list| list["patients"].as_array().unwrap()).map(|id| id.as_str().unwrap()).collect()
}

#[test]
fn the_session_plan_is_solved_and_its_files_evaluate_to_the_same_cost() {
    let desk = Desk::new();
    desk.run("init --sessions .");
    let result = desk.json("solve . --gap 0 --out out");
    assert_eq!((&result["policy"], &result["status"]), (&json!("in-order"), &json!("optimal")));
    let fixed = &result["rooms"][1];
    let place = ["room_name", "start", "end", "surgeon"].map(|key| fixed[key].as_str().unwrap());
    assert_eq!(place, ["Theatre 2", "08:30", "12:30", "General A"]);
    assert!(fixed["patients"].as_array().unwrap().contains(&json!("P08")));
    for file in ["result.json", "schedule.csv"] {
        let again = desk.json(&format!("evaluate . out/{file}"));
        assert!((number(&again["objective"]) - number(&result["objective"])).abs() < 1e-6, "{file}");
    }
    let report = desk.read("out/report.html");
    assert!(
        ["Beds", "Unused sessions", "What stood in the way", "Ortho A"]
            .iter()
            .all(|part| report.contains(part))
    );
}

#[test]
fn the_shipped_theatre_week_solves_the_same_on_any_threads() {
    let week = concat!(env!("CARGO_MANIFEST_DIR"), "/../../data/theatre-week");
    let solve = |threads: usize| {
        let mut settings = Settings::default();
        (settings.stop, settings.threads) = (Stop::new(0.01, None), Some(threads));
        let outcome =
            sdors::solve(&Input::load(week.as_ref(), &LoadOptions::default()).unwrap().instance, &settings);
        outcome.map(|outcome| (outcome.schedule, outcome.bound)).unwrap()
    };
    assert_eq!(solve(1), solve(2));
}

#[test]
fn mandatory_patients_who_do_not_fit_are_unplaced_and_the_dearest_are_booked() {
    let desk = one_room(
        "policy = \"in-order\"",
        "A,5,300,230,0,yes\nB,2,300,230,0,yes\nC,4,300,230,0,yes\nD,1,90,600,0,\n",
    );
    let result = desk.json("solve . --gap 0");
    assert_eq!(
        (booked(&result), &result["unplaced"], &result["postponed"]),
        (vec!["A", "C"], &json!(["B"]), &json!(["D"]))
    );
    assert!(result["reasons"]["D"].as_str().unwrap().contains("expected to take 600 minutes"));
    let (summary, _) = desk.run("solve .");
    assert!(summary.lines().take(2).any(|line| line.contains('B')), "{summary}");
}

#[test]
fn evaluate_names_each_limit_that_a_schedule_breaks() {
    let desk = one_room("max_late_chance = \"1%\"", "A,5,90,240,40,\nB,2,90,240,40,\n");
    desk.write("edited.csv", "id,hospital,day,room\nA,East,1,1\nB,East,1,1\n");
    let broken = &desk.json("evaluate . edited.csv")["broken_limits"];
    let named: Vec<_> =
        broken.as_array().unwrap().iter().map(|limit| [&limit["limit"], &limit["patient"]]).collect();
    assert_eq!(json!(named), json!([["max_cancel_chance", "B"], ["max_late_chance", null]]));
}

#[test]
fn what_needs_scenarios_is_refused_with_the_reason() {
    let desk = one_room("overtime_cost = 30", "A,5,90,240,40,\n");
    for command in [
        "solve . --method mip",
        "solve . --deterministic mean",
        "solve . --policy optimal",
        "saa .",
        "export . --out a.lp",
    ] {
        assert!(desk.fails(2, command).contains("in order"), "{command}");
    }
}

#[test]
fn a_small_sample_gets_a_caution_and_the_same_file_can_be_solved_in_order() {
    let desk = Desk::new();
    desk.run("generate 25-2-3-3 --out week.txt");
    let sampled = desk.json("solve week.txt --scenarios 3 --gap 1%");
    assert!(sampled["sampling_caution"].as_str().unwrap().contains("--policy in-order"));
    let exact = desk.json("solve week.txt --policy in-order --gap 1%");
    assert!(number(&exact["objective"]) < number(&sampled["fresh"]["in_order"]["mean"]));
    assert!(
        (number(&exact["gap_amount"]) - number(&exact["objective"]) + number(&exact["bound"])).abs() < 1e-6
    );
}

#[test]
fn every_kind_of_generated_instance_can_be_solved() {
    let desk = Desk::new();
    for kind in ["mixed", "short", "alike", "pooled", "blocks", "own", "open", "trust"] {
        desk.run(&format!("generate 10-1-2-2 --kind {kind} --seed 4 --out {kind}"));
        let result = desk.json(&format!("solve {kind} --gap 5%"));
        assert!(number(&result["gap"]) <= 0.05 && !booked(&result).is_empty(), "{kind}");
    }
}

#[test]
fn a_plan_in_order_takes_50_000_patients_and_a_time_limit_cuts_its_reasons_short() {
    let patients = |count: usize| (0..count).map(|id| format!("p{id},3,90,100,30,no\n")).collect::<String>();
    let refusal = one_room("policy = \"in-order\"", &patients(50_001)).fails(2, "solve .");
    assert!(refusal.contains("has 50001 patients, more than the limit of 50000"), "{refusal}");
    let refusal = one_room("", &patients(10_001)).fails(2, "solve .");
    assert!(refusal.contains("more than the limit of 10000"), "{refusal}");

    let desk = one_room("policy = \"in-order\"", &patients(50_000));
    let input = Input::load(&desk.path(""), &LoadOptions::default()).unwrap();
    let mut settings = Settings::default();
    settings.stop = Stop::new(0.5, Some(Duration::from_secs(1)));
    let outcome = sdors::solve(&input.instance, &settings).unwrap();
    let booked: usize = outcome.schedule.rooms().iter().map(|list| list.patients.len()).sum();
    let result = ExactReview::in_time(&input, outcome, || true).to_json();
    let reasons = result["reasons"].as_object().unwrap();
    assert_eq!(reasons.len(), 50_000 - booked);
    assert!(reasons.values().all(|reason| reason.as_str().unwrap().starts_with("not looked into")));
}

#[test]
#[ignore = "needs ../shared"]
fn shared_weeks_best_schedules_get_their_objectives() {
    let known: Vec<_> = week_references().into_iter().filter(|week| week.best.is_some()).collect();
    assert_eq!(known.len(), 11);
    for week in known {
        let input = Input::load(&week.path, &LoadOptions::default()).unwrap();
        let (schedule, _) = read_schedule(&week.path.join("best.json"), &input).unwrap();
        let judgement = judge(&input.instance, &InOrder::new(&input.instance), &schedule);
        assert!((judgement.costs.total() - week.best.unwrap()).abs() <= 0.05, "{}", week.name);
        assert_eq!(judgement.breaches, [], "{}", week.name);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn shared_weeks_never_contradict_the_reference() {
    for week in week_references() {
        let instance = Input::load(&week.path, &LoadOptions::default()).unwrap().instance;
        let mut settings = Settings::default();
        let gap = if instance.patients().len() < 20 { 0.0 } else { 0.002 };
        settings.stop = Stop::new(gap, Some(Duration::from_secs(4)));
        let outcome = sdors::solve(&instance, &settings).unwrap();
        outcome.trace.iter().for_each(|point| week.assert_consistent(point.objective, point.bound));
        week.assert_consistent(outcome.objective(), outcome.bound);
        assert_eq!(outcome.schedule.violations(&instance), [], "{}", week.name);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn shared_public_sessions_plan_unedited_and_meet_their_deadlines() {
    let desk = Desk::new();
    for file in ["cases.csv", "sessions.csv"] {
        desk.write(file, std::fs::read(shared("theatre-sessions").join(file)).unwrap());
    }
    desk.write(
        "plan.toml",
        "patients = \"cases.csv\"\nsessions = \"sessions.csv\"\ndate_order = \"dmy\"\n\
         [columns]\nid = \"CaseID\"\nmean_minutes = \"Expected Duration\"\nlatest_day = \"TargetDeadline\"\n\
         [defaults]\nurgency = 3\ndays_waited = 100\nspread = 0.2\n",
    );
    let result = desk.json("solve . --gap 1%");
    let mut due_in_june = 0;
    for case in desk.read("cases.csv").lines().filter(|line| line.contains("/06/2020")) {
        let cells: Vec<&str> = case.split(',').collect();
        let holds_it = |list: &&Value| list["patients"].as_array().unwrap().contains(&json!(cells[0]));
        let day = number(&result["rooms"].as_array().unwrap().iter().find(holds_it).unwrap()["day"]);
        // Day 1 is 3 June.
        assert!(day + 2.0 <= cells[5][..2].parse().unwrap(), "{case}");
        due_in_june += 1;
    }
    assert_eq!(due_in_june, 10);
}

#[test]
#[ignore = "needs ../shared"]
fn shared_recent_referrals_are_not_booked_to_be_cancelled() {
    let desk = Desk::new();
    let (out, _) =
        succeeded(desk.command("solve --json").arg(shared("field/recent-referrals")).output().unwrap());
    let result: Value = serde_json::from_str(&out).unwrap();
    assert!(booked(&result).len() <= 3 && number(&result["gap"]) <= 0.001);
}
