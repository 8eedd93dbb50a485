//! The release archive, which runs with no cache, Python or Rust.

use crate::workspace::{cargo, output, root};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::Path;
use std::process::Command;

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
    copy(&target.join("release/sdors"), &binary)?;
    // `libscip.so` is only the linker's name for the library.
    copy_folder(Path::new(&scip_folder(&messages)?), &folder.join("lib"), |name| name.contains(".so."))?;
    copy_folder(&root().join("data/theatre-week"), &folder.join("example"), |_| true)?;
    copy_folder(&root().join("docs"), &folder.join("docs"), |_| true)?;
    copy_folder(&root().join("docs/img"), &folder.join("docs/img"), |_| true)?;
    copy(&root().join("xtask/dist/README.md"), &folder.join("README.md"))?;
    licences(&folder.join("licences"))?;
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

fn licences(folder: &Path) -> Result<()> {
    copy_folder(root(), folder, |name| name.starts_with("LICENSE"))?;
    copy(&root().join("xtask/dist/NOTICES.md"), &folder.join("NOTICES.md"))?;
    for name in ["GPL-3", "LGPL-2.1"] {
        copy(&Path::new("/usr/share/common-licenses").join(name), &folder.join(name))
            .context("the archive needs the GNU licence texts, which Debian and Ubuntu have")?;
    }
    // The licence files of every crate that is linked into the binary.
    let linked = output(cargo().args([
        "tree",
        "--locked",
        "--package=sdors",
        "--edges=normal,no-proc-macro",
        "--prefix=none",
        "--format={p} ",
    ]))?;
    let metadata: serde_json::Value =
        serde_json::from_str(&output(cargo().args(["metadata", "--locked", "--format-version=1"]))?)?;
    let mut index = String::new();
    for package in
        metadata["packages"].as_array().into_iter().flatten().filter(|package| !package["source"].is_null())
    {
        let [name, version, licence, manifest] = ["name", "version", "license", "manifest_path"]
            .map(|key| package[key].as_str().unwrap_or_default());
        if linked.lines().any(|line| line.starts_with(&format!("{name} v{version} "))) {
            index += &format!("{name} {version}: {licence}\n");
            let is_notice = |file: &str| {
                ["LICEN", "COPYING", "COPYRIGHT", "NOTICE", "UNLICENSE"]
                    .iter()
                    .any(|start| file.to_uppercase().starts_with(start))
            };
            copy_folder(
                &Path::new(manifest).with_file_name(""),
                &folder.join(format!("crates/{name}-{version}")),
                is_notice,
            )?;
        }
    }
    Ok(fs::write(folder.join("crates.txt"), index)?)
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    to.parent().map(fs::create_dir_all).transpose()?;
    fs::copy(from, to).map(drop).with_context(|| from.display().to_string())
}

/// Copies the wanted files that lie directly in a folder.
fn copy_folder(from: &Path, to: &Path, wanted: impl Fn(&str) -> bool) -> Result<()> {
    for entry in fs::read_dir(from).with_context(|| from.display().to_string())? {
        let entry = entry?;
        if entry.path().is_file() && wanted(&entry.file_name().to_string_lossy()) {
            copy(&entry.path(), &to.join(entry.file_name()))?;
        }
    }
    Ok(())
}
