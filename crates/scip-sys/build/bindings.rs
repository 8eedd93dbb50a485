//! Upstream's pre-generated bindings, reached through Cargo so that none are committed here.

use crate::{Result, cache, run};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The bindings for a platform. With SCIP from the cache, a copy is kept beside it.
pub fn locate(platform: &str, keep: bool) -> Result<PathBuf> {
    let file = match platform {
        "linux-x86_64" => "linux.rs",
        "linux-aarch64" => "linux-arm.rs",
        "macos-x86_64" => "macos-intel.rs",
        "macos-aarch64" => "macos-arm.rs",
        "windows-x86_64" => "windows.rs",
        _ => return Err(format!("scip-sys has no bindings for {platform}").into()),
    };
    if !keep {
        return Ok(in_registry()?.join(file));
    }
    let copy = |staging: &Path| -> Result<PathBuf> {
        let folder = staging.join("bindings");
        fs::create_dir(&folder)?;
        fs::copy(in_registry()?.join(file), folder.join(file))?;
        Ok(folder)
    };
    let name = format!("bindings-{}-{platform}", env::var("CARGO_PKG_VERSION")?);
    Ok(cache::folder(&name, file, copy)?.join(file))
}

/// The bindings with SCIP's own functions marked as those of a DLL, for which the wheel has no import library. The
/// others are the C runtime's. Each function has a block of its own.
pub fn imported_from(bindings: &str, dll: &str) -> String {
    const BLOCK: &str = "unsafe extern \"C\" {";
    let link = format!("#[link(name = \"{dll}\", kind = \"raw-dylib\", modifiers = \"+verbatim\")]\n");
    let mut parts = bindings.split(BLOCK);
    let mut marked = parts.next().unwrap_or_default().to_string();
    for block in parts {
        let item =
            block.lines().map(str::trim_start).find(|line| line.starts_with("pub ")).unwrap_or_default();
        if item.starts_with("pub fn SCIP") || item.starts_with("pub fn BMS") {
            marked += &link;
        }
        marked += BLOCK;
        marked += block;
    }
    marked
}

/// The folder of bindings in Cargo's copy of the crate, which `upstream/Cargo.lock` pins. The network is used only
/// if Cargo does not have it yet.
fn in_registry() -> Result<PathBuf> {
    let (cargo, manifest) =
        (env::var("CARGO")?, Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("upstream/Cargo.toml"));
    let metadata = |access: &str| {
        run(Command::new(&cargo)
            .args(["metadata", "--format-version=1", access, "--manifest-path"])
            .arg(&manifest))
    };
    let json = metadata("--frozen").or_else(|_| metadata("--locked")).map_err(|error| {
        let fetch = format!("cargo fetch --locked --manifest-path {}", manifest.display());
        format!("{error}\nTo build offline, first run this with a network: {fetch}")
    })?;
    let metadata: serde_json::Value = serde_json::from_slice(&json)?;
    let manifest = metadata["packages"]
        .as_array()
        .and_then(|packages| packages.iter().find(|package| package["name"] == "scip-sys"))
        .and_then(|package| package["manifest_path"].as_str())
        .ok_or("cargo metadata does not list scip-sys")?;
    Ok(Path::new(manifest).with_file_name("src").join("bindings"))
}
