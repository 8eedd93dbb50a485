//! Running the packages for Windows under Wine. The trials themselves are in `xtask/wine/trials.py`.

use super::cross::C_COMPILER;
use super::parts::target_folder;
use super::runtimes::install_for_windows;
use super::windows::{self, Packages, unpack};
use crate::workspace::{output, root};
use anyhow::{Context, Result, ensure};
use sdors::io::{Input, LoadOptions, write_session_plan, write_starter_plan};
use sdors::model::Generator;
use sdors::{Settings, Stop};
use sdors_pack::copy_file;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

/// The newest that Wine 8 runs.
const PYTHON: &str = "python=3.12";
/// Of two published instances.
const SIZES: [&str; 2] = ["10-2-3-3", "25-3-5-5"];
/// Wine uses none of its own Visual C++ runtime, opens no browser, and asks for no add-on.
const OVERRIDES: &str = "vcruntime140,vcruntime140_1=n;winebrowser.exe,winemenubuilder.exe,mscoree,mshtml=d";

#[derive(clap::Args)]
pub struct Args {
    /// A folder with published/ [default: generate instances of those sizes]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let Packages { zip, wheel } = windows::pack(&target_folder())?;
    let (prefix, python) = (target_folder().join("wine"), target_folder().join("windows-python"));
    if !python.join("python.exe").exists() {
        install_for_windows(&python, &[PYTHON])?;
    }
    prepare(&prefix)?;

    let desk = tempfile::tempdir_in(prefix.join("drive_c"))?;
    unpack(&zip, &desk.path().join("zip"))?;
    unpack(&wheel, &desk.path().join("wheel"))?;
    write_inputs(desk.path(), args.data.as_deref())?;
    share(&prefix, desk.path())?;
    let mut trials = wine(&prefix);
    trials.arg(python.join("python.exe")).arg(root().join("xtask/wine/trials.py")).current_dir(desk.path());
    ensure!(run_through_a_pipe(trials)?.success(), "a trial failed under Wine");
    Ok(())
}

/// Python under Wine 8 does not start if its output goes straight to a file.
fn run_through_a_pipe(mut command: Command) -> Result<ExitStatus> {
    let (mut reader, writer) = std::io::pipe()?;
    let mut child = command.stdout(writer.try_clone()?).stderr(writer).spawn()?;
    // The command holds the pipe open.
    drop(command);
    std::io::copy(&mut reader, &mut std::io::stdout())?;
    Ok(child.wait()?)
}

fn wine(prefix: &Path) -> Command {
    let mut command = Command::new("wine");
    command.env("WINEPREFIX", prefix).env("WINEDEBUG", "-all").env("WINEDLLOVERRIDES", OVERRIDES);
    command.env("LC_ALL", "C.UTF-8").env_remove("DISPLAY");
    command
}

/// The stand-in goes into Wine's own system folder, so that it is never near a package.
fn prepare(prefix: &Path) -> Result<()> {
    output(wine(prefix).args(["winecfg", "-v", "win10"]))
        .context("the trials need Wine: apt install wine wine64")?;
    let stand_in = prefix.join("drive_c/windows/system32/bcryptprimitives.dll");
    if !stand_in.exists() {
        let mut compiler = Command::new(C_COMPILER);
        output(
            compiler.arg("-shared").arg(root().join("xtask/wine/process_prng.c")).arg("-o").arg(stand_in),
        )?;
    }
    Ok(())
}

/// Makes a folder the share `\\server\lists` too. Wine finds it by a link, with no network.
fn share(prefix: &Path, folder: &Path) -> Result<()> {
    let server = prefix.join("dosdevices/unc/server");
    fs::create_dir_all(&server)?;
    output(
        Command::new("ln")
            .args(["--symbolic", "--force", "--no-dereference"])
            .arg(folder)
            .arg(server.join("lists")),
    )
    .map(drop)
}

/// The starters and two instances, with their optima on Linux in `optima.json`.
fn write_inputs(desk: &Path, data: Option<&Path>) -> Result<()> {
    write_starter_plan(&desk.join("suites"))?;
    write_session_plan(&desk.join("sessions"))?;
    let mut names = vec!["suites".to_string(), "sessions".into()];
    for size in SIZES {
        let name = format!("Data{size}.txt");
        match data {
            Some(data) => copy_file(&data.join("published").join(&name), &desk.join(&name))?,
            None => fs::write(desk.join(&name), Generator::new(size.parse()?).generate(1)?.to_string())?,
        }
        names.push(name);
    }
    let mut settings = Settings::default();
    settings.stop = Stop::default();
    let mut optima = BTreeMap::new();
    for name in names {
        let input = Input::load(&desk.join(&name), &LoadOptions::default())?;
        optima.insert(name, sdors::solve(&input.instance, &settings)?.objective());
    }
    Ok(fs::write(desk.join("optima.json"), serde_json::to_string(&optima)?)?)
}
