//! A hospital's own timetable and rules, from its tables to its report.

mod common;

use common::*;
use sdors_testkit::shared;
use serde_json::{Value, json};

const MORNING: &str = "day,room,start,end\nMon,T1,08:00,12:00\n";

/// A plan from Monday 11 January, whose durations are certain and whose lists may not run over.
fn plan(settings: &str, tables: &[(&str, &str)]) -> Desk {
    let desk = Desk::new();
    let mut text = String::from("start_date = 2027-01-11\nmax_cancel_chance = 0\n");
    for (name, rows) in tables {
        desk.write(&format!("{name}.csv"), rows);
        text += &format!("{name} = \"{name}.csv\"\n");
    }
    desk.write(
        "plan.toml",
        format!("{text}{settings}\n[defaults]\nurgency = 3\ndays_waited = 100\nspread = 0\n"),
    );
    desk
}

/// So many cases of that length.
fn alike(count: usize, minutes: usize) -> String {
    (1..=count).fold("id,mean_minutes\n".into(), |rows, id| rows + &format!("P{id},{minutes}\n"))
}

/// `day room start: patients` for each list of the best schedule.
fn lists(desk: &Desk) -> Vec<String> {
    let line = |list: &Value| {
        let text = |value: &Value| value.as_str().unwrap().to_string();
        let patients: Vec<String> = list["patients"].as_array().unwrap().iter().map(text).collect();
        format!(
            "{} {} {}: {}",
            list["day"],
            text(&list["room_name"]),
            text(&list["start"]),
            patients.join(" ")
        )
    };
    desk.json("solve . --gap 0")["rooms"].as_array().unwrap().iter().map(line).collect()
}

fn places(desk: &Desk) -> Vec<String> {
    lists(desk).iter().map(|list| list.split_once(": ").unwrap().0.into()).collect()
}

#[track_caller]
fn assert_refused(desk: &Desk, schedule: &str, cause: &str) {
    desk.write("own.csv", schedule);
    let message = desk.fails(2, "evaluate . own.csv");
    assert!(message.contains(cause) && !message.to_lowercase().contains("hospital"), "{message}");
}

#[test]
fn a_timetable_repeats_in_its_cycle_but_for_what_is_closed_or_dated() {
    let sessions = "day,week,room,start,end,open\nMon,,T1,08:00,12:00,\nTue,2,T2,08:00,12:00,\n\
                    2027-01-25,,T1,09:00,13:00,\n2027-02-01,,T1,,,no\n";
    let desk =
        plan("weeks = 4\nclosed = [2027-01-18]", &[("sessions", sessions), ("patients", &alike(9, 200))]);
    assert_eq!(places(&desk), ["1 T1 08:00", "9 T2 08:00", "15 T1 09:00", "23 T2 08:00"]);
}

#[test]
fn surgeons_and_beds_repeat_too() {
    let patients = "id,mean_minutes,ward,nights\nA,60,W,1\nB,60,W,1\nC,60,W,1\nD,60,W,1\nE,60,W,1\n";
    let surgeons = "surgeon,day,available\nAnn,Mon,\nAnn,2027-01-18,no\n";
    let beds = "ward,day,beds\nW,Mon,1\nW,2027-01-25,2\n";
    let desk = plan(
        "weeks = 3",
        &[("sessions", MORNING), ("patients", patients), ("surgeons", surgeons), ("beds", beds)],
    );
    let sizes: Vec<usize> = lists(&desk).iter().map(|list| list.split(' ').count() - 3).collect();
    assert_eq!((places(&desk), sizes), (vec!["1 T1 08:00".into(), "15 T1 08:00".into()], vec![1, 2]));
}

#[test]
fn each_case_of_a_shared_session_has_its_surgeon_in_every_output_and_reads_back() {
    let sessions = "day,room,start,end,surgeon\nMon,T1,08:00,12:00,Ann|Bob\n";
    let patients = "id,mean_minutes,surgeon,urgency\nA,100,Ann,3\nB,100,Bob,2\nC,30,Cy,5\n";
    let desk = plan("", &[("sessions", sessions), ("patients", patients)]);
    let solved = desk.json("solve . --out result");
    let list = &solved["rooms"][0];
    assert_eq!((&list["patients"], &list["surgeons"]), (&json!(["A", "B"]), &json!(["Ann", "Bob"])));
    assert!(desk.read("result/schedule.csv").contains("T1,08:00,Bob,2,"));
    assert!(desk.read("result/report.html").contains("Shared by <b>Ann and Bob</b>"));
    for file in ["result.json", "schedule.csv", "schedule.xlsx"] {
        assert_eq!(desk.json(&format!("evaluate . result/{file}"))["rooms"], solved["rooms"], "{file}");
        assert_eq!(desk.json(&format!("solve . --keep result/{file}"))["rooms"], solved["rooms"], "{file}");
    }
    assert_refused(&desk, "id,day,room,surgeon\nC,1,T1,Cy\n", "surgeon Cy is not among those who share");
}

