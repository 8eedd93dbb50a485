//! `sdors evaluate`.

use crate::args;
use crate::failure::Failure;
use crate::terminal::{emit, warn};
use sdors::io::{ExactReview, Input, Review, read_schedule, read_text};
use sdors::saa::{Interval, Policy, Sample, assess};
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
    if input.instance.policy() == Policy::InOrder {
        if args.in_sample {
            return Err(sdors::Error::needs_scenarios("--in-sample").into());
        }
        let review = ExactReview::of_schedule(&input, schedule);
        emit(if args.json { format!("{}\n", review.to_json()) } else { review.to_string() })?;
        warn(review.warnings());
        return Ok(());
    }
    let policy = args.policy.unwrap_or(Policy::Optimal);
    warn(args.in_sample.then(|| other_sample(args, &input)).flatten());
    let sample = if args.in_sample { Sample::Own } else { Sample::fresh(args.samples, input.seed) };
    let under = |policy| assess(&input.instance, &schedule, policy, sample);
    let (optimal, in_order) = (under(Policy::Optimal)?, under(Policy::InOrder)?);
    let (chosen, name) = if policy == Policy::InOrder {
        (&in_order, "lists run in order")
    } else {
        (&optimal, "durations known ahead")
    };

    if args.json {
        let result = json!({
            "format": 1,
            "policy": policy,
            "in_sample": args.in_sample,
            "samples": chosen.samples,
            "objective": chosen.objective.mean,
            "objective_half_width": chosen.objective.half_width,
            "costs": chosen.costs,
            "cancellation_rate": chosen.cancellation_rate,
            "utilization": chosen.utilization,
            "open_utilization": chosen.open_utilization,
            "objectives": {"optimal": optimal.objective, "in_order": in_order.objective},
        });
        emit(format!("{result}\n"))?;
    } else {
        let row = |name: &str, value: Interval, scale: f64, unit: &str| {
            format!("{name:<24}{:>16.2} ± {:.2}{unit}\n", scale * value.mean, scale * value.half_width)
        };
        let origin = if args.in_sample { "of the input's own" } else { "fresh" };
        let mut text = format!("On {} {origin} scenarios, {name} (95 % intervals)\n", chosen.samples);
        text.extend(Review::parts(&chosen.costs).map(|(name, value)| format!("{name:<24}{value:>16.2}\n")));
        text += &row("Objective", chosen.objective, 1.0, "");
        text += &row("Cancelled", chosen.cancellation_rate, 100.0, " %");
        text += &row("Utilization, all rooms", chosen.utilization, 100.0, " %");
        text += &row("Utilization, open rooms", chosen.open_utilization, 100.0, " %");
        text += "\nObjective under each policy\n";
        text +=
            &(row("  optimal", optimal.objective, 1.0, "") + &row("  in-order", in_order.objective, 1.0, ""));
        emit(text)?;
    }
    warn(sdors::io::risk_warnings(&input.instance, [&optimal, &in_order]));
    Ok(())
}
