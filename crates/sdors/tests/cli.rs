//! The command line, as users meet it.

mod common;

use common::*;
use sdors::Method;
use sdors::io::{Input, LoadOptions};
use sdors_testkit::{assert_close, optimum};
use serde_json::json;

#[test]
fn init_solve_and_evaluate() {
    let desk = Desk::new();
    desk.run("init week");
    assert!(desk.fails(2, "init week").contains("exists already"));
    let (summary, _) = desk.run("solve week --gap 0 --out result");
    for part in [
        "South, day 1\n  room 1: ",
        "Postponed",
        "Opening suites",
        "Expected cancellations",
        "Proven bound",
        "0.000 %",
        "lists run in order",
    ] {
        assert!(summary.contains(part), "{part} in {summary}");
    }
    let result: serde_json::Value = serde_json::from_str(&desk.read("result/result.json")).unwrap();
    assert_eq!(
        [&result["format"], &result["method"], &result["status"], &result["gap"]],
        [&json!(1), &json!("price"), &json!("optimal"), &json!(0.0)]
    );
    assert!(number(&result["seconds"]) > 0.0 && result["nodes"].is_u64() && result["postponed"].is_array());
    for file in ["result.json", "schedule.csv"] {
        assert_close(
            number(&desk.json(&format!("evaluate week/plan.toml result/{file} --in-sample"))["objective"]),
            number(&result["objective"]),
            file,
        );
    }
    assert!(
        desk.run("evaluate week result/result.json --in-sample --seed 4")
            .1
            .contains("solved with --seed 0 --scenarios 100")
    );
    let ward = desk.json("evaluate week result/schedule.csv --policy in-order");
    assert_eq!(ward["objective"], result["fresh"]["in_order"]["mean"]);
    assert!(
        number(&ward["open_utilization"]["mean"]) >= number(&ward["utilization"]["mean"])
            && number(&ward["cancellation_rate"]["half_width"]) > 0.0
    );
    assert!(desk.read("result/report.html").contains("Planning on mean durations"));
}

#[test]
fn the_shipped_week_solves_the_same_on_any_threads() {
    let desk = Desk::new();
    let week = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../data/three-hospitals");
    let solve = |options: &str| {
        let (out, _) = succeeded(
            desk.command(&format!("solve --json --gap 1% --time-limit 900 {options}"))
                .arg(&week)
                .output()
                .unwrap(),
        );
        serde_json::from_str::<serde_json::Value>(&out).unwrap()
    };
    let (one, two) = (solve("--threads 1"), solve("--threads 2"));
    assert!(one["status"] == "gap_reached" && number(&one["gap"]) <= 0.01);
    assert_eq!((&one["rooms"], &one["bound"], &one["fresh"]), (&two["rooms"], &two["bound"], &two["fresh"]));
}

#[test]
fn every_method_equals_brute_force_on_a_plan_with_every_restriction() {
    let desk = Desk::new();
    desk.run("init .");
    let patients: Vec<String> = desk.read("patients.csv").lines().map(String::from).collect();
    desk.write("patients.csv", [0, 1, 2, 3, 6, 7, 8, 9, 10].map(|row| patients[row].as_str()).join("\n"));
    let mut options = LoadOptions::default();
    options.scenarios = Some(4);
    let best = optimum(&Input::load(&desk.path("plan.toml"), &options).unwrap().instance);
    for method in Method::ALL {
        let result = desk.json(&format!("solve . --scenarios 4 --gap 0 --time-limit 900 --method {method}"));
        assert_eq!((&result["status"], &result["method"]), (&json!("optimal"), &json!(method.name())));
        assert_close(number(&result["objective"]), best, method);
    }
}

