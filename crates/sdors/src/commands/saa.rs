//! Statistical bounds on the true optimum, for several numbers of scenarios.

use super::answer::Answer;
use super::failure::Failure;
use crate::{Error, Settings, Status};
use sdors_io::Input;
use sdors_model::Instance;
use sdors_saa::{Bounds, Design, Interval, Policy, Replication, bounds};
use serde_json::{Value, json};
use std::sync::atomic::{AtomicUsize, Ordering};

/// A request for SAA bounds, with the options of `sdors saa`.
pub struct Saa {
    /// The numbers of scenarios to compare.
    pub scenarios: Vec<usize>,
    /// Independent samples solved for each number.
    pub replications: usize,
    /// Scenarios that choose among their schedules.
    pub selection: usize,
    /// Scenarios that judge the chosen schedule.
    pub samples: usize,
    /// For each replication, but for the time limit, which they share.
    pub settings: Settings,
}

struct Row {
    scenarios: usize,
    found: Bounds,
}

impl Saa {
    /// Solves the replications on the current pool's threads, and calls `solved` after each.
    pub fn run(&self, input: &Input, solved: impl Fn() + Sync) -> Result<Answer, Failure> {
        if input.instance.policy() == Policy::InOrder {
            return Err(Error::needs_scenarios("saa").into());
        }
        let designs = self.designs(input)?;
        let settings = self.settings_of_one(input);
        let cut_short = AtomicUsize::new(0);
        let solver = |sample: &Instance| {
            let outcome = crate::solve(sample, &settings)?;
            if settings.stop.interrupt.load(Ordering::Relaxed) {
                return Err(Error::Solver("interrupted".into()));
            }
            solved();
            cut_short.fetch_add(usize::from(outcome.status == Status::TimeLimit), Ordering::Relaxed);
            Ok(Replication::new(outcome.schedule, outcome.bound))
        };
        let mut rows = Vec::new();
        for design in &designs {
            rows.push(Row { scenarios: design.scenarios, found: bounds(&input.instance, design, solver)? });
        }

        let cut_short = cut_short.into_inner();
        let warning = format!("{cut_short} replications ran out of time, and count with their bounds");
        Ok(Answer {
            json: json!({
                "format": 1,
                "replications": self.replications,
                "seed": input.seed,
                "time_limited": cut_short,
                "rows": rows.iter().map(Row::to_json).collect::<Vec<_>>(),
            }),
            summary: table(&rows),
            warnings: (cut_short > 0).then_some(warning).into_iter().collect(),
            files: None,
        })
    }

    fn designs(&self, input: &Input) -> Result<Vec<Design>, Failure> {
        let design = |&scenarios: &usize| {
            let mut design = Design::default();
            design.scenarios = scenarios;
            design.replications = self.replications;
            design.selection = self.selection;
            design.evaluation = self.samples;
            design.seed = input.seed;
            design.check(&input.instance).map(|()| design)
        };
        Ok(self.scenarios.iter().map(design).collect::<Result<_, _>>()?)
    }

    fn settings_of_one(&self, input: &Input) -> Settings {
        let rounds = self.scenarios.len() * self.replications.div_ceil(rayon::current_num_threads());
        let mut settings = self.settings.clone();
        settings.stop.time_limit = settings.stop.time_limit.map(|limit| limit.div_f64(rounds.max(1) as f64));
        settings.seed = input.seed;
        settings.threads = Some(1);
        settings
    }
}

impl Row {
    fn to_json(&self) -> Value {
        let Self { scenarios, found } = self;
        json!({"scenarios": scenarios, "lower": found.lower, "upper": found.upper, "worst_case_gap": found.worst_case_gap()})
    }
}

fn table(rows: &[Row]) -> String {
    let interval = |value: Interval| format!("{:.1} ± {:.1}", value.mean, value.half_width);
    let line = |[scenarios, lower, upper, gap]: [String; 4]| {
        format!("{scenarios:>9}{lower:>26}{upper:>26}{gap:>16}\n")
    };
    let row = |Row { scenarios, found }: &Row| {
        let gap = found.worst_case_gap().map_or("unknown".into(), |gap| format!("{:.2} %", 100.0 * gap));
        line([scenarios.to_string(), found.lower.map_or("none".into(), interval), interval(found.upper), gap])
    };
    let header = ["scenarios", "lower bound (95 %)", "upper bound (95 %)", "worst-case gap"];
    line(header.map(String::from)) + &rows.iter().map(row).collect::<String>()
}
