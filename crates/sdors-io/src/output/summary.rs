//! The summary for a terminal.

use super::overview::Overview;
use super::overview::shown::GroupTable;
use super::results::{Basis, Exact, Results, Sampled, Solve};
use super::risk::{AtRisk, LIKELY_LATE, REAL_RISK, RoomAtRisk};
use super::schedule::ids;
use super::words::{
    COST_AND_GAP, amount, cost_parts_under, day_heading, percent, place, room_title, session_hours,
    surgeon_names, with_margin,
};
use super::{actual, passed_over};
use sdors_model::{PatientId, RoomList};
use sdors_table::names::printable;
use std::fmt::{self, Write};

/// A chance of cancellation is shown from here up.
const WORTH_SHOWING: f64 = 0.01;
/// In letters.
const WIDEST_COLUMN: usize = 40;

pub(super) fn write(results: &Results<'_>, f: &mut impl Write) -> fmt::Result {
    write_unplaced(results, f)?;
    write_overview(results, f)?;
    write_rooms(results, f)?;
    writeln!(f)?;
    match results.basis {
        Basis::Sampled(sampled) => write_sampled(results, sampled, f)?,
        Basis::Exact(exact) => write_exact(results, exact, f)?,
    }
    match results.solve {
        Some(solve) => write_effort(solve, f),
        None => write!(f, "\n{}", risks(results)).and_then(|()| write_actual(results, f)),
    }
}

fn write_overview(results: &Results<'_>, f: &mut impl Write) -> fmt::Result {
    let Some(overview) = Overview::of(results) else { return Ok(()) };
    for headline in overview.headlines(results.input) {
        writeln!(f, "{} {}", headline.figure, headline.words)?;
    }
    if overview.longest_waits.len() > 1 {
        writeln!(f, "Longest waits left: {}", printable(&overview.waits_in_words(results.input)))?;
    }
    overview.tables().iter().try_for_each(|table| write_table(table, f))?;
    passed_over::notice(results).map_or(Ok(()), |notice| writeln!(f, "\n{}", printable(&notice)))?;
    writeln!(f)
}

fn write_table(table: &GroupTable, f: &mut impl Write) -> fmt::Result {
    let headings: Vec<String> = table.headings.iter().map(|heading| heading.to_string()).collect();
    let shown = |cell: &String| printable(cell).chars().take(WIDEST_COLUMN).collect::<String>();
    let rows: Vec<Vec<String>> =
        [&headings].into_iter().chain(&table.rows).map(|row| row.iter().map(shown).collect()).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..headings.len()).map(width).collect();
    writeln!(f)?;
    for row in &rows {
        write!(f, "{:<1$}", row[0], widths[0])?;
        row.iter().zip(&widths).skip(1).try_for_each(|(cell, width)| write!(f, "  {cell:>width$}"))?;
        writeln!(f)?;
    }
    Ok(())
}

fn write_actual(results: &Results<'_>, f: &mut impl Write) -> fmt::Result {
    let Some(figures) = actual::figures(results) else { return Ok(()) };
    writeln!(f, "\n{:<36}{:>10}{:>10}", "On the minutes that the cases took", "stated", "seen")?;
    figures.iter().try_for_each(|figure| {
        writeln!(f, "  {:<34}{:>10.1}{:>10}", figure.label, figure.stated, figure.seen)
    })
}

/// A line for each room that may end late or cancel someone.
pub(super) fn risks(results: &Results<'_>) -> String {
    let line = |room: RoomAtRisk| {
        let patient = |found: &AtRisk| {
            format!("{} ({})", results.input.instance[found.patient].id, percent(found.chance))
        };
        let patients: Vec<String> = room.patients.iter().map(patient).collect();
        let cancelled =
            if patients.is_empty() { String::new() } else { format!("may cancel {}; ", patients.join(", ")) };
        let place = place(results.input, &results.schedule.rooms()[room.list]);
        format!("  {}\n", printable(&format!("{place}: {cancelled}late {}", percent(room.late_chance))))
    };
    let lines: String = results.rooms_at_risk().into_iter().map(line).collect();
    let (cancelled, late) = (percent(REAL_RISK), percent(LIKELY_LATE));
    let nobody = if lines.is_empty() { ": nothing" } else { "" };
    format!(
        "At risk, from a chance of {cancelled} of a cancellation or {late} of ending late{nobody}\n{lines}"
    )
}

fn write_unplaced(results: &Results<'_>, f: &mut impl Write) -> fmt::Result {
    let unplaced = results.unplaced();
    if unplaced.is_empty() {
        return Ok(());
    }
    writeln!(f, "UNPLACED mandatory patients ({})", unplaced.len())?;
    for left in unplaced {
        writeln!(
            f,
            "  {}",
            printable(&format!("{}: {}", results.input.instance[left.patient].id, left.reason))
        )?;
    }
    if results.solve.is_some_and(|solve| !solve.outcome.unplaced_proved) {
        writeln!(f, "  It is not proved that no more fit; a longer --time-limit may settle that.")?;
    }
    writeln!(f)
}

