//! The waiting list. The columns on a patient's duration, deadline, team and fixed booking have files of their own.

pub(super) mod context;
mod deadline;
mod duration;
mod fixed;
mod learnt;
mod rooms;
mod team;

use super::procedures::ALLOWED_ROOMS;
use super::quantities::COST;
use super::tables::TableKind;
use super::urgency;
use super::wanted::hint_at_bar;
use super::week::Week;
use crate::input::calendar::FAR_DATE;
use crate::input::carried::{Carried, Learning, Standing};
use context::Context;
use deadline::Deadlines;
use sdors_model::{HospitalId, Lognormal, Patient, Policy, Position, Rates, limits};
use sdors_table::names::rounded_id;
use sdors_table::{Column, Fault, Findings, Quantity, Record, Table, columns};
use std::collections::HashMap;

columns! {
    COLUMNS:
    ID = Column::text("id").required();
    URGENCY = Column::number("urgency", urgency::RANGE).required();
    DAYS_WAITED = Column::number("days_waited", WAIT);
    REFERRAL_DATE = Column::dates("referral_date", FAR_DATE);
    CANCEL_COST = Column::number("cancel_cost", COST);
    POSTPONE_COST = Column::number("postpone_cost", COST);
    MANDATORY = Column::text("mandatory");
    HOSPITALS = Column::text("hospitals");
    EARLIEST_DAY = Column::dates("earliest_day", FAR_DATE).also(&["earliest_date"]);
}

columns! {
    IN_ORDER_COLUMNS:
    POSITION = Column::text("position");
    MAX_CANCEL_CHANCE = Column::number("max_cancel_chance", Quantity::CHANCE);
}

pub(super) const TABLE: TableKind = TableKind {
    name: "patients",
    columns: &[COLUMNS, deadline::ALL, duration::ALL, fixed::ALL],
    in_order_columns: &[IN_ORDER_COLUMNS, team::ALL, fixed::IN_ORDER, learnt::ALL],
    rules: &[ALLOWED_ROOMS],
};

const WAIT: Quantity = Quantity::real(0.0, limits::DAYS_WAITED as f64).days();
/// The paper's costs change sign for a recent referral, so a wait counts as at least the horizon and this many days.
const LEAST_WAIT_PAST_HORIZON: f64 = 2.0;
/// The most ids that a warning lists.
const IDS_SHOWN: usize = 8;
/// What a patient with none is given where [that is allowed](Context::assumes_priority).
const ASSUMED_URGENCY: f64 = 3.0;

pub(super) struct WaitingList {
    pub patients: Vec<Patient>,
    pub carried: Carried,
    pub table: Table,
}

pub(super) fn read(context: &Context<'_>, findings: &mut Findings) -> Option<WaitingList> {
    let optional: &[&str] = if context.assumes_priority { &[URGENCY.name] } else { &[] };
    let table = context.settings.tables.open(TABLE, optional, findings)?;
    let deadlines = Deadlines::of(&table);
    findings.warnings.extend(deadlines.warning(&table));
    let mut listed: (Vec<Patient>, Vec<Standing>) = Default::default();
    let mut rows = HashMap::new();
    let (mut bases, mut borrowing) = (Vec::new(), Vec::new());
    for record in table.records() {
        if let Some(id) = record.text(ID)
            && let Some(earlier) = rows.insert(id, record.row())
        {
            findings
                .errors
                .push(record.fault(ID, format!("duplicate id: \"{id}\" is also in row {earlier}")));
        }
        let duration = findings.keep(duration::read(record, context)).flatten();
        listed.extend(patient(
            record,
            context,
            duration.as_ref().map(|found| found.law),
            deadlines,
            findings,
        ));
        borrowing.extend(duration.as_ref().filter(|found| found.is_borrowed).map(|_| record));
        bases.extend(duration.map(|found| found.basis));
    }
    let (patients, standings) = listed;
    findings.warnings.extend(learnt::warnings(&table, context, &borrowing));
    findings.warnings.extend(duration::check_units(&table));
    findings.warnings.extend(assumed_priorities(&table).filter(|_| context.assumes_priority));
    let rounded = table.records().find_map(|record| Some(record.fault(ID, rounded_id(record.text(ID)?)?)));
    findings.warnings.extend(rounded);
    findings.warnings.extend(team::unread_surgeons(&table, context));
    findings.warnings.extend(
        cheap_to_cancel(&patients, context.settings.policy).map(|cause| Fault::new(table.file(), cause)),
    );
    let mut carried = Carried::from_table(&table, ID, learnt::PROCEDURE);
    carried.standings = standings;
    carried.learning = context.learnt.map(|learnt| Learning { cases: learnt.cases, bases });
    Some(WaitingList { patients, carried, table })
}