#[test]
fn a_surgeon_is_in_one_of_the_shared_rooms_that_overlap() {
    let sessions = "day,room,start,end,shared\nMon,T1,08:00,12:00,yes\nMon,T2,09:00,13:00,yes\n";
    let patients = "id,mean_minutes,surgeon,urgency\nA,200,Ann,3\nB,200,Ann,2\n";
    let desk = plan("", &[("sessions", sessions), ("patients", patients)]);
    assert_eq!(desk.json("solve .")["postponed"], json!(["B"]));
    assert_refused(
        &desk,
        "id,day,room,surgeon\nA,1,T1,Ann\nB,1,T2,Ann\n",
        "surgeon Ann has two lists that overlap",
    );
}

#[test]
fn a_surgeon_keeps_to_their_minutes_and_hours() {
    let sessions = "day,room,start,end\nMon,T1,08:00,12:00\nMon,T1,13:00,17:00\n";
    let surgeons = "surgeon,day,minutes,start,end\nAnn,Mon,130,12:30,18:00\n";
    let desk = plan("", &[("sessions", sessions), ("patients", &alike(3, 60)), ("surgeons", surgeons)]);
    let solved = desk.json("solve .");
    assert_eq!((places(&desk), &solved["overview"]["booked"]), (vec!["1 T1 13:00".into()], &json!(2)));
    assert!(solved["reasons"].to_string().contains("their minutes"), "{}", solved["reasons"]);
    let all = "id,day,room,start,surgeon\nP1,1,T1,13:00,Ann\nP2,1,T1,13:00,Ann\nP3,1,T1,13:00,Ann\n";
    assert_refused(&desk, all, "180 expected minutes on day 1, over their 130");
    assert_refused(&desk, "id,day,room,start,surgeon\nP1,1,T1,08:00,Ann\n", "outside their hours");
}

#[test]
fn a_procedure_has_its_rooms_and_its_turnover() {
    let sessions = "day,room,start,end\nMon,T1,08:00,12:00\nMon,T2,08:00,12:00\n";
    let procedures = "procedure,mean_minutes,allowed_rooms,turnover_minutes\nHip,70,T2,45\n";
    let patients = "id,procedure,urgency,allowed_rooms\nA,Hip,4,\nB,Hip,3,\nC,Hip,2,\nD,Hip,1,T1\n";
    let desk = plan("", &[("sessions", sessions), ("patients", patients), ("procedures", procedures)]);
    assert_eq!(lists(&desk), ["1 T1 08:00: D", "1 T2 08:00: A B"]);
    desk.run("solve . --out result");
    assert!(desk.read("result/schedule.csv").contains(",09:55,"));
    assert_refused(&desk, "id,day,room\nA,1,T1\n", "allowed_rooms");
}

#[test]
fn time_is_kept_for_emergencies() {
    let sessions = "day,room,start,end,reserve_minutes\nMon,T1,08:00,12:00,\nMon,T2,08:00,12:00,130\n";
    let desk = plan("reserve_minutes = 50", &[("sessions", sessions), ("patients", &alike(9, 60))]);
    assert_eq!(lists(&desk).iter().map(|list| list.matches('P').count()).collect::<Vec<_>>(), [3, 1]);
    desk.write("own.csv", "id,day,room\nP1,1,T2\nP2,1,T2\n");
    assert_eq!(desk.json("evaluate . own.csv")["broken_limits"][0]["patient"], "P2");
}

#[test]
fn a_list_runs_in_the_order_asked_for_after_positions() {
    let patients = "id,mean_minutes,urgency,position\nA,30,4,\nB,90,2,\nC,60,5,\nD,45,1,first\n";
    for (order, expected) in
        [("cancel-cost", "D C A B"), ("longest-first", "D B C A"), ("shortest-first", "D A C B")]
    {
        let desk =
            plan(&format!("running_order = \"{order}\""), &[("sessions", MORNING), ("patients", patients)]);
        assert_eq!(lists(&desk), [format!("1 T1 08:00: {expected}")]);
    }
}

#[test]
fn day_cases_take_a_place() {
    let patients = "id,mean_minutes,ward,nights,urgency\nA,30,Unit,0,3\nB,30,Unit,0,2\n";
    let beds = "ward,day,beds,daytime\nUnit,Mon,1,yes\n";
    let desk = plan("", &[("sessions", MORNING), ("patients", patients), ("beds", beds)]);
    assert!(
        desk.json("solve .")["reasons"]["B"]
            .as_str()
            .unwrap()
            .starts_with("no daytime place is free in Unit")
    );
    assert_refused(&desk, "id,day,room\nA,1,T1\nB,1,T1\n", "needs 2 daytime places on day 1, and has 1 free");
}

#[test]
fn a_column_that_became_a_rule_is_named_once_and_can_be_turned_off() {
    let patients = alike(4, 50);
    let tables =
        [("sessions", MORNING), ("patients", &patients), ("surgeons", "surgeon,day,minutes\nAnn,Mon,100\n")];
    let (out, notes) = plan("", &tables).run("solve .");
    assert_eq!(notes.matches("column \"minutes\": this column is a rule").count(), 1, "{notes}");
    assert!(out.starts_with("2 of 4 patients booked"), "{out}");
    let (out, notes) = plan("unused_columns = [\"minutes\"]", &tables).run("solve .");
    assert!(out.starts_with("4 of 4 patients booked") && !notes.contains("minutes"), "{out}{notes}");
}

