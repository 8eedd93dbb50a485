//! The release archive, which runs with no cache, Python or Rust.

use crate::workspace::{cargo, output, root};
use anyhow::{Context, Result, ensure};
use sdors_pack::{Glibc, copy_file, copy_folder, copy_scip, write_licences};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const README: &str = include_str!("../dist/README.md");

pub fn run() -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "the archive is made on Linux only");
    let name = format!("sdors-{}-linux-{}", env!("CARGO_PKG_VERSION"), std::env::consts::ARCH);
    let target = root().join("target/dist");
    // A target folder of its own, because this binary looks for SCIP beside itself and not in the cache.
    let build = [
        "build",
        "--release",
        "--locked",
        "--package=sdors",
        "--message-format=json-render-diagnostics",
        "--target-dir",
    ];
    let messages = output(
        cargo()
            .args(build)
            .arg(&target)
            .env("SDORS_RPATH", "$ORIGIN/../lib")
            .env("CARGO_PROFILE_RELEASE_STRIP", "true"),
    )?;

    let staging = tempfile::tempdir_in(&target)?;
    let folder = staging.path().join(&name);
    let binary = folder.join("bin/sdors");
    copy_file(&target.join("release/sdors"), &binary)?;
    copy_scip(Path::new(&scip_folder(&messages)?), &folder.join("lib"))?;
    let libraries = fs::read_dir(folder.join("lib"))?.flatten().map(|entry| entry.path());
    let glibc = least_glibc(libraries.chain([binary.clone()]))?;
    copy_folder(&root().join("data/theatre-week"), &folder.join("example"), |_| true)?;
    copy_folder(&root().join("docs"), &folder.join("docs"), |_| true)?;
    copy_folder(&root().join("docs/img"), &folder.join("docs/img"), |_| true)?;
    fs::write(folder.join("README.md"), README.replace("{glibc}", &glibc.to_string()))?;
    write_licences("sdors", &folder.join("licences"))?;
    fs::create_dir(folder.join("completions"))?;
    for (shell, file) in [("bash", "sdors.bash"), ("zsh", "_sdors"), ("fish", "sdors.fish")] {
        fs::write(
            folder.join("completions").join(file),
            output(Command::new(&binary).env_clear().args(["completions", shell]))?,
        )?;
    }
    output(Command::new(&binary).env_clear().args(["solve", "example", "--gap", "5%"]).current_dir(&folder))?;

    let (partial, archive) = (staging.path().join("archive"), target.join(format!("{name}.tar.gz")));
    output(
        Command::new("tar")
            .args(["--owner=0", "--group=0", "-czf"])
            .arg(&partial)
            .arg("-C")
            .arg(staging.path())
            .arg(&name),
    )?;
    fs::rename(partial, &archive)?;
    println!("{}", archive.display());
    Ok(())
}

/// Where the build found SCIP, from Cargo's messages.
fn scip_folder(messages: &str) -> Result<String> {
    let mut scripts =
        messages.lines().filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
    let script = scripts
        .find(|message| message["linked_libs"][0] == "dylib=scip")
        .context("the build did not link SCIP")?;
    Ok(script["linked_paths"][0]
        .as_str()
        .context("the build gave no folder for SCIP")?
        .trim_start_matches("native=")
        .into())
}

/// The oldest glibc that loads all of these files.
fn least_glibc(files: impl Iterator<Item = PathBuf>) -> Result<Glibc> {
    let needs = files.map(|file| Ok(Glibc::needed_by(&fs::read(file)?)));
    Ok(needs.collect::<Result<Vec<Glibc>>>()?.into_iter().max().unwrap_or_default())
}
