//! The licences of sdors, of SCIP's libraries, and of the crates that are linked in.

use crate::copy::copy_folder;
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::fs;
use std::path::Path;
use std::process::Command;

const NOTICES: &str = include_str!("../NOTICES.md");
/// The SPDX names of every licence in [`NOTICES`].
const LICENCES: [&str; 9] =
    ["Apache-2.0", "BSD-3-Clause", "CECILL-C", "EPL-2.0", "GPL-3.0", "LGPL-2.1", "MIT", "SMLNJ", "Zlib"];
const EXCEPTION: &str = "GCC-exception-3.1";
/// How the names of a crate's licence files begin.
const NOTICE_FILES: [&str; 5] = ["LICEN", "COPYING", "COPYRIGHT", "NOTICE", "UNLICENSE"];

fn workspace() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
}

/// Fills a folder with the licences that a release of this package of the workspace needs, for a target's triple.
pub fn write_licences(package: &str, target: &str, folder: &Path) -> Result<()> {
    copy_folder(workspace(), folder, |name| name.starts_with("LICENSE"))?;
    fs::write(folder.join("NOTICES.md"), NOTICES)?;
    write_texts(&folder.join("texts"))?;
    write_crates(package, target, folder)
}

fn write_texts(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    for name in LICENCES {
        let licence = spdx::license_id(name).with_context(|| format!("SPDX has no licence {name}"))?;
        fs::write(folder.join(format!("{name}.txt")), licence.text())?;
    }
    let exception = spdx::exception_id(EXCEPTION).context("SPDX has no such exception")?;
    Ok(fs::write(folder.join(format!("{EXCEPTION}.txt")), exception.text())?)
}

/// The licence files of every crate that is linked in, and an index of them.
fn write_crates(package: &str, target: &str, folder: &Path) -> Result<()> {
    let linked = cargo(&[
        "tree",
        "--package",
        package,
        "--target",
        target,
        "--edges=normal,no-proc-macro",
        "--prefix=none",
        "--format={p} ",
    ])?;
    let metadata: Value = serde_json::from_str(&cargo(&["metadata", "--format-version=1"])?)?;
    let of_others =
        metadata["packages"].as_array().into_iter().flatten().filter(|package| !package["source"].is_null());
    let is_notice = |file: &str| NOTICE_FILES.iter().any(|start| file.to_uppercase().starts_with(start));
    let mut index = String::new();
    for package in of_others {
        let [name, version, licence, manifest] = ["name", "version", "license", "manifest_path"]
            .map(|key| package[key].as_str().unwrap_or_default());
        if linked.lines().any(|line| line.starts_with(&format!("{name} v{version} "))) {
            index += &format!("{name} {version}: {licence}\n");
            let source = Path::new(manifest).with_file_name("");
            copy_folder(&source, &folder.join(format!("crates/{name}-{version}")), is_notice)?;
        }
    }
    Ok(fs::write(folder.join("crates.txt"), index)?)
}

fn cargo(args: &[&str]) -> Result<String> {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    let output = command.args(args).arg("--locked").current_dir(workspace()).output()?;
    ensure!(output.status.success(), "{command:?} failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_licence_in_the_notices_has_its_full_text() {
        let folder = tempfile::tempdir().unwrap();
        write_texts(folder.path()).unwrap();
        let cells = NOTICES
            .lines()
            .take_while(|line| !line.starts_with("## "))
            .filter_map(|line| line.split('|').nth(3))
            .skip(2);
        let names: Vec<&str> = cells.flat_map(|cell| cell.split(" WITH ")).map(str::trim).collect();
        assert_eq!(names.len(), 12);
        for name in names {
            let text = fs::read_to_string(folder.path().join(format!("{name}.txt"))).expect(name);
            assert!(text.len() > 700, "{name}");
        }
    }
}
