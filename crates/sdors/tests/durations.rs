//! Learnt durations from the command line: the starter's log, `backtest`, and `evaluate --actual`.

mod common;

use common::*;
use sdors_testkit::shared;
use serde_json::json;

/// One session of four hours, with cases of exactly these minutes.
fn certain_list(desk: &Desk, settings: &str) {
    desk.write(
        "plan.toml",
        format!("patients = \"p.csv\"\nsessions = \"s.csv\"\nturnover_minutes = 10\n{settings}"),
    );
    desk.write("p.csv", "id,urgency,days_waited,mean_minutes,sd_minutes\na,3,50,100,0\nb,3,50,70,0\nc,3,50,30,0\nd,3,50,30,0\n");
    desk.write("s.csv", "day,room,start,end\n1,T,08:00,12:00\n");
    desk.write("list.csv", "id,day,room,order\na,1,T,1\nb,1,T,2\nc,1,T,3\nd,,,\n");
}

#[test]
fn the_starter_plans_from_its_log_as_its_comment_says() {
    let desk = Desk::new();
    desk.run("init week --sessions");
    desk.write("week/plan.toml", desk.read("week/plan.toml").replace("# log = ", "log = "));
    let without_minutes = |line: &str| {
        let cells: Vec<&str> = line.split(',').collect();
        format!("{},{}\n", cells[0], cells[3..].join(","))
    };
    desk.write(
        "week/procedures.csv",
        desk.read("week/procedures.csv").lines().map(without_minutes).collect::<String>(),
    );
    let (_, said) = desk.run("solve week --out out");
    assert!(!said.contains("warning"), "{said}");
    assert!(desk.read("out/report.html").contains("by this surgeon</td>"));

    let (evaluated, said) = desk.run("evaluate week out/schedule.xlsx --json");
    assert!(!said.contains("warning"), "{said}");
    let [solved, evaluated] = [desk.read("out/result.json"), evaluated]
        .map(|text| serde_json::from_str::<serde_json::Value>(&text).unwrap());
    assert_eq!(solved["rooms"], evaluated["rooms"]);
    for room in solved["rooms"].as_array().unwrap() {
        let length = |key: &str| room[key].as_array().unwrap().len();
        assert_eq!(["expected_minutes", "sd_minutes", "basis"].map(length), [length("patients"); 3]);
        assert!(room["ends_by"]["50"].as_str() < room["ends_by"]["95"].as_str());
    }
    let (_, said) = desk.run("fit week/cases.csv --procedure procedure --start start --end end");
    assert!(said.contains("turnover_minutes = 20"), "{said}");
}

#[test]
fn a_late_start_moves_every_time_and_may_cancel_the_last_case() {
    let desk = Desk::new();
    certain_list(&desk, "start_delay_minutes = 20\n");
    let room = &desk.json("evaluate . list.csv --out out")["rooms"][0];
    assert_eq!((&room["ends_by"]["80"], &room["ends_by_minutes"]["80"]), (&json!("12:00"), &json!(240)));
    assert_eq!(
        (&room["expected_minutes"], &room["sd_minutes"]),
        (&json!([100.0, 70.0, 30.0]), &json!([0.0, 0.0, 0.0]))
    );
    assert!(desk.read("out/schedule.csv").contains("a,Hospital,1,T,08:00,1,08:20,0.0000"));
    assert!(desk.read("out/report.html").contains("<b>12:00</b> with 80 %"));

    certain_list(&desk, "start_delay_minutes = 21\n");
    assert_eq!(desk.json("evaluate . list.csv")["rooms"][0]["cancel_chances"], json!([0.0, 0.0, 1.0]));
}

