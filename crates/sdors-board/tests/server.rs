//! The guards and the routes, over a socket to a server of the test's own.

use sdors_board::Server;
use serde_json::{Value, json};
use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::Path;
use tempfile::TempDir;

struct Board {
    folder: TempDir,
    host: String,
    root: String,
}

struct Answer {
    status: u16,
    head: String,
    body: String,
}

impl Answer {
    fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_else(|_| panic!("{} {}", self.status, self.body))
    }
}

impl Board {
    /// On the folder `plan` of a temporary one, once `prepare` has had it.
    fn new(prepare: impl FnOnce(&Path)) -> Self {
        let folder = tempfile::tempdir().unwrap();
        prepare(&folder.path().join("plan"));
        let server =
            Server::bind(Some(&folder.path().join("plan")), 0, |_, _| Err("no solver".into())).unwrap();
        let url = server.url();
        let (host, root) = url.strip_prefix("http://").unwrap().split_once('/').unwrap();
        std::thread::spawn(|| server.run());
        Self { folder, host: host.into(), root: format!("/{root}") }
    }

    fn with_the_starter() -> Self {
        Self::new(|folder| drop(sdors_io::write_session_plan(folder).unwrap()))
    }

    fn raw(&self, request: &[u8]) -> Answer {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        // The server may answer and close before all is sent.
        stream.write_all(request).ok();
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).ok();
        let text = String::from_utf8_lossy(&bytes);
        let (head, body) = text.split_once("\r\n\r\n").unwrap_or_default();
        let status = head.split(' ').nth(1).map_or(0, |status| status.parse().unwrap());
        Answer { status, head: head.into(), body: body.into() }
    }

    fn send(&self, method: &str, path: &str, headers: &str, body: &str) -> Answer {
        self.raw(format!("{method} {path} HTTP/1.1\r\nConnection: close\r\n{headers}\r\n{body}").as_bytes())
    }

    fn ask(&self, method: &str, route: &str, body: &str) -> Answer {
        let headers = format!(
            "Host: {}\r\nContent-Type: application/json\r\nContent-Length: {}\r\n",
            self.host,
            body.len()
        );
        self.send(method, &format!("{}{route}", self.root), &headers, body)
    }

    fn revision(&self) -> Value {
        self.ask("GET", "api/status", "").json()["revision"].clone()
    }

    fn change(&self, change: Value) -> Answer {
        self.ask("POST", "api/change", &json!({"revision": self.revision(), "change": change}).to_string())
    }
}

#[test]
fn every_request_needs_the_token_the_host_and_the_origin() {
    let board = Board::with_the_starter();
    assert!(board.host.starts_with("127.0.0.1:") && board.root.len() == 34);
    assert_ne!(board.root, Board::with_the_starter().root);
    let own = format!("Host: {}\r\n", board.host);
    let port = board.host.split(':').nth(1).unwrap();
    for route in ["", "main.js", "api/plan", "api/schedule.xlsx"] {
        let path = format!("{}{route}", board.root);
        let status = |path: &str, headers: &str| board.send("GET", path, headers, "").status;
        assert_eq!(status(&path, &own), 200);
        assert_eq!(
            status(&path, &format!("Host: localhost:{port}\r\nOrigin: http://localhost:{port}\r\n")),
            200
        );
        for wrong in ["/".into(), format!("/{}/", "0".repeat(32)), format!("{}/", &board.root[..32])] {
            assert_eq!(status(&format!("{wrong}{route}"), &own), 403, "{wrong}");
        }
        for headers in [
            String::new(),
            format!("Host: other.test:{port}\r\n"),
            "Host: 127.0.0.1\r\n".into(),
            format!("{own}Origin: http://other.test\r\n"),
            format!("{own}Origin: null\r\n"),
            format!("{own}Origin: http://127.0.0.1:1\r\n"),
        ] {
            assert_eq!(status(&path, &headers), 403, "{headers}");
        }
    }
}

