//! Times, days and words as people write them, and warnings of what is not read.

mod common;

use common::*;
use sdors_io::{Durations, FitOptions, Input, fit};

const SESSIONS: &str = "day,start,end,room,surgeon,specialty\nMon,08:00,12:00,One,Ann,Bones\n";
const PATIENTS: &str = "id,urgency,days_waited,mean_minutes,sd_minutes\nA,3,70,90,20\nB,2,60,80,15\n";

/// A plan of those two tables, with these settings and with tables added or replaced.
fn plan(settings: &str, tables: &[(&str, &str)]) -> Folder {
    let folder = Folder::new();
    let mut named = std::collections::BTreeMap::from([("sessions", SESSIONS), ("patients", PATIENTS)]);
    named.extend(tables.iter().copied());
    let mut text = String::new();
    for (name, table) in named {
        folder.write(&format!("{name}.csv"), table);
        text += &format!("{name} = \"{name}.csv\"\n");
    }
    folder.write("plan.toml", format!("{text}start_date = 2027-02-01\n{settings}"));
    folder
}

fn with_column(table: &str, heading: &str, value: &str) -> String {
    let cells = [heading].into_iter().chain(std::iter::repeat(value));
    table.lines().zip(cells).map(|(line, cell)| format!("{line},{cell}\n")).collect()
}

#[track_caller]
fn assert_warns(input: &Input, parts: &[&str]) {
    let warnings: Vec<String> = input.warnings.iter().map(ToString::to_string).collect();
    assert_eq!(warnings.len(), usize::from(!parts.is_empty()), "{warnings:?}");
    assert!(parts.iter().all(|part| warnings[0].contains(part)), "{warnings:?}");
}

#[test]
fn a_sessions_hours_stay_on_the_hospitals_clock() {
    for (times, start, minutes, warning) in [
        ("2027-02-01T07:30:00+10:00,2027-02-01T11:00:00+10:00", 450, 210, None),
        ("2027-02-01 14:00-08:00,2027-02-01 18:00-08:00", 840, 240, None),
        ("07:30 EST,11:00 EST", 450, 210, None),
        ("07:30-11:00,", 450, 210, None),
        ("9am to 1pm,", 540, 240, None),
        ("０７：３０,１１：００", 450, 210, None),
        ("01:00,05:00", 60, 240, None),
        ("2:00,5:30", 840, 210, Some("14:00 to 17:30")),
        ("9:00,1:00", 540, 240, Some("09:00 to 13:00")),
        ("480,765", 480, 285, Some("minutes from midnight")),
        ("0730,1100", 450, 210, None),
    ] {
        let input = plan("", &[("sessions", &format!("day,start,end\nMon,{times}\n"))]).load().unwrap();
        let suite = &input.instance.suites()[0];
        assert_eq!((suite.session.as_ref().unwrap().start, suite.minutes), (start, minutes), "{times}");
        assert_warns(&input, warning.as_slice());
    }
}

#[test]
fn a_cell_may_hold_several_days_in_any_common_language() {
    for (cell, days) in [
        ("Tue, Thu", &[1, 3][..]),
        ("Mon-Wed", &[0, 1, 2]),
        ("Mon/Fri", &[0, 4]),
        ("1; 3-4", &[0, 2, 3]),
        ("2027-02-02 to 2027-02-03", &[1, 2]),
        ("jeudi", &[3]),
        ("Mo, Do", &[0, 3]),
        ("火、木", &[1, 3]),
        ("четверг", &[3]),
        ("금요일", &[4]),
        ("الأربعاء", &[2]),
        ("Ｆｒｉ", &[4]),
    ] {
        let input = plan("", &[("sessions", &format!("day,start,end\n\"{cell}\",08:00,12:00\n"))]).load();
        let found: Vec<usize> = input.unwrap().instance.suites().iter().map(|suite| suite.day).collect();
        assert_eq!(found, days, "{cell}");
    }
    let faults = plan("", &[("sessions", "day,start,end\nDo,08:00,12:00\n")]).faults();
    assert!(
        faults[0].contains("row 2, column \"day\"") && faults[0].contains("write it in full"),
        "{faults:?}"
    );
}

