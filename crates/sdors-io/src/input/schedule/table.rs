//! A `schedule.csv`, perhaps edited.

use super::bookings::{Bookings, Gatherer, Misplaced, Room};
use super::columns::{self, DAY, HOSPITAL, ID, ORDER, ROOM, START, SURGEON};
use super::guard::Guard;
use super::unread;
use crate::input::load::Input;
use crate::input::rooms::Named;
use sdors_model::{PatientId, SurgeonId};
use sdors_table::{Document, Fault, InputError, Record};
use std::collections::{BTreeMap, HashMap};

struct Reader<'a> {
    gatherer: Gatherer<'a>,
    guard: Guard<'a>,
    has_sessions: bool,
    rows: HashMap<PatientId, usize>,
    /// The first row that names each list's surgeon.
    surgeon_rows: BTreeMap<Room, usize>,
}

pub(super) fn read(document: &Document, input: &Input) -> Result<Bookings, InputError> {
    let mut gatherer = Gatherer::new(input);
    let table = columns::open(document, input, &mut gatherer.findings)?;
    let has_sessions = input.has_sessions();
    let mut reader = Reader {
        gatherer,
        guard: Guard::new(input, &table),
        has_sessions,
        rows: HashMap::new(),
        surgeon_rows: BTreeMap::new(),
    };
    for record in table.records() {
        let booked = reader.row(record);
        reader.gatherer.findings.keep(booked);
    }
    reader.gatherer.findings.warnings.extend(unread::edits(&table, &input.carried, &reader.rows));
    reader.gatherer.warn_of_absent(&document.name, input.instance.patients().len() - reader.rows.len());
    Ok(reader.gatherer.finish(reader.rows))
}

impl Reader<'_> {
    fn row(&mut self, record: Record<'_>) -> Result<(), Fault> {
        record.check_width()?;
        let id = self.guard.remove(record.required_text(ID)?);
        let patient =
            PatientId(self.gatherer.patients.find("patient", id).map_err(|cause| record.fault(ID, cause))?);
        if let Some(earlier) = self.rows.insert(patient, record.row()) {
            return Err(record.fault(ID, format!("patient {id} is also in row {earlier}")));
        }
        let place = [HOSPITAL, DAY, ROOM];
        if place.iter().all(|&column| record.own().given(column).is_none()) {
            return Ok(());
        }
        if let Some(column) = place.into_iter().find(|&column| record.text(column).is_none()) {
            let cause = "a booking needs hospital, day and room; to postpone, leave all three empty";
            return Err(record.fault(column, cause));
        }
        let day = columns::day(record, self.gatherer.input)?
            .offset(&self.gatherer.input.calendar)
            .map_err(|cause| record.fault(DAY, cause))?;
        let surgeon = record
            .given_or_known(SURGEON, &self.gatherer.surgeons)
            .map(|name| self.gatherer.surgeons.find("surgeon", self.guard.remove(name)))
            .transpose();
        let surgeon = surgeon.map_err(|cause| record.fault(SURGEON, cause))?.map(SurgeonId);
        let room = self.room(record, day, surgeon)?;
        let order = record.number(ORDER)?.unwrap_or(f64::INFINITY);
        if let Some(surgeon) = surgeon {
            self.set_surgeon(record, room, patient, surgeon)?;
        }
        self.gatherer.lists.entry(room).or_default().patients.push((order, patient));
        let calendar = &self.gatherer.input.calendar;
        self.gatherer
            .findings
            .warnings
            .extend(calendar.start.and_then(|start| columns::other_date(record, start, day)));
        Ok(())
    }

    fn room(&self, record: Record<'_>, day: i64, surgeon: Option<SurgeonId>) -> Result<Room, Fault> {
        let hospital = self.guard.remove(record.required_text(HOSPITAL)?);
        let named = Named {
            room: record.text(ROOM).map(|room| self.guard.remove(room)),
            start: record.clock_time(START)?,
            surgeon,
        };
        let number = if self.has_sessions { None } else { Some(record.required_number(ROOM)? as usize) };
        self.gatherer.room(hospital, day, named, number).map_err(|fault| match fault {
            Misplaced::Hospital(cause) => record.own().fault(HOSPITAL, cause),
            Misplaced::Day(cause) => record.fault(DAY, cause),
            Misplaced::Room(cause) => record.fault(ROOM, cause),
            Misplaced::Start(cause) => record.fault(START, cause),
        })
    }

    fn set_surgeon(
        &mut self,
        record: Record<'_>,
        room: Room,
        patient: PatientId,
        surgeon: SurgeonId,
    ) -> Result<(), Fault> {
        if self.gatherer.input.instance[room.suite].is_shared() {
            self.gatherer.lists.entry(room).or_default().case_surgeons.insert(patient, surgeon);
            return Ok(());
        }
        let first_row = *self.surgeon_rows.entry(room).or_insert(record.row());
        let first = *self.gatherer.lists.entry(room).or_default().surgeon.get_or_insert(surgeon);
        if first == surgeon {
            return Ok(());
        }
        let name = &self.gatherer.surgeons.all[first.0];
        Err(record
            .fault(SURGEON, format!("a list has one surgeon, and row {first_row} gives this one to {name}")))
    }
}