fn write_rooms(results: &Results<'_>, f: &mut impl Write) -> fmt::Result {
    let instance = &results.input.instance;
    let lists: Vec<(usize, &RoomList)> = results.schedule.rooms().iter().enumerate().collect();
    let site = |list: &RoomList| (instance[list.suite].hospital, instance[list.suite].day);
    for same_day in lists.chunk_by(|(_, a), (_, b)| site(a) == site(b)) {
        let (_, first) = same_day[0];
        writeln!(f, "{}", printable(&day_heading(results.input, first.suite)))?;
        for &(index, list) in same_day {
            writeln!(f, "  {}", printable(&list_line(results, index, list)))?;
        }
    }
    match &results.postponed()[..] {
        [] => writeln!(f, "Postponed: nobody"),
        postponed => writeln!(
            f,
            "Postponed ({}): {}",
            postponed.len(),
            printable(&ids(instance, postponed).join(", "))
        ),
    }
}

/// A room and its patients. Exact chances stand beside them.
fn list_line(results: &Results<'_>, index: usize, list: &RoomList) -> String {
    let is_exact = matches!(results.basis, Basis::Exact(_));
    let case = |&patient: &PatientId| {
        let (id, chance) = (&results.input.instance[patient].id, results.cancel_chances()[patient.0]);
        if is_exact && chance >= WORTH_SHOWING { format!("{id} ({})", percent(chance)) } else { id.clone() }
    };
    let cases: Vec<String> = list.patients.iter().map(case).collect();
    let late =
        if is_exact { format!("; late {}", percent(results.late_chance(index))) } else { String::new() };
    let (instance, suite) = (&results.input.instance, &results.input.instance[list.suite]);
    let room = match session_hours(suite) {
        Some(hours) => format!("{} {hours}", room_title(suite, list.room)),
        None => suite.room_label(list.room),
    };
    let surgeon = surgeon_names(instance, list.surgeons()).map_or(String::new(), |name| format!(", {name}"));
    format!("{room}{surgeon}: {}{late}", cases.join(", "))
}

fn write_sampled(results: &Results<'_>, sampled: Sampled<'_>, f: &mut impl Write) -> fmt::Result {
    writeln!(f, "Expected cost, on {} fresh scenarios", amount(sampled.optimal.samples as f64))?;
    for (name, found) in
        [("durations known ahead", sampled.optimal), ("lists run in order", sampled.in_order)]
    {
        let cancelled = 100.0 * found.cancellation_rate.mean;
        writeln!(f, "  {name:<22}{:>22}, {cancelled:.1} % cancelled", with_margin(found.objective))?;
    }
    let scenarios = amount(results.input.instance.scenarios().count() as f64);
    match sampled.deterministic {
        Some(durations) => writeln!(f, "\nDeterministic model ({durations} durations, hard time limits)")?,
        None => {
            writeln!(f, "\nOn the {scenarios} planning scenarios; bound and gap are for this sample only")?
        }
    }
    write_costs(results, f)?;
    results.sampling_caution().map_or(Ok(()), |caution| writeln!(f, "{caution}\n"))
}

fn write_exact(results: &Results<'_>, Exact { judgement, .. }: Exact<'_>, f: &mut impl Write) -> fmt::Result {
    writeln!(f, "Exact, for lists run in order. In brackets above: the chance of cancellation, from 1 %")?;
    write_costs(results, f)?;
    if results.solve.is_some() {
        writeln!(f, "{COST_AND_GAP}")?;
    }
    let (cancelled, used) = (100.0 * judgement.cancellation_rate, 100.0 * judgement.open_utilization);
    writeln!(f, "Expected: {cancelled:.1} % of the booked cancelled, {used:.1} % of open time in surgery")?;
    results.broken_limits().iter().try_for_each(|line| writeln!(f, "Broken limit: {}", printable(line)))
}

fn write_costs(results: &Results<'_>, f: &mut impl Write) -> fmt::Result {
    let costs = &results.costs;
    for (name, value) in
        cost_parts_under(results.policy(), costs).into_iter().chain([("Objective", costs.total())])
    {
        writeln!(f, "{name:<24}{value:>16.2}")?;
    }
    if let Some(solve) = results.solve {
        let money = |value: Option<f64>| value.map_or("none".into(), |value| format!("{value:.2}"));
        writeln!(f, "{:<24}{:>16}", "Proven bound", money(solve.outcome.bound))?;
        writeln!(
            f,
            "{:<24}{:>16}",
            "Gap",
            solve.outcome.gap().map_or("unknown".into(), |gap| format!("{:.3} %", 100.0 * gap))
        )?;
        writeln!(f, "{:<24}{:>16}", "Gap in money", money(solve.gap_amount()))?;
    }
    writeln!(f)
}

fn write_effort(solve: Solve<'_>, f: &mut impl Write) -> fmt::Result {
    let stats = &solve.outcome.stats;
    let (total, master, below) = (solve.outcome.seconds, stats.master_seconds, stats.subproblem_seconds);
    writeln!(
        f,
        "{}: {}, {} nodes, {total:.2} s (master {master:.2} s, subproblems {below:.2} s)",
        solve.method,
        solve.status(),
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
