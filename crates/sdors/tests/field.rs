//! The small inputs of `../shared/data/field-2`, and the plans that must raise no warning. Its cases on signals and on
//! files' modes are in `writing.rs`, those on Python in its own tests, and the time limit's in the benchmark.

mod common;

use common::*;
use sdors::io::{Input, LoadOptions};
use sdors_testkit::shared;
use std::path::{Path, PathBuf};

/// A folder, a command, its status, and what it must say.
const CASES: &[(&str, &str, i32, &[&str])] = &[
    ("afternoon-without-pm", "solve .", 0, &["13:00–17:00"]),
    ("alternate-weeks", "solve .", 0, &["Day 8, Mon 18 Jan\n  Theatre 2 08:00–12:00, Surgeon B"]),
    ("beds-every-night", "solve .", 0, &["Postponed (1)"]),
    ("beds-stale-dates", "solve .", 0, &["no row of Ward 1 falls on a night"]),
    ("beds-weekday-wrap", "solve .", 0, &["past the last night that has a row", "weeks = 1"]),
    ("closed-sessions", "solve .", 0, &["column \"Status\"", "a column open"]),
    ("comment-footer", "solve .", 0, &["looks like a remark", "P1, P2, P3"]),
    ("day-case-places", "solve .", 0, &["0 nights do not count against Day unit", "a column daytime"]),
    (
        "days-to-deadline",
        "solve .",
        0,
        &["P4 is past their latest day", "Mon 11 Jan\n  Theatre 1 08:00–12:00: P3, P4"],
    ),
    ("dearest-unplaced", "solve . --gap 0", 0, &[": B, C;"]),
    ("dot-times", "fit log.csv --procedure op --start in --end out", 0, &["Hernia,3,40.00"]),
    ("evaluate-without-urgency", "evaluate . list.csv", 0, &["assumed urgency", "P3 (31 %); late 6 %"]),
    ("fit-zone-hides-placeholder", "fit log.csv --procedure op --start a --end b", 0, &["Hip,9,95.00"]),
    (
        "keep-breaks-limits",
        "solve . --keep first.json --from 1 --gap 0.5 --json",
        0,
        &["\"broken_limits\":[]"],
    ),
    ("keep-breaks-limits/tiny", "solve . --time-limit 0.001", 0, &["-150900.00"]),
    ("keep-changes-surgeon", "solve . --keep told.csv", 0, &["Ann: A"]),
    (
        "keep-shifts-days",
        "solve . --keep edited.csv",
        0,
        &["the day column counts", "Mon 1 Mar\n  T1 08:00–12:00: A; late <1 %\n  T2 08:00–12:00: B"],
    ),
    ("mandatory-dropped-for-cost", "solve . --time-limit 0.001 --json", 0, &["\"unplaced\":[]"]),
    ("mandatory-dropped-for-cost/1000", "solve . --time-limit 2 --threads 1 --json", 0, &["\"unplaced\":[]"]),
    ("minutes-from-midnight", "solve .", 0, &["08:30–12:30", "Postponed: nobody"]),
    ("most-urgent-unplaced", "solve .", 0, &["P2, P1;"]),
    ("ods-past-cell-limit", "solve .", 2, &["limit of 8000000 cells"]),
    ("overfull-day-pins-all", "solve . --gap 0", 0, &["-74867.82"]),
    ("patient-room", "solve .", 0, &["column \"room\"", "restricts nothing", "allowed_rooms"]),
    ("priority-score", "solve .", 2, &["urgency_range = [0, 100]"]),
    ("procedure-turnover", "solve .", 0, &["P1, P2;", "Postponed (1): P3"]),
    ("rota-day-list", "solve .", 0, &["Surgeon B: P4", "Fri 15 Jan", "Postponed: nobody"]),
    ("rota-half-day", "solve .", 0, &["column \"Session\"", "start and end"]),
    ("rota-minutes", "solve .", 0, &["Postponed (2): P3, P4"]),
    ("rota-says-no", "solve .", 0, &["Tue 12 Jan\n  Theatre 1 08:00–12:00, Surgeon A: P1, P2, P3"]),
    ("schedule-weekday-twice", "evaluate . edited.csv", 2, &["row 5, column \"day\"", "give the date"]),
    ("shared-session", "solve .", 0, &["Surgeon A and Surgeon B: ", "Postponed: nobody"]),
    ("shift-jis-log", "fit log.csv --procedure 術式 --minutes 手術時間", 0, &[",2,75.00", ",2,100.00"]),
    ("slots-as-minutes", "solve .", 0, &["Slots (15 min)", "multiply"]),
    ("specialty-away-this-week", "solve .", 0, &["\"Plastics\"", "Postponed (1): P3"]),
    ("staffing-gives-up", "solve .", 0, &["X: P0", "-301800.00"]),
    ("struck-out-row", "solve .", 0, &["row 3: rows that are struck through are read"]),
    ("surgeon-away-this-week", "solve .", 0, &["\"Surgeon Young\"", "Postponed (1): P3"]),
    ("surgeon-initials-na", "solve .", 0, &["AB: P2", "NA: P1, P3"]),
    ("time-range-as-zone", "solve .", 0, &["08:00–12:00"]),
    ("totals-other-languages", "fit log.csv --procedure op --minutes dur", 0, &["4 cases of 2 procedures"]),
    (
        "totals-other-languages",
        "fit log_de.csv --procedure op --minutes dur",
        0,
        &["4 cases of 2 procedures"],
    ),
    (
        "totals-other-languages",
        "fit log_tr.csv --procedure op --minutes dur",
        0,
        &["4 cases of 2 procedures"],
    ),
    ("unplaced-needs-optional", "solve . --gap 0", 0, &["X, B (100 %), C", "-33300.00"]),
    (
        "unplaced-reason-after-keep",
        "solve . --keep told.csv",
        0,
        &["taken by the kept or fixed booking of A"],
    ),
    ("unseen-procedure", "evaluate . list.csv", 2, &["own mean_minutes"]),
    ("variance-column", "solve .", 0, &["P1, P2 (4 %)"]),
    ("weekday-template", "solve .", 0, &["row 4", "weekdays start again", "a column week"]),
    ("weekdays-other-languages", "solve .", 0, &["ay 3, Wed", "Postponed: nobody"]),
    ("zoned-sessions", "solve .", 0, &["08:00–12:00"]),
    ("zoned-sessions-east", "solve .", 0, &["08:00–12:00", "13:00–17:00", "Postponed: nobody"]),
];

