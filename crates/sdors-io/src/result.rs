//! A solve's result as JSON, as text for a terminal, and as files.

use crate::schedule::write;
use crate::text::{amount, printable};
use crate::{Input, OutputError, check_output, report, write_atomically};
use sdors_model::{Costs, PatientId};
use sdors_saa::{Assessment, Interval, Policy, SaaError, Sample, assess, in_running_order};
use sdors_search::{Outcome, Status};
use serde_json::{Value, json};
use std::fmt::{self, Write};
use std::path::Path;

const FILES: [&str; 3] = ["result.json", "schedule.csv", "report.html"];

/// An outcome with its lists in running order, judged on fresh scenarios under both policies.
/// `Display` gives the summary for a terminal.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Review<'a> {
    /// What was solved.
    pub input: &'a Input,
    /// The method's name.
    pub method: String,
    /// The result.
    pub outcome: Outcome,
    /// On fresh scenarios, with the paper's recourse.
    pub optimal: Assessment,
    /// On the same scenarios, with lists run in order.
    pub in_order: Assessment,
    /// If the deterministic model was solved, its durations: `mean` or `first`.
    pub deterministic: Option<String>,
    /// How a schedule planned on mean durations does on [the same scenarios](Self::sample).
    pub planned_on_means: Option<Assessment>,
}

impl<'a> Review<'a> {
    /// Orders the lists and assesses the schedule.
    pub fn new(input: &'a Input, method: &str, mut outcome: Outcome) -> Result<Self, SaaError> {
        outcome.schedule = in_running_order(&input.instance, &outcome.schedule, input.seed);
        let under = |policy| assess(&input.instance, &outcome.schedule, policy, Self::sample(input));
        let (optimal, in_order) = (under(Policy::Optimal)?, under(Policy::InOrder)?);
        Ok(Self {
            input,
            method: method.into(),
            outcome,
            optimal,
            in_order,
            deterministic: None,
            planned_on_means: None,
        })
    }

    /// The fresh scenarios: 10,000, or fewer above 100 patients, so that a review takes a fraction of a second.
    pub fn sample(input: &Input) -> Sample {
        Sample::fresh((1_000_000 / input.instance.patients().len().max(1)).clamp(200, 10_000), input.seed)
    }

    pub(crate) fn at_risk(&self) -> Vec<(PatientId, f64)> {
        crate::risk::at_risk(&self.input.instance, [&self.optimal, &self.in_order])
    }

    /// What `sdors solve --json` prints.
    pub fn to_json(&self) -> Value {
        let (instance, outcome) = (&self.input.instance, &self.outcome);
        let at_risk = self
            .at_risk()
            .into_iter()
            .map(|(p, chance)| json!({"patient": instance[p].id, "cancel_chance": chance}));
        json!({
            "format": 1,
            "method": self.method,
            "status": outcome.status,
            "objective": outcome.objective(),
            "bound": outcome.bound,
            "gap": outcome.gap(),
            "seconds": outcome.seconds,
            "nodes": outcome.stats.nodes,
            "rooms": write::rooms(instance, &outcome.schedule),
            "postponed": write::ids(instance, &outcome.schedule.postponed(instance)),
            "costs": outcome.costs,
            "deterministic": self.deterministic,
            "scenarios": instance.scenarios().count(),
            "seed": self.input.seed,
            "fresh": {
                "samples": self.optimal.samples,
                "optimal": self.optimal.objective,
                "in_order": self.in_order.objective,
                "planned_on_means": self.planned_on_means.as_ref().map(|assessment| assessment.objective),
            },
            "at_risk": at_risk.collect::<Vec<_>>(),
            "stats": outcome.stats,
        })
    }

    /// Checks, before the work is done, that [`write`](Self::write) will not be refused.
    pub fn check_folder(folder: &Path, input: &Input) -> Result<(), OutputError> {
        FILES.iter().try_for_each(|name| check_output(&folder.join(name), &input.files))
    }

    /// Writes `result.json`, `schedule.csv` and `report.html`.
    pub fn write(&self, folder: &Path) -> Result<(), OutputError> {
        Self::check_folder(folder, self.input)?;
        let html = report::render(self).map_err(|error| OutputError::Failed {
            path: folder.join(FILES[2]),
            cause: std::io::Error::other(error),
        })?;
        let csv = write::csv(self.input, &self.outcome.schedule, &self.in_order.cancel_chances);
        let contents = [format!("{:#}\n", self.to_json()), csv, html];
        FILES
            .iter()
            .zip(contents)
            .try_for_each(|(name, text)| write_atomically(&folder.join(name), &self.input.files, text))
    }

