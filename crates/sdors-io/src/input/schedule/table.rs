//! A `schedule.csv`, perhaps edited.

use super::bookings::{Bookings, Gatherer, Misplaced, Room};
use super::columns::{self, DATE, DAY, HOSPITAL, ID, ORDER, ROOM, START, SURGEON};
use super::unread;
use crate::input::calendar::Day;
use crate::input::load::Input;
use crate::input::rooms::Named;
use sdors_model::{PatientId, SurgeonId};
use sdors_table::write::unguard;
use sdors_table::{DateOrder, Document, Fault, InputError, Record};
use std::collections::{BTreeMap, HashMap};

struct Reader<'a> {
    gatherer: Gatherer<'a>,
    has_sessions: bool,
    rows: HashMap<PatientId, usize>,
    /// The first row that names each list's surgeon.
    surgeon_rows: BTreeMap<Room, usize>,
}

pub(super) fn read(document: &Document, input: &Input) -> Result<Bookings, InputError> {
    let mut gatherer = Gatherer::new(input);
    let table = columns::open(document, input, &mut gatherer.findings)?;
    let has_sessions = input.has_sessions();
    let mut reader = Reader { gatherer, has_sessions, rows: HashMap::new(), surgeon_rows: BTreeMap::new() };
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
        let id = unguard(record.required_text(ID)?);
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
        let day = Day::required(record, DAY)?
            .offset(&self.gatherer.input.calendar)
            .map_err(|cause| record.fault(DAY, cause))?;
        let surgeon = record
            .given(SURGEON)
            .map(|name| self.gatherer.surgeons.find("surgeon", unguard(name)))
            .transpose();
        let surgeon = surgeon.map_err(|cause| record.fault(SURGEON, cause))?.map(SurgeonId);
        let room = self.room(record, day, surgeon)?;
        let order = record.number(ORDER)?.unwrap_or(f64::INFINITY);
        if let Some(surgeon) = surgeon {
            self.set_surgeon(record, room, surgeon)?;
        }
        self.gatherer.lists.entry(room).or_default().patients.push((order, patient));
        self.warn_of_other_date(record, day as usize);
        Ok(())
    }

    fn room(&self, record: Record<'_>, day: i64, surgeon: Option<SurgeonId>) -> Result<Room, Fault> {
        let hospital = unguard(record.required_text(HOSPITAL)?);
        let named = Named { room: record.text(ROOM).map(unguard), start: record.clock_time(START)?, surgeon };
        let number = if self.has_sessions { None } else { Some(record.required_number(ROOM)? as usize) };
        self.gatherer.room(hospital, day, named, number).map_err(|fault| match fault {
            Misplaced::Hospital(cause) => record.own().fault(HOSPITAL, cause),
            Misplaced::Day(cause) => record.fault(DAY, cause),
            Misplaced::Room(cause) => record.fault(ROOM, cause),
            Misplaced::Start(cause) => record.fault(START, cause),
        })
    }

    fn set_surgeon(&mut self, record: Record<'_>, room: Room, surgeon: SurgeonId) -> Result<(), Fault> {
        let first_row = *self.surgeon_rows.entry(room).or_insert(record.row());
        let first = *self.gatherer.lists.entry(room).or_default().surgeon.get_or_insert(surgeon);
        if first == surgeon {
            return Ok(());
        }
        let name = &self.gatherer.surgeons.all[first.0];
        Err(record
            .fault(SURGEON, format!("a list has one surgeon, and row {first_row} gives this one to {name}")))
    }

    fn warn_of_other_date(&mut self, record: Record<'_>, day: usize) {
        let (Ok(Some(written)), Some(date)) = (record.spelling(DATE), self.gatherer.input.calendar.date(day))
        else {
            return;
        };
        let agrees =
            |order: DateOrder| written.resolve(Some(order)).and_then(|moment| moment.date) == Some(date);
        if !agrees(DateOrder::DayFirst) && !agrees(DateOrder::MonthFirst) {
            let cause = format!("the day column counts, and day {} is {date}", day + 1);
            self.gatherer.findings.warnings.push(record.fault(DATE, cause));
        }
    }
}
