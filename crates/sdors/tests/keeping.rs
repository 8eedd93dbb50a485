//! Who must be booked, and what `--keep` keeps.

mod common;

use common::*;
use serde_json::json;

/// A plan of sessions with a rota, on Monday 1 and Tuesday 2 February.
fn plan(sessions: &str, rota: &str, patients: &str) -> Desk {
    let desk = Desk::new();
    desk.write(
        "plan.toml",
        "patients = \"patients.csv\"\nsessions = \"sessions.csv\"\nsurgeons = \"rota.csv\"\nstart_date = 2027-02-01\n",
    );
    desk.write("sessions.csv", format!("day,room,start,end\n{sessions}"));
    desk.write("rota.csv", format!("surgeon,day\n{rota}"));
    desk.write(
        "patients.csv",
        format!("id,urgency,days_waited,mean_minutes,sd_minutes,surgeon,mandatory,fixed_day,fixed_room\n{patients}"),
    );
    desk
}

#[test]
fn one_more_urgent_patient_goes_before_any_number_of_others() {
    let patients = "Long,5,9,230,0,,yes,,\nA,4,900,70,0,,yes,,\nB,4,900,70,0,,yes,,\nC,2,900,70,0,,yes,,\n";
    let result = plan("Mon,T,08:00,12:00\n", "Ann,Mon\n", patients).json("solve . --gap 0");
    assert_eq!(result["rooms"][0]["patients"], json!(["Long"]));
    assert_eq!((&result["unplaced"], &result["unplaced_proved"]), (&json!(["A", "B", "C"]), &json!(true)));
}

#[test]
fn forty_pinned_rooms_are_staffed_or_refused_at_once() {
    let all_but_last: Vec<String> = (0..39).map(|surgeon| format!("S{surgeon}")).collect();
    let desk = |first: &str| {
        let surgeons = |room: usize| if room == 0 { first.into() } else { all_but_last.join("|") };
        plan(
            &(0..40).map(|room| format!("Mon,T{room},08:00,12:00\n")).collect::<String>(),
            &(0..40).map(|surgeon| format!("S{surgeon},Mon\n")).collect::<String>(),
            &(0..40)
                .map(|room| format!("P{room},3,70,60,5,{},,Mon,T{room}\n", surgeons(room)))
                .collect::<String>(),
        )
    };
    assert_eq!(desk("S0|S39").json("solve .")["rooms"][0]["surgeon"], "S39");
    assert!(desk("S0|S1").fails(2, "solve .").contains("cannot all be kept"));
}

#[test]
fn a_kept_list_keeps_its_surgeon_and_is_named_as_the_obstacle() {
    let desk =
        plan("Mon,T,08:00,12:00\n", "Ann,Mon\nBea,Mon\n", "Told,1,70,60,5,,,,\nNew,5,99,60,5,Bea,yes,,\n");
    desk.write("told.csv", "id,hospital,day,room,surgeon\nTold,Hospital,1,T,Ann\n");
    let result = desk.json("solve . --keep told.csv");
    assert_eq!((&result["rooms"][0]["surgeon"], &result["unplaced"]), (&json!("Ann"), &json!(["New"])));
    assert!(result["reasons"]["New"].as_str().unwrap().ends_with("kept or fixed booking of Told"));

    desk.write("rota.csv", "surgeon,day\nBea,Mon\n");
    let (summary, warnings) = desk.run("solve . --keep told.csv");
    assert!(
        summary.contains("Bea: New, Told") && warnings.contains("does not keep its surgeon Ann"),
        "{warnings}"
    );
}

#[test]
fn an_edited_day_moves_no_other_kept_booking() {
    let sessions = "Mon,T,08:00,12:00\nTue,T,08:00,12:00\n";
    let desk = plan(sessions, "Ann,all\n", "A,3,70,60,5,,,,\nB,3,70,60,5,,,,\n");
    desk.write(
        "told.csv",
        "id,hospital,day,room,date\nA,Hospital,2,T,2027-02-01\nB,Hospital,2,T,2027-02-02\n",
    );
    let rooms = &desk.json("solve . --keep told.csv")["rooms"];
    assert_eq!((&rooms[0]["day"], &rooms[0]["patients"]), (&json!(2), &json!(["A", "B"])));
}

#[test]
fn a_list_is_evaluated_without_urgencies_and_not_solved() {
    let desk = plan("Mon,T,08:00,10:00\n", "Ann,Mon\n", "");
    desk.write("patients.csv", "id,mean_minutes,sd_minutes\nA,70,0\nB,70,0\n");
    desk.write("list.csv", "id,hospital,day,room,surgeon\nA,Hospital,1,T,Ann\nB,Hospital,1,T,Ann\n");
    assert_eq!(desk.json("evaluate . list.csv")["rooms"][0]["cancel_chances"], json!([0.0, 1.0]));
    assert!(desk.run("evaluate . list.csv").1.contains("assumed urgency"));
    assert!(desk.fails(2, "solve .").contains("urgency"));
}
