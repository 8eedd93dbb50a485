//! Gathers what the wheel holds beside the code. `pyproject.toml` takes it from here.

use std::env;
use std::path::{Path, PathBuf};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=SCIPOPTDIR");
    if !cfg!(feature = "wheel") {
        return Ok(());
    }
    println!("cargo::rerun-if-changed=../../Cargo.lock");
    let scip = env::var("DEP_SDORS_LIBDIR")?;
    let package = PathBuf::from(env::var("OUT_DIR")?);
    // An earlier build may have left other files.
    std::fs::remove_dir_all(&package)?;
    std::fs::create_dir(&package)?;
    sdors_pack::write_licences("sdors-python", &env::var("TARGET")?, &package.join("licences"))?;
    println!("cargo::rerun-if-env-changed=SDORS_WHEEL_EXTRAS");
    if let Some(extras) = env::var_os("SDORS_WHEEL_EXTRAS") {
        sdors_pack::copy_tree(Path::new(&extras), &package)?;
    }

    // Windows has no search path in a module, but Python looks for a module's libraries beside it.
    let (libraries, search_path) = match env::var("CARGO_CFG_TARGET_OS")?.as_str() {
        "windows" => (package, None),
        "macos" => (package.join("lib"), Some("@loader_path/lib")),
        _ => (package.join("lib"), Some("$ORIGIN/lib")),
    };
    // The user's own SCIP stays where it is installed.
    let has_own_scip = env::var_os("SCIPOPTDIR").is_some_and(|folder| !folder.is_empty());
    if !has_own_scip {
        sdors_pack::copy_scip(Path::new(&scip), &libraries)?;
    }
    if let Some(inside) = search_path {
        println!("cargo::rustc-link-arg=-Wl,-rpath,{}", if has_own_scip { &scip } else { inside });
    }
    Ok(())
}
