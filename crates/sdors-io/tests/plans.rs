//! What a plan means, and what is said when it is wrong.

mod common;

use common::*;
use sdors_model::{Booking, HospitalId, PatientId};

#[test]
fn a_plan_has_the_papers_costs_and_the_users_own_values() {
    let instance = Folder::new().load().unwrap().instance;
    assert_eq!((instance.days(), instance.turnover(), instance.scenarios().count()), (2, 20, 100));
    assert_eq!(
        instance.suites().iter().map(|s| (s.hospital.0, s.day, s.rooms, s.room_cost)).collect::<Vec<_>>(),
        [(0, 0, 2, 4800.25), (1, 1, 1, 4200.0)]
    );
    let [first, second, third] = instance.patients() else { panic!() };
    assert_eq!((first.id.as_str(), first.mandatory, first.duration.mean()), ("007", true, 140.5));
    assert_eq!(second.cancel_cost, 22500.5);
    // 1 November to 14 January is 74 days.
    assert_eq!(
        (third.first_day_cost, third.cancel_cost, third.postpone_cost),
        (-50.0 * 74.0, 80.0 * 71.0, 5.0 * 71.0)
    );
}

#[test]
fn short_waits_are_raised_and_restrictions_make_patients_mandatory() {
    let folder = Folder::new();
    let rows = "id,urgency,days_waited,mean_minutes,sd_minutes,mandatory,hospitals,earliest_day,latest_day,fixed_hospital,fixed_day,fixed_room\n\
                new,1,0,35,0,,south,2,9\nurgent,5,1,35,0,yes\ndue,2,70,35,0,,,,2027-01-15\ntold,2,70,35,0,,,,,North,1,2\nlong,5,102,35,0\nexempt,5,102,35,0,no\n";
    let instance = folder.write("patients.csv", rows).load().unwrap().instance;
    let patients = instance.patients();
    assert_eq!(
        patients.iter().map(|p| p.mandatory).collect::<Vec<_>>(),
        [false, true, true, true, true, false]
    );
    assert_eq!((patients[0].cancel_cost, patients[1].cancel_cost), (60.0 * 4.0, 100.0 * 5.0 * 99.0));
    assert_eq!((patients[0].hospitals.clone(), patients[0].earliest_day), (Some(vec![HospitalId(1)]), 1));
    assert_eq!(patients[3].fixed, Some(Booking::new(HospitalId(0), 0, Some(1))));
    assert!(instance.scenarios().of(PatientId(0)).iter().all(|&minutes| minutes == 35));
}

#[test]
fn settings_and_aliases_apply() {
    let folder = Folder::new();
    folder.write("plan.toml", format!("{PLAN}seed = 9\nscenarios = 7\nthreshold = 60\n[rates]\ncancel_mandatory = 150\n[columns]\nid = \"MRN\"\n"));
    let input = folder.write("patients.csv", PATIENTS.replacen("id", "mrn", 1)).load().unwrap();
    assert_eq!(
        (input.seed, input.instance.scenarios().count(), input.instance.patients()[2].cancel_cost),
        (9, 7, 150.0 * 71.0)
    );
}

#[test]
fn every_fault_is_reported_in_one_pass_with_its_place_and_a_suggestion() {
    let folder = Folder::new();
    folder.write("plan.toml", format!("{PLAN}treshold = 400\n[rates]\ncancel = -1\n"));
    folder.write("suites.csv", format!("{SUITES}\nNorth,2027-01-14,1,8x,1,1\n"));
    folder.write(
        "patients.csv",
        "ID,Urgency,days_waited,procedure,hospitals\nA,3,70,Kneee,\nA,9,70,Knee,Nort|South\n",
    );
    assert_eq!(
        folder.faults(),
        [
            "plan.toml, line 5, setting \"treshold\": is not known; did you mean \"threshold\"?",
            "plan.toml, line 7, setting \"cancel\": must be 0 to 1000000, not -1",
            "suites.csv, row 5, column \"minutes\": \"8x\" is not a number",
            "suites.csv, row 5, column \"day\": North already has this day in row 2; for mornings and afternoons, name this table as sessions in plan.toml, with a start and an end for each room, or else add up the minutes in one row",
            "patients.csv, row 2, column \"procedure\": unknown procedure \"Kneee\"; did you mean \"Knee\"? (add it to the procedures table, or give the patient's own mean_minutes and sd_minutes)",
            "patients.csv, row 3, column \"ID\": duplicate id: \"A\" is also in row 2",
            "patients.csv, row 3, column \"Urgency\": must be 1 to 5, not 9; urgency is 1 to 5, and 5 is the most urgent. In plan.toml, [urgency] maps labels of your own, and urgency_range = [0, 100] a score",
            "patients.csv, row 3, column \"hospitals\": unknown hospital \"Nort\"; did you mean \"North\"?",
        ]
    );
}

