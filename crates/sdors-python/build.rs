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
    for left_by_an_earlier_build in ["lib", "licences"] {
        std::fs::remove_dir_all(package.join(left_by_an_earlier_build)).ok();
    }
    sdors_pack::write_licences("sdors-python", &package.join("licences"))?;

    // The user's own SCIP stays where it is installed.
    let has_own_scip = env::var_os("SCIPOPTDIR").is_some_and(|folder| !folder.is_empty());
    if !has_own_scip {
        sdors_pack::copy_scip(Path::new(&scip), &package.join("lib"))?;
    }
    println!("cargo::rustc-link-arg=-Wl,-rpath,{}", if has_own_scip { &scip } else { "$ORIGIN/lib" });
    Ok(())
}