#[test]
fn every_answer_has_the_policy_and_is_not_stored() {
    let board = Board::with_the_starter();
    let answers =
        ["", "api/week", "api/report.html", "nothing", "api/places"].map(|route| board.ask("GET", route, ""));
    for Answer { head, .. } in answers.into_iter().chain([board.send("GET", "/", "", "")]) {
        assert!(
            head.contains("cache-control: no-store") && head.contains("x-content-type-options: nosniff"),
            "{head}"
        );
        assert!(
            head.contains("content-security-policy: default-src 'none';") && !head.contains("unsafe"),
            "{head}"
        );
    }
}

#[test]
fn the_pages_files_are_served_and_no_others() {
    let board = Board::with_the_starter();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("page").read_dir().unwrap().flatten() {
        let name = entry.file_name().into_string().unwrap();
        if !["index.html", "types.d.ts"].contains(&name.as_str()) {
            assert_eq!(
                board.ask("GET", &name, "").body,
                std::fs::read_to_string(entry.path()).unwrap(),
                "{name}"
            );
        }
    }
    for route in ["patients.csv", "../plan/plan.toml", "%2e%2e/Cargo.toml", "api/../../plan.toml"] {
        assert_eq!(board.ask("GET", route, "").status, 404, "{route}");
    }
}

