//! A log's cases as they are learnt from: in the order of time, with their surgeons, specialties and lists.

use super::cases::{Case, Log, alike};
use super::columns::Columns;
use jiff::civil::Date;
use sdors_learn::{Sorting, Traits, mixed_order, sorting};
use sdors_table::names::{Names, Register};
use sdors_table::{Column, Fault, Record, Table};
use std::collections::HashMap;

/// The dates put the cases in order if this share of them has one.
const DATED_SHARE: f64 = 0.5;

pub(crate) struct History {
    pub cases: Vec<sdors_learn::Case>,
    /// Each case's day, if the log has dates. One that has none takes that of the row above.
    pub dates: Option<Vec<Date>>,
    /// What a log with no dates was sorted by. Its cases have then been mixed.
    pub sorting: Option<Sorting>,
    pub procedures: Names,
    pub specialties: Names,
    pub surgeons: Names,
    pub warnings: Vec<Fault>,
}

struct Reader<'a> {
    columns: Columns<'a>,
    specialties: Register,
    surgeons: Register,
    rooms: Register,
    lists: HashMap<(Date, usize), usize>,
    unread_dates: Vec<Fault>,
    unread_bookings: Vec<Fault>,
}

struct Dated {
    case: sdors_learn::Case,
    date: Option<Date>,
}

impl History {
    pub fn of(table: &Table, log: &Log<'_>, columns: Columns<'_>) -> Self {
        let mut reader = Reader {
            columns,
            specialties: Register::default(),
            surgeons: Register::default(),
            rooms: Register::default(),
            lists: HashMap::new(),
            unread_dates: Vec::new(),
            unread_bookings: Vec::new(),
        };
        let mut dated: Vec<Dated> = log.cases.iter().map(|case| reader.read(case)).collect();
        let dates = sort_by_date(&mut dated);
        let mut cases: Vec<sdors_learn::Case> = dated.into_iter().map(|dated| dated.case).collect();
        let sorting = if dates.is_some() { None } else { sorting(&cases) };
        if let Some(sorting) = sorting {
            cases = mixed_order(cases, sorting);
        }

        let mut warnings = Vec::new();
        warnings.extend(first_of(&reader.unread_dates, "the case is used without its date"));
        warnings.extend(first_of(&reader.unread_bookings, "the case is used without its booked minutes"));
        warnings.extend(doubtful_dates(table, columns));
        for names in [&log.procedures, &reader.specialties, &reader.surgeons] {
            warnings.extend(alike(table, names.all.iter().map(String::as_str)));
        }
        let (specialties, surgeons) = (reader.specialties.names(), reader.surgeons.names());
        Self { cases, dates, sorting, procedures: log.procedures.names(), specialties, surgeons, warnings }
    }
}

impl Reader<'_> {
    fn read(&mut self, &Case { record, procedure, length }: &Case<'_>) -> Dated {
        let columns = self.columns;
        let booked_minutes =
            record.number(columns.booked_minutes).map_err(|fault| self.unread_bookings.push(fault));
        let traits = Traits {
            procedure: Some(procedure),
            specialty: record.given(columns.specialty).map(|name| self.specialties.enter(name)),
            surgeon: record.name(columns.surgeon).map(|name| self.surgeons.enter(name)),
            booked_minutes: booked_minutes.ok().flatten(),
        };
        let date = columns.day(record).map_err(|fault| self.unread_dates.push(fault)).ok().flatten();
        let list = date.zip(record.given(columns.room)).map(|(date, room)| {
            let next = self.lists.len();
            *self.lists.entry((date, self.rooms.enter(room))).or_insert(next)
        });
        Dated { case: sdors_learn::Case { traits, minutes: length.minutes, list }, date }
    }
}

/// The dates in their new order, or nothing if too few cases have one.
fn sort_by_date(cases: &mut [Dated]) -> Option<Vec<Date>> {
    let dated = cases.iter().filter(|case| case.date.is_some()).count();
    let mut above = cases
        .iter()
        .find_map(|case| case.date)
        .filter(|_| dated as f64 >= DATED_SHARE * cases.len() as f64)?;
    for case in cases.iter_mut() {
        above = *case.date.get_or_insert(above);
    }
    cases.sort_by_key(|case| case.date);
    cases.iter().map(|case| case.date).collect()
}

/// The first of some like faults, with what becomes of them and how many more there are.
pub(crate) fn first_of(faults: &[Fault], outcome: &str) -> Option<Fault> {
    let (first, others) = faults.split_first()?;
    let outcome = if outcome.is_empty() { String::new() } else { format!("; {outcome}") };
    let more = if others.is_empty() { String::new() } else { format!(" ({} more like this)", others.len()) };
    Some(first.with_cause(format!("{}{outcome}{more}", first.cause)))
}

fn doubtful_dates(table: &Table, columns: Columns<'_>) -> Option<Fault> {
    let column: Column<'_> = if table.has(columns.date) { columns.date } else { columns.start };
    let is_doubtful = |record: Record<'_>| matches!(record.spelling(column), Ok(Some(found)) if found.resolve(None).is_none());
    (table.has(column) && table.date_order(column).is_none() && table.records().any(is_doubtful)).then(|| {
        let fault = table.ambiguous_dates(column);
        fault.with_cause(format!("{}. The day is taken to be first", fault.cause))
    })
}
