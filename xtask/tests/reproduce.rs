//! Resuming, sharding and merging give the tables of one plain run.

use std::path::Path;
use std::process::{Command, Stdio};

/// The smoke profile, shrunk until no run meets its time limit.
fn profile(seed: u64) -> String {
    let smoke = include_str!("../../configs/smoke.toml")
        .replace("10-2-3-3", "4-1-1-2")
        .replace("25-2-3-3", "5-1-2-1");
    let set = |line: &str| match line.split(' ').next() {
        Some("seconds") => "seconds = 600\n".into(),
        Some("small_seconds") => "small_seconds = 600\n".into(),
        Some("seed") => format!("seed = {seed}\n"),
        _ => format!("{line}\n"),
    };
    smoke.lines().map(set).collect()
}

fn xtask(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    command.args(arguments.split(' ')).args(["--profile", "tiny.toml"]).current_dir(folder);
    command
}

/// Standard error, after a check of the status.
fn run(folder: &Path, arguments: &str, succeeds: bool) -> String {
    let output = xtask(folder, arguments).output().unwrap();
    let log = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.success(), succeeds, "{arguments}: {log}");
    log
}

/// Every table without its times.
fn tables(folder: &Path) -> Vec<String> {
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    let timeless = |line: &str| line.split(" | ").filter(|cell| !cell.ends_with(" s")).collect::<String>();
    let mut found: Vec<String> =
        ["nodes.csv", "objectives.tex", "stochastic.md", "sensitivity.md"].map(read).into();
    found.extend(read("ablation.md").lines().map(timeless));
    found.extend(
        read("saa.md").lines().map(|line| line.rsplit_once(" | ").map_or(line, |parts| parts.0).to_string()),
    );
    assert!(
        found.iter().all(|text| !text.contains("missing")) && read("gap-by-instance.svg").contains("<circle")
    );
    found
}

fn stored(folder: &Path) -> usize {
    std::fs::read_dir(folder.join("runs"))
        .into_iter()
        .flatten()
        .flatten()
        .filter(|entry| entry.path().extension().is_some())
        .count()
}

#[test]
fn a_resumed_run_and_a_merged_one_equal_a_plain_one() {
    let temporary = tempfile::tempdir().unwrap();
    let folder = temporary.path();
    std::fs::write(folder.join("tiny.toml"), profile(1)).unwrap();
    run(folder, "reproduce --out plain", true);
    let (plain, all) = (tables(&folder.join("plain")), stored(&folder.join("plain")));

    let mut doomed = xtask(folder, "reproduce --out killed --jobs 1").stderr(Stdio::null()).spawn().unwrap();
    while stored(&folder.join("killed")) < 3 {
        assert!(doomed.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    doomed.kill().unwrap();
    doomed.wait().unwrap();
    let done = stored(&folder.join("killed"));
    assert!(
        done < all
            && run(folder, "reproduce --out killed", true).starts_with(&format!("{} runs to do", all - done))
    );
    assert_eq!(tables(&folder.join("killed")), plain);

    run(folder, "reproduce --out a --shard 1/2", true);
    assert!(run(folder, "merge --out a", false).contains("have not been run"));
    run(folder, "reproduce --out b --shard 2/2", true);
    run(folder, "merge --out a --from b", true);
    assert_eq!(
        (tables(&folder.join("a")), stored(&folder.join("a")) + stored(&folder.join("b"))),
        (plain, all)
    );

    std::fs::write(folder.join("tiny.toml"), profile(2)).unwrap();
    assert!(run(folder, "reproduce saa --out plain", true).starts_with("3 runs to do"));
}

#[test]
fn a_changed_instance_is_run_again_and_a_failed_run_loses_no_other() {
    let temporary = tempfile::tempdir().unwrap();
    let folder = temporary.path();
    let write = |size: &str, seed| {
        let mut generator = sdors::model::Generator::new(size.parse().unwrap());
        generator.scenarios = 3;
        std::fs::write(folder.join(format!("Data{size}.txt")), generator.generate(seed).unwrap().to_string())
            .unwrap();
    };
    std::fs::write(folder.join("tiny.toml"), profile(1)).unwrap();
    ["4-1-1-2", "5-1-2-1"].into_iter().for_each(|size| write(size, 1));
    assert!(run(folder, "reproduce comparison --instances .", true).starts_with("18 runs to do"));
    write("5-1-2-1", 2);
    assert!(run(folder, "reproduce comparison --instances .", true).starts_with("9 runs to do"));

    std::fs::write(folder.join("tiny.toml"), profile(1).replace("[25, 50]", "[0, 50]")).unwrap();
    assert!(run(folder, "reproduce saa", false).contains("FAILED"));
    let table = std::fs::read_to_string(folder.join("results/tiny/saa.md")).unwrap();
    assert!(table.contains("| 0 | missing") && table.contains("| 50 | -"), "{table}");
}

#[test]
fn both_presets_get_tables_and_the_baseline_only_when_named() {
    let temporary = tempfile::tempdir().unwrap();
    let folder = temporary.path();
    let read = |name: &str| std::fs::read_to_string(folder.join("results/tiny").join(name));
    std::fs::write(folder.join("tiny.toml"), profile(1)).unwrap();
    run(folder, "reproduce", true);
    assert!(read("comparison.md").unwrap().contains("preset paper") && read("baseline.md").is_err());
    assert!(read("comparison-tuned.md").unwrap().contains("preset tuned"));
    assert_ne!(read("nodes.csv").unwrap(), read("nodes-tuned.csv").unwrap());
    run(folder, "reproduce baseline", true);
    let small = read("baseline-small.md").unwrap();
    assert!(
        small.contains("| 4-1-1-2 | ") && !small.contains("missing") && !small.contains("none"),
        "{small}"
    );
}
