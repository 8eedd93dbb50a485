//! Editing a schedule, and planning again in midweek.

mod common;

use common::*;
use sdors_testkit::shared;
use serde_json::{Value, json};
use std::collections::BTreeMap;

const SUITES: &str = "hospital,day,rooms,minutes,suite_cost,room_cost\n\
                      East,2027-01-11,1,480,0,100\nEast,2027-01-12,1,480,0,100\nEast,2027-01-13,2,480,0,100\n";
const PATIENTS: &str = "id,urgency,days_waited,mean_minutes,sd_minutes\n\
                        900000000011,5,90,200,10\n007,4,90,200,10\nC,3,90,200,10\nD,2,90,200,10\nE,1,90,200,10\n";

/// Two patients fit in a room, and they are booked in the order of the table.
fn solved() -> Desk {
    let desk = Desk::new();
    desk.write("plan.toml", "patients = \"patients.csv\"\nsuites = \"suites.csv\"\n");
    desk.write("suites.csv", SUITES);
    desk.write("patients.csv", PATIENTS);
    desk.run("solve . --gap 0 --out out");
    desk
}

fn days(result: &Value) -> Value {
    let mut days = BTreeMap::new();
    for list in result["rooms"].as_array().unwrap() {
        days.extend(
            list["patients"].as_array().unwrap().iter().map(|id| (id.as_str().unwrap(), &list["day"])),
        );
    }
    json!(days)
}

#[test]
fn the_workbook_reads_back_with_its_ids_and_no_warning() {
    let desk = solved();
    let (from_csv, from_book) =
        (desk.run("evaluate . out/schedule.csv"), desk.run("evaluate . out/schedule.xlsx"));
    assert_eq!((&from_book.0, from_book.1.as_str()), (&from_csv.0, ""));
    desk.write("rounded.csv", desk.read("out/schedule.csv").replace("900000000011", "9E+11"));
    assert!(desk.fails(2, "evaluate . rounded.csv").contains("a spreadsheet has rounded"));
}

#[test]
fn evaluate_names_the_risks_and_the_unread_edits_and_writes_the_files() {
    let desk = solved();
    desk.write("edited.csv", "id,day,room,mean_minutes\nC,1,1,200.0\nD,1,1,450\nE,1,1,200\n");
    let (summary, warnings) = desk.run("evaluate . edited.csv --out judged");
    assert!(summary.contains("room 1: may cancel E (100 %)"), "{summary}");
    assert!(
        warnings.contains("row 3, column \"mean_minutes\": \"450\" differs from the waiting list's \"200\";"),
        "{warnings}"
    );
    assert_eq!(
        days(&serde_json::from_str(&desk.read("judged/result.json")).unwrap()),
        json!({"C": 1, "D": 1, "E": 1})
    );
    assert!(desk.read("judged/report.html").contains("5 is the most urgent"));
    assert_eq!(
        desk.json("evaluate . judged/schedule.xlsx")["rooms_at_risk"][0]["at_risk"][0]["patient"],
        "E"
    );
}

#[test]
fn a_changed_file_is_kept_each_time_and_an_unchanged_one_is_not() {
    let desk = solved();
    assert!(!desk.run("solve . --out out").1.contains("kept"));
    for number in 1..=2 {
        desk.write("out/schedule.csv", format!("edit {number}"));
        assert!(
            desk.run("solve . --out out").1.contains(&format!("is kept as out/schedule.kept-{number}.csv"))
        );
    }
    assert_eq!(
        ["1", "2"].map(|number| desk.read(&format!("out/schedule.kept-{number}.csv"))),
        ["edit 1", "edit 2"]
    );
}

#[test]
fn planning_again_moves_no_told_patient_and_frees_one_who_was_cancelled() {
    let desk = solved();
    // The first patient was operated, 007 was cancelled, and NEW is more urgent than anyone.
    desk.write("patients.csv", PATIENTS.replace("900000000011,5,90", "NEW,5,95"));
    for (schedule, from) in [("schedule.csv", "2"), ("schedule.xlsx", "Tue"), ("result.json", "2027-01-12")] {
        let result = desk.json(&format!("solve . --gap 0 --keep out/{schedule} --from {from}"));
        assert_eq!(days(&result), json!({"C": 2, "D": 2, "E": 3, "007": 3, "NEW": 3}), "{schedule}");
    }
    // With Monday taken out of the plan, its day numbers have moved, and the dates have not.
    desk.write("suites.csv", SUITES.replace("East,2027-01-11,1,480,0,100\n", ""));
    for schedule in ["schedule.csv", "result.json"] {
        let result = desk.json(&format!("solve . --gap 0 --keep out/{schedule} --from Tue"));
        assert_eq!(days(&result), json!({"C": 1, "D": 1, "E": 2, "007": 2, "NEW": 2}), "{schedule}");
    }
    desk.write("suites.csv", SUITES.replace("2027-01-12,1", "2027-01-12,0"));
    assert!(desk.fails(2, "solve . --keep out/schedule.csv --from 2").contains("is closed in this plan"));
    assert!(desk.fails(2, "solve . --from 4").contains("after the plan's last day"));
}

