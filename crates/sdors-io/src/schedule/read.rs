use crate::fault::Findings;
use crate::names::Names;
use crate::table::{DateOrder, Locale, Quantity, Row, Schema, Table, split_sheet, write::unguard};
use crate::{Fault, Input, InputError, text};
use sdors_model::{HospitalId, PatientId, RoomList, Schedule, SuiteId, limits};
use serde::Deserialize;
use serde_json::Value;
use std::collections::{BTreeMap, HashMap};
use std::path::Path;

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
        Ok((text, _))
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
    for violation in schedule.violations(&input.instance) {
        let row = violation.patient.and_then(|patient| rows.get(&patient).copied());
        // A row that could not be read has its own message.
        if row.is_none() || findings.errors.iter().all(|fault| fault.row != row) {
            findings.errors.push(Fault {
                row,
                column: row.map(|_| "id".into()),
                ..Fault::new(&path, violation)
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
}

#[derive(Deserialize)]
struct JsonRoom {
    hospital: Value,
    day: u32,
    room: u32,
    patients: Vec<Value>,
}

impl Reader<'_> {
    /// The room at a hospital, a day from 0 and a number from 1; or the column at fault and the cause.
    fn room(
        &self,
        hospital: &str,
        day: i64,
        room: usize,
    ) -> Result<(SuiteId, usize), (&'static str, String)> {
        let instance = &self.input.instance;
        let id = HospitalId(self.hospitals.find("hospital", hospital).map_err(|cause| ("hospital", cause))?);
        let suite = usize::try_from(day).ok().and_then(|day| instance.suite_at(id, day));
        let suite =
            suite.ok_or_else(|| ("day", format!("hospital {hospital} is not open on day {}", day + 1)))?;
        match instance[suite].rooms {
            rooms if (1..=rooms).contains(&room) => Ok((suite, room - 1)),
            rooms => Err((
                "room",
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
            let room = self
                .room(&name(&entry.hospital), i64::from(entry.day) - 1, entry.room as usize)
                .map_err(|(_, cause)| fault(cause));
            let room = self.findings.keep(room);
            let found =
                entry.patients.iter().map(|id| self.patients.find("patient", &name(id)).map_err(fault));
            let patients: Vec<(f64, PatientId)> =
                found.filter_map(|found| self.findings.keep(found)).map(|p| (0.0, PatientId(p))).collect();
            if room.and_then(|room| self.rooms.insert(room, patients)).is_some() {
                self.findings.errors.push(fault("this room is listed twice".into()));
            }
        }
        Ok(())
    }

    fn table(&mut self, path: &Path, bytes: &[u8], sheet: Option<&str>) -> Result<(), InputError> {
        let (required, optional) = (&["id", "hospital", "day", "room"], &["order", "date"]);
        let settings = ["day numbers, or dates such as 2027-01-31", "whole numbers"];
        let schema = Schema {
            name: "schedule",
            required,
            optional,
            numeric: &["order"],
            aliases: &BTreeMap::new(),
            locale: Locale::default(),
            settings,
        };
        let table = Table::parse(path, bytes, sheet, &schema, &mut self.findings)?;
        self.findings.check()?;
        for row in &table.rows {
            let booked = self.row(&table, row);
            self.findings.keep(booked);
        }
        let absent = self.input.instance.patients().len() - self.rows.len();
        self.findings.warnings.extend((absent > 0).then(|| {
            Fault::new(path, format!("patients who have no row count as postponed: {absent} of them"))
        }));
        Ok(())
    }

    fn row(&mut self, table: &Table, row: &Row) -> Result<(), Fault> {
        table.check_width(row)?;
        let id = unguard(table.required_text(row, "id")?);
        let patient =
            PatientId(self.patients.find("patient", id).map_err(|cause| table.fault(row, "id", cause))?);
        if let Some(earlier) = self.rows.insert(patient, row.number) {
            return Err(table.fault(row, "id", format!("patient {id} is also in row {earlier}")));
        }
        if ["hospital", "day", "room"].iter().all(|column| table.text(row, column).is_none()) {
            return Ok(());
        }
        let hospital = unguard(table.required_text(row, "hospital")?);
        let day = table.require(row, "day", table.day(row, "day"))?;
        let day = day.offset(&self.input.calendar).map_err(|cause| table.fault(row, "day", cause))?;
        let number = table.required_number(row, "room", Quantity::whole(1, limits::ROOMS_PER_SUITE))?;
        let room = self
            .room(hospital, day, number as usize)
            .map_err(|(column, cause)| table.fault(row, column, cause))?;
        let order = table.number(row, "order", Quantity::real(0.0, 1e6))?.unwrap_or(f64::INFINITY);
        self.rooms.entry(room).or_default().push((order, patient));

        if let (Ok(Some(written)), Some(date)) =
            (table.spelling(row, "date"), self.input.calendar.date(day as usize))
            && [DateOrder::DayFirst, DateOrder::MonthFirst]
                .iter()
                .all(|&order| written.resolve(Some(order)).and_then(|moment| moment.date) != Some(date))
        {
            self.findings.warnings.push(table.fault(
                row,
                "date",
                format!("the day column counts, and day {} is {date}", day + 1),
            ));
        }
        Ok(())
    }
}
