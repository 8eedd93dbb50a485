//! The commands that make a file: `generate`, `fit`, `export` and `init`.

use crate::args;
use crate::failure::Failure;
use crate::terminal::{emit, note, warn};
use sdors::Format;
use sdors::io::{Durations, FitOptions, write_atomically, write_starter_plan, write_with};
use sdors::model::Generator;
use std::path::Path;

pub fn generate(args: &args::Generate) -> Result<(), Failure> {
    let mut generator = Generator::new(args.size);
    generator.scenarios = args.scenarios;
    let text = generator.generate(args.seed)?.to_string();
    match &args.out {
        Some(path) => Ok(write_atomically(path, &[], text)?),
        None => emit(text + "\n"),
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
    let fit = sdors::io::fit(&args.log, &options)?;
    warn(fit.warnings.iter().chain(&fit.unusable));
    match &args.out {
        Some(path) if path.extension().is_some_and(|ending| ending == "xlsx") => {
            return Err(Failure::usage("the table is written as CSV; end --out in .csv"));
        }
        Some(path) => write_atomically(path, std::slice::from_ref(&fit.file), fit.to_csv())?,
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
        Ok(sdors::export(&input.instance, &settings, partial, format)?)
    })
}

pub fn init(folder: &Path) -> Result<(), Failure> {
    let files: String =
        write_starter_plan(folder)?.iter().map(|path| format!("{}\n", path.display())).collect();
    emit(files)?;
    note(format_args!("next: sdors solve {} --out {}", folder.display(), folder.join("result").display()));
    Ok(())
}
