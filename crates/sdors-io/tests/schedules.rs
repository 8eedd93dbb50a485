//! Writing results, and reading schedules back.

mod common;

use common::*;
use sdors_io::{Input, Review, read_schedule};
use sdors_search::{Stop, Tracker};

fn review(input: &Input) -> Review<'_> {
    Review::new(input, "price", Tracker::new(input.instance.clone(), Stop::default()).outcome()).unwrap()
}

#[test]
fn users_text_stays_text_and_reads_back() {
    let folder = Folder::new();
    let patients = "id,urgency,days_waited,procedure,Room,Note\n=1+1,1,70,Knee,a,@cmd\n<script>alert(1)</script>,2,70,Knee,b,\"x, \"\"y\"\"\"\n007,3,70,Knee\n'=2,4,70,Knee\n";
    folder.write("patients.csv", patients).write("suites.csv", SUITES.replace("North", "+<b>North"));
    let input = folder.load().unwrap();
    let review = review(&input);
    review.write(&folder.path("out")).unwrap();

    let csv = std::fs::read_to_string(folder.path("out/schedule.csv")).unwrap();
    assert!(csv.starts_with("id,hospital,day,room,order,date,cancel_chance,urgency,days_waited,procedure,Room (waiting list),Note\n"), "{csv}");
    assert!(
        ["\n'=1+1,'+<b>North,1,", ",a,'@cmd\n", ",b,\"x, \"\"y\"\"\"\n", "\n007,", "\n''=2,"]
            .iter()
            .all(|part| csv.contains(part)),
        "{csv}"
    );
    let html = std::fs::read_to_string(folder.path("out/report.html")).unwrap();
    assert!(
        html.contains("&lt;script&gt;alert(1)") && !html.contains("<script") && !html.contains("<b>North")
    );
    for file in ["out/schedule.csv", "out/result.json"] {
        assert_eq!(
            read_schedule(&folder.path(file), &input).unwrap(),
            (review.outcome.schedule.clone(), vec![])
        );
    }
}

#[test]
fn a_schedule_edited_in_a_spreadsheet_is_read_in_its_new_order() {
    let folder = Folder::new();
    let input = folder.load().unwrap();
    folder.write(
        "edited.csv",
        "ID;Hospital;Day;Room;Order\n7;north;14.01.2027;2;2\n8;North;1;2;1,5\nZoë;;;;\n",
    );
    let (schedule, _) = read_schedule(&folder.path("edited.csv"), &input).unwrap();
    let [list] = schedule.rooms() else { panic!() };
    assert_eq!(
        (list.suite.0, list.room, list.patients.iter().map(|p| p.0).collect::<Vec<_>>()),
        (0, 1, vec![1, 0])
    );
}

#[test]
fn a_broken_schedule_gets_every_fault() {
    let folder = Folder::new();
    let input = folder.load().unwrap();
    folder.write(
        "edited.csv",
        "id,hospital,day,room\n007,,,\n008,South,1,1\nZoë,North,1,3\nZoe,North,1,1\n008,North,1,1\n",
    );
    assert_eq!(
        folder.messages(read_schedule(&folder.path("edited.csv"), &input).unwrap_err()),
        [
            "edited.csv, row 2, column \"id\": patient 007 is mandatory, but not booked",
            "edited.csv, row 3, column \"day\": hospital South is not open on day 1",
            "edited.csv, row 4, column \"room\": hospital North has rooms 1 to 2 on day 1, and no room 3",
            "edited.csv, row 5, column \"id\": unknown patient \"Zoe\"; did you mean \"Zoë\"?",
            "edited.csv, row 6, column \"id\": patient 008 is also in row 3",
        ]
    );
    for (json, message) in [
        (
            r#"{"rooms": [{"hospital": "North", "day": 1.0, "room": "1", "patients": ["007", "007"]}]}"#,
            "booked twice",
        ),
        (r#"{"rooms": [{"hospital": "North", "day": 0, "room": 1, "patients": []}]}"#, "not open on day 0"),
        (r#"{"format": 2, "rooms": []}"#, "later release"),
        (r#"{"rooms": ["#, "line 1"),
    ] {
        assert!(
            read_schedule(&folder.write("s.json", json).path("s.json"), &input)
                .unwrap_err()
                .to_string()
                .contains(message),
            "{json}"
        );
    }
}

#[test]
fn an_output_never_replaces_an_input() {
    let folder = Folder::new();
    folder.write("schedule.csv", PATIENTS).write("plan.toml", PLAN.replace("patients.csv", "schedule.csv"));
    let input = folder.load().unwrap();
    assert!(review(&input).write(&folder.path("out/..")).unwrap_err().to_string().contains("is an input"));
    assert_eq!(std::fs::read_to_string(folder.path("schedule.csv")).unwrap(), PATIENTS);
    assert!(!folder.path("result.json").exists());
}

#[test]
fn a_failed_write_leaves_the_old_file_and_no_litter() {
    let folder = Folder::new();
    let failed =
        sdors_io::write_with::<Box<dyn std::error::Error>>(&folder.path("suites.csv"), &[], |partial| {
            std::fs::write(partial, "half")?;
            Err("the disk is full".into())
        });
    assert!(failed.is_err());
    assert_eq!(std::fs::read_to_string(folder.path("suites.csv")).unwrap(), SUITES);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 4);
}
