//! Rows that are not data, meanings that could be silently wrong, and ordinary spellings.

mod common;

use common::*;
use sdors_io::{Durations, Fit, FitOptions, Unit, fit};

fn log(text: &str, edit: impl FnOnce(&mut FitOptions)) -> Fit {
    let folder = Folder::new();
    let durations = if text.starts_with("op,in,out") {
        Durations::Between("in".into(), "out".into())
    } else {
        Durations::Minutes("dur".into())
    };
    let mut options = FitOptions::new("op".into(), durations);
    edit(&mut options);
    fit(&folder.write("log.csv", text).path("log.csv"), &options).unwrap()
}

fn means(found: &Fit) -> Vec<(&str, usize, f64)> {
    found
        .procedures
        .iter()
        .map(|fitted| (fitted.procedure.as_str(), fitted.cases, fitted.mean_minutes))
        .collect()
}

fn rows(faults: &[sdors_io::Fault]) -> Vec<usize> {
    faults.iter().map(|fault| fault.row.unwrap()).collect()
}

#[test]
fn totals_are_left_out_of_a_log_and_procedures_called_total_stay() {
    let found = log(
        "op,dur,when\n,min,\nHernia,70,4 Jan\nHernia,80,4 Jan\nHernia Total,150,\nHernia,150,Subtotal\nHip,130,5 Jan\n\
         Hip total,100,5 Jan\nTotal knee,110,5 Jan\nNULL,55,5 Jan\nAverage,98,\n,490,Grand total\nPage 1 of 1\n",
        |_| {},
    );
    assert_eq!(
        means(&found),
        [("Hernia", 2, 75.0), ("Hip", 1, 130.0), ("Hip total", 1, 100.0), ("Total knee", 1, 110.0)]
    );
    assert_eq!(rows(&found.unusable), [2, 5, 6, 10, 11, 12, 13]);
}

#[test]
fn totals_and_footers_are_left_out_of_a_waiting_list_and_real_patients_stay() {
    let list = "id,urgency,days_waited,mean_minutes,sd_minutes,build\n,1-5,days,min,min,\nA,3,60,90,10,Slim\n\
                B,3,60,90,10,Average\nSum,1,25,40,8,\nTotal,7,145,220,28,\n,,48,,,Average\n(3 rows affected)\n,-,-\n";
    let input = Folder::new().write("patients.csv", list).load().unwrap();
    assert_eq!(
        input.instance.patients().iter().map(|p| p.id.as_str()).collect::<Vec<_>>(),
        ["A", "B", "Sum"]
    );
    assert_eq!(rows(&input.warnings), [2, 6, 7, 8, 9]);
    let faults = Folder::new().write("patients.csv", format!("{PATIENTS}009\n")).faults();
    assert!(faults[0].contains("row 5"), "a patient with an id alone is no footer: {faults:?}");
}

#[test]
fn far_cases_are_listed_and_placeholders_are_left_out() {
    let usual: String = (0..10).map(|case| format!("Eye,08:00,08:{}\n", 28 + 4 * (case % 2))).collect();
    let text = format!("op,in,out\n{usual}Eye,00:00,15:20\nEye,09:00,17:14\nEye,23:30,00:00\n");
    let found = log(&text, |_| {});
    assert_eq!((found.cases(), rows(&found.unusable), rows(&found.outliers)), (12, vec![12], vec![13]));
    assert_eq!(means(&log(&text, |options| options.drop_outliers = true)), [("Eye", 11, 30.0)]);
}

#[test]
fn units_are_warned_of_and_can_be_given() {
    let hours = "op,dur\nHip,2\nHip,2.5\nKnee,1h 30m\n";
    assert!(log(hours, |_| {}).warnings[0].cause.contains("--unit hours"));
    assert_eq!(
        means(&log(hours, |options| options.unit = Some(Unit::Hours))),
        [("Hip", 2, 135.0), ("Knee", 1, 90.0)]
    );
    assert_eq!(
        means(&log("op,in,out\nHip,0,12600\n", |options| options.unit = Some(Unit::Seconds))),
        [("Hip", 1, 210.0)]
    );
}

