//! Asking the log about a patient, and warnings where it has no answer of its own.

use super::context::{Context, several};
use crate::input::log::columns::BOOKED_MINUTES;
use crate::input::plan::log::{Answer, Asked};
use crate::input::plan::procedures::Procedure;
use crate::input::plan::staff::{SPECIALTY, SURGEON};
use sdors_table::names::{Names, Register, listed, suggestion};
use sdors_table::{Column, Fault, Record, Table};

pub(super) const PROCEDURE: Column<'static> = Column::text("procedure");
pub(super) const ALL: &[Column<'static>] = &[BOOKED_MINUTES];

/// The most unseen procedures that the warning names.
const PROCEDURES_SHOWN: usize = 20;

pub(super) fn has_seen(record: Record<'_>, context: &Context<'_>) -> bool {
    context
        .learnt
        .zip(record.given(PROCEDURE))
        .is_some_and(|(learnt, name)| learnt.procedures.position(name).is_some())
}

/// The surgeon of a patient who names just one.
fn only_surgeon<'t>(record: Record<'t>, known: &Names) -> Option<&'t str> {
    match several(record, SURGEON, known)[..] {
        [only] => Some(only),
        _ => None,
    }
}

/// Nothing if the log could not be read.
pub(super) fn ask(
    record: Record<'_>,
    context: &Context<'_>,
    name: &str,
    procedure: Option<&Procedure>,
) -> Result<Option<Answer>, Fault> {
    let Some(learnt) = context.learnt else { return Ok(None) };
    let specialty_of_procedure =
        procedure.and_then(|procedure| Some(procedure.specialty.as_ref()?.name.as_str()));
    Ok(Some(learnt.answer(Asked {
        procedure: name,
        specialty: record.own().given(SPECIALTY).or(specialty_of_procedure).or(record.given(SPECIALTY)),
        surgeon: only_surgeon(record, &learnt.surgeons),
        booked_minutes: if learnt.uses_booked_minutes() { record.number(BOOKED_MINUTES)? } else { None },
    })))
}

/// `borrowing` are the rows whose procedure the log does not have.
pub(super) fn warnings(table: &Table, context: &Context<'_>, borrowing: &[Record<'_>]) -> Vec<Fault> {
    let Some(learnt) = context.learnt else { return Vec::new() };
    let found = [
        unseen_procedures(borrowing, &learnt.procedures),
        no_known_surgeon(table, &learnt.surgeons),
        (table.has(BOOKED_MINUTES) && !learnt.uses_booked_minutes()).then(|| {
            table.header().fault(
                BOOKED_MINUTES,
                "this column is not read, because the log has too few booked_minutes to learn from",
            )
        }),
    ];
    found.into_iter().flatten().collect()
}

fn unseen_procedures(borrowing: &[Record<'_>], seen: &Names) -> Option<Fault> {
    let mut unseen = Register::default();
    borrowing.iter().filter_map(|record| record.text(PROCEDURE)).for_each(|name| _ = unseen.enter(name));
    let named = |(at, name): (usize, &String)| {
        let hint = if at < PROCEDURES_SHOWN {
            suggestion(name, seen.all.iter().map(String::as_str))
        } else {
            String::new()
        };
        match hint.strip_prefix("; ") {
            Some(hint) => format!("\"{name}\" ({hint})"),
            None => format!("\"{name}\""),
        }
    };
    let names = listed(&unseen.all.iter().enumerate().map(named).collect::<Vec<_>>(), PROCEDURES_SHOWN);
    let patients = if borrowing.len() == 1 {
        "1 patient borrows".into()
    } else {
        format!("{} patients borrow", borrowing.len())
    };
    let cause = format!(
        "the log has no case of {names}, so {patients} a wide law from their specialty or from all cases"
    );
    Some(borrowing.first()?.fault(PROCEDURE, cause))
}

/// The two tables probably spell their surgeons differently.
fn no_known_surgeon(table: &Table, known: &Names) -> Option<Fault> {
    let mut named = table.records().filter_map(|record| only_surgeon(record, known)).peekable();
    let (example, first) = (known.all.first()?, *named.peek()?);
    named.all(|name| known.position(name).is_none()).then(|| {
        let cause = format!(
            "none of these surgeons, such as \"{first}\", is among the log's, such as \"{example}\", so no patient gets a surgeon's pace"
        );
        table.header().fault(SURGEON, cause)
    })
}
