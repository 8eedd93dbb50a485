//! The commands that make a file: `generate`, `fit`, `export` and `init`.

use crate::args::{self, Kind};
use crate::failure::Failure;
use crate::terminal::{emit, note, warn};
use sdors::Format;
use sdors::io::{
    Durations, FitOptions, WeekKind, write_atomically, write_generated_week, write_session_plan,
    write_starter_plan, write_with,
};
use sdors::model::Generator;
use std::path::{Path, PathBuf};

pub fn generate(args: &args::Generate) -> Result<(), Failure> {
    let week = |kind: WeekKind| {
        let folder = args
            .out
            .as_ref()
            .ok_or_else(|| Failure::usage("a week is several files; name their folder with --out"))?;
        list_plan(folder, &write_generated_week(folder, args.size, kind, args.seed)?)
    };
    let mut generator = match args.kind {
        Kind::Paper => Generator::new(args.size),
        Kind::Mixed => Generator::mixed(args.size),
        Kind::Short => Generator::short(args.size),
        Kind::Alike => return week(WeekKind::Alike),
        Kind::Pooled => return week(WeekKind::Pooled),
        Kind::Blocks => return week(WeekKind::Blocks),
        Kind::Own => return week(WeekKind::Own),
        Kind::Open => return week(WeekKind::Open),
    };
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
    options.unit = args.unit;
    options.drop_outliers = args.drop_outliers;
    let fit = sdors::io::fit(&args.log, &options)?;
    warn(fit.warnings.iter().chain(&fit.unusable).chain(&fit.outliers));
    match &args.out {
        Some(path)
            if path
                .extension()
                .is_some_and(|ending| ["xlsx", "xls", "xlsb", "ods"].iter().any(|book| ending == *book)) =>
        {
            return Err(Failure::usage("the table is written as CSV; end --out in .csv"));
        }
        Some(path) => fit.save(path)?.into_iter().for_each(note),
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
        sdors::export(&input.instance, &settings, partial, format).map_err(|error| match error {
            sdors::Error::Solver(cause) => Failure::other(format!("{}: {cause}", args.out.display())),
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
