//! The zip and the wheel for Windows, built on Linux.

use super::cross::{C_COMPILER, TARGET, Toolchain};
use super::parts::{build, copy_the_manual, python};
use super::{imports, runtimes};
use crate::workspace::{output, root};
use anyhow::{Context, Result, ensure};
use sdors_pack::{copy_file, copy_scip, copy_tree, files_within, write_licences};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

const README: &str = include_str!("../../dist/windows.txt");
const PROGRAM: &str = "sdors.exe";

pub struct Packages {
    pub zip: PathBuf,
    pub wheel: PathBuf,
}

pub fn pack(target: &Path) -> Result<Packages> {
    let has_c_compiler = Command::new(C_COMPILER).arg("--version").output().is_ok();
    ensure!(has_c_compiler, "building for Windows needs MinGW: apt install gcc-mingw-w64-x86-64");
    let toolchain = Toolchain::find()?;
    // The two toolchains would rebuild each other's build scripts in one folder.
    let scratch = target.join("windows");
    let scip = build(&mut toolchain.cargo(&scratch))?;
    let tools = install_maturin(&scratch)?;
    let runtimes = runtimes::gather(&scratch, &tools.join("pip"))?;

    let staging = tempfile::tempdir_in(target)?;
    let name = format!("sdors-{}-windows-x86_64", env!("CARGO_PKG_VERSION"));
    let folder = staging.path().join("zip").join(&name);
    copy_file(&scratch.join(TARGET).join("release").join(PROGRAM), &folder.join(PROGRAM))?;
    copy_scip(&scip, &folder)?;
    copy_tree(&runtimes, &folder)?;
    copy_the_manual(&folder)?;
    write_licences("sdors", TARGET, &folder.join("licences"))?;
    fs::write(folder.join("README.txt"), README.replace('\n', "\r\n"))?;
    imports::check(&folder, PROGRAM)?;
    let zip = target.join(format!("{name}.zip"));
    compress(&staging.path().join("zip"), &zip)?;

    let mut maturin = toolchain.command(&tools.join("maturin"), &scratch);
    let built = build_wheel(maturin.env("SDORS_WHEEL_EXTRAS", runtimes), staging.path())?;
    let wheel = target.join(built.file_name().unwrap_or_default());
    fs::rename(built, &wheel)?;
    Ok(Packages { zip, wheel })
}

/// Returns the folder of its program, and of pip's. The version is that of the checks.
fn install_maturin(scratch: &Path) -> Result<PathBuf> {
    let environment = scratch.join("tools");
    output(python().args(["-m", "venv"]).arg(&environment))?;
    let mut pip = Command::new(environment.join("bin/pip"));
    pip.args(["install", "--quiet", "--disable-pip-version-check", "maturin", "--constraint"]);
    output(pip.arg(root().join(".ci/requirements.txt")))?;
    Ok(environment.join("bin"))
}

fn compress(folder: &Path, zip: &Path) -> Result<()> {
    let partial = folder.with_extension("partial");
    let mut writer = ZipWriter::new(File::create(&partial)?);
    for file in files_within(folder)? {
        writer.start_file_from_path(&file, SimpleFileOptions::default())?;
        writer.write_all(&fs::read(folder.join(&file))?)?;
    }
    writer.finish()?;
    Ok(fs::rename(partial, zip)?)
}

/// Unpacks a zip or a wheel.
pub fn unpack(package: &Path, folder: &Path) -> Result<()> {
    Ok(ZipArchive::new(File::open(package)?)?.extract(folder)?)
}

fn build_wheel(maturin: &mut Command, staging: &Path) -> Result<PathBuf> {
    let (folder, unpacked) = (staging.join("wheel"), staging.join("unpacked"));
    output(maturin.args(["build", "--release", "--target", TARGET, "--out"]).arg(&folder))?;
    let wheel = folder.read_dir()?.next().context("maturin made no wheel")??.path();
    unpack(&wheel, &unpacked)?;
    imports::check(&unpacked.join("sdors"), "_core.pyd")?;
    Ok(wheel)
}
