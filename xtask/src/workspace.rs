//! The workspace, its configs, and running commands in it.

use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::process::Command;

/// The workspace's folder.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap_or(Path::new("."))
}

/// Cargo, in the workspace's folder.
pub fn cargo() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root());
    command
}

pub fn read_config<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T> {
    toml::from_str(&sdors::io::read_text(path).map_err(sdors::io::InputError::from)?)
        .with_context(|| path.display().to_string())
}

/// Runs a command to its end, and returns its standard output.
pub fn output(command: &mut Command) -> Result<String> {
    let output =
        command.stderr(std::process::Stdio::inherit()).output().with_context(|| format!("{command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed: {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}
