//! Checking and pricing a user's schedule.

use super::answer::Answer;
use super::failure::Failure;
use sdors_io::internal::Document;
use sdors_io::{Actual, Evaluation, ExactReview, Input, LoadOptions, Review, risk_warnings};
use sdors_model::Schedule;
use sdors_saa::{Assessment, Interval, Policy, Sample};
use serde_json::{Value, json};

/// A request to evaluate, with the options of `sdors evaluate`.
pub struct Evaluate {
    /// How many fresh scenarios to draw.
    pub samples: usize,
    /// Whether to use the input's own in their place.
    pub in_sample: bool,
    /// The policy that is shown first.
    pub policy: Option<Policy>,
    /// Whether to run the lists in order on exact distributions.
    pub exact: bool,
    /// The minutes that the cases took. With them, the lists run in order too.
    pub actual: Option<Document>,
    /// Whether the answer has its files.
    pub with_files: bool,
}

/// The schedule as JSON, if it is that.
fn as_result(schedule: &Document) -> Option<Value> {
    serde_json::from_str(&schedule.text()?).ok()
}

impl Evaluate {
    /// How to read the input for this schedule.
    pub fn load_options(&self, schedule: &Document) -> LoadOptions {
        let mut options = LoadOptions::default();
        options.policy = self.input_policy(schedule);
        options.assumes_priority = true;
        options
    }

    /// With the paper's model, `--policy in-order` asks for a simulation.
    fn input_policy(&self, schedule: &Document) -> Option<Policy> {
        let solved_in_order =
            || as_result(schedule).is_some_and(|result| result["policy"] == json!(Policy::InOrder));
        match self.policy {
            Some(Policy::Optimal) => self.policy,
            _ => (self.exact || self.actual.is_some() || (!self.in_sample && solved_in_order()))
                .then_some(Policy::InOrder),
        }
    }

    /// Says so if the schedule is a result that was solved on other scenarios than it is now to be priced on.
    pub fn other_sample(&self, schedule: &Document, input: &Input) -> Option<String> {
        let result = as_result(schedule).filter(|_| self.in_sample)?;
        let (seed, scenarios) = (result["seed"].as_u64()?, result["scenarios"].as_u64()?);
        let differs = (input.draws_scenarios() && seed != input.seed)
            || scenarios != input.instance.scenarios().count() as u64;
        differs.then(|| format!("this schedule was solved with --seed {seed} --scenarios {scenarios}; give them here to use the same scenarios"))
    }

    /// Prices a schedule that has been checked.
    pub fn run(&self, input: &Input, schedule: Schedule) -> Result<Answer, Failure> {
        if let Some(table) = &self.actual {
            let actual = Actual::open(table, input, &schedule)?;
            let warnings: Vec<String> = actual.warnings.iter().map(ToString::to_string).collect();
            let mut answer =
                Answer::exact(&ExactReview::of_schedule(input, schedule).beside(actual), self.with_files)?;
            answer.warnings.extend(warnings);
            return Ok(answer);
        }
        if input.instance.policy() == Policy::InOrder {
            if self.in_sample {
                return Err(crate::Error::needs_scenarios("--in-sample").into());
            }
            return Answer::exact(&ExactReview::of_schedule(input, schedule), self.with_files);
        }
        let sample = if self.in_sample { Sample::Own } else { Sample::fresh(self.samples, input.seed) };
        let found = Evaluation::new(input, schedule, sample)?;
        let policy = self.policy.unwrap_or(Policy::Optimal);
        let chosen = if policy == Policy::InOrder { &found.in_order } else { &found.optimal };
        let shown = Shown { found: &found, chosen, policy, in_sample: self.in_sample };
        Ok(Answer {
            json: shown.json(),
            summary: shown.summary(),
            warnings: risk_warnings(&input.instance, [&found.optimal, &found.in_order]),
            files: self.with_files.then(|| found.render()).transpose()?,
        })
    }
}

/// An evaluation, with the policy that was asked for first.
struct Shown<'a> {
    found: &'a Evaluation<'a>,
    chosen: &'a Assessment,
    policy: Policy,
    in_sample: bool,
}

impl Shown<'_> {
    fn json(&self) -> Value {
        let Self { found, chosen, .. } = self;
        json!({
            "format": 1,
            "policy": self.policy,
            "in_sample": self.in_sample,
            "samples": chosen.samples,
            "objective": chosen.objective.mean,
            "objective_half_width": chosen.objective.half_width,
            "costs": chosen.costs,
            "cancellation_rate": chosen.cancellation_rate,
            "utilization": chosen.utilization,
            "open_utilization": chosen.open_utilization,
            "objectives": {"optimal": found.optimal.objective, "in_order": found.in_order.objective},
            "rooms_at_risk": found.risks_to_json(),
        })
    }

    fn summary(&self) -> String {
        let Self { found, chosen, .. } = self;
        let row = |name: &str, value: Interval, scale: f64, unit: &str| {
            format!("{name:<24}{:>16.2} ± {:.2}{unit}\n", scale * value.mean, scale * value.half_width)
        };
        let origin = if self.in_sample { "of the input's own" } else { "fresh" };
        let name =
            if self.policy == Policy::InOrder { "lists run in order" } else { "durations known ahead" };
        let mut text = format!("On {} {origin} scenarios, {name} (95 % intervals)\n", chosen.samples);
        text.extend(Review::parts(&chosen.costs).map(|(name, value)| format!("{name:<24}{value:>16.2}\n")));
        text += &row("Objective", chosen.objective, 1.0, "");
        text += &row("Cancelled", chosen.cancellation_rate, 100.0, " %");
        text += &row("Utilization, all rooms", chosen.utilization, 100.0, " %");
        text += &row("Utilization, open rooms", chosen.open_utilization, 100.0, " %");
        text += "\nObjective under each policy\n";
        text += &row("  optimal", found.optimal.objective, 1.0, "");
        text += &row("  in-order", found.in_order.objective, 1.0, "");
        text + "\n" + &found.risks()
    }
}
