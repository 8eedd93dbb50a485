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
