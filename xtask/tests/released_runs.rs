//! Runs that a release stored must fill the same tables in every later one. Never regenerate the fixtures.

use std::path::Path;
use std::process::Command;

#[test]
fn runs_stored_in_format_1_give_their_tables() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/format-1");
    let out = tempfile::tempdir().unwrap();
    let merged = Command::new(env!("CARGO_BIN_EXE_xtask"))
        .args(["merge", "comparison", "saa", "--profile", "profile.toml", "--from", ".", "--out"])
        .arg(out.path())
        .current_dir(&fixtures)
        .output()
        .unwrap();
    assert!(merged.status.success(), "{}", String::from_utf8_lossy(&merged.stderr));
    for table in ["objectives.csv", "saa.csv"] {
        // The last column describes the set-up in words, which may change.
        let figures = |folder: &Path| {
            let text = std::fs::read_to_string(folder.join(table)).unwrap();
            text.lines().nth(1).unwrap().split(",\"").next().unwrap().to_string()
        };
        assert_eq!(figures(out.path()), figures(&fixtures));
    }
}
