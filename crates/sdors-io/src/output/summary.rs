//! The summary for a terminal.

use super::results::Results;
use super::schedule::ids;
use super::words::{amount, cost_parts, with_margin};
use sdors_model::PatientId;
use sdors_table::names::printable;
use std::fmt::{self, Write};

pub(super) fn write(results: &Results<'_>, f: &mut impl Write) -> fmt::Result {
    let outcome = &results.outcome;
    write_rooms(results, f)?;
    writeln!(f)?;
    if let Some(durations) = &results.deterministic {
        writeln!(f, "Deterministic model ({durations} durations, hard time limits)")?;
    }
    for (name, value) in cost_parts(&outcome.costs).into_iter().chain([("Objective", outcome.objective())]) {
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
    writeln!(f, "On {} fresh scenarios", amount(results.optimal.samples as f64))?;
    for (name, found) in
        [("durations known ahead", &results.optimal), ("lists run in order", &results.in_order)]
    {
        writeln!(
            f,
            "  {name:<22}{:>22}, {:.1} % cancelled",
            with_margin(found.objective),
            100.0 * found.cancellation_rate.mean
        )?;
    }
    write_effort(results, f)
}

fn write_rooms(results: &Results<'_>, f: &mut impl Write) -> fmt::Result {
    let (instance, schedule) = (&results.input.instance, &results.outcome.schedule);
    let names = |patients: &[PatientId]| printable(&ids(instance, patients).join(", "));
    for lists in schedule.rooms().chunk_by(|a, b| a.suite == b.suite) {
        let suite = &instance[lists[0].suite];
        let name = printable(&instance[suite.hospital]);
        let kind = if name.bytes().all(|byte| byte.is_ascii_digit()) { "Hospital " } else { "" };
        writeln!(f, "{kind}{name}, {}", results.input.calendar.label(suite.day).replacen('D', "d", 1))?;
        lists
            .iter()
            .try_for_each(|list| writeln!(f, "  room {}: {}", list.room + 1, names(&list.patients)))?;
    }
    match &schedule.postponed(instance)[..] {
        [] => writeln!(f, "Postponed: nobody"),
        postponed => writeln!(f, "Postponed ({}): {}", postponed.len(), names(postponed)),
    }
}

fn write_effort(results: &Results<'_>, f: &mut impl Write) -> fmt::Result {
    let stats = &results.outcome.stats;
    let (total, master, below) = (results.outcome.seconds, stats.master_seconds, stats.subproblem_seconds);
    writeln!(
        f,
        "{}: {}, {} nodes, {total:.2} s (master {master:.2} s, subproblems {below:.2} s)",
        results.method,
        results.status(),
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
            .filter(|(_, count)| *count > 0)
            .map(|(name, count)| format!("{count} {name}"))
            .collect();
        if !used.is_empty() {
            writeln!(f, "{place}: {}", used.join(", "))?;
        }
    }
    Ok(())
}
