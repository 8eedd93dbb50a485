//! A setup as the start page draws it, with each fault and warning at its place.

use super::form::{FIELDS, Field};
use super::meanings::{SLOTS, Slot};
use super::plan::Setup;
use super::upload::Upload;
use super::urgency::Scale;
use sdors_table::Fault;
use serde::Serialize;
use std::collections::BTreeSet;

const SAMPLE_ROWS: usize = 4;
/// The most faults and warnings that are shown of one table.
const MOST_NOTES: usize = 30;
/// What messages say of `plan.toml`, and what that is on the page.
const ON_THE_PAGE: [(&str, &str); 8] = [
    ("set start_date in plan.toml", "give the first day under Settings"),
    ("date_order = \"dmy\" or \"mdy\" in plan.toml", "the choice for 03/04/2027 under Settings"),
    ("decimal_mark = \"point\" or \"comma\" in plan.toml", "the choice for 1.250 under Settings"),
    ("see urgency_range", "see Urgency under Settings"),
    ("a label in [urgency]", "among the urgencies under Settings"),
    ("plan.toml names no procedures table", "there is no procedures table"),
    ("with weeks = ", "under Settings, for weeks = "),
    (" in plan.toml", ""),
];
/// What messages go on with from here is of no use without that file.
const ONLY_FOR_THE_FILE: [&str; 2] = [". If that is as you want it, add unused_columns", ". In plan.toml"];

/// All that the start page shows of a [`Setup`].
#[derive(Debug, Serialize)]
pub struct ShownSetup {
    slots: Vec<ShownSlot>,
    fields: Vec<ShownField>,
    urgency: Option<Scale>,
    /// Those of no table.
    notes: Vec<Note>,
    /// What the plan holds, once it has no fault.
    summary: Option<String>,
}

#[derive(Debug, Serialize)]
struct ShownSlot {
    table: &'static str,
    title: &'static str,
    about: &'static str,
    is_required: bool,
    most_mb: u64,
    file: Option<ShownFile>,
}

#[derive(Debug, Serialize)]
struct ShownFile {
    name: String,
    sheets: Vec<String>,
    sheet: Option<String>,
    headings: Vec<String>,
    /// For each heading, its column among the `meanings`.
    columns: Vec<Option<&'static str>>,
    meanings: Vec<ShownMeaning>,
    row_count: usize,
    /// The first few, and those that have a note.
    rows: Vec<ShownRow>,
    notes: Vec<Note>,
    notes_left_out: usize,
}

#[derive(Debug, Serialize)]
struct ShownMeaning {
    column: &'static str,
    label: String,
}

#[derive(Debug, Serialize)]
struct ShownRow {
    number: usize,
    cells: Vec<String>,
}

#[derive(Debug, Serialize)]
struct ShownField {
    #[serde(flatten)]
    field: &'static Field,
    value: String,
}

#[derive(Debug, Serialize)]
struct Note {
    is_fault: bool,
    /// Among the rows that are shown.
    row: Option<usize>,
    /// The position of its heading.
    at: Option<usize>,
    text: String,
}

/// What the reader has said: its faults, or else its warnings.
struct Said {
    are_faults: bool,
    all: Vec<Fault>,
}

impl ShownSetup {
    /// Reads the plan as it stands.
    pub fn new(setup: &Setup) -> Self {
        let mut summary = None;
        let mut said = match setup.check() {
            Some(Ok(input)) => {
                let (patients, sessions) = (input.instance.patients().len(), input.instance.suites().len());
                summary = Some(format!(
                    "Patients: {patients}. Sessions: {sessions}. Days: {}",
                    input.instance.days()
                ));
                Said { are_faults: false, all: input.warnings }
            }
            Some(Err(error)) => Said { are_faults: true, all: error.faults },
            None => Said { are_faults: false, all: Vec::new() },
        };
        let slots =
            SLOTS.iter().map(|slot| ShownSlot::new(slot, setup.uploads.get(slot.table), &mut said)).collect();
        let of_setting = |fault: &Fault| {
            let field = FIELDS.iter().find(|field| fault.column.as_deref() == Some(field.setting));
            Note::new(
                said.are_faults,
                field.map(|field| field.label).or(fault.column.as_deref()),
                &fault.cause,
            )
        };
        let assumed =
            setup.assumptions().into_iter().map(|assumption| Note::new(false, None, assumption.in_words));
        Self {
            slots,
            fields: FIELDS.iter().map(|field| ShownField { field, value: setup.value(field) }).collect(),
            urgency: setup.urgency(),
            notes: said.all.iter().map(of_setting).chain(assumed).collect(),
            summary,
        }
    }
}

impl Note {
    fn new(is_fault: bool, about: Option<&str>, cause: &str) -> Self {
        let cause =
            ONLY_FOR_THE_FILE.iter().fold(cause, |cause, rest| cause.split(rest).next().unwrap_or(cause));
        let cause = ON_THE_PAGE
            .iter()
            .fold(cause.to_string(), |cause, (in_file, on_page)| cause.replace(in_file, on_page));
        let text = about.map_or(String::new(), |about| format!("{about}: ")) + &cause;
        Self { is_fault, row: None, at: None, text }
    }

    fn in_table(is_fault: bool, fault: &Fault, upload: &Upload) -> Self {
        let at = upload.glance.headings.iter().position(|heading| fault.column.as_ref() == Some(heading));
        let missing = fault.column.as_deref().filter(|_| at.is_none());
        let known = upload.slot.columns().into_iter().find(|column| Some(column.name) == missing);
        let label = known.map(|column| upload.slot.label(column.name));
        let row = fault.row.filter(|&row| upload.glance.row(row).is_some());
        Self { row, at, ..Self::new(is_fault, label.as_deref().or(missing), &fault.cause) }
    }
}

impl ShownSlot {
    /// Takes what was said of its table.
    fn new(slot: &'static Slot, upload: Option<&Upload>, said: &mut Said) -> Self {
        let &Slot { table, title, about, is_required, .. } = slot;
        let file = upload.map(|upload| ShownFile::new(upload, said));
        Self { table, title, about, is_required, most_mb: slot.most_mb(), file }
    }
}

impl ShownFile {
    fn new(upload: &Upload, said: &mut Said) -> Self {
        let (glance, slot, file_name) = (&upload.glance, upload.slot, upload.file_name());
        let own: Vec<Fault> =
            said.all.extract_if(.., |fault| fault.file.as_os_str() == file_name.as_str()).collect();
        let notes: Vec<Note> =
            own.iter().take(MOST_NOTES).map(|fault| Note::in_table(said.are_faults, fault, upload)).collect();
        let numbers: BTreeSet<usize> =
            glance.row_numbers().take(SAMPLE_ROWS).chain(notes.iter().filter_map(|note| note.row)).collect();
        let row = |number: usize| {
            Some(ShownRow { number, cells: glance.row(number)?.into_iter().map(String::from).collect() })
        };
        let meaning = |column: &sdors_table::Column<'static>| ShownMeaning {
            column: column.name,
            label: slot.label(column.name),
        };
        Self {
            name: upload.name.clone(),
            sheets: glance.sheets.clone(),
            sheet: glance.sheet.clone(),
            headings: glance.headings.clone(),
            columns: upload.columns.clone(),
            meanings: slot.columns().iter().map(meaning).collect(),
            row_count: glance.row_numbers().len(),
            rows: numbers.into_iter().filter_map(row).collect(),
            notes_left_out: own.len() - notes.len(),
            notes,
        }
    }
}