#[test]
#[ignore = "needs ../shared"]
fn shared_cases_give_what_is_expected() {
    for &(case, command, status, expected) in CASES {
        let output = Desk::new().command(command).current_dir(shared("field-2").join(case)).output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "{case}: {said}");
        assert!(expected.iter().all(|part| said.contains(part)), "{case}: {said}");
    }
}

#[test]
#[ignore = "needs ../shared and Python"]
fn shared_cases_that_are_made_by_a_script_are_solved_and_written() {
    for case in ["csv-trailing-commas", "long-cell-cannot-be-stopped", "xlsx-long-text-utf16"] {
        let desk = Desk::new();
        for file in entries(&shared("field-2").join(case)) {
            desk.write(file.file_name().unwrap().to_str().unwrap(), std::fs::read(&file).unwrap());
        }
        succeeded(
            std::process::Command::new("python3").arg("make.py").current_dir(desk.path("")).output().unwrap(),
        );
        desk.run("solve . --time-limit 1 --out result");
        assert_eq!(entries(&desk.path("result")).count(), 5, "{case}");
    }
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// Returns how many plans the folder has.
fn assert_no_warning(folder: &Path) -> usize {
    let plans: Vec<PathBuf> = entries(folder).filter(|plan| plan.join("plan.toml").exists()).collect();
    for plan in &plans {
        assert_eq!(Input::load(plan, &LoadOptions::default()).unwrap().warnings, [], "{}", plan.display());
    }
    plans.len()
}

#[test]
fn the_starters_and_the_shipped_plans_raise_no_warning() {
    let desk = Desk::new();
    desk.run("init suites");
    desk.run("init --sessions sessions");
    assert_eq!(assert_no_warning(&desk.path("")), 2);
    assert_eq!(assert_no_warning(concat!(env!("CARGO_MANIFEST_DIR"), "/../../data").as_ref()), 2);
}

#[test]
#[ignore = "needs ../shared"]
fn shared_weeks_raise_no_warning() {
    assert!(assert_no_warning(&shared("weeks")) > 0 && assert_no_warning(&shared("trust")) > 0);
}
