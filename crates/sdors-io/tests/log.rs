//! Plans that learn their durations from a log.

mod common;

use common::Folder;
use sdors_io::{Durations, ExactReview, FitOptions, Input, fit};
use sdors_model::{Policy, Schedule};

const PLAN: &str = "patients = \"patients.csv\"\nsessions = \"sessions.csv\"\nlog = \"cases.csv\"\n";
const HEADER: &str = "id,urgency,days_waited,procedure,surgeon,specialty,mean_minutes,sd_minutes\n";

/// Hips take 100 minutes with Ada and 140 with Bo, and cataracts 30, each give or take a tenth.
fn log() -> String {
    let mut log = String::from("procedure,specialty,surgeon,minutes\n");
    for round in 0..60 {
        let share = [0.9, 1.1, 1.0, 0.95, 1.05][round % 5];
        log += &format!(
            "Hip,Bones,Ada,{}\nCataract,Eyes,Cy,{}\nHip,Bones,Bo,{}\n",
            100.0 * share,
            30.0 * share,
            140.0 * share
        );
    }
    log
}

fn plan(patients: &str) -> Folder {
    let folder = Folder::new();
    folder
        .write("plan.toml", PLAN)
        .write("cases.csv", log())
        .write("patients.csv", format!("{HEADER}{patients}"));
    folder.write("sessions.csv", "day,start,end\n1,08:00,12:00\n");
    folder
}

fn means(input: &Input) -> Vec<f64> {
    input.instance.patients().iter().map(|patient| (patient.duration.mean() / 5.0).round() * 5.0).collect()
}

fn bases(input: &Input) -> Vec<String> {
    let rows = ExactReview::of_schedule(input, Schedule::default()).render().unwrap().rows;
    let column = rows[0].iter().position(|heading| heading == "basis").unwrap();
    rows[1..].iter().map(|row| row[column].clone()).collect()
}

fn warnings(input: &Input) -> String {
    input.warnings.iter().map(|warning| format!("{warning}\n")).collect()
}

#[test]
fn one_surgeon_gives_a_pace_and_any_other_choice_the_wider_law() {
    let input = plan(
        "a,3,50,Hip,Ada\nb,3,50,hip,bo\nc,3,50,Hip\nd,3,50,Hip,Ada|Bo\ne,3,50,Hip,Di\nf,3,50,Cataract,Cy\n",
    )
    .load()
    .unwrap();
    assert_eq!((input.instance.policy(), warnings(&input).as_str()), (Policy::InOrder, ""));
    assert_eq!(means(&input), [100.0, 140.0, 120.0, 120.0, 120.0, 30.0]);
    let sd = |at: usize| input.instance.patients()[at].duration.sd();
    assert!(sd(2) > 1.5 * sd(1) && sd(2) == sd(3));
    let [by_one, by_any] = ["120 cases, 60 by this surgeon", "120 cases"];
    assert_eq!(
        bases(&input),
        [
            by_one,
            by_one,
            by_any,
            by_any,
            "120 cases, and a surgeon not in the log",
            "60 cases, 60 by this surgeon"
        ]
    );
}

#[test]
fn own_minutes_go_first_then_the_table_then_the_log() {
    let folder = plan(
        "a,3,50,Hip,,,200,10\nb,3,50,Hip\nc,3,50,Cataract\nd,3,50,Cataract,,,60\ne,3,50,Knee\nf,3,50,Foot\n",
    );
    folder.write(
        "plan.toml",
        format!("{PLAN}procedures = \"procedures.csv\"\n[defaults]\nmean_minutes = 500\nminutes = 240\n"),
    );
    folder.write(
        "procedures.csv",
        "procedure,mean_minutes,sd_minutes,specialty\nHip,90,9\nCataract,,,Eyes\nKnee,80\nFoot,,,Eyes\n",
    );
    folder.write("cases.csv", log() + "Cataract,Eyes,Cy,\n");
    let input = folder.load().unwrap();
    assert_eq!(means(&input)[..5], [200.0, 90.0, 30.0, 60.0, 80.0]);
    let (own, table) = ("the patient's own minutes", "the procedures table");
    assert_eq!(bases(&input), [own, table, "60 cases", own, table, "never seen; 60 cases of Eyes"]);
    let variation = |at: usize| {
        input.instance.patients()[at].duration.sd() / input.instance.patients()[at].duration.mean()
    };
    assert!((variation(2) - variation(3)).abs() < 1e-9 && variation(4) > 0.2);
    assert!(
        warnings(&input).contains("row 182, column \"minutes\": a value is needed"),
        "a session's default is not a case's"
    );
}

#[test]
fn an_unseen_procedure_borrows_with_one_warning() {
    let input = plan("a,3,50,Hip\nb,3,50,Squint,,Eyes\nc,3,50,Hipp,Ada\nd,3,50,Other\n").load().unwrap();
    let means = means(&input);
    assert!(means[1] < means[3] && means[3] < means[2], "{means:?}");
    let wanted = [
        "never seen; 60 cases of Eyes",
        "never seen; 120 cases of Bones, at this surgeon's pace",
        "never seen; all 180 cases",
    ];
    assert_eq!(bases(&input)[1..], wanted);
    let wanted = "row 3, column \"procedure\": the log has no case of \"Squint\", \"Hipp\" (did you mean \"Hip\"?), \"Other\", so 3 patients";
    assert!(warnings(&input).contains(wanted), "{}", warnings(&input));
}

