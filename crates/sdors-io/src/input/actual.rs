//! The minutes that a schedule's cases really took, and its lists run on them.

use super::load::Input;
use super::log::history::first_of;
use super::units::{likely_unit, unit_in_heading};
use sdors_model::{PatientId, Schedule, limits};
use sdors_table::names::Names;
use sdors_table::write::unguard;
use sdors_table::{
    Column, Document, Fault, Findings, InputError, Quantity, Record, Schema, Table, columns, median,
    open_table,
};
use sdors_ward::{InOrder, Replay};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

columns! {
    COLUMNS:
    ID = Column::text("id").required();
    MINUTES = Column::number("minutes", Quantity::real(0.0, limits::CASE_MINUTES as f64).minutes())
        .also(&["actual_minutes"])
        .required();
}

/// A schedule's lists, run in order on the minutes that their cases took.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Actual {
    /// The file that was read.
    pub file: PathBuf,
    /// What became of each of [`Schedule::rooms`].
    pub lists: Vec<Replay>,
    /// What the user should know of the table.
    pub warnings: Vec<Fault>,
    /// By patient.
    pub(crate) minutes: HashMap<PatientId, usize>,
}

impl Actual {
    /// Reads a table of `id` and `minutes`, and runs a schedule from [`read_schedule`](crate::read_schedule) on it.
    pub fn read(path: &Path, input: &Input, schedule: &Schedule) -> Result<Self, InputError> {
        Self::open(&Document::read(path)?, input, schedule)
    }

    /// The same with a file that has been read, or rows that a program holds.
    #[doc(hidden)]
    pub fn open(document: &Document, input: &Input, schedule: &Schedule) -> Result<Self, InputError> {
        let mut findings = Findings::default();
        let table = open_table(document, &Schema::new("actual", COLUMNS), &mut findings)?;
        findings.check()?;
        findings.warnings.extend(table.asides.iter().cloned());
        let minutes = minutes_by_patient(&table, input, &mut findings);
        findings.check()?;
        findings.warnings.extend(other_unit(&table, &minutes));

        let model = InOrder::new(&input.instance);
        let mut lists = Vec::new();
        for list in schedule.rooms() {
            let replay = model.replay(list.suite, &list.patients, |patient| minutes.get(&patient).copied());
            lists.extend(findings.keep(replay.map_err(|patient| {
                let id = &input.instance[patient].id;
                let cause = format!(
                    "has no minutes for patient {id}, whose case starts; give 0 if it did not take place"
                );
                Fault::new(table.file(), cause)
            })));
        }
        findings.check()?;
        Ok(Self { file: document.name.clone(), lists, warnings: findings.warnings, minutes })
    }
}

/// In whole minutes, as the laws are.
fn minutes_by_patient(table: &Table, input: &Input, findings: &mut Findings) -> HashMap<PatientId, usize> {
    let patients = Names::new(input.instance.patients().iter().map(|patient| patient.id.clone()));
    let (mut minutes, mut rows) = (HashMap::new(), HashMap::new());
    let (mut unknown, mut not_done) = (Vec::new(), Vec::new());
    let mut read = |record: Record<'_>| {
        record.check_width()?;
        let id = record.required_text(ID)?;
        let Some(patient) = patients.position(id).or_else(|| patients.position(unguard(id))) else {
            unknown.push(record.fault(ID, format!("patient {id} is not on the waiting list")));
            return Ok(());
        };
        if let Some(earlier) = rows.insert(patient, record.row()) {
            return Err(record.fault(ID, format!("patient {id} is also in row {earlier}")));
        }
        let Some(taken) = record.number(MINUTES)? else { return Ok(()) };
        if taken == 0.0 {
            not_done.push(record.fault(MINUTES, "0 minutes"));
        }
        minutes.insert(PatientId(patient), (taken.round() as usize).max(usize::from(taken > 0.0)));
        Ok(())
    };
    findings.errors.extend(table.records().filter_map(|record| read(record).err()));
    findings.warnings.extend(first_of(&unknown, "the row is left out"));
    findings.warnings.extend(first_of(&not_done, "the case is taken not to have taken place"));
    minutes
}

fn other_unit(table: &Table, minutes: &HashMap<PatientId, usize>) -> Option<Fault> {
    let typical = median(minutes.values().filter(|&&taken| taken > 0).map(|&taken| taken as f64).collect())?;
    let Some(unit) = likely_unit(typical) else { return unit_in_heading(table, MINUTES) };
    let cause = format!("these are read as minutes, but a typical value of {typical} looks like {unit}");
    Some(table.header().fault(MINUTES, cause))
}
