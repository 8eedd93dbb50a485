//! What becomes of files that are replaced, and of a command that gets a signal.
#![cfg(unix)]

mod common;

use common::*;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Stdio};
use std::time::Duration;

fn starter() -> Desk {
    let desk = Desk::new();
    desk.run("init --sessions .");
    desk
}

fn names(desk: &Desk, folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(desk.path(folder)).unwrap();
    let mut names: Vec<String> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_replaced_file_keeps_its_mode_and_a_link_is_written_through() {
    let desk = starter();
    desk.run("solve . --out out");
    std::fs::set_permissions(desk.path("out/schedule.csv"), PermissionsExt::from_mode(0o662)).unwrap();
    std::fs::remove_file(desk.path("out/report.html")).unwrap();
    symlink("../published.html", desk.path("out/report.html")).unwrap();
    for _ in ["to nothing", "to a file"] {
        desk.run("solve . --out out");
        assert_eq!(desk.path("out/schedule.csv").metadata().unwrap().permissions().mode() & 0o777, 0o662);
        assert!(desk.path("out/report.html").is_symlink() && desk.read("published.html").contains("</html>"));
    }
}

#[test]
fn a_write_that_fails_halfway_leaves_all_the_old_results() {
    let desk = starter();
    desk.run("solve . --out out");
    let (result, schedule) = (desk.read("out/result.json"), desk.read("out/schedule.csv"));
    std::fs::remove_file(desk.path("out/report.html")).unwrap();
    symlink("../no-such-folder/report.html", desk.path("out/report.html")).unwrap();
    let before = names(&desk, "out");
    let output = desk.command("solve . --from Tue --out out").output().unwrap();
    assert!(!output.status.success());
    assert_eq!((desk.read("out/result.json"), desk.read("out/schedule.csv")), (result, schedule));
    assert_eq!(names(&desk, "out"), before);
}

#[test]
fn any_id_and_any_length_of_note_survive_the_workbook() {
    let desk = starter();
    let rows = format!("'=1,3,70,60,5,{}\n=1,3,70,60,5,\n", "🦴".repeat(20_000));
    desk.write("patients.csv", format!("id,urgency,days_waited,mean_minutes,sd_minutes,note\n{rows}"));
    let rooms = desk.json("solve . --out out")["rooms"].clone();
    for file in ["schedule.xlsx", "schedule.csv"] {
        assert_eq!(desk.json(&format!("evaluate . out/{file}"))["rooms"], rooms, "{file}");
    }
}

fn signal(child: &Child, signal: i32) {
    // SAFETY: sending a signal to our own child touches no memory.
    assert_eq!(unsafe { libc::kill(child.id() as i32, signal) }, 0);
}

fn wait_until(holds: impl Fn() -> bool) {
    let polls = std::iter::repeat_n(Duration::from_millis(2), 30_000).map(std::thread::sleep);
    assert!(polls.into_iter().any(|()| holds()));
}

/// Starts a solve that waits to read its instance from a pipe. By then it has set up its signals.
fn waiting_solve(desk: &Desk, hangups: libc::sighandler_t) -> (Child, std::fs::File) {
    assert!(std::process::Command::new("mkfifo").arg(desk.path("pipe")).status().unwrap().success());
    let mut command = desk.command("solve pipe --gap 0 --json");
    // SAFETY: `signal` may be called between fork and exec.
    unsafe {
        command.pre_exec(move || {
            libc::signal(libc::SIGHUP, hangups);
            Ok(())
        });
    }
    let child = command.stdout(Stdio::piped()).spawn().unwrap();
    (child, std::fs::File::create(desk.path("pipe")).unwrap())
}

#[test]
fn a_hangup_interrupts_unless_it_is_ignored() {
    for (hangups, status) in [(libc::SIG_IGN, "optimal"), (libc::SIG_DFL, "interrupted")] {
        let desk = Desk::new();
        let (child, mut pipe) = waiting_solve(&desk, hangups);
        signal(&child, libc::SIGHUP);
        std::io::Write::write_all(&mut pipe, desk.run("generate 25-2-3-3").0.as_bytes()).unwrap();
        drop(pipe);
        let result: serde_json::Value =
            serde_json::from_str(&succeeded(child.wait_with_output().unwrap()).0).unwrap();
        assert_eq!(result["status"], status);
    }
}

#[test]
fn a_second_ctrl_c_ends_a_command_that_is_stuck() {
    let desk = Desk::new();
    let (mut child, _pipe) = waiting_solve(&desk, libc::SIG_DFL);
    signal(&child, libc::SIGINT);
    std::thread::sleep(Duration::from_secs(1));
    assert!(child.try_wait().unwrap().is_none());
    signal(&child, libc::SIGINT);
    assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGINT));
}

#[test]
fn ctrl_c_during_an_export_leaves_no_file() {
    let desk = Desk::new();
    desk.run("generate 50-3-5-3 --out big.txt");
    let mut child = desk.command("export big.txt --out big.mps").spawn().unwrap();
    wait_until(|| names(&desk, ".").len() > 1);
    signal(&child, libc::SIGINT);
    assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGINT));
    assert_eq!(names(&desk, "."), ["big.txt"]);
}
