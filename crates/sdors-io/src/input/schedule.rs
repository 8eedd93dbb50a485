//! A schedule as JSON or as a table.

use super::calendar::Day;
use super::load::Input;
use sdors_model::{HospitalId, PatientId, Policy, RoomList, Schedule, SuiteId, limits};
use sdors_table::names::Names;
use sdors_table::write::unguard;
use sdors_table::{
    Column, DateOrder, Fault, Findings, InputError, Quantity, Record, Schema, columns, parse_table,
    split_sheet, text,
};
use serde::Deserialize;
use serde_json::Value;
use std::collections::{BTreeMap, HashMap};
use std::path::Path;

columns! {
    COLUMNS:
    ID = Column::text("id").required();
    HOSPITAL = Column::text("hospital").required();
    DAY = Column::text("day").required();
    ROOM = Column::number("room", Quantity::whole(1, limits::ROOMS_PER_SUITE)).required();
    ORDER = Column::number("order", Quantity::real(0.0, 1e6));
    DATE = Column::text("date");
}

/// Reads a schedule as JSON, CSV or xlsx, and checks it against the input. Returns it with any warnings.
pub fn read_schedule(path: &Path, input: &Input) -> Result<(Schedule, Vec<Fault>), InputError> {
    let (path, sheet) = split_sheet(path);
    let bytes = text::read_bytes(&path, text::TABLE_MB)?;
    let mut reader = Reader {
        input,
        hospitals: Names::new(input.instance.hospitals().to_vec()),
        patients: Names::new(input.instance.patients().iter().map(|patient| patient.id.clone())),
        rooms: BTreeMap::new(),
        rows: HashMap::new(),
        findings: Findings::default(),
    };
    match text::decode(&path, &bytes) {
        Ok(text::Decoded { text, .. })
            if text.trim_start().starts_with('{')
                || path.extension().is_some_and(|ending| ending == "json") =>
        {
            reader.json(&path, &text)?
        }
        _ => reader.table(&path, &bytes, sheet.as_deref())?,
    }
    let Reader { rooms, rows, mut findings, .. } = reader;
    let list = |((suite, room), mut patients): ((SuiteId, usize), Vec<(f64, PatientId)>)| {
        patients.sort_by(|a, b| a.0.total_cmp(&b.0));
        RoomList::new(suite, room, patients.into_iter().map(|(_, patient)| patient).collect())
    };
    let schedule = Schedule::new(rooms.into_iter().map(list));
    let unread: Vec<Option<usize>> = findings.errors.iter().map(|fault| fault.row).collect();
    let violations = match input.instance.policy() {
        Policy::InOrder => schedule.violations_but_unplaced(&input.instance),
        _ => schedule.violations(&input.instance),
    };
    for violation in violations {
        let row = violation.patient.and_then(|patient| rows.get(&patient).copied());
        // What could not be read has its own message, and its patients would only seem to be left out.
        if !unread.contains(&None) && (row.is_none() || !unread.contains(&row)) {
            let fault = Fault::new(&path, violation);
            findings.errors.push(match row {
                Some(row) => fault.at(row).under(ID.name),
                None => fault,
            });
        }
    }
    findings.check()?;
    Ok((schedule, findings.warnings))
}

struct Reader<'a> {
    input: &'a Input,
    hospitals: Names,
    patients: Names,
    /// Each room's patients, with their place in the running order.
    rooms: BTreeMap<(SuiteId, usize), Vec<(f64, PatientId)>>,
    rows: HashMap<PatientId, usize>,
    findings: Findings,
}

#[derive(Deserialize)]
struct Document {
    format: Option<u32>,
    rooms: Vec<JsonRoom>,
    postponed: Option<Vec<Value>>,
    #[serde(default)]
    unplaced: Vec<Value>,
}

#[derive(Deserialize)]
struct JsonRoom {
    hospital: Value,
    day: Value,
    room: Value,
    patients: Vec<Value>,
}

