//! A Rust that builds for Windows.

use crate::workspace::{output, root};
use anyhow::{Result, ensure};
use std::path::Path;
use std::process::Command;

pub const TARGET: &str = "x86_64-pc-windows-gnu";
pub const C_COMPILER: &str = "x86_64-w64-mingw32-gcc";
const DEBIANS_CARGO: &str = "/usr/bin/cargo";
const DEBIANS_RUSTC: &str = "/usr/bin/rustc";

#[derive(Clone, Copy)]
pub enum Toolchain {
    /// The usual one, which has the target.
    Rustup,
    /// Debian's, which builds the standard library from its source.
    Debian,
}

impl Toolchain {
    pub fn find() -> Result<Self> {
        let libraries = output(Command::new("rustc").args(["--print", "target-libdir", "--target", TARGET]))?;
        if Path::new(libraries.trim()).exists() {
            return Ok(Self::Rustup);
        }
        let sysroot = output(Command::new(DEBIANS_RUSTC).args(["--print", "sysroot"])).unwrap_or_default();
        ensure!(
            Path::new(sysroot.trim()).join("lib/rustlib/src/rust/library").exists(),
            "building for Windows needs `rustup target add {TARGET}`, or `apt install rustc-web cargo-web rust-web-src`"
        );
        Ok(Self::Debian)
    }

    pub fn cargo(self, target_folder: &Path) -> Command {
        let program = match self {
            Self::Rustup => crate::workspace::cargo().get_program().into(),
            Self::Debian => std::ffi::OsString::from(DEBIANS_CARGO),
        };
        self.command(program.as_ref(), target_folder)
    }

    /// A program that builds for Windows if it calls Cargo.
    pub fn command(self, program: &Path, target_folder: &Path) -> Command {
        let mut command = Command::new(program);
        command.current_dir(root()).env("CARGO_TARGET_DIR", target_folder).env("CARGO_BUILD_TARGET", TARGET);
        command.env("CARGO_PROFILE_RELEASE_STRIP", "true");
        if let Self::Debian = self {
            // Cargo's own libraries come first in this, and are of the other toolchain.
            command.env_remove("LD_LIBRARY_PATH").env("CARGO", DEBIANS_CARGO).env("RUSTC", DEBIANS_RUSTC);
            command.env("RUSTC_BOOTSTRAP", "1").env("CARGO_UNSTABLE_BUILD_STD", "std,panic_unwind");
        }
        command
    }
}
