//! The archive and the wheel for Linux.

use super::parts::{build, copy_the_manual, python};
use crate::workspace::{cargo, output, root};
use anyhow::{Context, Result, ensure};
use sdors_pack::{Glibc, copy_file, copy_scip, write_licences};
use std::env::consts::ARCH;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const README: &str = include_str!("../../dist/linux.md");

pub fn pack(target: &Path) -> Result<()> {
    let scip = build(for_release(&mut cargo(), target))?;

    let staging = tempfile::tempdir_in(target)?;
    let name = format!("sdors-{}-linux-{ARCH}", env!("CARGO_PKG_VERSION"));
    let glibc = fill(&staging.path().join(&name), &target.join("release/sdors"), &scip)?;
    println!("{}", archive(staging.path(), &name, target)?.display());
    println!("{}", wheel(staging.path(), glibc, target)?.display());
    println!("Both need glibc {glibc} or later.");
    Ok(())
}

/// What both builds share, so that the second reuses the first.
fn for_release<'c>(command: &'c mut Command, target: &Path) -> &'c mut Command {
    command
        .env("CARGO_TARGET_DIR", target)
        .env("SDORS_RPATH", "$ORIGIN/../lib")
        .env("CARGO_PROFILE_RELEASE_STRIP", "true")
}

/// Fills the archive's folder, tries the binary in it, and returns the glibc that it needs.
fn fill(folder: &Path, built: &Path, scip: &Path) -> Result<Glibc> {
    let binary = folder.join("bin/sdors");
    copy_file(built, &binary)?;
    copy_scip(scip, &folder.join("lib"))?;
    let libraries = fs::read_dir(folder.join("lib"))?.flatten().map(|entry| entry.path());
    let glibc = least_glibc(libraries.chain([binary.clone()]))?;

    copy_the_manual(folder)?;
    fs::write(folder.join("README.md"), README.replace("{glibc}", &glibc.to_string()))?;
    write_licences("sdors", &format!("{ARCH}-unknown-linux-gnu"), &folder.join("licences"))?;

    let sdors = |args: &[&str]| output(Command::new(&binary).env_clear().args(args).current_dir(folder));
    fs::create_dir(folder.join("completions"))?;
    for (shell, file) in [("bash", "sdors.bash"), ("zsh", "_sdors"), ("fish", "sdors.fish")] {
        fs::write(folder.join("completions").join(file), sdors(&["completions", shell])?)?;
    }
    sdors(&["solve", "example", "--gap", "5%"])?;
    Ok(glibc)
}

fn archive(staging: &Path, name: &str, target: &Path) -> Result<PathBuf> {
    let (partial, archive) = (staging.join("archive"), target.join(format!("{name}.tar.gz")));
    let mut tar = Command::new("tar");
    output(tar.args(["--owner=0", "--group=0", "-czf"]).arg(&partial).arg("-C").arg(staging).arg(name))?;
    fs::rename(partial, &archive)?;
    Ok(archive)
}

/// Has pip build the wheel, and checks that its tag tells the truth.
fn wheel(staging: &Path, glibc: Glibc, target: &Path) -> Result<PathBuf> {
    let folder = staging.join("wheel");
    let mut pip = python();
    pip.args(["-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir"]).arg(&folder).arg(root());
    pip.env("MATURIN_PEP517_ARGS", format!("--compatibility manylinux_2_{}", glibc.minor));
    output(for_release(&mut pip, target))?;
    let needed = least_glibc([target.join("release/libsdors_python.so")].into_iter())?;
    ensure!(needed <= glibc, "the wheel is tagged for glibc {glibc}, but needs {needed}");

    let built = fs::read_dir(folder)?.next().context("pip made no wheel")??;
    let wheel = target.join(built.file_name());
    fs::rename(built.path(), &wheel)?;
    Ok(wheel)
}

/// The oldest glibc that loads all of these files.
fn least_glibc(files: impl Iterator<Item = PathBuf>) -> Result<Glibc> {
    let needs = files.map(|file| Ok(Glibc::needed_by(&fs::read(file)?)));
    Ok(needs.collect::<Result<Vec<Glibc>>>()?.into_iter().max().unwrap_or_default())
}
