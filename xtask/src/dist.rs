//! The packages of a release, which run with no cache and no Rust.

mod cross;
mod imports;
mod linux;
mod parts;
mod runtimes;
mod windows;
pub mod wine;

use crate::workspace::output;
use anyhow::{Result, ensure};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum System {
    Linux,
    Windows,
}

#[derive(clap::Args)]
pub struct Args {
    /// Pack for this system alone
    system: Option<System>,
}

pub fn run(args: &Args) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "the packages are made on Linux only");
    let target = parts::target_folder();
    if args.system != Some(System::Windows) {
        linux::pack(&target)?;
    }
    if args.system != Some(System::Linux) {
        let windows::Packages { zip, wheel } = windows::pack(&target)?;
        println!("{}\n{}", zip.display(), wheel.display());
    }
    Ok(())
}

/// It needs no linker. The Python module has no code of its own for Windows, and is left out.
pub fn check_windows() -> Result<()> {
    let mut cargo = cross::Toolchain::find()?.cargo(&parts::target_folder().join("windows"));
    cargo.args(["check", "--quiet", "--locked", "--package=sdors"]).env("RUSTFLAGS", "--deny warnings");
    output(&mut cargo).map(drop)
}
