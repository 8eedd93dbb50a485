//! A booking that the patient has been told of.

use super::context::Context;
use crate::input::calendar::{Day, FAR_DATE};
use crate::input::plan::week::Week;
use crate::input::rooms::{Named, NotFound, find_room};
use sdors_model::{Booking, HospitalId, Patient, Suite, SurgeonId, limits};
use sdors_table::{Column, Fault, Quantity, Record, columns};

columns! {
    pub(super) ALL:
    FIXED_HOSPITAL = Column::text("fixed_hospital");
    FIXED_DAY = Column::dates("fixed_day", FAR_DATE).also(&["fixed_date"]);
    FIXED_ROOM = Column::number("fixed_room", Quantity::whole(1, limits::ROOMS_PER_SUITE)).also(&["fixed_theatre", "fixed_theater"]);
}

columns! {
    pub(super) IN_ORDER:
    FIXED_START = Column::text("fixed_start").also(&["fixed_session", "fixed_time"]);
    FIXED_SURGEON = Column::text("fixed_surgeon").also(&["fixed_consultant"]);
}

#[derive(Default)]
pub(super) struct Fixed {
    pub booking: Option<Booking>,
    surgeon: Option<SurgeonId>,
}

impl Fixed {
    /// A fixed surgeon becomes the patient's only one.
    pub fn give_to(self, patient: &mut Patient, record: Record<'_>) -> Result<(), Fault> {
        patient.fixed = self.booking;
        let Some(surgeon) = self.surgeon else { return Ok(()) };
        match patient.surgeons.replace(vec![surgeon]) {
            Some(own) if !own.contains(&surgeon) => {
                Err(record.fault(FIXED_SURGEON, "is not among the patient's surgeons"))
            }
            _ => Ok(()),
        }
    }
}

/// The columns that a patient's contradiction may lie in.
pub(super) fn at_fault(reason: &str) -> impl Iterator<Item = Column<'static>> {
    reason.contains("in room").then_some(FIXED_ROOM).into_iter().chain([FIXED_DAY])
}

pub(super) fn read(record: Record<'_>, context: &Context<'_>) -> Result<Fixed, Fault> {
    let has_day = Day::read(record, FIXED_DAY)?.is_some();
    let start = record.clock_time(FIXED_START)?;
    if !has_day
        && [FIXED_HOSPITAL, FIXED_ROOM, FIXED_START, FIXED_SURGEON]
            .iter()
            .all(|&column| record.given(column).is_none())
    {
        return Ok(Fixed::default());
    }
    let incomplete = |column| record.fault(column, "a fixed booking needs both fixed_hospital and fixed_day");
    if !has_day {
        return Err(incomplete(FIXED_DAY));
    }
    let Some(week) = context.week else { return Ok(Fixed::default()) };
    let hospital = match record.given(FIXED_HOSPITAL) {
        Some(name) => week.hospital(record, FIXED_HOSPITAL, name)?,
        None if week.hospitals.all.len() == 1 => HospitalId(0),
        None => return Err(incomplete(FIXED_HOSPITAL)),
    };
    let known = context.surgeons.as_ref().map(|wanted| &wanted.known);
    let surgeon =
        known.and_then(|known| Some(known.find("surgeon", record.given_or_known(FIXED_SURGEON, known)?)));
    let surgeon = surgeon.transpose().map_err(|cause| record.fault(FIXED_SURGEON, cause))?.map(SurgeonId);
    let Some(day) = context.day(record, FIXED_DAY)? else { return Ok(Fixed::default()) };
    let day = day_of_plan(week, day).map_err(|cause| record.fault(FIXED_DAY, cause))?;

    let that_day: Vec<&Suite> =
        week.suites.iter().filter(|suite| (suite.hospital, suite.day) == (hospital, day)).collect();
    let named = Named { room: record.given(FIXED_ROOM), start, surgeon };
    let room = if that_day.is_empty() || (named.room.is_none() && start.is_none()) {
        None
    } else if start.is_none() && that_day.iter().all(|suite| suite.session.is_none()) {
        record.number(FIXED_ROOM)?.map(|room| room as usize - 1)
    } else {
        Some(find_room(&that_day, named).map_err(|fault| match fault {
            NotFound::Room(cause) => record.fault(FIXED_ROOM, cause),
            NotFound::Start(cause) => record.fault(FIXED_START, cause),
        })?)
    };
    Ok(Fixed { booking: Some(Booking::new(hospital, day, room)), surgeon })
}

fn day_of_plan(week: &Week, day: i64) -> Result<usize, String> {
    let label = |day: usize| week.numbering.calendar.label_in_text(day);
    match usize::try_from(day) {
        Err(_) => {
            Err("is before the first day of the plan; take a patient who has been operated off the list"
                .into())
        }
        Ok(day) if day >= week.days => Err(format!(
            "{} is after the plan's last day ({}); take a patient who is booked for later off this list",
            label(day),
            label(week.days.saturating_sub(1))
        )),
        Ok(day) => Ok(day),
    }
}