#[test]
fn a_log_may_have_its_own_headings_clock_times_and_booked_minutes() {
    let folder = plan("");
    folder.write(
        "plan.toml",
        format!("{PLAN}[columns.log]\nprocedure = \"Op\"\nstart = \"In\"\nend = \"Out\"\n"),
    );
    let row = |at: usize| {
        let booked = [30, 55, 40][at % 3];
        format!("Hip;{}.03.2026;08:00;08:{};{booked}\n", 1 + at % 28, booked + at % 5 - 2)
    };
    folder.write(
        "cases.csv",
        format!("Op;date;In;Out;booked_minutes\n{}", String::from_iter((0..300).map(row))),
    );
    folder.write(
        "patients.csv",
        "id,urgency,days_waited,procedure,booked_minutes\na,3,50,Hip,30\nb,3,50,Hip,55\nc,3,50,Hip,\n",
    );
    let input = folder.load().unwrap();
    assert_eq!((means(&input), warnings(&input).as_str()), (vec![30.0, 55.0, 40.0], ""));
    assert_eq!(bases(&input)[1..], ["300 cases, with the booked minutes", "300 cases"]);

    folder.write("plan.toml", PLAN).write("cases.csv", log());
    assert!(
        warnings(&folder.load().unwrap())
            .contains("\"booked_minutes\": this column is not read, because the log")
    );
}

#[test]
fn an_empty_tiny_or_dirty_log_says_so() {
    let folder = plan("a,3,50,Hip,Ann\n");
    for (log, wanted) in [
        ("", "cases.csv"),
        ("procedure,minutes\n", "cases.csv: has no usable case"),
        ("procedure,minutes\nHip,-5\n", "has no usable case"),
        (
            "procedure,minute\nHip,60\n",
            "a log needs minutes, or start and end; did you mean the column \"minute\"?",
        ),
        ("operation,minutes\nHip,60\n", "column \"procedure\": this column is missing"),
    ] {
        let faults = folder.write("cases.csv", log).faults();
        assert!(
            faults[0].contains(wanted) && faults.iter().all(|fault| fault.starts_with("cases.csv")),
            "{faults:?}"
        );
    }

    let input = folder.write("cases.csv", "procedure,minutes\nHip,100\n").load().unwrap();
    assert!(warnings(&input).contains("has only 1 case, so the spreads rest largely on"));
    assert!(input.instance.patients()[0].duration.sd() > 25.0);

    let dirt = "Hip,Bones,Ada,soon\n,Bones,Ada,90\nHip,Bones,Ada,999\nHip,Bones,Ada,0\nHip,Bones,Ada,1300\nHip,Bones,Ada,9,0\n";
    let input = folder.write("cases.csv", log() + dirt).load().unwrap();
    let said = warnings(&input);
    for wanted in [
        "row 182, column \"minutes\"",
        "row 183, column \"procedure\"",
        "placeholder",
        "from 181 cases, without 5 of the rows",
        "1300 minutes is far",
        "such as \"Ann\"",
    ] {
        assert!(said.contains(wanted), "{wanted}: {said}");
    }
    assert!((input.instance.patients()[0].duration.mean() - 120.0).abs() < 10.0);

    let in_hours = "procedure,minutes,surgeon name\nHip,2,A\nHip,2.5,A\nHip,1.5,A\n";
    let said = warnings(&folder.write("cases.csv", in_hours).load().unwrap());
    assert!(
        said.contains("add log_unit = \"hours\" to plan.toml") && said.contains("did you mean \"surgeon\"?"),
        "{said}"
    );
    let input = folder.write("plan.toml", format!("{PLAN}log_unit = \"hours\"\n")).load().unwrap();
    assert!((input.instance.patients()[0].duration.mean() - 120.0).abs() < 12.0);
}

#[test]
fn a_late_start_must_leave_some_time() {
    let folder = plan("a,3,50,Hip\n");
    let input = folder.write("plan.toml", format!("{PLAN}start_delay_minutes = \"0:15\"\n")).load().unwrap();
    assert_eq!(input.instance.suites()[0].list_minutes(), 225);
    let faults = folder.write("plan.toml", format!("{PLAN}start_delay_minutes = 240\n")).faults();
    assert_eq!(
        faults,
        ["sessions.csv, row 2, column \"start\": start_delay_minutes leaves nothing of these 240 minutes"]
    );
}

#[test]
fn fit_sees_the_turnover_within_a_room_and_day() {
    let folder = Folder::new();
    let rows = "A,2026-03-02,1,10:10,11:00\nA,2026-03-02,1,08:00,09:00\nA,2026-03-02,1,09:20,10:00\nA,2026-03-02,1,13:30,14:00\n\
                A,2026-03-02,2,09:05,09:30\nA,2026-03-02,2,10:30,11:00\nA,2026-03-03,2,11:05,12:00\n";
    let options = FitOptions::new("op".into(), Durations::Between("in".into(), "out".into()));
    let seen = |header: &str| {
        fit(&folder.write("log.csv", format!("{header}\n{rows}")).path("log.csv"), &options).unwrap()
    };
    let turnover = seen("op,date,theatre,in,out").turnover.unwrap();
    assert_eq!((turnover.gaps, turnover.mean_minutes, turnover.median_minutes), (3, 30.0, 20.0));
    let without = seen("op,date,place,in,out");
    assert!(without.turnover.is_none() && without.to_json().get("turnover").is_none());
}
