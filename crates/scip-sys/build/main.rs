//! Finds or fetches SCIP 10, links it, and borrows upstream's ready-made bindings.

mod bindings;
mod cache;
mod installed;
mod wheel;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() {
    if let Err(error) = build() {
        eprintln!("cannot set up SCIP: {error}");
        std::process::exit(1);
    }
}

fn build() -> Result<()> {
    for name in ["SCIPOPTDIR", "SDORS_CACHE_DIR", "XDG_CACHE_HOME", "SDORS_PYTHON"] {
        println!("cargo::rerun-if-env-changed={name}");
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let platform = format!("{}-{}", env::var("CARGO_CFG_TARGET_OS")?, env::var("CARGO_CFG_TARGET_ARCH")?);
    let own_scip = env::var_os("SCIPOPTDIR").filter(|dir| !dir.is_empty());
    let libdir = match &own_scip {
        Some(root) => installed::libraries(Path::new(root))?,
        None => wheel::libraries(&platform)?,
    };
    let mut bindings = fs::read_to_string(bindings::locate(&platform, own_scip.is_none())?)?;
    if platform.starts_with("windows") && own_scip.is_none() {
        bindings = bindings::imported_from(&bindings, wheel::DLL);
    } else {
        println!("cargo::rustc-link-search=native={}", libdir.display());
        println!("cargo::rustc-link-lib=dylib=scip");
    }
    fs::write(out.join("bindings.rs"), bindings)?;
    // A path that is gone counts as changed, so a deleted cache is fetched again.
    println!("cargo::rerun-if-changed={}", libdir.display());
    println!("cargo::rustc-env=SCIP_FOLDER={}", libdir.display());
    println!("cargo::metadata=libdir={}", libdir.display());
    Ok(())
}

/// Runs a command to its end and returns what it printed.
fn run(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(output.stdout)
}
