//! SCIP's shared libraries, taken from the pyscipopt wheel into the cache.

use crate::{Result, cache, run};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// This release carries SCIP 10.0.2, the version of the bindings.
const VERSION: &str = "6.3.0";

/// One platform's wheel.
struct Wheel {
    platform: &'static str,
    tag: &'static str,
    sha256: &'static str,
}

const WHEELS: [Wheel; 5] = [
    Wheel {
        platform: "linux-x86_64",
        tag: "manylinux_2_28_x86_64",
        sha256: "6e3931d84f51cb1ca6646eea900012c5455af124774221318fecd731c79c80ca",
    },
    Wheel {
        platform: "linux-aarch64",
        tag: "manylinux_2_28_aarch64",
        sha256: "17bd07e48d277bbbc8f8221e399eb1ecfacd81f53c2e3744c4a8e82527735a6f",
    },
    Wheel {
        platform: "macos-x86_64",
        tag: "macosx_11_0_x86_64",
        sha256: "eac50df087ecfe82a09613943df876f8cb1ba128911cc99d4ba3f5ca90eba732",
    },
    Wheel {
        platform: "macos-aarch64",
        tag: "macosx_11_0_arm64",
        sha256: "8cbda985a4ae8635aa3084c4ddff1aa25e99c40e832396cbb8e555c9488bb245",
    },
    Wheel {
        platform: "windows-x86_64",
        tag: "win_amd64",
        sha256: "251266f21b58df8c2c005cbbca49c0bbbb1d4c7a4cdb2c9ff57e4ae5c2df100c",
    },
];
/// SCIP's library in the wheel for Windows.
pub const DLL: &str = "libscip-124f84127289e961b10d4c9def2be268.dll";
const DYLIB: &str = "libscip.10.0.dylib";

/// The folder of SCIP's libraries.
pub fn libraries(platform: &str) -> Result<PathBuf> {
    let wheel = WHEELS.iter().find(|wheel| wheel.platform == platform);
    let wheel =
        wheel.ok_or_else(|| format!("on {platform}, install SCIP 10.0 and set SCIPOPTDIR to its folder"))?;
    let name = format!("scip-{VERSION}-{platform}");
    match platform.split('-').next() {
        Some("windows") => {
            cache::folder(&name, DLL, |staging| Ok(unpack(staging, wheel)?.join("pyscipopt.libs")))
        }
        Some("macos") => cache::folder(&name, "libscip.dylib", |staging| for_macos(&unpack(staging, wheel)?)),
        _ => cache::folder(&name, "libscip.so", |staging| for_linux(&unpack(staging, wheel)?)),
    }
}

/// Adds the name that the linker looks for.
fn for_linux(unpacked: &Path) -> Result<PathBuf> {
    let folder = unpacked.join("pyscipopt.libs");
    fs::copy(file_starting(&folder, "libscip-")?, folder.join("libscip.so"))?;
    Ok(folder)
}

/// The same. The library gives a path that does not exist as its own, so it is renamed, and must then be signed again.
fn for_macos(unpacked: &Path) -> Result<PathBuf> {
    let folder = unpacked.join("pyscipopt/.dylibs");
    let library = folder.join(DYLIB);
    run(Command::new("install_name_tool").args(["-id", &format!("@rpath/{DYLIB}")]).arg(&library))?;
    run(Command::new("codesign").args(["--force", "--sign", "-"]).arg(&library))?;
    fs::copy(library, folder.join("libscip.dylib"))?;
    Ok(folder)
}

fn python() -> Result<String> {
    let candidates = env::var("SDORS_PYTHON")
        .map_or(vec!["python3".into(), "python".into(), "py".into()], |own| vec![own]);
    let has_pip = |python: &String| run(Command::new(python).args(["-m", "pip", "--version"])).is_ok();
    candidates.into_iter().find(has_pip).ok_or_else(|| {
        "SCIP is downloaded with pip, and no Python with pip was found. Install one (Debian, Ubuntu: \
         `apt install python3-pip`), name one in SDORS_PYTHON, or set SCIPOPTDIR to a SCIP 10.0 installation"
            .into()
    })
}

/// Downloads the wheel, which pip checks against the hash, and returns the folder that it is unpacked in.
fn unpack(staging: &Path, &Wheel { tag, sha256, .. }: &Wheel) -> Result<PathBuf> {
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
    Ok(staging.join("wheel"))
}

fn file_starting(dir: &Path, prefix: &str) -> Result<PathBuf> {
    let entry =
        fs::read_dir(dir)?.flatten().find(|entry| entry.file_name().to_string_lossy().starts_with(prefix));
    Ok(entry.ok_or_else(|| format!("no {prefix}* in {}", dir.display()))?.path())
}