    pub(crate) fn status(&self) -> &'static str {
        match self.outcome.status {
            Status::Optimal => "optimal",
            Status::GapReached => "within the gap asked for",
            Status::Interrupted => "interrupted",
            _ => "stopped at the time limit",
        }
    }

    /// The five parts of a cost with their names.
    pub fn parts(costs: &Costs) -> [(&'static str, f64); 5] {
        [
            ("Opening suites", costs.suites),
            ("Opening rooms", costs.rooms),
            ("Benefit of bookings", costs.booking),
            ("Postponements", costs.postponement),
            ("Expected cancellations", costs.cancellation),
        ]
    }

    fn write_rooms(&self, f: &mut impl Write) -> fmt::Result {
        let (instance, schedule) = (&self.input.instance, &self.outcome.schedule);
        let names = |patients: &[PatientId]| printable(&write::ids(instance, patients).join(", "));
        for lists in schedule.rooms().chunk_by(|a, b| a.suite == b.suite) {
            let suite = &instance[lists[0].suite];
            let name = printable(&instance[suite.hospital]);
            let kind = if name.bytes().all(|byte| byte.is_ascii_digit()) { "Hospital " } else { "" };
            writeln!(f, "{kind}{name}, {}", self.input.calendar.label(suite.day).replacen('D', "d", 1))?;
            lists
                .iter()
                .try_for_each(|list| writeln!(f, "  room {}: {}", list.room + 1, names(&list.patients)))?;
        }
        match &schedule.postponed(instance)[..] {
            [] => writeln!(f, "Postponed: nobody"),
            postponed => writeln!(f, "Postponed ({}): {}", postponed.len(), names(postponed)),
        }
    }

    fn write_effort(&self, f: &mut impl Write) -> fmt::Result {
        let stats = &self.outcome.stats;
        let (total, master, below) = (self.outcome.seconds, stats.master_seconds, stats.subproblem_seconds);
        writeln!(
            f,
            "{}: {}, {} nodes, {total:.2} s (master {master:.2} s, subproblems {below:.2} s)",
            self.method,
            self.status(),
            stats.nodes
        )?;
        for (place, cuts) in [("Cuts", stats.cuts), ("Cuts in room assignments", stats.inner_cuts)] {
            let families = [
                ("LBBD", cuts.lbbd),
                ("lifted LBBD", cuts.lifted_lbbd),
                ("BDD", cuts.bdd),
                ("classical", cuts.classical),
                ("user", cuts.user),
                ("early-stop", cuts.early_stop),
            ];
            let used: Vec<String> = families
                .iter()
                .filter(|family| family.1 > 0)
                .map(|(name, count)| format!("{count} {name}"))
                .collect();
            if !used.is_empty() {
                writeln!(f, "{place}: {}", used.join(", "))?;
            }
        }
        Ok(())
    }
}

pub(crate) fn with_margin(interval: Interval) -> String {
    format!("{} ± {}", amount(interval.mean), amount(interval.half_width))
}

impl fmt::Display for Review<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let outcome = &self.outcome;
        self.write_rooms(f)?;
        writeln!(f)?;
        if let Some(durations) = &self.deterministic {
            writeln!(f, "Deterministic model ({durations} durations, hard time limits)")?;
        }
        for (name, value) in
            Self::parts(&outcome.costs).into_iter().chain([("Objective", outcome.objective())])
        {
            writeln!(f, "{name:<24}{value:>16.2}")?;
        }
        writeln!(
            f,
            "{:<24}{:>16}",
            "Proven bound",
            outcome.bound.map_or("none".into(), |bound| format!("{bound:.2}"))
        )?;
        writeln!(
            f,
            "{:<24}{:>16}\n",
            "Gap",
            outcome.gap().map_or("unknown".into(), |gap| format!("{:.3} %", 100.0 * gap))
        )?;
        writeln!(f, "On {} fresh scenarios", amount(self.optimal.samples as f64))?;
        for (name, found) in
            [("durations known ahead", &self.optimal), ("lists run in order", &self.in_order)]
        {
            writeln!(
                f,
                "  {name:<22}{:>22}, {:.1} % cancelled",
                with_margin(found.objective),
                100.0 * found.cancellation_rate.mean
            )?;
        }
        self.write_effort(f)
    }
}
