//! A patient's law: their own, or their procedure's.

use super::context::Context;
use crate::input::plan::procedures::{self, Procedure};
use crate::input::plan::quantities::{CASE_MINUTES, LONGEST_CASE, MEAN};
use crate::input::units::{check_durations, deviation};
use sdors_model::Lognormal;
use sdors_table::{Column, Fault, Record, Table, columns};

columns! {
    pub(super) ALL:
    PROCEDURE = Column::text("procedure");
    MEAN_MINUTES = Column::number("mean_minutes", MEAN);
    SD_MINUTES = Column::number("sd_minutes", CASE_MINUTES);
}

/// The column that names a patient's procedure.
pub(super) fn procedure_column() -> Column<'static> {
    PROCEDURE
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
pub(super) fn read(record: Record<'_>, context: &Context<'_>) -> Result<Option<Lognormal>, Fault> {
    let own = record.own();
    let procedure = procedure(record, context);
    let own_sd = deviation(own, SD_MINUTES)?;
    let names_a_procedure =
        record.given(PROCEDURE).is_some() && context.settings.tables.names(procedures::TABLE);
    let mean = if names_a_procedure { own } else { record }.number(MEAN_MINUTES)?;
    let Some(mean) = mean else {
        if own_sd.is_some() {
            return Err(record.lacking(&[MEAN_MINUTES], "each patient needs mean_minutes beside sd_minutes"));
        }
        return procedure.map_or_else(|| unknown_procedure(record, context), |procedure| Ok(procedure.law));
    };
    let sd = match (own_sd, procedure) {
        (Some(sd), _) => sd,
        (None, Some(Procedure { law: Some(law), .. })) => (mean * law.sd() / law.mean()).min(LONGEST_CASE),
        (None, Some(_)) => return Ok(None),
        (None, None) => {
            match deviation(record, SD_MINUTES)?.or(context.settings.spread.map(|spread| spread * mean)) {
                Some(sd) => sd,
                None if names_a_procedure => return unknown_procedure(record, context),
                None => {
                    let need = "each patient needs sd_minutes beside mean_minutes, or a procedure or a spread in [defaults] to take it from";
                    return Err(record.lacking(&[SD_MINUTES], need));
                }
            }
        }
    };
    Lognormal::new(mean, sd).map(Some).map_err(|error| record.fault(MEAN_MINUTES, error))
}

fn unknown_procedure(record: Record<'_>, context: &Context<'_>) -> Result<Option<Lognormal>, Fault> {
    let Some(name) = record.given(PROCEDURE) else {
        return Err(record.lacking(
            &[PROCEDURE, MEAN_MINUTES],
            "each patient needs a procedure, or mean_minutes with sd_minutes",
        ));
    };
    match context.procedures {
        Some(known) => {
            let remedy =
                "add it to the procedures table, or give the patient's own mean_minutes and sd_minutes";
            let fault = |cause: String| record.fault(PROCEDURE, format!("{cause} ({remedy})"));
            known.names.find("procedure", name).map(|_| None).map_err(fault)
        }
        None if context.settings.tables.names(procedures::TABLE) => Ok(None),
        None => Err(record
            .table
            .header()
            .fault(PROCEDURE, "plan.toml names no procedures table to look these up in")),
    }
}
