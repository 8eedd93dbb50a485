//! Upstream's pre-generated bindings, reached through Cargo so that none are committed here.

use crate::{Result, run};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// A package of its own, which the workspace's `[patch]` does not reach.
const MANIFEST: &str = r#"
[package]
name = "upstream-bindings"
edition = "2021"
[lib]
path = "lib.rs"
[dependencies]
scip-sys = { version = "=0.1.28", default-features = false }
[workspace]
"#;

pub fn locate(platform: &str, out: &Path) -> Result<PathBuf> {
    let file = match platform {
        "linux-x86_64" => "linux.rs",
        "linux-aarch64" => "linux-arm.rs",
        "macos-x86_64" => "macos-intel.rs",
        "macos-aarch64" => "macos-arm.rs",
        "windows-x86_64" => "windows.rs",
        _ => return Err(format!("scip-sys has no bindings for {platform}").into()),
    };
    let dir = out.join("upstream");
    fs::create_dir_all(&dir)?;
    fs::write(dir.join("Cargo.toml"), MANIFEST)?;
    fs::write(dir.join("lib.rs"), "")?;
    let json =
        run(Command::new(env::var("CARGO")?).args(["metadata", "--format-version=1"]).current_dir(&dir))?;
    let metadata: serde_json::Value = serde_json::from_slice(&json)?;
    let manifest = metadata["packages"]
        .as_array()
        .and_then(|packages| packages.iter().find(|package| package["name"] == "scip-sys"))
        .and_then(|package| package["manifest_path"].as_str())
        .ok_or("cargo metadata does not list scip-sys")?;
    Ok(Path::new(manifest).with_file_name("src").join("bindings").join(file))
}