fn has_a_wait(record: Record<'_>) -> bool {
    record.given(DAYS_WAITED).or(record.given(REFERRAL_DATE)).is_some()
}

fn assumed_priorities(table: &Table) -> Option<Fault> {
    let count =
        table.records().filter(|&record| record.given(URGENCY).is_none() || !has_a_wait(record)).count();
    let cause = format!(
        "{count} of the patients have no urgency or no wait; the chances do not depend on those, but the costs rest on an \
         assumed urgency of {ASSUMED_URGENCY} and no wait"
    );
    (count > 0).then(|| Fault::new(table.file(), cause))
}

/// Reads every cell of a row, so that all faults are noted, and then makes the patient if there were none.
fn patient(
    record: Record<'_>,
    context: &Context<'_>,
    duration: Option<Lognormal>,
    deadlines: Deadlines,
    findings: &mut Findings,
) -> Option<(Patient, Standing)> {
    let settings = context.settings;
    let id = findings.keep(record.required_text(ID));
    let urgency = findings.keep(urgency(record, context));
    let waited = findings.keep(days_waited(record, context)).flatten();
    let flag = findings.keep(record.flag(MANDATORY));
    let hospitals = findings.keep(hospitals(record, context));
    let earliest = findings.keep(context.day(record, EARLIEST_DAY));
    let deadline = findings.keep(deadlines.read(record, context));
    let fixed = findings.keep(fixed::read(record, context));
    let cancel_cost = findings.keep(record.number(CANCEL_COST));
    let postpone_cost = findings.keep(record.number(POSTPONE_COST));
    let position = findings.keep(position(record));
    let max_cancel_chance = findings.keep(record.number(MAX_CANCEL_CHANCE));
    let procedure = duration::procedure(record, context);
    let team = findings.keep(team::read(record, context, procedure));
    let rooms = findings.keep(rooms::read(record, context.rooms.as_ref(), procedure));

    let week = context.complete_week()?;
    let days = week.days as f64;
    let fixed = fixed?;
    let deadline = deadline?;
    let by_score = flag?.is_none() && Rates::score(urgency?, waited?, week.days) >= settings.threshold;
    let by_request = flag? == Some(true)
        || fixed.booking.is_some()
        || deadline.as_ref().is_some_and(|due| due.day < week.days as i64);
    let mandatory = by_score || by_request;
    let standing = Standing {
        days_waited: waited?,
        due: deadline.as_ref().map(|due| due.day),
        urgency: record.given(URGENCY).map(String::from),
        specialty: team::specialty_name(record, procedure),
    };
    // Without this, the paper's costs would cancel an urgent new patient first.
    let least_wait = if mandatory { days + settings.threshold / urgency? } else { 0.0 };
    let waited = waited?.max(days + LEAST_WAIT_PAST_HORIZON).max(least_wait);

    let mut patient = settings.rates.patient(id?, duration?, urgency?, waited, week.days, mandatory);
    patient.postpone_cost = postpone_cost?.unwrap_or(patient.postpone_cost);
    patient.cancel_cost = match cancel_cost? {
        Some(own) => (own * 100.0).round() / 100.0,
        None => patient.cancel_cost.max(Rates::cancel_floor(&patient)),
    };
    patient.hospitals = hospitals?;
    patient.earliest_day = earliest?.map_or(0, |day| day.max(0) as usize);
    patient.latest_day = deadline.as_ref().and_then(|due| usize::try_from(due.day).ok());
    if let Some(passed) = deadline.filter(|due| due.day < 0) {
        let cause = format!(
            "patient {} is past their latest day, and so is mandatory on any day of this plan",
            patient.id
        );
        findings.warnings.push(record.fault(passed.column, cause));
    }
    patient.position = position?;
    patient.max_cancel_chance = max_cancel_chance?.unwrap_or(settings.max_cancel_chance);
    patient.rooms = rooms?;
    patient.turnover = procedure.and_then(|procedure| procedure.turnover);
    team?.give_to(&mut patient);
    findings.keep(fixed.give_to(&mut patient, record));
    findings.keep(team::check_fixed(record, context, &patient));
    findings.keep(check_possible(record, &patient, week, settings.policy, by_score && !by_request));
    Some((patient, standing))
}

