//! A patient's surgeons, specialty and bed.

use super::context::{Context, several};
use crate::input::plan::procedures::{Mention, Procedure};
use crate::input::plan::quantities::NIGHTS;
use crate::input::plan::staff;
use sdors_model::{Patient, SpecialtyId, Stay, SurgeonId, WardId};
use sdors_table::{Column, Fault, Record, Table, columns};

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

/// The patient's specialty in the user's own words, whether or not any list has one.
pub(super) fn specialty_name(record: Record<'_>, procedure: Option<&Procedure>) -> Option<String> {
    Mention::first_of(record, SPECIALTY, procedure.and_then(|procedure| procedure.specialty.as_ref()))
        .map(|mention| mention.name)
}

impl Team {
    pub fn give_to(self, patient: &mut Patient) {
        patient.surgeons = self.surgeons;
        patient.specialty = self.specialty;
        patient.stay = self.stay;
    }
}

/// The patient's own values go before the procedure's, and those before a default.
pub(super) fn read(
    record: Record<'_>,
    context: &Context<'_>,
    procedure: Option<&Procedure>,
) -> Result<Team, Fault> {
    let surgeons = context.surgeons_that_count().map(|wanted| {
        let enter = |name: &str| SurgeonId(wanted.enter(name, || record.fault(SURGEON, "")));
        several(record, SURGEON, &wanted.known).into_iter().map(enter).collect::<Vec<_>>()
    });
    let specialty =
        Mention::first_of(record, SPECIALTY, procedure.and_then(|procedure| procedure.specialty.as_ref()))
            .zip(context.specialties_that_count())
            .map(|(mention, wanted)| SpecialtyId(wanted.enter(&mention.name, || mention.place)));
    Ok(Team {
        surgeons: surgeons.filter(|surgeons| !surgeons.is_empty()),
        specialty,
        stay: stay(record, context, procedure)?,
    })
}

/// A fixed booking cannot be postponed, so its surgeon must be known.
pub(super) fn check_fixed(record: Record<'_>, context: &Context<'_>, patient: &Patient) -> Result<(), Fault> {
    let (Some(_), Some(surgeons), Some(wanted)) = (patient.fixed, &patient.surgeons, &context.surgeons)
    else {
        return Ok(());
    };
    if context.has_a_shared_session() || surgeons.iter().any(|surgeon| wanted.is_known(surgeon.0)) {
        return Ok(());
    }
    let unknown = wanted.known.find("surgeon", record.text(SURGEON).unwrap_or_default());
    unknown.map(drop).map_err(|cause| record.fault(SURGEON, format!("a fixed booking has an {cause}")))
}

fn stay(
    record: Record<'_>,
    context: &Context<'_>,
    procedure: Option<&Procedure>,
) -> Result<Option<Stay>, Fault> {
    let Some(wards) = context.wards else { return Ok(None) };
    let of_procedure = procedure.and_then(|procedure| procedure.nights);
    let nights = record.own().number(NIGHTS_IN_BED)?.or(of_procedure).or(record.number(NIGHTS_IN_BED)?);
    let ward = Mention::first_of(record, WARD, procedure.and_then(|procedure| procedure.ward.as_ref()));
    let known = ward.as_ref().and_then(|ward| wards.names.position(&ward.name)).map(WardId);
    let has_rows = |daytime: bool| known.is_some_and(|ward| wards.has_rows(ward, daytime));
    if nights == Some(0.0) || (nights.is_none() && has_rows(true) && !has_rows(false)) {
        context.day_case_wards.borrow_mut().extend(known);
        return Ok(known.filter(|_| has_rows(true)).map(|ward| Stay::new(ward, 0)));
    }
    match (ward.map(|ward| ward.find(&wards.names, WARD.name)).transpose()?, nights) {
        (Some(ward), Some(nights)) => Ok(Some(Stay::new(WardId(ward), nights as usize))),
        (Some(_), None) => {
            Err(record.lacking(&[NIGHTS_IN_BED], "a patient with a ward needs nights, which may be 0"))
        }
        (None, Some(_)) => Err(record.lacking(&[WARD], "a patient who stays the night needs a ward")),
        (None, None) => Ok(None),
    }
}

/// A warning if patients name surgeons who restrict nothing.
pub(super) fn unread_surgeons(table: &Table, context: &Context<'_>) -> Option<Fault> {
    let known = &context.surgeons.as_ref()?.known;
    if context.surgeons_that_count().is_none() {
        if context.learnt.is_some_and(|learnt| !learnt.surgeons.all.is_empty()) {
            return None;
        }
        let cause =
            "this column restricts nothing, because no session has a surgeon and there is no surgeons table";
        return table
            .records()
            .find_map(|record| record.given(SURGEON))
            .map(|_| table.header().fault(SURGEON, cause));
    }
    let may_be_initials = |record: &Record<'_>| record.name(SURGEON) != record.given(SURGEON);
    let record = table.records().find(may_be_initials).filter(|_| known.position("NA").is_none())?;
    Some(record.fault(
        SURGEON,
        "NA is read as any surgeon, because no surgeon with those initials has a list in this plan",
    ))
}