#[test]
fn a_long_case_is_passed_over_with_a_notice_unless_rates_are_by_the_hour() {
    let patients = "id,mean_minutes,urgency\nLong,240,4\nA,80,3\nB,80,3\nC,80,3\n";
    let tables = [("sessions", MORNING), ("patients", patients)];
    let (by_case, _) = plan("", &tables).run("solve .");
    assert!(by_case.contains("Long (240 minutes) waits") && by_case.contains("per = \"hour\""), "{by_case}");
    let (by_hour, _) = plan("[rates]\nper = \"hour\"", &tables).run("solve .");
    assert!(by_hour.contains("12:00: Long;") && !by_hour.contains("passed over"), "{by_hour}");
}

#[test]
fn the_overview_leads_and_counts_by_specialty_and_urgency() {
    let sessions = "day,room,start,end,specialty\nMon,T1,08:00,12:00,Eyes\nMon,T2,08:00,12:00,<b>Bones</b>\n";
    let patients = "id,mean_minutes,specialty,urgency,days_waited,days_left\nA,120,Eyes,1,50,0\nB,120,Eyes,1,60,-3\n\
                    C,120,Eyes,4,300,90\nD,60,<b>Bones</b>,4,20,\nE,500,<b>Bones</b>,1,70,0\n";
    let desk = plan("urgency_range = [4, 1]", &[("sessions", sessions), ("patients", patients)]);
    let overview = &desk.json("solve . --out result")["overview"];
    let counts =
        |of: &Value| ["patients", "booked", "deadlines_met", "deadlines_missed"].map(|key| number(&of[key]));
    assert_eq!((counts(overview), number(&overview["time_in_surgery"])), ([5.0, 3.0, 1.0, 2.0], 0.625));
    assert_eq!(overview["longest_waits"][0], json!({"patient": "C", "days_waited": 300.0}));
    let (eyes, most_urgent) = (&overview["by_specialty"][1], &overview["by_urgency"][0]);
    assert_eq!(
        (&eyes["name"], counts(eyes), number(&eyes["time_in_surgery"])),
        (&json!("Eyes"), [3.0, 2.0, 1.0, 1.0], 1.0)
    );
    assert_eq!((&most_urgent["name"], number(&most_urgent["longest_wait_left"])), (&json!("1"), 70.0));

    let (summary, warnings) = desk.run("solve .");
    let report = desk.read("result/report.html");
    assert!(summary.find("deadlines met, 2 missed").unwrap() < summary.find("Objective").unwrap());
    assert!(report.find("deadlines met, 2 missed").unwrap() < report.find("Expected cost").unwrap());
    assert!([&summary, &warnings, &report].iter().all(|text| !text.to_lowercase().contains("hospital")));
    assert!(!report.contains("<b>Bones"));
}

#[test]
fn bad_rules_are_refused_at_their_place() {
    let patients = alike(1, 60);
    for (settings, sessions, expected) in [
        ("weeks = 0", MORNING, "setting \"weeks\""),
        ("closed = [\"soon\"]", MORNING, "setting \"closed\""),
        ("running_order = \"longest\"", MORNING, "longest-first"),
        ("reserve_minutes = 240", MORNING, "nothing of these 240 minutes"),
        ("[rates]\nper = \"day\"", MORNING, "\"hour\""),
        ("", "day,room,start,end,shared\nMon,T1,08:00,12:00,perhaps\n", "row 2, column \"shared\""),
        ("", "day,room,start,end,week\nMon,T1,08:00,12:00,first\n", "row 2, column \"week\""),
    ] {
        let message = plan(settings, &[("sessions", sessions), ("patients", &patients)]).fails(2, "solve .");
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn shared_competition_instance_books_everyone_and_keeps_every_rule() {
    let (desk, plan) = (Desk::new(), shared("ihtc/i09"));
    let solved = desk.json(&format!("solve {} --gap 0.5% --out result", plan.display()));
    assert_eq!((&solved["overview"]["booked"], &solved["broken_limits"]), (&json!(96), &json!([])));
    assert_eq!(
        desk.json(&format!("evaluate {} result/schedule.csv", plan.display()))["rooms"],
        solved["rooms"]
    );
}

#[test]
fn the_manuals_worked_example_gives_its_lists() {
    let desk = Desk::new();
    let blocks = include_str!("../../../docs/timetable.md").split("```").skip(1).step_by(2);
    let blocks: Vec<&str> = blocks.map(|block| block.split_once('\n').unwrap().1).collect();
    let (lists, files) = blocks.split_last().unwrap();
    for (name, text) in files.iter().map(|file| file.split_once('\n').unwrap()) {
        desk.write(&name[2..], text);
    }
    let (summary, warnings) = desk.run("solve .");
    assert!(summary.contains(lists), "{summary}");
    assert!(warnings.lines().all(|line| line.contains("this column is a rule")), "{warnings}");
}
