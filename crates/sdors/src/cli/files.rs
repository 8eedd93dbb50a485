//! The commands that make a file: `generate`, `export` and `init`.

use super::args;
use super::terminal::{emit, note};
use crate::Format;
use crate::commands::{self, Failure, Generated};
use sdors_io::{write_atomically, write_generated_week, write_session_plan, write_starter_plan, write_with};
use std::path::{Path, PathBuf};

pub fn generate(args: &args::Generate) -> Result<(), Failure> {
    match (commands::generate(args.size, args.kind, args.scenarios, args.seed)?, &args.out) {
        (Generated::Instance(instance), Some(path)) => Ok(write_atomically(path, &[], instance.to_string())?),
        (Generated::Instance(instance), None) => emit(format!("{instance}\n")),
        (Generated::Week(kind), Some(folder)) => {
            list_plan(folder, &write_generated_week(folder, args.size, kind, args.seed)?)
        }
        (Generated::Week(_), None) => {
            Err(Failure::usage("a week is several files; name their folder with --out"))
        }
    }
}

pub fn export(args: &args::Export) -> Result<(), Failure> {
    let format = match args.out.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
        Some("mps") => Format::Mps,
        Some("lp") => Format::Lp,
        _ => return Err(Failure::usage(format!("{}: the name must end in .mps or .lp", args.out.display()))),
    };
    let (settings, input) = (args.switches.settings()?, args.source.load(args.scenarios, None)?);
    write_with(&args.out, &input.files, |partial| {
        crate::export(&input.instance, &settings, partial, format).map_err(|error| match error {
            crate::Error::Solver(cause) => Failure::other(format!("{}: {cause}", args.out.display())),
            refusal => refusal.into(),
        })
    })
}

pub fn init(folder: &Path, sessions: bool) -> Result<(), Failure> {
    list_plan(folder, &if sessions { write_session_plan(folder)? } else { write_starter_plan(folder)? })
}

fn list_plan(folder: &Path, files: &[PathBuf]) -> Result<(), Failure> {
    emit(files.iter().map(|path| format!("{}\n", path.display())).collect::<String>())?;
    note(format_args!("next: sdors solve {} --out {}", folder.display(), folder.join("result").display()));
    Ok(())
}