#[test]
fn a_column_that_is_not_read_is_named_until_it_is_listed_as_unused() {
    for (name, table) in [
        ("sessions", SESSIONS),
        ("surgeons", "surgeon,day\nBea,Mon\n"),
        ("procedures", "procedure,mean_minutes,sd_minutes\nKnee,90,20\n"),
        ("suites", "hospital,day,rooms,minutes,suite_cost,room_cost\nHospital,Tue,1,480,0,0\n"),
    ] {
        let table = with_column(&with_column(table, "Shut?", "yes"), "Team", "blue");
        let tables = [("sessions", "day,start,end\nMon,08:00,12:00\n"), (name, &table)];
        let silenced = "unused_columns = [\"Shut?\", \"Team\"]";
        assert_warns(&plan("", &tables).load().unwrap(), &[&format!("{name}.csv, row 1"), silenced]);
        assert_warns(&plan(silenced, &tables).load().unwrap(), &[]);
    }
}

#[test]
fn of_a_waiting_lists_spare_columns_only_those_like_a_rule_are_named() {
    for (heading, value, is_named) in [
        ("Needs theatre", "laminar", true),
        ("Not before", "March", true),
        ("State", "on hold", true),
        ("With", "Ann", true),
        ("Prefers", "Tuesday", true),
        ("Name", "Jo Bloggs", false),
        ("Age", "61", false),
        ("Telephone", "555 0100", false),
    ] {
        let input = plan("", &[("patients", &with_column(PATIENTS, heading, value))]).load().unwrap();
        assert_warns(&input, if is_named { std::slice::from_ref(&heading) } else { &[] });
    }
}

#[test]
fn a_surgeon_or_specialty_with_no_list_postpones_only_their_patients() {
    for (heading, cells, warning) in [
        ("surgeon", ["Ann", "Anne"], "did you mean \"Ann\"?"),
        ("surgeon", ["Ann", "Zubair"], "no list in this plan for the surgeon \"Zubair\""),
        ("specialty", ["Bones", "Bone"], "did you mean \"Bones\"?"),
        ("specialty", ["Bones", "Skin"], "no list in this plan for the specialty \"Skin\""),
    ] {
        let [first, second] = cells;
        let patients = format!(
            "id,urgency,days_waited,mean_minutes,sd_minutes,{heading}\nA,3,70,90,20,{first}\nB,2,60,80,15,{second}\n"
        );
        let input = plan("", &[("patients", &patients)]).load().unwrap();
        assert_warns(&input, &["patients.csv, row 3", warning]);
        let (instance, suite) = (&input.instance, sdors_model::SuiteId(0));
        let admitted =
            instance.patient_ids().map(|id| instance.admits(id, suite, instance.leaders(suite)[0]));
        assert_eq!(admitted.collect::<Vec<_>>(), [true, false]);
    }
}

#[test]
fn a_surgeon_or_room_that_nobody_can_use_is_named() {
    let sessions = format!("{SESSIONS}Mon,08:00,12:00,Two,Bea,Eyes\n");
    let patients = with_column(PATIENTS, "specialty", "Bones");
    let warnings = plan("", &[("sessions", &sessions), ("patients", &patients)]).load().unwrap().warnings;
    let causes: Vec<&str> = warnings.iter().map(|warning| warning.cause.as_str()).collect();
    assert!(
        causes.len() == 2 && causes[0].contains("\"Bea\"") && causes[1].contains("\"Two\""),
        "{causes:?}"
    );
}

#[test]
fn beds_hold_for_every_night_or_are_said_to_limit_nothing() {
    let staying = |nights| with_column(&with_column(PATIENTS, "ward", "East"), "nights", nights);
    let load = |beds, nights| plan("", &[("beds", beds), ("patients", &staying(nights))]).load().unwrap();
    let free = |input: Input| {
        let mut nights: Vec<_> =
            input.instance.teams().beds.iter().map(|beds| (beds.day, beds.free)).collect();
        nights.sort();
        nights
    };
    assert_eq!(free(load("ward,beds\nEast,4\n", "2")), [(0, 4), (1, 4)]);
    assert_eq!(free(load("ward,day,beds\nEast,all,4\nEast,Tue,1\n", "3")), [(0, 4), (1, 1), (2, 4)]);
    assert_warns(&load("ward,day,beds\nEast,2027-01-25,1\n", "2"), &["no row of East falls on a night"]);
    assert_warns(&load("ward,day,beds\nEast,Mon,1\n", "9"), &["past the last night"]);
    assert_warns(&load("ward,day,beds\nEast,Mon,1\n", "0"), &["0 nights"]);
}