#[test]
fn an_impossible_request_names_the_patient_and_the_reason() {
    let header = "id,urgency,days_waited,procedure,mandatory,hospitals,earliest_day,latest_day,fixed_hospital,fixed_day,fixed_room";
    for (cells, reason) in [
        (",,,,South,1,", "is fixed on day 1, when that hospital is closed"),
        (",,,,South,2,2", "is fixed in room 2, but that hospital has only 1 on day 2"),
        (",North,,,South,2,", "not among the patient's allowed hospitals"),
        (",,2,1,,,", "the earliest day (2) is after the latest day (1)"),
        (",South,,1,,,", "no allowed hospital is open on an allowed day"),
    ] {
        let faults =
            Folder::new().write("patients.csv", format!("{header}\nP9,1,70,Knee,{cells}\n")).faults();
        assert!(
            faults.len() == 1
                && faults[0].contains("row 2")
                && faults[0].contains("patient P9")
                && faults[0].contains(reason),
            "{faults:?}"
        );
    }
}

#[test]
fn broken_tables_are_refused_and_not_misread() {
    for (patients, message) in [
        (String::new(), "the file is empty"),
        (
            PATIENTS.replace("urgency", "urgancy"),
            "row 1, column \"urgency\": this column is missing; did you mean the column \"urgancy\"?",
        ),
        (PATIENTS.replace("cancel_cost", "Mandatory"), "two columns have this heading"),
        (PATIENTS.replace("22500.5", "22,500.5"), "row 3: has 7 cells under 6 headings"),
        (PATIENTS.replace("008", "\"008"), "row 3: a quote opens here"),
        (
            PATIENTS.replace("2026-09-02", "2026-02-30"),
            "row 3, column \"referral_date\": \"2026-02-30\" is not a date",
        ),
        (PATIENTS.replace("yes", "maybe"), "\"maybe\" is not yes or no"),
    ] {
        let faults = Folder::new().write("patients.csv", patients).faults();
        assert!(faults.len() == 1 && faults[0].contains(message), "{faults:?}");
    }
}

#[test]
fn a_misspelt_optional_column_gets_a_warning() {
    let input =
        Folder::new().write("patients.csv", PATIENTS.replace("mandatory", "mandatroy")).load().unwrap();
    assert_eq!(
        input.warnings[0].cause,
        "this column is not read, and restricts nothing (did you mean \"mandatory\"?). If that is as you want it, add \
         unused_columns = [\"mandatroy\"] to plan.toml"
    );
}

#[test]
fn the_rates_cost_of_cancelling_has_a_floor_and_a_users_own_has_none() {
    let rows =
        "id,urgency,days_waited,procedure,cancel_cost\nnew,4,5,Knee\npriced,4,5,Knee,20\nold,4,60,Knee\n";
    let input = Folder::new().write("patients.csv", rows).load().unwrap();
    let costs: Vec<f64> = input.instance.patients().iter().map(|patient| patient.cancel_cost).collect();
    assert_eq!(costs, [60.0 * 4.0 * 5.0, 20.0, 80.0 * 4.0 * 57.0]);
    let warnings = input.warnings;
    assert!(warnings.len() == 1 && warnings[0].cause.contains("(priced)"), "{warnings:?}");
}

#[test]
fn hospitals_that_look_alike_get_a_warning() {
    let input = Folder::new().write("suites.csv", SUITES.replace("South", "North.")).load().unwrap();
    assert_eq!(input.warnings[0].cause, "\"North\" and \"North.\" look alike, but count as two");
}

#[test]
fn likely_slips_get_warnings() {
    for (file, text, warning) in [
        (
            "suites.csv",
            SUITES.replace("South", "Nroth"),
            "row 3, column \"hospital\": \"Nroth\" counts as a hospital of its own",
        ),
        ("suites.csv", SUITES.replace("420", "7"), "row 3, column \"minutes\": this is read as minutes"),
        ("patients.csv", PATIENTS.replace("cancel_cost", "Earliest"), "did you mean \"earliest_day\"?"),
    ] {
        let warnings = Folder::new().write(file, text).load().unwrap().warnings;
        assert!(warnings.len() == 1 && warnings[0].to_string().contains(warning), "{warnings:?}");
    }
}

#[test]
fn damaged_utf8_is_not_read_as_windows_1252() {
    let faults = Folder::new()
        .write("patients.csv", [PATIENTS.as_bytes(), b"Ren\xe9,1,2026-10-01,Knee\n"].concat())
        .faults();
    assert!(faults[0].starts_with("patients.csv, row 5: mixes UTF-8"), "{faults:?}");
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let folder = Folder::new();
    let many: String = (0..10_001).map(|id| format!("{id},1,2026-10-01,Knee\n")).collect();
    assert!(
        folder.write("patients.csv", format!("{PATIENTS}{many}")).faults()[0]
            .contains("more than the limit of 10000")
    );
    std::fs::File::create(folder.path("patients.csv")).unwrap().set_len(5_000_000_000).unwrap();
    assert!(folder.faults()[0].contains("larger than the limit of 32 MB"));
    assert!(
        Folder::new().write("suites.csv", SUITES.replace(",2,", ",1000000,")).faults()[0]
            .contains("must be 0 to 200")
    );
    assert!(
        Folder::new().write("plan.toml", format!("{PLAN}scenarios = 1000000000")).faults()[0]
            .contains("must be 1 to 10000")
    );
}