#[test]
fn a_bad_request_changes_nothing_and_never_ends_the_server() {
    let board = Board::with_the_starter();
    let revision = board.revision();
    let _silent = TcpStream::connect(&board.host).unwrap();
    assert_eq!(board.raw(b"\x00\xff not a request\r\n\r\n").status, 400);
    assert_eq!(board.ask("POST", "api/change", "{").status, 400);
    assert_eq!(board.ask("POST", "api/change", &" ".repeat(300_000)).status, 413);
    assert_eq!(board.ask("POST", "api/change", r#"{"revision": 0, "change": {"kind": "undo"}}"#).status, 409);
    assert_eq!(board.ask("GET", &format!("api/places?revision={revision}&patient=99"), "").status, 400);
    assert_eq!(board.ask("POST", "api/start/example", "{}").status, 409);
    for (change, status) in [
        (json!({"kind": "move", "moves": [{"patient": 99, "to": 0}]}), 400),
        (json!({"kind": "move", "moves": [{"patient": 0, "to": 0}, {"patient": 1, "to": 99}]}), 400),
        (json!({"kind": "move", "moves": [{"patient": 0, "to": 0, "position": 99}]}), 422),
        (json!({"kind": "move", "moves": [{"patient": -1}]}), 422),
        (json!({"kind": "pin_lists", "rooms": [99], "is_pinned": true}), 400),
        (json!({"kind": "solve", "seconds": -1}), 400),
        (json!({"kind": "solve", "seconds": 1e300}), 400),
        (json!({"kind": "undo"}), 422),
        (json!({"kind": "accept"}), 422),
    ] {
        assert_eq!(board.change(change.clone()).status, status, "{change}");
    }
    assert_eq!(board.revision(), revision);
    assert!(!board.folder.path().join("plan/board.json").exists());
    assert_eq!(board.change(json!({"kind": "move", "moves": [{"patient": 0, "to": 0}]})).status, 200);
    assert!(board.folder.path().join("plan/board.json").exists());
}

#[test]
fn an_upload_over_the_limit_is_refused_unread() {
    let board = Board::new(|_| {});
    let path = format!("{}api/start/upload?table=patients&name=a.csv", board.root);
    let put = |header: &str| board.send("PUT", &path, &format!("Host: {}\r\n{header}\r\n", board.host), "");
    let too_large = put("Content-Length: 32000001");
    assert_eq!(
        (too_large.status, &too_large.json()["error"]),
        (413, &json!("a.csv: is over the limit of 32 MB"))
    );
    assert_eq!(put("Transfer-Encoding: chunked").status, 411);
    assert_eq!(put("Content-Length: 0").json()["error"], "a.csv: is empty");
}

#[test]
fn an_uploads_name_reaches_no_path() {
    let board = Board::new(|_| {});
    let upload = |table: &str, name: &str, text: &str| {
        board.ask("PUT", &format!("api/start/upload?table={table}&name={name}"), text).status
    };
    assert_eq!(upload("..%2Fplan", "a.csv", "id\n1\n"), 400);
    assert_eq!(upload("patients", "..%2F..%2Fa.csv", "id,mean_minutes\nA,60\n"), 200);
    assert_eq!(upload("sessions", "b.%2F..%5Cc", "day,start,end\n1,08:00,12:00\n"), 200);
    assert_eq!(board.ask("POST", "api/start/open", r#"{"name": ".."}"#).status, 422);
    assert_eq!(board.ask("POST", "api/start/save", r#"{"name": "../other"}"#).status, 204);
    let names = |folder: &Path| {
        let mut names: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name()).collect();
        names.sort();
        names
    };
    assert_eq!(names(board.folder.path()), ["plan"]);
    assert_eq!(names(&board.folder.path().join("plan")), ["patients.csv", "plan.toml", "sessions.csv"]);
}

#[test]
fn a_draft_that_cannot_be_read_is_left_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    sdors_io::write_session_plan(folder.path()).unwrap();
    for (text, cause) in
        [("{\"format\": 1, \"ro", "is not a schedule of the board"), ("{\"format\": 2}", "a later release")]
    {
        std::fs::write(folder.path().join("board.json"), text).unwrap();
        let error = Server::bind(Some(folder.path()), 0, |_, _| Err("no solver".into())).err().unwrap();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!(std::fs::read_to_string(folder.path().join("board.json")).unwrap(), text);
    }
}

#[test]
fn bookings_follow_their_dates_and_sessions_when_the_plan_moves() {
    let board = Board::with_the_starter();
    let booked = || -> Vec<Value> {
        let (plan, week) = (board.ask("GET", "api/plan", "").json(), board.ask("GET", "api/week", "").json());
        let has_it =
            |list: &&Value| list["cases"].as_array().unwrap().iter().any(|case| case["patient"] == 0);
        let rooms = week["lists"].as_array().unwrap().iter().filter(has_it);
        let rooms = rooms.map(|list| &plan["rooms"][list["room"].as_u64().unwrap() as usize]);
        rooms
            .map(|room| json!([plan["days"][room["day"].as_u64().unwrap() as usize], room["start"]]))
            .collect()
    };
    let rewrite = |name: &str, old: &str, new: &str| {
        let path = board.folder.path().join("plan").join(name);
        std::fs::write(&path, std::fs::read_to_string(&path).unwrap().replacen(old, new, 1)).unwrap();
    };
    assert_eq!(board.change(json!({"kind": "move", "moves": [{"patient": 0, "to": 0}]})).status, 200);
    rewrite("sessions.csv", "08:30,17:00", "8:00,17:00");
    rewrite("plan.toml", "2027-01-11 ", "2027-01-10");
    assert_eq!(booked(), [json!(["Mon 11 Jan", 480])]);
    rewrite("plan.toml", "2027-01-10", "2027-01-18 ");
    assert_eq!(booked(), [] as [Value; 0]);
    let notice = &board.ask("GET", "api/week", "").json()["notice"];
    assert!(
        notice["changes"].to_string().contains("P01: their session is no longer in the timetable"),
        "{notice}"
    );
}

/// A plan with these rows of the waiting list and of the timetable.
fn write_plan(folder: &Path, patients: &str, sessions: &str) {
    std::fs::create_dir_all(folder).unwrap();
    let write = |name: &str, text: String| std::fs::write(folder.join(name), text).unwrap();
    let settings = "patients = 'patients.csv'\nsessions = 'sessions.csv'\n[defaults]\nurgency = 3\ndays_waited = 90\nmean_minutes = 60\nspread = 0.1\n";
    write("plan.toml", settings.into());
    write("patients.csv", format!("id,fixed_day,fixed_room,mandatory\n{patients}"));
    write("sessions.csv", format!("day,room,start,end,surgeon\n{sessions}"));
}

const TWO_ROOMS: &str = "1,T1,08:00,12:30,Ann\n1,T2,08:00,12:30,Bob\n";

impl Board {
    fn week_with(&self, patients: &str, sessions: &str) -> Value {
        write_plan(&self.folder.path().join("plan"), patients, sessions);
        self.ask("GET", "api/week", "").json()
    }

    fn mishap(&self, change: Value) {
        assert_eq!([self.change(change).status, self.change(json!({"kind": "accept"})).status], [200; 2]);
    }
}

fn sizes(week: &Value) -> Vec<usize> {
    week["lists"].as_array().unwrap().iter().map(|list| list["cases"].as_array().unwrap().len()).collect()
}

#[test]
fn a_fixed_booking_keeps_out_of_a_lost_session_or_says_so() {
    let board = Board::new(|folder| write_plan(folder, "A,1\nB\n", TWO_ROOMS));
    assert_eq!(sizes(&board.week_with("A,1\nB\n", TWO_ROOMS)), [1, 0]);
    board.mishap(json!({"kind": "lose", "room": 0}));
    let week = board.week_with("A,1\nB,1\n", TWO_ROOMS);
    assert_eq!(
        (sizes(&week), &week["lost_rooms"], &week["notice"]["changes"]),
        (vec![0, 2], &json!([0]), &json!([]))
    );
    let week = board.week_with("A,1\nB,1,T1\n", TWO_ROOMS);
    assert!(
        sizes(&week) == [1, 1] && week["notice"].to_string().contains("B: their fixed booking overrules"),
        "{week}"
    );
}

#[test]
fn another_surgeon_or_start_is_named_and_a_mere_touch_changes_nothing() {
    let board = Board::new(|folder| write_plan(folder, "A\n", TWO_ROOMS));
    board.change(json!({"kind": "move", "moves": [{"patient": 0, "to": 0}]}));
    assert_eq!(board.week_with("A\n", TWO_ROOMS)["can_undo"], true);
    let changes = |sessions: &str| board.week_with("A\n", sessions)["notice"]["changes"].clone();
    assert_eq!(
        changes("1,T1,09:00,12:30,Bob\n"),
        json!([
            "A: is still booked, but no longer with Ann",
            "A: is still booked, but their session starts at 09:00"
        ])
    );
    assert_eq!(
        changes("1,T1,12:00,17:00,Robert\n"),
        json!(["A: their session is no longer in the timetable"])
    );
}

#[test]
fn the_report_offers_no_lost_session_and_no_place_for_a_patient_who_dropped_out() {
    let board = Board::new(|folder| write_plan(folder, "A,,,yes\nB,,,yes\n", TWO_ROOMS));
    let report = || board.ask("GET", "api/report.html", "").body;
    assert!(report().contains("there is room"));
    board.change(json!({"kind": "withdraw", "patient": 0}));
    (0..2).for_each(|room| board.mishap(json!({"kind": "lose", "room": room})));
    assert!(report().contains("has dropped out") && !report().contains("there is room"));
}

#[test]
fn a_draft_of_format_1_opens_whole() {
    let stored = r#"{"format": 1, "policy": "in-order", "start_date": null, "postponed": ["C"],
        "rooms": [{"hospital": "Hospital", "day": 1, "room": 1, "room_name": "T1", "start": "08:00", "end": "12:30",
            "surgeon": "Ann", "patients": ["B", "A"]}],
        "marks": {"pinned_patients": ["B"], "withdrawn": ["C"],
            "pinned_lists": [{"hospital": "Hospital", "day": 1, "room": 1, "room_name": "T1", "start": "08:00", "end": "12:30"}],
            "lost_rooms": [{"hospital": "Hospital", "day": 1, "room": 2, "room_name": "T2", "start": "08:00", "end": "12:30"}]}}"#;
    let board = Board::new(|folder| {
        write_plan(folder, "A\nB\nC\n", TWO_ROOMS);
        std::fs::write(folder.join("board.json"), stored).unwrap();
    });
    let week = board.ask("GET", "api/week", "").json();
    let found =
        ["pinned_patients", "withdrawn", "pinned_lists", "lost_rooms", "notice"].map(|key| &week[key]);
    assert_eq!(json!(found), json!([[1], [2], [0], [1], null]));
    assert_eq!((sizes(&week), &week["lists"][0]["cases"][0]["patient"]), (vec![2, 0], &json!(1)));
}
