//! What SCIP's wheel for Windows lacks: Microsoft's runtime, and the licences of that and of Intel's libraries.

use crate::workspace::output;
use anyhow::{Context, Result};
use sdors_pack::{copy_file, copy_folder};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const MICROSOFTS_PACKAGE: &str = "vc14_runtime=14.51.36247";
const MICROSOFTS_DLLS: [&str; 2] = ["vcruntime140.dll", "vcruntime140_1.dll"];
const MINGWS_LICENCE: &str = "/usr/share/doc/mingw-w64-common/copyright";

/// One of Intel's packages on PyPI that hold only a licence.
struct Licence {
    folder: &'static str,
    requirement: &'static str,
}

const INTELS: [Licence; 2] = [
    Licence {
        folder: "intel-runtimes",
        requirement: "intel-cmplr-lic-rt==2024.1.0 --hash=sha256:b074335676978720473505f41239b874126af0854f2766c83a8b23b10e0bbf29",
    },
    Licence {
        folder: "intel-mkl",
        requirement: "onemkl-license==2026.2.0 --hash=sha256:971d94a133e2f10184a3be19604d7150de92b8b4631182e28eccd9c573e8a06f",
    },
];

/// Returns a folder of them, laid out as in a package. `pip` fetches Intel's.
pub fn gather(scratch: &Path, pip: &Path) -> Result<PathBuf> {
    let (folder, downloads) = (scratch.join("runtimes"), tempfile::tempdir_in(scratch)?);
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    let licences = folder.join("licences");
    let microsofts = downloads.path().join("microsoft");
    install_for_windows(&microsofts, &["--no-deps", MICROSOFTS_PACKAGE])?;
    copy_folder(&microsofts, &folder, |name| MICROSOFTS_DLLS.contains(&name))?;
    copy_file(&licence_of_package(&microsofts)?, &licences.join("microsoft-runtime/LICENSE.txt"))?;
    for licence in INTELS {
        licence.fetch(pip, downloads.path(), &licences)?;
    }
    copy_file(Path::new(MINGWS_LICENCE), &licences.join("mingw-w64/copyright.txt"))?;
    Ok(folder)
}

/// Unpacks conda-forge's packages for Windows into a folder.
pub fn install_for_windows(folder: &Path, packages: &[&str]) -> Result<()> {
    let mut micromamba = Command::new("micromamba");
    micromamba.args([
        "create",
        "--quiet",
        "--yes",
        "--platform=win-64",
        "--override-channels",
        "--channel=conda-forge",
    ]);
    output(micromamba.arg("--prefix").arg(folder).args(packages))
        .context("packing for Windows needs micromamba")
        .map(drop)
}

/// Of the only package in such a folder. It stays in the package's cache.
fn licence_of_package(folder: &Path) -> Result<PathBuf> {
    let mut records = folder.join("conda-meta").read_dir()?.flatten().map(|entry| entry.path());
    let record =
        records.find(|path| path.extension().is_some_and(|ending| ending == "json")).context("no package")?;
    let record: serde_json::Value = serde_json::from_slice(&fs::read(record)?)?;
    let cached =
        record["extracted_package_dir"].as_str().context("the package has no folder in the cache")?;
    Ok(Path::new(cached).join("info/licenses/LICENSE.TXT"))
}

impl Licence {
    fn fetch(&self, pip: &Path, downloads: &Path, licences: &Path) -> Result<()> {
        let (requirements, unpacked) = (downloads.join("requirements.txt"), downloads.join(self.folder));
        fs::write(&requirements, self.requirement)?;
        let mut install = Command::new(pip);
        install.args([
            "install",
            "--quiet",
            "--disable-pip-version-check",
            "--no-deps",
            "--only-binary=:all:",
            "--platform=win_amd64",
        ]);
        output(install.arg("--requirement").arg(requirements).arg("--target").arg(&unpacked))?;
        for file in sdors_pack::files_within(&unpacked)? {
            let name = file.file_name().unwrap_or_default().to_string_lossy();
            if name.starts_with("LICENSE") || name.starts_with("third-party") {
                copy_file(&unpacked.join(&file), &licences.join(self.folder).join(name.as_ref()))?;
            }
        }
        Ok(())
    }
}
