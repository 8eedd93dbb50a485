//! Plans with sessions, surgeons and beds.

mod common;

use common::*;
use sdors_io::read_schedule;
use sdors_model::{Policy, SurgeonId};

const PLAN: &str = "patients = \"patients.csv\"\nprocedures = \"procedures.csv\"\nsessions = \"sessions.csv\"\n\
                    surgeons = \"surgeons.csv\"\nbeds = \"beds.csv\"\nstart_date = 2027-01-11\n";
const SESSIONS: &str = "Hospital,Date,Theatre,Start,End,Consultant,Speciality\n\
                        East,Mon,One,8.30,5pm,Ortho A,Bones\n\
                        East,Mon,Two,0830,12:30,,\n\
                        East,Mon,Two,13h30,17:30,,\n\
                        West,Mon,One,08:30,12:30,,\n\
                        East,Tuesday,One,08:30,12:30,Eyes A,Eyes\n";
const SURGEONS: &str = "surgeon,day,specialty\nOrtho A,Mon,Bones\nOrtho B,Mon,Bones\n";
const BEDS: &str = "ward,day,beds\nSurgical,Mon,1\nSurgical,Sun,0\n";
const PATIENTS: &str = "id,urgency,days_waited,procedure,surgeon,specialty,ward,nights\n\
                        A,3,70,Knee,Ortho A,Bones,Surgical,2\n\
                        B,3,70,Knee,,Bones,Surgical,1\n\
                        C,3,70,Knee,Ortho A|Ortho B,,,\n\
                        D,3,70,Knee,,Eyes,,\n";
const TABLES: [(&str, &str); 4] =
    [("sessions", SESSIONS), ("surgeons", SURGEONS), ("beds", BEDS), ("patients", PATIENTS)];

fn week() -> Folder {
    let folder = Folder::new();
    folder.write("plan.toml", PLAN);
    for (name, text) in TABLES {
        folder.write(&format!("{name}.csv"), text);
    }
    folder
}

#[test]
fn the_tables_are_read_with_other_headings_weekdays_and_clock_times() {
    let instance = week().load().unwrap().instance;
    let hours: Vec<_> =
        instance.suites().iter().map(|s| (s.day, s.session.as_ref().unwrap().start, s.minutes)).collect();
    assert_eq!(hours, [(0, 510, 510), (0, 510, 240), (0, 810, 240), (1, 510, 240), (0, 510, 240)]);
    assert_eq!((instance.policy(), instance.days()), (Policy::InOrder, 2));
    assert_eq!(
        instance.teams().beds.iter().map(|beds| (beds.day, beds.free)).collect::<Vec<_>>(),
        [(0, 1), (6, 0)]
    );
    let names = |ids: &[SurgeonId]| {
        ids.iter().map(|id| instance.teams().surgeons[id.0].name.clone()).collect::<Vec<_>>()
    };
    assert_eq!(names(instance.patients()[2].surgeons.as_ref().unwrap()), ["Ortho A", "Ortho B"]);
}

#[test]
fn one_workbook_can_hold_every_table() {
    let folder = week();
    let expected = folder.load().unwrap().instance;
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, text) in TABLES {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        for (row, line) in text.lines().enumerate() {
            sheet.write_row(row as u32, 0, line.split(',')).unwrap();
        }
    }
    book.save(folder.path("week.xlsx")).unwrap();
    let plan = TABLES
        .iter()
        .fold(PLAN.to_string(), |plan, (name, _)| plan.replace(&format!("{name}.csv"), "week.xlsx"));
    assert_eq!(folder.write("plan.toml", plan).load().unwrap().instance, expected);
}

#[test]
fn unknown_names_and_overlaps_are_reported_in_one_pass() {
    let folder = week();
    folder.write("sessions.csv", SESSIONS.replace("13h30", "12:00"));
    folder.write("patients.csv", PATIENTS.replace("Surgical,1", "Surgcal,1"));
    assert_eq!(
        folder.faults(),
        [
            "sessions.csv, row 4, column \"Start\": this session overlaps that of Two from 08:30 to 12:30, in row 3",
            "patients.csv, row 3, column \"ward\": unknown ward \"Surgcal\"; did you mean \"Surgical\"?",
        ]
    );
}

#[test]
fn labels_and_defaults_fill_in_the_waiting_list() {
    let folder = week();
    folder.write(
        "plan.toml",
        format!("{PLAN}[urgency]\nP2 = 4\n1 = 5\n[defaults]\ndays_waited = 60\nspread = 0.2\n"),
    );
    folder.write("patients.csv", "id,urgency,mean_minutes\nA,p2,100\nB,1,50\n");
    let instance = folder.load().unwrap().instance;
    let read: Vec<_> = instance.patients().iter().map(|p| (p.first_day_cost, p.duration.sd())).collect();
    assert_eq!(read, [(-50.0 * 4.0 * 60.0, 20.0), (-50.0 * 5.0 * 60.0, 10.0)]);
}

#[test]
fn spare_columns_of_a_plan_without_teams_stay_text() {
    let folder = Folder::new();
    let plain =
        folder.write("patients.csv", "id,urgency,days_waited,procedure\nA,3,70,Knee\n").load().unwrap();
    let rows = "id,urgency,days_waited,procedure,surgeon,specialty,ward,nights,position\nA,3,70,Knee,X,Y,Z,many,third\n";
    let spare = folder.write("patients.csv", rows).load().unwrap();
    assert_eq!((spare.instance, spare.warnings), (plain.instance, vec![]));
}

#[test]
fn each_rule_that_a_schedule_breaks_is_named() {
    let folder = week();
    let input = folder.load().unwrap();
    for (bookings, rule) in [
        ("A,East,1,Two,08:30,Ortho B", "that list's surgeon is not among the patient's"),
        ("D,East,1,One,08:30,", "that list is of another specialty"),
        ("B,East,1,One,08:30,Ortho B", "is the session of surgeon Ortho A"),
        ("B,East,1,Two,08:30,", "needs a surgeon"),
        ("D,East,1,Two,08:30,Eyes A", "surgeon Eyes A cannot lead"),
        ("A,East,1,One,08:30,\nC,East,1,Two,13:30,Ortho A", "has two lists that overlap"),
        ("B,West,1,One,08:30,Ortho B\nC,East,1,Two,13:30,Ortho B", "is in two hospitals on one day"),
        ("A,East,1,One,08:30,\nB,East,1,One,08:30,", "needs 2 beds on the night of day 1, and has 1 free"),
    ] {
        folder.write("edited.csv", format!("id,hospital,day,room,start,surgeon\n{bookings}\n"));
        let faults = folder.messages(read_schedule(&folder.path("edited.csv"), &input).unwrap_err());
        assert!(faults.len() == 1 && faults[0].contains(rule), "{faults:?}");
    }
}