impl Reader<'_> {
    /// The room at a hospital, a day from 0 and a number from 1; or the column at fault and the cause.
    fn room(
        &self,
        hospital: &str,
        day: i64,
        room: usize,
    ) -> Result<(SuiteId, usize), (Column<'static>, String)> {
        let instance = &self.input.instance;
        let id = HospitalId(self.hospitals.find("hospital", hospital).map_err(|cause| (HOSPITAL, cause))?);
        let suite = usize::try_from(day).ok().and_then(|day| instance.suite_at(id, day));
        let suite =
            suite.ok_or_else(|| (DAY, format!("hospital {hospital} is not open on day {}", day + 1)))?;
        match instance[suite].rooms {
            rooms if (1..=rooms).contains(&room) => Ok((suite, room - 1)),
            rooms => Err((
                ROOM,
                format!("hospital {hospital} has rooms 1 to {rooms} on day {}, and no room {room}", day + 1),
            )),
        }
    }

    fn json(&mut self, path: &Path, text: &str) -> Result<(), Fault> {
        let document: Document = serde_json::from_str(text)
            .map_err(|error| Fault::new(path, format!("is not a schedule: {error}")))?;
        if let Some(format) = document.format.filter(|&format| format > 1) {
            return Err(Fault::new(
                path,
                format!("has format {format}, which needs a later release of sdors"),
            ));
        }
        let name = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
        for (index, entry) in document.rooms.iter().enumerate() {
            let fault =
                |cause: String| Fault::new(path, format!("entry {} of \"rooms\": {cause}", index + 1));
            let whole = |key: &str, value: &Value| {
                let number = name(value).parse().map_err(|_| format!("must be a number, not {value}"));
                number
                    .and_then(|number| Quantity::whole(0, limits::DAYS).check(number))
                    .map_err(|cause| format!("\"{key}\" {cause}"))
            };
            let place = whole("day", &entry.day)
                .and_then(|day| Ok((day as i64 - 1, whole("room", &entry.room)? as usize)));
            let room = place
                .and_then(|(day, room)| {
                    self.room(&name(&entry.hospital), day, room).map_err(|(_, cause)| cause)
                })
                .map_err(fault);
            let room = self.findings.keep(room);
            let found =
                entry.patients.iter().map(|id| self.patients.find("patient", &name(id)).map_err(fault));
            let patients: Vec<(f64, PatientId)> =
                found.filter_map(|found| self.findings.keep(found)).map(|p| (0.0, PatientId(p))).collect();
            if room.and_then(|room| self.rooms.insert(room, patients)).is_some() {
                self.findings.errors.push(fault("this room is listed twice".into()));
            }
        }
        let booked: usize = self.rooms.values().map(Vec::len).sum();
        let absent = document.postponed.map_or(0, |postponed| {
            self.patients.all.len().saturating_sub(booked + postponed.len() + document.unplaced.len())
        });
        self.warn_of_absent(path, absent);
        Ok(())
    }

    fn table(&mut self, path: &Path, bytes: &[u8], sheet: Option<&str>) -> Result<(), InputError> {
        let mut schema = Schema::new("schedule", COLUMNS);
        schema.hints.date_order = "day numbers, or dates such as 2027-01-31";
        let table = parse_table(path, bytes, sheet, &schema, &mut self.findings)?;
        self.findings.check()?;
        // The waiting list's columns are here on purpose, whatever they are called.
        self.findings.warnings.retain(|warning| warning.column.is_none());
        for record in table.records() {
            let booked = self.row(record);
            self.findings.keep(booked);
        }
        self.warn_of_absent(path, self.patients.all.len() - self.rows.len());
        Ok(())
    }

    fn warn_of_absent(&mut self, path: &Path, absent: usize) {
        let cause = format!("does not mention {absent} of the patients, who count as postponed");
        self.findings.warnings.extend((absent > 0).then(|| Fault::new(path, cause)));
    }

    fn row(&mut self, record: Record<'_>) -> Result<(), Fault> {
        record.check_width()?;
        let id = unguard(record.required_text(ID)?);
        let patient = PatientId(self.patients.find("patient", id).map_err(|cause| record.fault(ID, cause))?);
        if let Some(earlier) = self.rows.insert(patient, record.row()) {
            return Err(record.fault(ID, format!("patient {id} is also in row {earlier}")));
        }
        let place = [HOSPITAL, DAY, ROOM];
        if place.iter().all(|&column| record.text(column).is_none()) {
            return Ok(());
        }
        if let Some(column) = place.into_iter().find(|&column| record.text(column).is_none()) {
            let cause = "a booking needs hospital, day and room; to postpone, leave all three empty";
            return Err(record.fault(column, cause));
        }
        let hospital = unguard(record.required_text(HOSPITAL)?);
        let day = Day::required(record, DAY)?
            .offset(&self.input.calendar)
            .map_err(|cause| record.fault(DAY, cause))?;
        let number = record.required_number(ROOM)?;
        let room = self
            .room(hospital, day, number as usize)
            .map_err(|(column, cause)| record.fault(column, cause))?;
        let order = record.number(ORDER)?.unwrap_or(f64::INFINITY);
        self.rooms.entry(room).or_default().push((order, patient));
        self.warn_of_other_date(record, day as usize);
        Ok(())
    }

    fn warn_of_other_date(&mut self, record: Record<'_>, day: usize) {
        let (Ok(Some(written)), Some(date)) = (record.spelling(DATE), self.input.calendar.date(day)) else {
            return;
        };
        let agrees =
            |order: DateOrder| written.resolve(Some(order)).and_then(|moment| moment.date) == Some(date);
        if !agrees(DateOrder::DayFirst) && !agrees(DateOrder::MonthFirst) {
            let cause = format!("the day column counts, and day {} is {date}", day + 1);
            self.findings.warnings.push(record.fault(DATE, cause));
        }
    }
}