#[test]
fn a_mandatory_patient_at_risk_is_flagged() {
    let desk = Desk::new();
    desk.run("init .");
    desk.write(
        "patients.csv",
        "id,urgency,days_waited,mean_minutes,sd_minutes,mandatory\nLong,5,3,470,60,yes\nSafe,5,3,30,5,yes\n",
    );
    let (_, warnings) = desk.run("solve . --out result");
    assert!(warnings.contains("mandatory patient Long has a") && !warnings.contains("Safe"), "{warnings}");
    let report = desk.read("result/report.html");
    assert!(report.find("<b>Long</b>").unwrap() < report.find(">Timeline</h2>").unwrap());
}

#[test]
fn switches_come_from_toml_and_the_command_line() {
    let desk = Desk::new();
    desk.run("generate 6-1-1-2 --scenarios 4 --out six.txt");
    desk.write("switches.toml", "[enhancements]\nlifted_lbbd = true\nffd_start = false\n");
    let stats = |options: &str| {
        desk.json(&format!("solve six.txt --method 2-lbbd --gap 0 {options}"))["stats"].clone()
    };
    let from_file = stats("--config switches.toml");
    assert!(number(&from_file["cuts"]["lifted_lbbd"]) > 0.0 && from_file["start_accepted"] == false);
    let overruled =
        stats("--config switches.toml --enable ffd-start --disable lifted_lbbd --set user_cuts_at_root=0");
    assert!(
        overruled["cuts"]["lifted_lbbd"] == 0
            && overruled["cuts"]["user"] == 0
            && overruled["start_accepted"] == true
    );
    desk.write("switches.toml", "[enhancements]\nlifted = true\n");
    assert!(desk.fails(2, "solve six.txt --config switches.toml").contains("line 2"));
}

#[test]
fn a_preset_is_overruled_by_the_file_and_the_options() {
    let desk = Desk::new();
    desk.run("generate 7-1-1-3 --scenarios 4 --out seven.txt");
    desk.write("other.toml", "[enhancements]\nuser_cuts = false\n");
    desk.write("searched.toml", "[enhancements]\nsubset_dp = false\n");
    for (options, has_inner_searches) in [
        ("--preset paper", true),
        ("--preset tuned", false),
        ("--preset tuned --config other.toml", false),
        ("--preset tuned --config searched.toml", true),
        ("--preset tuned --disable subset-dp", true),
    ] {
        let result = desk.json(&format!("solve seven.txt --method 3-lbbd --gap 0 {options}"));
        assert_eq!(number(&result["stats"]["subproblems"]) > 0.0, has_inner_searches, "{options}");
    }
    assert!(desk.fails(2, "solve seven.txt --preset fast").contains("paper, tuned"));
}

#[test]
#[cfg(unix)]
fn an_export_that_cannot_be_written_fails_and_keeps_the_old_file() {
    let desk = Desk::new();
    desk.run("generate 10-1-2-2 --out ten.txt");
    for name in ["model.mps", "model.lp"] {
        desk.write(name, "the old model");
        let script = format!("trap '' XFSZ; ulimit -f 200; exec \"$0\" export ten.txt --out {name}");
        let mut shell = std::process::Command::new("sh");
        let output = shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_sdors")])
            .current_dir(desk.path(""))
            .output()
            .unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{message}");
        assert!(
            message.contains(&format!("{name}: the model could not be written: File too large")),
            "{message}"
        );
        assert_eq!(desk.read(name), "the old model");
    }
    assert_eq!(std::fs::read_dir(desk.path("")).unwrap().count(), 3);
}

#[test]
#[cfg(target_os = "linux")]
fn another_version_of_scip_is_refused_by_every_method() {
    let desk = Desk::new();
    desk.run("generate 12-1-2-2 --scenarios 4 --out twelve.txt");
    desk.write("nine.c", "int SCIPmajorVersion(void) { return 9; } int SCIPminorVersion(void) { return 2; }");
    let mut compiler = std::process::Command::new("cc");
    succeeded(
        compiler
            .args(["-shared", "-fPIC", "nine.c", "-o", "nine.so"])
            .current_dir(desk.path(""))
            .output()
            .unwrap(),
    );
    for method in Method::ALL {
        let mut command = desk.command(&format!("solve twelve.txt --gap 0 --method {method}"));
        let output = command.env("LD_PRELOAD", desk.path("nine.so")).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{method}: {message}");
        assert!(message.contains("needs SCIP 10.0, but SCIP 9.2"), "{method}: {message}");
    }
}

