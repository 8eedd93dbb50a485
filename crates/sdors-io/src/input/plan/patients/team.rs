//! A patient's surgeons, specialty and bed.

use super::context::{Context, several};
use crate::input::plan::procedures::{Mention, Procedure};
use crate::input::plan::quantities::NIGHTS;
use crate::input::plan::staff;
use sdors_model::{Patient, SpecialtyId, Stay, SurgeonId, WardId};
use sdors_table::names::Names;
use sdors_table::{Column, Fault, Findings, Record, Table, columns};

columns! {
    pub(super) ALL:
    SURGEON = staff::SURGEON;
    SPECIALTY = staff::SPECIALTY;
    WARD = Column::text("ward");
    NIGHTS_IN_BED = Column::number("nights", NIGHTS);
}

pub(super) struct Team {
    surgeons: Option<Vec<SurgeonId>>,
    specialty: Option<SpecialtyId>,
    stay: Option<Stay>,
}

impl Team {
    pub fn give_to(self, patient: &mut Patient) {
        patient.surgeons = self.surgeons;
        patient.specialty = self.specialty;
        patient.stay = self.stay;
    }
}

/// In a plan whose lists have no surgeons or no specialties, the patients' restrict nothing.
fn if_any(names: Option<&Names>) -> Option<&Names> {
    names.filter(|names| !names.all.is_empty())
}

/// The patient's own values go before the procedure's, and those before a default.
pub(super) fn read(
    record: Record<'_>,
    context: &Context<'_>,
    procedure: Option<&Procedure>,
    findings: &mut Findings,
) -> Option<Team> {
    let surgeons =
        if_any(context.surgeons.as_ref()).map(|names| several(record, SURGEON, names, "surgeon")).transpose();
    let surgeons = findings.keep(surgeons);
    let of_procedure = procedure.and_then(|procedure| procedure.specialty.as_ref());
    let specialty =
        findings.keep(look_up(record, SPECIALTY, of_procedure, if_any(context.specialties.as_ref())));
    let stay = findings.keep(stay(record, context, procedure));
    Some(Team {
        surgeons: surgeons?.flatten().map(|found| found.into_iter().map(SurgeonId).collect()),
        specialty: specialty?.map(SpecialtyId),
        stay: stay?,
    })
}

fn look_up(
    record: Record<'_>,
    column: Column<'_>,
    of_procedure: Option<&Mention>,
    names: Option<&Names>,
) -> Result<Option<usize>, Fault> {
    let (own, default) = (Mention::of(record.own(), column), Mention::of(record, column));
    let mention = own.as_ref().or(of_procedure).or(default.as_ref());
    mention.zip(names).map(|(mention, names)| mention.find(names, column.name)).transpose()
}

fn stay(
    record: Record<'_>,
    context: &Context<'_>,
    procedure: Option<&Procedure>,
) -> Result<Option<Stay>, Fault> {
    if context.wards.is_none() {
        return Ok(None);
    }
    let of_procedure = procedure.and_then(|procedure| procedure.nights);
    let nights = record.own().number(NIGHTS_IN_BED)?.or(of_procedure).or(record.number(NIGHTS_IN_BED)?);
    if nights == Some(0.0) {
        return Ok(None);
    }
    match (
        look_up(record, WARD, procedure.and_then(|procedure| procedure.ward.as_ref()), context.wards)?,
        nights,
    ) {
        (Some(ward), Some(nights)) => Ok(Some(Stay::new(WardId(ward), nights as usize))),
        (Some(_), None) => {
            Err(record.lacking(&[NIGHTS_IN_BED], "a patient with a ward needs nights, which may be 0"))
        }
        (None, Some(_)) => Err(record.lacking(&[WARD], "a patient who stays the night needs a ward")),
        (None, None) => Ok(None),
    }
}

/// A warning if patients name surgeons in a plan that has none.
pub(super) fn unread_surgeons(table: &Table, context: &Context<'_>) -> Option<Fault> {
    let has_none = context.surgeons.as_ref().is_some_and(|names| names.all.is_empty());
    let cause =
        "this column restricts nothing, because no session has a surgeon and there is no surgeons table";
    (has_none && table.records().any(|record| record.given(SURGEON).is_some()))
        .then(|| table.header().fault(SURGEON, cause))
}
