//! `sdors evaluate`.

use crate::args;
use crate::failure::Failure;
use crate::terminal::{present, warn};
use sdors::io::{Evaluation, ExactReview, Input, Review, read_schedule, read_text};
use sdors::saa::{Assessment, Interval, Policy, Sample};
use serde_json::json;

/// The schedule's file as JSON, if it is that.
fn as_result(args: &args::Evaluate) -> Option<serde_json::Value> {
    serde_json::from_str(&read_text(&args.schedule).ok()?).ok()
}

/// The policy to read the input under. With the paper's model, `--policy in-order` asks for a simulation.
fn input_policy(args: &args::Evaluate) -> Option<Policy> {
    let solved_in_order = || as_result(args).is_some_and(|result| result["policy"] == json!(Policy::InOrder));
    match args.policy {
        Some(Policy::Optimal) => args.policy,
        _ => (args.exact || (!args.in_sample && solved_in_order())).then_some(Policy::InOrder),
    }
}

/// Says so if the schedule is a result that was solved on other scenarios than the input now has.
fn other_sample(args: &args::Evaluate, input: &Input) -> Option<String> {
    let result = as_result(args)?;
    let (seed, scenarios) = (result["seed"].as_u64()?, result["scenarios"].as_u64()?);
    // A single file is in the paper's format, and holds its scenarios whatever the seed.
    let drawn = input.files.len() > 1;
    let differs = (drawn && seed != input.seed) || scenarios != input.instance.scenarios().count() as u64;
    differs.then(|| format!("this schedule was solved with --seed {seed} --scenarios {scenarios}; give them here to use the same scenarios"))
}

pub fn run(args: &args::Evaluate) -> Result<(), Failure> {
    args.threads.start()?;
    let input = args.source.load(args.scenarios, input_policy(args))?;
    let (schedule, warnings) = read_schedule(&args.schedule, &input)?;
    warn(warnings);
    args.out.iter().try_for_each(|folder| Review::check_folder(folder, &input))?;
    if input.instance.policy() == Policy::InOrder {
        if args.in_sample {
            return Err(sdors::Error::needs_scenarios("--in-sample").into());
        }
        let review = ExactReview::of_schedule(&input, schedule);
        let text = if args.json { format!("{}\n", review.to_json()) } else { review.to_string() };
        return present(&text, review.warnings(), args.out.as_deref(), |folder| review.save(folder));
    }
    warn(args.in_sample.then(|| other_sample(args, &input)).flatten());
    let sample = if args.in_sample { Sample::Own } else { Sample::fresh(args.samples, input.seed) };
    let found = Evaluation::new(&input, schedule, sample)?;
    let policy = args.policy.unwrap_or(Policy::Optimal);
    let chosen = if policy == Policy::InOrder { &found.in_order } else { &found.optimal };
    let shown = Shown { found: &found, chosen, policy, in_sample: args.in_sample };
    let text = if args.json { format!("{}\n", shown.json()) } else { shown.summary() };
    let warnings = sdors::io::risk_warnings(&input.instance, [&found.optimal, &found.in_order]);
    present(&text, warnings, args.out.as_deref(), |folder| found.save(folder))
}

/// An evaluation, with the policy that was asked for first.
struct Shown<'a> {
    found: &'a Evaluation<'a>,
    chosen: &'a Assessment,
    policy: Policy,
    in_sample: bool,
}

impl Shown<'_> {
    fn json(&self) -> serde_json::Value {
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
