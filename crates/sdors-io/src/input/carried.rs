use sdors_model::PatientId;
use sdors_table::{Column, Record, Table};

/// What follows a heading of the waiting list in `schedule.csv`, if one of ours is the same.
pub(crate) const MARK_OF_OWN: &str = " (waiting list)";

/// The waiting list's other columns, which are carried through to `schedule.csv`.
#[derive(Debug, Clone, Default)]
pub(crate) struct Carried {
    pub headings: Vec<String>,
    /// By patient.
    pub rows: Vec<Vec<String>>,
    /// Each patient's procedure, if the list names one.
    pub procedures: Vec<Option<String>>,
    /// By patient.
    pub standings: Vec<Standing>,
    /// Nothing in a plan with no log.
    pub learning: Option<Learning>,
}

/// A patient as the waiting list has them, where the model has changed that or has no use for it.
#[derive(Debug, Clone)]
pub(crate) struct Standing {
    /// By day 1.
    pub days_waited: f64,
    /// The day of their deadline from 0, which is negative once it has passed.
    pub due: Option<i64>,
    /// As the cell spells it.
    pub urgency: Option<String>,
    pub specialty: Option<String>,
}

/// What a plan's durations rest on.
#[derive(Debug, Clone)]
pub(crate) struct Learning {
    /// The log's usable cases.
    pub cases: usize,
    /// By patient, such as `41 cases, 6 by this surgeon`.
    pub bases: Vec<String>,
}

impl Carried {
    /// Every column but `id` that has a heading or a value.
    pub fn from_table(table: &Table, id: Column<'_>, procedure: Column<'_>) -> Self {
        let all_rows = || [table.header()].into_iter().chain(table.records());
        let width = all_rows().map(|record| record.cells().len()).max().unwrap_or(0);
        let is_used = |&at: &usize| all_rows().any(|record| !record.text_at(at).is_empty());
        let kept: Vec<usize> =
            (0..width).filter(|&at| Some(at) != table.position(id)).filter(is_used).collect();
        let others = |record: Record<'_>| kept.iter().map(|&at| record.text_at(at).to_string()).collect();
        Self {
            headings: others(table.header()),
            rows: table.records().map(others).collect(),
            procedures: table.records().map(|record| record.given(procedure).map(String::from)).collect(),
            standings: Vec::new(),
            learning: None,
        }
    }

    pub fn basis(&self, patient: PatientId) -> Option<&str> {
        Some(&self.learning.as_ref()?.bases[patient.0])
    }
}