#[test]
fn scores_days_left_and_variances_keep_their_meaning() {
    let patients =
        "id,urgency,days_waited,mean_minutes,Variance,days_left\nA,4,70,90,400,0\nB,1,60,80,225,30\n";
    let settings = "urgency_range = [4, 1]\n[columns]\nsd_minutes = \"Variance\"";
    let instance = plan(settings, &[("patients", patients)]).load().unwrap().instance;
    let [a, b] = instance.patients() else { panic!("two patients") };
    assert_eq!((a.urgency, a.latest_day, a.mandatory), (1.0, Some(0), true));
    assert_eq!((b.urgency, b.latest_day, b.mandatory), (5.0, Some(30), false));
    assert_eq!([a.duration.sd(), b.duration.sd()], [20.0, 15.0]);
}

#[test]
fn remarks_are_skipped_and_an_id_with_a_hash_is_not() {
    let input =
        plan("", &[("patients", &format!("{PATIENTS}#7,1,10,30,5\n# seen by Jo, 2 Feb\n"))]).load().unwrap();
    assert_eq!(
        input.instance.patients().iter().map(|patient| &patient.id).collect::<Vec<_>>(),
        ["A", "B", "#7"]
    );
    assert_warns(&input, &["row 5", "a remark"]);
}

#[test]
fn a_row_of_units_may_have_dashes() {
    let input = plan("", &[("patients", &PATIENTS.replace("A,3", "-,-,-,min,min\nA,3"))]).load().unwrap();
    assert_warns(&input, &["row 2", "a row of units"]);
}

#[test]
fn sessions_count_towards_the_limit_on_rooms() {
    let sessions = |rooms: usize| {
        let rows: String = (0..rooms).map(|room| format!("Mon,08:00,12:00,T{room}\n")).collect();
        plan("", &[("sessions", &format!("day,start,end,room\n{rows}"))])
    };
    assert_eq!(sessions(200).load().unwrap().instance.suites().len(), 200);
    assert!(sessions(201).faults()[0].contains("limit of 200 rooms"));
}

#[test]
fn a_row_past_the_limit_on_cells_is_refused_and_empty_cells_at_its_end_are_not() {
    let padded = PATIENTS.replace("15\n", &format!("15{}\n", ",".repeat(100_000)));
    assert_eq!(plan("", &[("patients", &padded)]).load().unwrap().instance.patients().len(), 2);
    let wide = PATIENTS.replace("15\n", &format!("15{}\n", ",x".repeat(20_000)));
    assert!(
        plan("", &[("patients", &wide)]).faults()[0]
            .contains("row 3: has more than the limit of 16384 cells")
    );
}

fn means(log: impl AsRef<[u8]>, procedure: &str, durations: Durations) -> Vec<(String, f64)> {
    let folder = Folder::new();
    let fitted =
        fit(&folder.write("log.csv", log).path("log.csv"), &FitOptions::new(procedure.into(), durations));
    fitted.unwrap().procedures.into_iter().map(|found| (found.procedure, found.mean_minutes)).collect()
}

#[test]
fn a_log_in_a_legacy_encoding_is_read() {
    for (encoding, heading, name) in [
        (encoding_rs::SHIFT_JIS, "手術名", "白内障手術"),
        (encoding_rs::GBK, "手术名称", "阑尾切除术"),
        (encoding_rs::EUC_KR, "수술명", "백내장 수술"),
        (encoding_rs::WINDOWS_1251, "Операция", "Удаление желчного пузыря"),
    ] {
        let log = format!("{heading},t\n{name},30\n{name},50\n");
        assert_eq!(
            means(encoding.encode(&log).0, heading, Durations::Minutes("t".into())),
            [(name.into(), 40.0)]
        );
    }
}

#[test]
fn a_logs_other_rows_settle_a_doubtful_time_and_show_a_total() {
    let between = Durations::Between("a".into(), "b".into());
    assert_eq!(means("op,a,b\nEye,9.10,9.40\nEye,0.20,0.50\n", "op", between), [("Eye".into(), 30.0)]);
    for total in ["Totale", "Razem", "合計", "Cyfanswm"] {
        let log = format!("op,t\nEye,30\nEye,40\nEye,50\nEye,60\n{total},180\n");
        assert_eq!(means(log, "op", Durations::Minutes("t".into())), [("Eye".into(), 45.0)], "{total}");
    }
}