#[test]
fn actual_minutes_cancel_and_overrun_by_the_rule_of_the_chances() {
    let desk = Desk::new();
    certain_list(&desk, "");
    // 161 minutes leave 69 for a case of 70, and the short one then runs to 12:11.
    desk.write("actual.csv", "id,minutes\na,161\nc,1:20\nd,5\n");
    let found = desk.json("evaluate . list.csv --actual actual.csv --out out");
    let wanted = json!({"minutes": [161, null, 80], "cancelled": ["b"], "end": "12:11", "late_minutes": 11});
    assert_eq!(found["rooms"][0]["actual"], wanted);
    for (figure, stated, seen) in [
        ("cancellations", 0.0, 1),
        ("late_lists", 0.0, 1),
        ("late_minutes", 0.0, 11),
        ("surgery_minutes", 200.0, 241),
        ("lists_ended_by_80", 0.8, 0),
    ] {
        assert_eq!(found["actual"][figure], json!({"stated": stated, "seen": seen}), "{figure}");
    }
    assert!(desk.read("out/report.html").contains("it ends at <b>12:11</b>, and cancels b."));

    desk.write("actual.csv", "id,minutes\na,0\nb,70\nc,30\nzed,40\n");
    let (summary, said) = desk.run("evaluate . list.csv --actual actual.csv");
    assert!(
        summary.lines().any(|line| line.split_whitespace().eq("Minutes of surgery 200.0 100".split(' '))),
        "{summary}"
    );
    assert!(
        said.contains("row 2, column \"minutes\": 0 minutes")
            && said.contains("zed is not on the waiting list"),
        "{said}"
    );

    for (table, wanted) in [
        ("id,minutes\na,100\nc,30\n", "no minutes for patient b, whose case starts"),
        ("id,minutes\na,100\na,90\n", "row 3, column \"id\": patient a is also in row 2"),
        ("id,minutes\na,-1\n", "row 2, column \"minutes\""),
        ("id,took\na,1\n", "column \"minutes\": this column is missing"),
    ] {
        desk.write("actual.csv", table);
        assert!(desk.fails(2, "evaluate . list.csv --actual actual.csv").contains(wanted), "{wanted}");
    }
}

#[test]
fn a_backtest_learns_on_earlier_days_alone_and_keeps_names_as_text() {
    let desk = Desk::new();
    // The latest days come first, and are twice as slow.
    let row = |at: usize| {
        let (day, minutes) = (20 - at / 10, if at < 50 { 100 } else { 50 } + at % 7);
        format!("P{},<img src=x>,2026-03-{day:02},R{},{minutes},60\n", at % 3, at % 2)
    };
    desk.write(
        "log.csv",
        format!("Op,specialty,When,room,Took,booked_minutes\n{}", String::from_iter((0..200).map(row))),
    );
    let command = "backtest log.csv --procedure Op --minutes Took --date When";
    let found = desk.json(&format!("{command} --later 24% --out page.html"));
    assert_eq!((&found["later_cases"], &found["first_later_day"]), (&json!(50), &json!("2026-03-16")));
    for (way, bias) in [("learnt", 50.0), ("plain_mean", 50.0), ("booked", 43.0)] {
        assert!((number(&found["overall"][way]["bias"]) - bias).abs() < 1.0, "{way}");
        assert!((number(&found["lists"][way]["bias"]) - 5.0 * bias).abs() < 5.0, "{way}");
    }
    assert_eq!(
        (&found["lists"]["learnt"]["count"], &found["overall"]["learnt"]["coverage"]["95"]),
        (&json!(10), &json!(0.0))
    );
    assert_eq!(found["by_specialty"]["<img src=x>"], found["overall"]);
    let page = desk.read("page.html");
    assert!(
        page.contains("&lt;img src=x&gt;") && !page.contains("<img") && page.matches("<figure>").count() == 4
    );

    assert!(
        desk.fails(2, &format!("{command} --surgeon Who")).contains("column \"Who\": this column is missing")
    );
    assert!(desk.fails(2, &format!("{command} --later 1")).contains("between 0 and 1"));
    desk.write("log.csv", "procedure,minutes\nA,50\nA,60\n");
    assert!(desk.fails(2, "backtest log.csv").contains("needs at least 20 usable cases, and this has 2"));
    desk.write(
        "log.csv",
        format!("procedure,minutes\n{}{}", "A,50\nA,60\n".repeat(9), "B,90\nB,80\n".repeat(9)),
    );
    assert!(desk.run("backtest log.csv").1.contains("has no dates and is sorted by procedure"));
}

#[test]
#[ignore = "needs ../shared"]
fn shared_logs_are_predicted_within_their_intervals() {
    let desk = Desk::new();
    for later in [0.67, 0.5] {
        let found = desk.json(&format!("backtest {} --later {later}", shared("trust/cases.csv").display()));
        for group in ["common", "rare", "unseen"] {
            let coverage = number(&found["by_experience"][group]["learnt"]["coverage"]["80"]);
            assert!((0.76..=0.84).contains(&coverage), "{group} of the last {later}: {coverage}");
        }
        let error = |way: &str| number(&found["overall"][way]["mean_absolute_error"]);
        assert!(error("learnt") < 0.96 * error("plain_mean"));
    }
}