#[test]
fn bad_input_and_usage_end_with_status_2() {
    let desk = Desk::new();
    desk.run("generate 5-1-2-2 --out five.txt");
    desk.write("cut.txt", &desk.read("five.txt")[..300]);
    for (arguments, message) in [
        ("solve cut.txt", "cut.txt: line 11: the durations T"),
        ("solve absent.txt", "absent.txt: cannot be read"),
        ("solve five.txt --gap 5", "percentage"),
        ("solve five.txt --time-limit -1", "seconds"),
        ("solve five.txt --scenarios 99999999999", "1 to 10000 scenarios"),
        ("solve five.txt --method mip --memory-limit 1", "memory limit of 1 MB"),
        ("solve five.txt --out five.txt", "inside a file"),
        ("solve five.txt --set nothing=1", "nothing"),
        ("export five.txt --out model.txt", ".mps or .lp"),
        ("generate 5-1-2", "patients-hospitals-days-rooms"),
        ("saa five.txt --replications 1", "2 to 10000 replications"),
        ("fit five.txt --procedure a --minutes b", "no header row"),
    ] {
        let found = desk.fails(2, arguments);
        assert!(found.contains(message), "{arguments}: {found}");
    }
}

#[test]
fn no_time_at_all_still_gives_a_schedule() {
    let desk = Desk::new();
    desk.run("generate 60-2-3-5 --scenarios 10 --out sixty.txt");
    for method in Method::ALL {
        let result = desk.json(&format!("solve sixty.txt --time-limit 0 --method {method}"));
        assert_eq!(result["status"], "time_limit");
        desk.write("result.json", result.to_string());
        assert_close(
            number(&desk.json("evaluate sixty.txt result.json --in-sample")["objective"]),
            number(&result["objective"]),
            method,
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_gives_the_best_so_far() {
    let desk = Desk::new();
    desk.run("generate 300-3-5-5 --scenarios 20 --out large.txt");
    for method in ["price", "2-bdd", "3-lbbd"] {
        let mut command = desk.command(&format!(
            "solve large.txt --json --gap 0 --time-limit 900 --threads 1 --method {method}"
        ));
        let child = command
            .stdout(std::process::Stdio::piped())
            .stderr(std::process::Stdio::piped())
            .spawn()
            .unwrap();
        // The signal handler's thread and the pool's come first, and the solver's is the fourth.
        while std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() < 4 {
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        std::thread::sleep(std::time::Duration::from_millis(300));
        // SAFETY: sending a signal to our own child touches no memory.
        assert_eq!(unsafe { libc::kill(child.id() as i32, libc::SIGINT) }, 0);
        let result: serde_json::Value =
            serde_json::from_str(&succeeded(child.wait_with_output().unwrap()).0).unwrap();
        assert!(
            result["status"] == "interrupted" && !result["rooms"].as_array().unwrap().is_empty(),
            "{method}"
        );
    }
}

#[test]
fn saa_brackets_the_optimum_whatever_the_threads() {
    let desk = Desk::new();
    desk.run("generate 9-1-2-2 --out nine.txt");
    let run =
        |threads| desk.json(&format!("saa nine.txt --scenarios 5,40 --replications 12 --threads {threads}"));
    let result = run(1);
    assert_eq!(result, run(2));
    let [few, many] = [0, 1].map(|row| &result["rows"][row]);
    assert!(number(&few["lower"]["mean"]) < number(&few["upper"]["mean"]));
    assert!(
        0.0 < number(&many["worst_case_gap"])
            && number(&many["worst_case_gap"]) < number(&few["worst_case_gap"])
    );
}
