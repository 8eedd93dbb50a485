//! The commands that read a case log, `fit` and `backtest`, and their options.

use super::terminal::{emit, json_line, note, warn};
use crate::commands::{self, Failure};
use clap::{ArgGroup, Args};
use sdors_io::{DateOrder, DecimalMark, Durations, FitOptions, Turnover, Unit};
use std::path::PathBuf;

/// How a log is read.
#[derive(Args)]
struct Reading {
    /// The column of durations, in minutes unless --unit says otherwise
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["start", "end"])]
    minutes: Option<String>,
    /// The column of start times
    #[arg(long, value_name = "COLUMN", requires = "end")]
    start: Option<String>,
    /// The column of end times
    #[arg(long, value_name = "COLUMN", requires = "start")]
    end: Option<String>,
    /// The column of days, unless the starts have them [default: date]
    #[arg(long, value_name = "COLUMN")]
    date: Option<String>,
    /// The column of rooms [default: room]
    #[arg(long, value_name = "COLUMN")]
    room: Option<String>,
    /// The unit of plain numbers; with --start and --end, they count from any one moment
    #[arg(long, value_name = "seconds|minutes|hours|days")]
    unit: Option<Unit>,
    /// Leave out the cases that are far from the rest of their procedure, which are otherwise listed and used
    #[arg(long)]
    drop_outliers: bool,
    /// For dates such as 03/04/2027
    #[arg(long, value_name = "dmy|mdy")]
    date_order: Option<DateOrder>,
    /// For numbers such as 1.250
    #[arg(long, value_name = "point|comma")]
    decimal_mark: Option<DecimalMark>,
}

#[derive(Args)]
#[command(group = ArgGroup::new("duration").args(["minutes", "start", "end"]).required(true).multiple(true))]
pub struct Fit {
    /// A CSV file or a workbook with a row per case
    log: PathBuf,
    /// The column that names each case's procedure
    #[arg(long, value_name = "COLUMN")]
    procedure: String,
    #[command(flatten)]
    reading: Reading,
    /// Write the procedures table here in place of standard output; rows and columns that you have added stay
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Print JSON in place of the table
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
#[command(
    after_help = "Without --minutes, or --start and --end, the columns of those names give the durations."
)]
pub struct Backtest {
    /// A CSV file or a workbook with a row per case; without dates, in the order in which they were done
    log: PathBuf,
    /// The column that names each case's procedure
    #[arg(long, value_name = "COLUMN", default_value = "procedure")]
    procedure: String,
    #[command(flatten)]
    reading: Reading,
    /// The column of surgeons [default: surgeon]
    #[arg(long, value_name = "COLUMN")]
    surgeon: Option<String>,
    /// The column of specialties [default: specialty]
    #[arg(long, value_name = "COLUMN")]
    specialty: Option<String>,
    /// The column of the minutes that were booked [default: booked_minutes]
    #[arg(long, value_name = "COLUMN", alias = "booked")]
    booked_minutes: Option<String>,
    /// The share of the log that is predicted: its latest cases
    #[arg(long, value_name = "SHARE", default_value_t = sdors_io::Backtest::LATER_SHARE, value_parser = commands::later_share)]
    later: f64,
    /// Write a page with calibration plots: a file such as backtest.html, or a folder for it
    #[arg(long, value_name = "PATH")]
    out: Option<PathBuf>,
    /// Print JSON in place of the tables
    #[arg(long)]
    json: bool,
}

impl Reading {
    fn options(&self, procedure: &str) -> FitOptions {
        let durations = match (self.minutes.clone(), self.start.clone().zip(self.end.clone())) {
            (Some(minutes), _) => Durations::Minutes(minutes),
            (_, Some((start, end))) => Durations::Between(start, end),
            _ => Durations::Usual,
        };
        let mut options = FitOptions::new(procedure.into(), durations);
        options.locale.date_order = self.date_order;
        options.locale.decimal_mark = self.decimal_mark;
        options.unit = self.unit;
        options.drop_outliers = self.drop_outliers;
        options.date = self.date.clone();
        options.room = self.room.clone();
        options
    }
}

pub fn fit(args: &Fit) -> Result<(), Failure> {
    let fit = sdors_io::fit(&args.log, &args.reading.options(&args.procedure))?;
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
    if let Some(Turnover { gaps, mean_minutes, median_minutes, .. }) = fit.turnover {
        note(format_args!(
            "turnover: {mean_minutes:.0} minutes on average (median {median_minutes:.0}) in {gaps} gaps between the cases of a \
             room; in plan.toml, turnover_minutes = {mean_minutes:.0}"
        ));
    }
    if args.json { emit(json_line(&fit.to_json())) } else { Ok(()) }
}

pub fn backtest(args: &Backtest) -> Result<(), Failure> {
    let mut options = args.reading.options(&args.procedure);
    options.surgeon = args.surgeon.clone();
    options.specialty = args.specialty.clone();
    options.booked_minutes = args.booked_minutes.clone();
    let backtest = sdors_io::backtest(&args.log, &options, args.later)?;
    warn(backtest.warnings.iter().chain(&backtest.unusable));
    let written = args.out.as_deref().map(|path| backtest.save(path)).transpose();
    emit(if args.json { json_line(&backtest.to_json()) } else { backtest.to_string() })?;
    written?.iter().for_each(|page| note(format_args!("wrote {}", page.display())));
    Ok(())
}