#[test]
fn times_as_people_and_databases_write_them() {
    let found = log(
        "op,in,out\nA,0730,845\nA,7.30,08h45\nA,2027-01-14 0730,2027-01-14 8.45\nA,2027-01-14 23:30,2027-01-14 00:45\n\
         A,14-JAN-27 07.30.00.000000 AM,14-JAN-27 08.45.00.000000 AM\nA,14JAN2027:07:30:00,14JAN2027:08:45:00\n\
         A,12/30/1899 7:30:00 AM,12/30/1899 8:45:00 AM\nA,2027-01-14 07:30:00 EST,2027-01-14 08:45:00 EST\n",
        |_| {},
    );
    assert_eq!((means(&found), found.procedures[0].observed_sd_minutes), (vec![("A", 8, 75.0)], 0.0));
}

#[test]
fn fitting_into_a_table_keeps_what_was_added_by_hand() {
    let folder = Folder::new();
    folder.write(
        "own.csv",
        "procedure,mean_minutes,max_minutes,note\nRare,200,400,ask first\nhernia,1,150,mesh\n",
    );
    let found = log("op,dur\nHernia,80\n", |_| {});
    found.save(&folder.path("own.csv")).unwrap();
    let table = "procedure,mean_minutes,max_minutes,note,cases,sd_minutes\nRare,200,400,ask first,,\nhernia,80.00,150,mesh,1,20.00\n";
    assert_eq!(std::fs::read_to_string(folder.path("own.csv")).unwrap(), table);
    found.save(&folder.write("other.csv", "my notes\n").path("other.csv")).unwrap();
    assert_eq!(std::fs::read_to_string(folder.path("other.kept-1.csv")).unwrap(), "my notes\n");
}

#[test]
fn meanings_that_may_be_wrong_get_a_warning() {
    let patients =
        |columns: &str, rows: &str| ("patients.csv", format!("id,urgency,procedure,{columns}\n{rows}"));
    for ((file, text), warning) in [
        (patients("days_waited,earliest_day", "A,3,Knee,70,2\n"), "day numbers count from 2027-01-14"),
        (patients("referral_date", "A,3,Knee,2026-01-12\nB,3,Knee,25/11/2026\n"), "swapped day and month"),
        (
            patients("referral_date", "A,3,Knee,2016-11-02\nB,3,Knee,2026-11-25\nC,3,Knee,2026-10-20\n"),
            "2016-11-02 is 3639 days",
        ),
        (patients("days_waited,latest_day", "A,3,Knee,70,2027-01-05\n"), "past their latest day"),
        (patients("days_waited,mean_minutes", "A,3,Knee,70,1.5\n"), "looks like hours"),
        (patients("days_waited", "9E+11,3,Knee,70\n"), "a spreadsheet has rounded"),
        (
            ("procedures.csv", PROCEDURES.replace("140.5", "8430").replace("130", "7800")),
            "looks like seconds",
        ),
        (("suites.csv", format!("{SUITES}South,2027-12-16,1,420,1600,4200\n")), "2027-12-16 is 335 days"),
        (("suites.csv", SUITES.replace("suite_cost", "note")), "there is no such column, so it is 0"),
    ] {
        let warnings = Folder::new().write(file, text).load().unwrap().warnings;
        assert!(
            warnings.iter().filter(|found| found.cause.contains(warning)).count() == 1,
            "{warning}: {warnings:?}"
        );
    }
    let faults =
        Folder::new().write("plan.toml", format!("{PLAN}[columns]\nhospitals = \"Sites\"\n")).faults();
    assert!(faults[0].contains("no column has the heading \"Sites\""), "{faults:?}");
}

#[test]
fn ordinary_spellings_are_read() {
    let folder = Folder::new();
    folder.write("plan.toml", format!("start_date = \"14 Jan 2027\"\n{PLAN}"));
    folder.write("suites.csv", "hospital,day,minutes\nNorth,0,8h\nNorth,1,7h 30m\n");
    folder.write(
        "patients.csv",
        "id,urgency,days_waited,procedure,mean_minutes,hospitals,earliest_day,latest_day,mandatory,note\n\
         A,1,70,Knee,65,Any,1,NULL,-,\"Seen\nAllergies: a, b, c, d, e, f, g, h, i, 2 more\"\nB,1,70,Knee,Any,NULL,Any,2027-01-05,Any,\n",
    );
    let instance = folder.load().unwrap().instance;
    assert_eq!(
        instance.suites().iter().map(|s| (s.day, s.rooms, s.minutes)).collect::<Vec<_>>(),
        [(0, 1, 480), (1, 1, 450)]
    );
    let read: Vec<_> = instance
        .patients()
        .iter()
        .map(|p| (p.duration.sd(), p.earliest_day, p.latest_day, p.mandatory))
        .collect();
    assert_eq!(read, [(14.0, 1, None, false), (28.0, 0, None, true)]);
}