#[test]
fn told_patients_keep_their_sessions() {
    let desk = Desk::new();
    desk.run("init --sessions .");
    let before = desk.json("solve . --gap 0 --out out");
    let after = desk.json("solve . --gap 0 --keep out/schedule.csv --from Tue --out out");
    let tuesday = before["rooms"].as_array().unwrap().iter().filter(|list| list["day"] == 2);
    assert_eq!(after["rooms"].as_array().unwrap().len(), 2);
    for (old, new) in tuesday.zip(after["rooms"].as_array().unwrap()) {
        assert_eq!(old["room_name"], new["room_name"]);
        assert!(
            old["patients"]
                .as_array()
                .unwrap()
                .iter()
                .all(|id| new["patients"].as_array().unwrap().contains(id))
        );
    }
    assert!(desk.read("out/schedule.kept-1.csv").contains("2027-01-11"));
}

#[test]
#[ignore = "needs ../shared"]
fn shared_field_cases_give_what_is_expected() {
    let by_times = "fit log.csv --procedure op --start in --end out";
    let by_minutes = "fit log.csv --procedure op --minutes dur";
    for (case, command, status, expected) in [
        ("alias-typo", "solve .", 2, "no column has the heading \"Allowed sites\""),
        ("am-pm-sessions", "solve .", 2, "for mornings and afternoons"),
        ("booked-next-week", "solve .", 2, "after the plan's last day"),
        ("days-from-zero", "solve .", 0, "counts from 0"),
        ("db-timestamps", by_times, 0, "7 cases of 7 procedures"),
        ("evaluate-names-nobody", "evaluate . edited.csv", 0, "room 1: may cancel"),
        ("footer-row", "solve .", 0, "looks like a footer"),
        ("formula-no-value", "solve .", 2, "no stored value"),
        ("half-converted-dates", "solve .", 0, "swapped day and month"),
        ("hidden-sheet", "solve .", 0, "room 1: NEW"),
        ("hours-as-minutes", by_minutes, 0, "looks like hours"),
        ("html-xls", "fit log.xls --procedure op --minutes dur", 2, "this is a web page"),
        ("long-ids", "evaluate . edited.csv", 2, "a spreadsheet has rounded"),
        ("merged-cells", "solve .", 0, "-24750.00"),
        ("midweek-day-shift", "solve .", 0, "day numbers count from 2027-01-13"),
        ("military-times", by_times, 0, ",3,68.33,"),
        ("multiline-note", "solve .", 0, "room 1: A"),
        ("no-cost-columns", "solve .", 0, "room 1: A"),
        ("ods-workbook", "fit log.ods --procedure op --minutes dur", 0, "Hernia,1,70.00"),
        ("overdue-patient", "solve .", 0, "past their latest day"),
        ("own-estimate-no-sd", "solve .", 0, "room 1: A"),
        ("priority-labels", "solve .", 2, "5 is the most urgent"),
        ("schedule-edits-ignored", "evaluate . edited.csv", 0, "differs from the waiting list's"),
        ("seconds-offsets", by_times, 2, "say which with --unit"),
        ("subtotal-rows", by_minutes, 0, "3 cases of 2 procedures"),
        ("two-row-header", "solve .", 0, "West, day 1"),
        ("weekday-names", "solve .", 0, "day 1, Mon"),
        ("worded-durations", by_minutes, 0, "9 cases of 9 procedures"),
        ("year-typo", "solve .", 0, "2026-01-02 is 362 days"),
        ("zero-time-placeholder", by_times, 0, "Cataract,10,30.00"),
    ] {
        let output = Desk::new().command(command).current_dir(shared("field").join(case)).output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.code() == Some(status) && said.contains(expected), "{case}: {said}");
    }
}
