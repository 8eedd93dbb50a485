//! SCIP's shared libraries, taken from the pyscipopt wheel into the cache.

use crate::{Result, cache, run};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// This release carries SCIP 10.0.2, the version of the bindings.
const VERSION: &str = "6.3.0";

/// The folder that holds `libscip.so`.
pub fn libraries(platform: &str) -> Result<PathBuf> {
    let (tag, sha256) = match platform {
        "linux-x86_64" => {
            ("manylinux_2_28_x86_64", "6e3931d84f51cb1ca6646eea900012c5455af124774221318fecd731c79c80ca")
        }
        "linux-aarch64" => {
            ("manylinux_2_28_aarch64", "17bd07e48d277bbbc8f8221e399eb1ecfacd81f53c2e3744c4a8e82527735a6f")
        }
        _ => return Err(format!("on {platform}, install SCIP 10.0 and set SCIPOPTDIR to its folder").into()),
    };
    cache::folder(&format!("scip-{VERSION}-{platform}"), "libscip.so", |staging| unpack(staging, tag, sha256))
}

fn python() -> Result<String> {
    let candidates =
        env::var("SDORS_PYTHON").map_or(vec!["python3".into(), "python".into()], |own| vec![own]);
    let has_pip = |python: &String| run(Command::new(python).args(["-m", "pip", "--version"])).is_ok();
    candidates.into_iter().find(has_pip).ok_or_else(|| {
        "SCIP is downloaded with pip, and no Python with pip was found. Install one (Debian, Ubuntu: \
         `apt install python3-pip`), name one in SDORS_PYTHON, or set SCIPOPTDIR to a SCIP 10.0 installation"
            .into()
    })
}

/// Downloads the wheel, which pip checks against the hash, and returns its unpacked library folder.
fn unpack(staging: &Path, tag: &str, sha256: &str) -> Result<PathBuf> {
    let python = python()?;
    fs::write(staging.join("requirements.txt"), format!("pyscipopt=={VERSION} --hash=sha256:{sha256}\n"))?;
    // Naming one Python version picks one file, whichever Python runs pip.
    run(Command::new(&python)
        .args(["-m", "pip", "download", "--quiet", "--no-deps", "--only-binary=:all:", "--require-hashes"])
        .args(["--python-version=3.11", "--implementation=cp", "--platform", tag])
        .args(["--requirement=requirements.txt", "--dest=."])
        .current_dir(staging))?;
    let wheel = file_starting(staging, "pyscipopt-")?;
    run(Command::new(&python).args(["-m", "zipfile", "-e"]).arg(wheel).arg(staging.join("wheel")))?;
    let libs = staging.join("wheel/pyscipopt.libs");
    fs::copy(file_starting(&libs, "libscip-")?, libs.join("libscip.so"))?;
    Ok(libs)
}

fn file_starting(dir: &Path, prefix: &str) -> Result<PathBuf> {
    let entry =
        fs::read_dir(dir)?.flatten().find(|entry| entry.file_name().to_string_lossy().starts_with(prefix));
    Ok(entry.ok_or_else(|| format!("no {prefix}* in {}", dir.display()))?.path())
}
