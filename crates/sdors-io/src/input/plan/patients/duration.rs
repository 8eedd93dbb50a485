//! A patient's law: their own, their procedure's, or the log's.

use super::context::Context;
use super::learnt;
use crate::input::plan::log;
use crate::input::plan::procedures::{self, Minutes, Procedure};
use crate::input::plan::quantities::{CASE_MINUTES, LONGEST_CASE, MEAN};
use crate::input::units::{check_durations, deviation};
use sdors_model::Lognormal;
use sdors_table::{Column, Fault, Record, Table, columns};

columns! {
    pub(super) ALL:
    PROCEDURE = learnt::PROCEDURE;
    MEAN_MINUTES = Column::number("mean_minutes", MEAN);
    SD_MINUTES = Column::number("sd_minutes", CASE_MINUTES);
}

const OWN_MINUTES: &str = "the patient's own minutes";
const OF_THE_TABLE: &str = "the procedures table";

pub(super) struct Duration {
    pub law: Lognormal,
    /// What the expected minutes rest on, in words.
    pub basis: String,
    /// Whether they are those of other procedures, for want of a case of this one.
    pub is_borrowed: bool,
}

impl Duration {
    fn given(law: Lognormal, basis: &str) -> Self {
        Self { law, basis: basis.into(), is_borrowed: false }
    }
}

/// A warning if the patients' own minutes look like another unit.
pub(super) fn check_units(table: &Table) -> Option<Fault> {
    check_durations(table, MEAN_MINUTES, SD_MINUTES)
}

/// The row's procedure, if the table of procedures has it.
pub(super) fn procedure<'a>(record: Record<'_>, context: &Context<'a>) -> Option<&'a Procedure> {
    let known = context.procedures?;
    known.all.get(known.names.position(record.text(PROCEDURE)?)?)
}

/// The patient's own minutes go before the procedure's, and those before a default. Nothing where the fault lies
/// in another table.
pub(super) fn read(record: Record<'_>, context: &Context<'_>) -> Result<Option<Duration>, Fault> {
    let (own, tables) = (record.own(), &context.settings.tables);
    let own_sd = deviation(own, SD_MINUTES)?;
    let names_a_procedure =
        record.given(PROCEDURE).is_some() && (tables.names(procedures::TABLE) || tables.names(log::TABLE));
    let Some(mean) = if names_a_procedure { own } else { record }.number(MEAN_MINUTES)? else {
        if own_sd.is_some() {
            return Err(record.lacking(&[MEAN_MINUTES], "each patient needs mean_minutes beside sd_minutes"));
        }
        return of_procedure(record, context);
    };
    let sd = match own_sd {
        Some(sd) => Some(sd),
        None => borrowed_sd(record, context, mean, names_a_procedure)?,
    };
    let law = sd
        .map(|sd| Lognormal::new(mean, sd))
        .transpose()
        .map_err(|error| record.fault(MEAN_MINUTES, error))?;
    Ok(law.map(|law| Duration::given(law, OWN_MINUTES)))
}

/// For a mean that stands alone: its procedure's relative spread, or else a default.
fn borrowed_sd(
    record: Record<'_>,
    context: &Context<'_>,
    mean: f64,
    names_a_procedure: bool,
) -> Result<Option<f64>, Fault> {
    let by_default =
        || Ok(deviation(record, SD_MINUTES)?.or(context.settings.spread.map(|spread| spread * mean)));
    let is_known = procedure(record, context).is_some() || learnt::has_seen(record, context);
    if !is_known && let Some(sd) = by_default()? {
        return Ok(Some(sd));
    }
    if !is_known && !names_a_procedure {
        let need = "each patient needs sd_minutes beside mean_minutes, or a procedure or a spread in [defaults] to take it from";
        return Err(record.lacking(&[SD_MINUTES], need));
    }
    Ok(of_procedure(record, context)?.map(|like| scaled_sd(like.law, mean)))
}

fn scaled_sd(like: Lognormal, mean: f64) -> f64 {
    (mean * like.sd() / like.mean()).min(LONGEST_CASE)
}

/// The procedures table's law goes before the log's.
fn of_procedure(record: Record<'_>, context: &Context<'_>) -> Result<Option<Duration>, Fault> {
    let Some(name) =
        record.given(PROCEDURE).or_else(|| procedure(record, context).and(record.text(PROCEDURE)))
    else {
        let need = "each patient needs a procedure, or mean_minutes with sd_minutes";
        return Err(record.lacking(&[PROCEDURE, MEAN_MINUTES], need));
    };
    let procedure = procedure(record, context);
    let of_log = || {
        let Some(answer) = learnt::ask(record, context, name, procedure)? else { return Ok(None) };
        let law = Lognormal::new(answer.law.mean, answer.law.sd.min(LONGEST_CASE));
        let law = law.map_err(|error| record.fault(PROCEDURE, error))?;
        Ok(Some(Duration { law, basis: answer.basis, is_borrowed: answer.is_borrowed }))
    };
    match procedure.map(|procedure| procedure.minutes) {
        Some(Minutes::Law(law)) => Ok(Some(Duration::given(law, OF_THE_TABLE))),
        Some(Minutes::MeanOnly(given)) => {
            let Some(like) = of_log()? else { return Ok(None) };
            let (mean, range) = (given.mean(), given.range());
            let law = Lognormal::new(mean, scaled_sd(like.law, mean))
                .and_then(|law| law.between(*range.start(), *range.end()));
            Ok(Some(Duration::given(law.map_err(|error| record.fault(PROCEDURE, error))?, OF_THE_TABLE)))
        }
        Some(Minutes::Wrong) => Ok(None),
        _ if context.settings.tables.names(log::TABLE) => of_log(),
        _ => unknown_procedure(record, context, name).map_or(Ok(None), Err),
    }
}

/// Nothing where the fault lies in the procedures table.
fn unknown_procedure(record: Record<'_>, context: &Context<'_>, name: &str) -> Option<Fault> {
    let Some(known) = context.procedures else {
        let cause = "plan.toml names no procedures table to look these up in, and no log to learn them from";
        return (!context.settings.tables.names(procedures::TABLE))
            .then(|| record.table.header().fault(PROCEDURE, cause));
    };
    let remedy = "add it to the procedures table, or give the patient's own mean_minutes and sd_minutes";
    known
        .names
        .find("procedure", name)
        .err()
        .map(|cause| record.fault(PROCEDURE, format!("{cause} ({remedy})")))
}
