//! Other programs read what sdors writes. `.ci/run` installs them and includes these tests.

mod common;

use common::*;
use sdors_testkit::assert_close;
use serde_json::Value;
use std::os::unix::fs::MetadataExt;
use std::process::Command;

#[test]
#[ignore = "needs highspy in the Python named by SDORS_TEST_PYTHON"]
fn tools_highs_finds_the_same_optimum_in_exported_models() {
    let desk = Desk::new();
    desk.run("generate 7-2-2-2 --out seven.txt");
    desk.run("init plan");
    let python = std::env::var("SDORS_TEST_PYTHON").unwrap_or("python3".into());
    for (input, format) in [("seven.txt", "mps"), ("seven.txt", "lp"), ("plan", "mps"), ("plan", "lp")] {
        desk.run(&format!("export {input} --scenarios 3 --out model.{format}"));
        let mut highs = Command::new(&python);
        highs.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../../xtask/peers/solve.py")).arg("highs");
        let (printed, _) = succeeded(
            highs.arg(desk.path(&format!("model.{format}"))).args(["0", "600", "1"]).output().unwrap(),
        );
        let theirs: Value = serde_json::from_str(&printed).unwrap();
        let ours = desk.json(&format!("solve {input} --scenarios 3 --gap 0"));
        assert_close(
            number(&theirs["objective"]),
            number(&ours["objective"]),
            format!("{input} as {format}"),
        );
    }
}

/// Loads the report in a frame, measures it, and leaves the findings as the page's only text.
const PROBE: &str = r#"<iframe src="result/report.html" width="1000" onload="
    const page = this.contentDocument, all = selector => [...page.querySelectorAll(selector)];
    const box = element => element.getBoundingClientRect();
    const overlaps = element => element.nextElementSibling.matches('.case') && box(element).right > box(element.nextElementSibling).left + 1;
    document.body.textContent = JSON.stringify({
        ids: all('.case .id, #postponed .id').map(element => element.textContent),
        active: all('script, img, link, iframe').length,
        overlaps: all('.case').filter(overlaps).length,
        invisible: all('.case').filter(element => box(element).width < 5 || box(element).left >= box(element.parentElement).right).length,
        overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
        gap: page.getElementById('gap').textContent,
    }).replaceAll('<', '\\u003c')"></iframe>"#;

fn chromium(desk: &Desk, arguments: &[&str]) -> String {
    let mut command = Command::new(std::env::var("SDORS_TEST_CHROMIUM").unwrap_or("chromium".into()));
    command.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    command.args([
        "--disable-component-update",
        "--disable-sync",
        "--allow-file-access-from-files",
        "--user-data-dir=profile",
    ]);
    // Chromium refuses to start its sandbox as root.
    command.args((desk.path("").metadata().unwrap().uid() == 0).then_some("--no-sandbox"));
    succeeded(command.args(arguments).current_dir(desk.path("")).output().unwrap()).0
}

#[test]
#[ignore = "needs chromium"]
fn tools_the_report_shows_every_patient_as_text_and_prints() {
    for (patients, rooms) in [(20, 1), (500, 14)] {
        let desk = Desk::new();
        desk.run("init .");
        let mut ids: Vec<String> = (2..patients).map(|id| format!("P{id}")).collect();
        ids.extend(["<script>document.body.remove()</script>".into(), "'><img src=x>".into()]);
        let rows: String = ids
            .iter()
            .zip(0..)
            .map(|(id, n)| {
                format!(
                    "{id},{},{},{}\n",
                    1 + n % 5,
                    60 + n % 50,
                    ["Hip replacement", "Hernia repair"][n % 2]
                )
            })
            .collect();
        desk.write("patients.csv", format!("id,urgency,days_waited,procedure\n{rows}"));
        let suites: String = (0..10)
            .map(|n| format!("{},{},{rooms},480,2000,4000\n", ["North", "South"][n % 2], 1 + n / 2))
            .collect();
        desk.write("suites.csv", format!("hospital,day,rooms,minutes,suite_cost,room_cost\n{suites}"));
        desk.run("solve . --gap 20% --time-limit 600 --out result");

        desk.write("probe.html", PROBE);
        let dom = chromium(&desk, &["--dump-dom", "probe.html"]).replace("&gt;", ">");
        let seen: Value =
            serde_json::from_str(&dom[dom.find('{').unwrap()..=dom.rfind('}').unwrap()]).unwrap();
        let mut shown: Vec<&str> =
            seen["ids"].as_array().unwrap().iter().map(|id| id.as_str().unwrap()).collect();
        shown.sort_unstable();
        ids.sort();
        assert_eq!(shown, ids);
        assert_eq!(
            ["active", "overlaps", "invisible", "overflow"].map(|fault| number(&seen[fault])),
            [0.0; 4]
        );
        assert!(seen["gap"].as_str().unwrap().ends_with(" %"));

        chromium(&desk, &["--print-to-pdf=report.pdf", "result/report.html"]);
        let pages = String::from_utf8_lossy(&std::fs::read(desk.path("report.pdf")).unwrap())
            .matches("/Type /Page\n")
            .count();
        assert!((2..=5 + patients / 12).contains(&pages), "{pages} pages");
    }
}
