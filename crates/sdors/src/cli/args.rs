//! The command line.

use super::board::Board;
use super::logs::{Backtest, Fit};
use super::switches::Switches;
use crate::commands::{Failure, Kind};
use crate::{Deterministic, Method};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use sdors_io::{Input, LoadOptions};
use sdors_model::Size;
use sdors_saa::Policy;
use std::path::PathBuf;
use std::time::Duration;

/// Operating room schedules for hospitals that share a waiting list, with a proven gap.
#[derive(Parser)]
#[command(
    name = "sdors",
    version,
    after_help = "Start with: sdors board\nOr in a terminal: sdors init week --sessions && sdors solve week --out week/result\nUrgency runs from 1 to 5, and 5 is the most urgent."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Plan in the browser: bring your tables, solve, and move patients
    Board(Board),
    /// Find a schedule, and prove how far from the best it can be
    Solve(Solve),
    /// Check and price a schedule
    Evaluate(Evaluate),
    /// Bound the true optimum statistically, for several numbers of scenarios
    Saa(Saa),
    /// Write a random instance like the paper's, or a random week
    Generate(Generate),
    /// Fit durations per procedure to a case log
    Fit(Fit),
    /// Show how well a case log's earlier cases predict its later ones
    Backtest(Backtest),
    /// Write the deterministic equivalent for another solver
    Export(Export),
    /// Write a small plan to start from
    Init {
        /// The folder, which is made if need be
        dir: PathBuf,
        /// A plan with sessions, surgeons and beds, as a hospital has; without this, the paper's suites
        #[arg(long)]
        sessions: bool,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Source {
    /// A plan.toml, a folder that holds one, or an instance in the paper's format
    pub input: PathBuf,
    /// The seed of all random draws [default: the plan's, or 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Plan again: this schedule's bookings stay on their dates, from the day of --from on
    #[arg(long, value_name = "SCHEDULE")]
    keep: Option<PathBuf>,
    /// Close the days before this one: a number, a date or a weekday
    #[arg(long, value_name = "DAY")]
    from: Option<String>,
}

impl Source {
    /// Reads the input, and prints its warnings.
    pub fn load(&self, scenarios: Option<usize>, policy: Option<Policy>) -> Result<Input, Failure> {
        let mut options = LoadOptions::default();
        options.policy = policy;
        self.load_with(scenarios, options)
    }

    /// The same, with the rest of `options`.
    pub fn load_with(&self, scenarios: Option<usize>, mut options: LoadOptions) -> Result<Input, Failure> {
        options.seed = self.seed;
        options.scenarios = scenarios;
        let mut input = Input::load(&self.input, &options)?;
        if self.keep.is_some() || self.from.is_some() {
            input = input.planned_again(self.keep.as_deref(), self.from.as_deref())?;
        }
        super::terminal::warn(&input.warnings);
        Ok(input)
    }
}

#[derive(Args)]
pub struct Threads {
    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    pub fn count(&self) -> Option<usize> {
        self.threads.map(usize::from)
    }
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub source: Source,
    /// in-order: lists run in order, on exact distributions. optimal: the paper's model, on scenarios [default: the plan's]
    #[arg(long, value_parser = policy())]
    pub policy: Option<Policy>,
    /// Branch-and-price, or one of the paper's four methods
    #[arg(long, default_value = "price", value_parser = method())]
    pub method: Method,
    /// Stop at this proven gap: a fraction, or a percentage such as 1%
    #[arg(long, default_value = "0.001", value_parser = gap, allow_negative_numbers = true)]
    pub gap: f64,
    /// Wall-clock seconds for the whole command
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Duration,
    #[command(flatten)]
    pub threads: Threads,
    /// How many scenarios to plan on [default: 100, or the input's own]
    #[arg(long, value_name = "N")]
    pub scenarios: Option<usize>,
    /// Solve the deterministic model, with hard time limits, on these durations
    #[arg(long, value_name = "DURATIONS", value_parser = deterministic())]
    pub deterministic: Option<Deterministic>,
    /// Write result.json, schedule.csv, schedule.xlsx and report.html here; a file that you have changed is kept
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Print JSON in place of the summary
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub switches: Switches,
}

#[derive(Args)]
pub struct Evaluate {
    #[command(flatten)]
    pub source: Source,
    /// A result.json, or a schedule.csv or schedule.xlsx that may have been edited
    pub schedule: PathBuf,
    /// How many fresh scenarios to draw
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    pub samples: usize,
    /// Use the input's own scenarios
    #[arg(long)]
    pub in_sample: bool,
    /// With --in-sample: the number of scenarios that the solve was given
    #[arg(long, value_name = "N")]
    pub scenarios: Option<usize>,
    /// Cancel the cheapest set knowing all durations, or run each list in order [default: the plan's]
    #[arg(long, value_parser = policy())]
    pub policy: Option<Policy>,
    /// Run each list in order on exact distributions, as for a plan that runs in order
    #[arg(long, conflicts_with_all = ["in_sample", "scenarios", "policy"])]
    pub exact: bool,
    /// Run the lists on the minutes that their cases took, and put seen beside stated: a table of id and minutes
    #[arg(long, value_name = "TABLE", conflicts_with_all = ["in_sample", "scenarios", "policy"])]
    pub actual: Option<PathBuf>,
    /// Write the same files as solve here
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    pub threads: Threads,
    /// Print JSON in place of the summary
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Saa {
    #[command(flatten)]
    pub source: Source,
    /// The numbers of scenarios to compare
    #[arg(long, value_name = "N,...", value_delimiter = ',', default_value = "25,50,75,100")]
    pub scenarios: Vec<usize>,
    /// Independent samples solved for each number
    #[arg(long, value_name = "N", default_value_t = 30)]
    pub replications: usize,
    /// Scenarios that choose among their schedules
    #[arg(long, value_name = "N", default_value_t = 1_000)]
    pub selection: usize,
    /// Scenarios that judge the chosen schedule
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    pub samples: usize,
    /// The method for each replication
    #[arg(long, default_value = "price", value_parser = method())]
    pub method: Method,
    /// Each replication's gap; one that is left open lowers the lower bound
    #[arg(long, default_value = "0", value_parser = gap, allow_negative_numbers = true)]
    pub gap: f64,
    /// Wall-clock seconds for the whole command, shared evenly among the replications
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Duration,
    #[command(flatten)]
    pub threads: Threads,
    /// Print JSON in place of the table
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub switches: Switches,
}

#[derive(Args)]
pub struct Generate {
    /// Patients, hospitals, days and rooms, such as 25-2-3-3
    #[arg(value_name = "P-H-D-R")]
    pub size: Size,
    /// The seed
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many scenarios
    #[arg(long, value_name = "N", default_value_t = 100)]
    pub scenarios: usize,
    /// What to write
    #[arg(long, value_enum, default_value = "paper")]
    pub kind: Kind,
    /// Write here in place of standard output; for a week, a folder
    #[arg(long, value_name = "PATH")]
    pub out: Option<PathBuf>,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    pub source: Source,
    /// A name that ends in .mps or .lp
    #[arg(long, value_name = "FILE")]
    pub out: PathBuf,
    /// How many scenarios [default: 100, or the input's own]
    #[arg(long, value_name = "N")]
    pub scenarios: Option<usize>,
    #[command(flatten)]
    pub switches: Switches,
}

fn method() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.iter().map(|method| method.name()))
        .try_map(|name| name.parse::<Method>())
}

fn deterministic() -> impl TypedValueParser<Value = Deterministic> {
    PossibleValuesParser::new(["mean", "first"])
        .map(|name| if name == "mean" { Deterministic::Mean } else { Deterministic::First })
}

fn policy() -> impl TypedValueParser<Value = Policy> {
    PossibleValuesParser::new(["optimal", "in-order"])
        .map(|name| if name == "optimal" { Policy::Optimal } else { Policy::InOrder })
}

fn gap(text: &str) -> Result<f64, String> {
    let (number, scale) = text.strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    let gap = number
        .trim()
        .parse::<f64>()
        .ok()
        .map(|number| number / scale)
        .filter(|gap| (0.0..=1.0).contains(gap));
    gap.ok_or_else(|| "give a fraction from 0 to 1, or a percentage such as 1%".into())
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    seconds
        .map(|seconds| Duration::from_secs_f64(seconds.min(1e9)))
        .ok_or_else(|| "give a number of seconds, 0 or more".into())
}
