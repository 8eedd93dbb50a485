//! The commands that make a file: `generate`, `fit`, `export` and `init`.

use super::args;
use super::terminal::{emit, note, warn};
use crate::Format;
use crate::commands::{self, Failure, Generated};
use sdors_io::{
    Durations, FitOptions, write_atomically, write_generated_week, write_session_plan, write_starter_plan,
    write_with,
};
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

pub fn fit(args: &args::Fit) -> Result<(), Failure> {
    let durations = match (args.minutes.clone(), args.start.clone().zip(args.end.clone())) {
        (Some(minutes), _) => Durations::Minutes(minutes),
        (_, Some((start, end))) => Durations::Between(start, end),
        _ => return Err(Failure::usage("give --minutes, or --start and --end")),
    };
    let mut options = FitOptions::new(args.procedure.clone(), durations);
    (options.locale.date_order, options.locale.decimal_mark) = (args.date_order, args.decimal_mark);
    options.unit = args.unit;
    options.drop_outliers = args.drop_outliers;
    let fit = sdors_io::fit(&args.log, &options)?;
    warn(fit.warnings.iter().chain(&fit.unusable).chain(&fit.outliers));
    match &args.out {
        Some(path) => commands::save_fit(&fit, path)?.into_iter().for_each(note),
        None if !args.json => emit(fit.to_csv())?,
        None => {}
    }
    let adjusted = fit.procedures.iter().filter(|fitted| fitted.note.is_some()).count();
    let (cases, procedures, unusable) = (fit.cases(), fit.procedures.len(), fit.unusable.len());
    note(format_args!(
        "{cases} cases of {procedures} procedures ({adjusted} with a borrowed spread); unusable rows: {unusable}"
    ));
    if args.json { emit(format!("{}\n", fit.to_json())) } else { Ok(()) }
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
