//! Files that a release wrote must open whole in every later one. Never regenerate the fixtures.

mod common;

use common::*;
use serde_json::Value;

/// A desk with a copy of a plan and its results, as commit 4e212dc wrote them.
fn format_1() -> Desk {
    let (desk, fixtures) = (Desk::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/format-1"));
    std::fs::create_dir(desk.path("plan")).unwrap();
    let plan = ["plan/plan.toml", "plan/patients.csv", "plan/suites.csv", "plan/procedures.csv"];
    for name in plan.into_iter().chain(["result.json", "schedule.csv"]) {
        std::fs::copy(format!("{fixtures}/{name}"), desk.path(name)).unwrap();
    }
    desk
}

/// Every field of `old` is in `new`, with a value of the same kind.
fn assert_has_fields(old: &Value, new: &Value, path: &str) {
    assert_eq!(std::mem::discriminant(old), std::mem::discriminant(new), "{path}");
    match old {
        Value::Object(fields) => fields
            .iter()
            .for_each(|(name, old)| assert_has_fields(old, &new[name], &format!("{path}.{name}"))),
        Value::Array(items) => items.iter().take(1).for_each(|old| assert_has_fields(old, &new[0], path)),
        _ => {}
    }
}

#[test]
fn stored_schedules_get_their_stored_costs() {
    let desk = format_1();
    let stored: Value = serde_json::from_str(&desk.read("result.json")).unwrap();
    for schedule in ["result.json", "schedule.csv"] {
        let found = desk.json(&format!("evaluate plan {schedule} --in-sample"));
        for (part, cost) in stored["costs"].as_object().unwrap() {
            assert!((number(&found["costs"][part]) - number(cost)).abs() < 1e-6, "{schedule}: {part}");
        }
        // This depends on the running order, so that has been read too.
        let fresh = desk.json(&format!("evaluate plan {schedule} --policy in-order"));
        assert!((number(&fresh["objective"]) - number(&stored["fresh"]["in_order"]["mean"])).abs() < 1e-6);
    }
}

/// The plan has spare columns called `surgeon`, `specialty`, `ward`, `nights` and `position`, which are text.
#[test]
fn a_stored_plan_gives_its_stored_result() {
    let desk = format_1();
    let stored: Value = serde_json::from_str(&desk.read("result.json")).unwrap();
    let found = desk.json("solve plan --gap 0 --out again");
    assert_has_fields(&stored, &found, "");
    for field in ["status", "objective", "bound", "rooms", "postponed", "at_risk", "scenarios", "seed"] {
        assert_eq!(found[field], stored[field], "{field}");
    }
    assert_eq!(desk.read("again/schedule.csv"), desk.read("schedule.csv"));
}

/// A desk with a copy of a plan with sessions, a rota and beds, and all that commit c9d5029 wrote for it.
fn format_1_in_order() -> Desk {
    let fixtures = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/format-1-in-order");
    let desk = Desk::new();
    for folder in ["plan", "result"] {
        std::fs::create_dir(desk.path(folder)).unwrap();
        for file in std::fs::read_dir(format!("{fixtures}/{folder}")).unwrap().map(Result::unwrap) {
            std::fs::copy(file.path(), desk.path(folder).join(file.file_name())).unwrap();
        }
    }
    std::fs::copy(format!("{fixtures}/evaluation.json"), desk.path("evaluation.json")).unwrap();
    desk
}

/// Every field of `old` is in `new` with the same value, as far as rounding allows.
fn assert_has_values(old: &Value, new: &Value, path: &str) {
    match old {
        Value::Object(fields) => fields
            .iter()
            .for_each(|(name, old)| assert_has_values(old, &new[name], &format!("{path}.{name}"))),
        Value::Array(items) => {
            assert_eq!(Some(items.len()), new.as_array().map(Vec::len), "{path}");
            items.iter().enumerate().for_each(|(at, old)| assert_has_values(old, &new[at], path));
        }
        Value::Number(_) => assert!((number(old) - number(new)).abs() < 1e-6, "{path}: {old}, now {new}"),
        _ => assert_eq!(old, new, "{path}"),
    }
}

const FIGURES_IN_ORDER: [&str; 10] = [
    "objective",
    "costs",
    "rooms",
    "postponed",
    "unplaced",
    "rooms_at_risk",
    "cancellation_rate",
    "utilization",
    "broken_limits",
    "start_date",
];

#[test]
fn stored_schedules_in_order_get_their_stored_figures() {
    let desk = format_1_in_order();
    let stored: Value = serde_json::from_str(&desk.read("evaluation.json")).unwrap();
    for schedule in ["result.json", "schedule.csv", "schedule.xlsx"] {
        let found = desk.json(&format!("evaluate plan result/{schedule}"));
        assert_has_fields(&stored, &found, "");
        FIGURES_IN_ORDER.iter().for_each(|field| assert_has_values(&stored[field], &found[field], field));
    }
}

#[test]
fn a_stored_plan_in_order_gives_its_stored_result() {
    let desk = format_1_in_order();
    let stored: Value = serde_json::from_str(&desk.read("result/result.json")).unwrap();
    let table = |text: String| -> Vec<String> { text.lines().map(String::from).collect() };
    let stored_table = table(desk.read("result/schedule.csv"));

    let found = desk.json("solve plan --gap 0 --out result");
    assert_has_fields(&stored, &found, "");
    for field in FIGURES_IN_ORDER.iter().chain(&["status", "bound", "unplaced_proved"]) {
        assert_has_values(&stored[field], &found[field], field);
    }
    // The stored checksums still show that nobody changed the old results, so no copy of them is kept.
    assert_eq!(std::fs::read_dir(desk.path("result")).unwrap().count(), 5);
    let found_table = table(desk.read("result/schedule.csv"));
    let headings: Vec<&str> = found_table[0].split(',').collect();
    assert!(stored_table[0].split(',').all(|heading| headings.contains(&heading)));
    let booking = |row: &String| row.split(',').take(8).collect::<Vec<_>>().join(",");
    assert!(stored_table.iter().map(booking).eq(found_table.iter().map(booking)));
}

#[test]
fn a_stored_schedule_in_order_can_be_kept() {
    let desk = format_1_in_order();
    let stored: Value = serde_json::from_str(&desk.read("result/result.json")).unwrap();
    for schedule in ["result.json", "schedule.csv", "schedule.xlsx"] {
        let found = desk.json(&format!("solve plan --gap 0 --keep result/{schedule} --from Mon"));
        assert_has_values(&stored["rooms"], &found["rooms"], "rooms");
    }
}