/// The fault names the first restriction that the row has.
fn check_possible(
    record: Record<'_>,
    patient: &Patient,
    week: &Week,
    policy: Policy,
    only_by_score: bool,
) -> Result<(), Fault> {
    // In order, a mandatory patient whom no list can take is unplaced, and does not stop the plan.
    let reason = if policy == Policy::InOrder {
        patient.contradiction(&week.suites)
    } else {
        patient.impossibility(&week.suites)
    };
    let Some(reason) = reason else { return Ok(()) };
    let mut restrictions = fixed::at_fault(&reason)
        .chain([EARLIEST_DAY])
        .chain(deadline::ALL.iter().copied())
        .chain([HOSPITALS, ALLOWED_ROOMS.column]);
    let column = restrictions.find(|&column| record.text(column).is_some()).unwrap_or(ID);
    let hint = if only_by_score {
        " (the wait and urgency make the patient mandatory; mandatory = no overrules that)"
    } else {
        ""
    };
    Err(record.fault(column, format!("patient {}: {reason}{hint}", patient.id)))
}

/// A `cancel_cost` of the user's own can make a booking that is sure to be cancelled cheaper than a postponement,
/// so the best schedule may hold one.
fn cheap_to_cancel(patients: &[Patient], policy: Policy) -> Option<String> {
    let has_no_limit = |patient: &&Patient| policy == Policy::Optimal || patient.max_cancel_chance >= 1.0;
    let is_cheap = |p: &&Patient| !p.mandatory && p.first_day_cost + p.cancel_cost < p.postpone_cost;
    let cheap = patients.iter().filter(has_no_limit).filter(is_cheap);
    let ids: Vec<&str> = cheap.map(|patient| patient.id.as_str()).collect();
    let shown = ids[..ids.len().min(IDS_SHOWN)].join(", ");
    let more = if ids.len() > IDS_SHOWN { ", ..." } else { "" };
    (!ids.is_empty()).then(|| {
        format!(
            "for {} of the patients ({shown}{more}), booking and then cancelling costs less than postponing, so they may be \
             booked where they cannot fit; give them a higher cancel_cost, or make them mandatory",
            ids.len()
        )
    })
}

fn position(record: Record<'_>) -> Result<Position, Fault> {
    let Some(text) = record.given(POSITION) else { return Ok(Position::Any) };
    match text.to_lowercase().as_str() {
        "first" | "1st" => Ok(Position::First),
        "last" => Ok(Position::Last),
        _ => Err(record.fault(POSITION, format!("must be first, last or empty, not \"{text}\""))),
    }
}

fn urgency(record: Record<'_>, context: &Context<'_>) -> Result<f64, Fault> {
    if context.assumes_priority && record.given(URGENCY).is_none() {
        return Ok(ASSUMED_URGENCY);
    }
    context.settings.urgency.read(record, URGENCY)
}

/// Nothing where the week is not known.
fn days_waited(record: Record<'_>, context: &Context<'_>) -> Result<Option<f64>, Fault> {
    if context.assumes_priority && !has_a_wait(record) {
        return Ok(Some(0.0));
    }
    // A date of the row's own goes before a default number of days.
    let source = if record.own().given(REFERRAL_DATE).is_some() { record.own() } else { record };
    if let Some(days) = source.number(DAYS_WAITED)? {
        return Ok(Some(days));
    }
    let Some(referred) = record.date(REFERRAL_DATE)? else {
        return Err(
            record.lacking(&[DAYS_WAITED, REFERRAL_DATE], "each patient needs days_waited or referral_date")
        );
    };
    let Some(week) = context.complete_week() else { return Ok(None) };
    let offset = week
        .numbering
        .calendar
        .offset(referred)
        .map_err(|cause| record.table.header().fault(REFERRAL_DATE, cause))?;
    match WAIT.check(-offset as f64) {
        Ok(days) => Ok(Some(days)),
        Err(_) if (1..week.days as i64).contains(&offset) => Ok(Some(0.0)),
        Err(_) => Err(record.fault(
            REFERRAL_DATE,
            format!("{referred} is after the plan's last day, or a century before it"),
        )),
    }
}

fn hospitals(record: Record<'_>, context: &Context<'_>) -> Result<Option<Vec<HospitalId>>, Fault> {
    let Some(week) = context.week else { return Ok(None) };
    let find = |name: &str| {
        week.hospital(record, HOSPITALS, name)
            .map_err(|fault| fault.with_cause(fault.cause.clone() + &hint_at_bar(name, "hospital")))
    };
    let found: Vec<HospitalId> = context::several(record, HOSPITALS, &week.hospitals)
        .into_iter()
        .map(find)
        .collect::<Result<_, _>>()?;
    Ok(Some(found).filter(|found| !found.is_empty()))
}
