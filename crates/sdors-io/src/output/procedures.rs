//! A fit as a procedures table and as JSON.

use super::files::{OutputError, check_output, set_aside, write_atomically};
use crate::input::fit::{Fit, FittedProcedure, NOTES};
use sdors_table::names::plain;
use sdors_table::write::{to_csv, unguard};
use sdors_table::{Column, Fault, Findings, Record, Schema, columns, read_table};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::Path;

columns! {
    COLUMNS:
    PROCEDURE = Column::text("procedure").required();
    CASES = Column::text("cases");
    MEAN_MINUTES = Column::text("mean_minutes").required();
    SD_MINUTES = Column::text("sd_minutes");
    NOTE = Column::text("note");
}

/// The rows of a procedures table, and where each of [`COLUMNS`] lies in them.
struct Sheet {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
    positions: Vec<usize>,
}

impl Sheet {
    fn empty() -> Self {
        let header = COLUMNS.iter().map(|column| column.name.into()).collect();
        Self { header, rows: Vec::new(), positions: (0..COLUMNS.len()).collect() }
    }

    /// Nothing unless the file is such a table. Says whether the sheet holds all that is in the file.
    fn read(path: &Path) -> Option<(Self, bool)> {
        let mut findings = Findings::default();
        let table = read_table(path, None, &Schema::new("procedures", COLUMNS), &mut findings).ok()?;
        findings.errors.extend(table.records().filter_map(|record| record.check_width().err()));
        findings.check().ok()?;
        let cells =
            |record: Record<'_>| record.cells().map(|cell| unguard(cell).to_string()).collect::<Vec<_>>();
        let mut header = cells(table.header());
        let mut position = |column: &Column<'_>| {
            table.position(*column).unwrap_or_else(|| {
                header.push(column.name.into());
                header.len() - 1
            })
        };
        let positions = COLUMNS.iter().map(&mut position).collect();
        let is_whole = table.header().row() == 1 && table.asides.is_empty();
        Some((Self { header, rows: table.records().map(cells).collect(), positions }, is_whole))
    }

    /// Puts the fit's figures in their rows, and counts the rows that it has none for.
    fn update(&mut self, fit: &Fit) -> usize {
        let name_of = |row: &Vec<String>| row.get(self.positions[0]).map(|name| plain(name));
        let mut unfitted: BTreeMap<String, usize> =
            self.rows.iter().zip(0..).filter_map(|(row, at)| Some((name_of(row)?, at))).collect();
        for fitted in &fit.procedures {
            let at = unfitted.remove(&plain(&fitted.procedure)).unwrap_or_else(|| {
                self.rows.push(Vec::new());
                self.rows.len() - 1
            });
            self.fill(at, fitted);
        }
        unfitted.len()
    }

    /// The user's own spelling and note stay.
    fn fill(&mut self, at: usize, fitted: &FittedProcedure) {
        let [procedure, cases, mean, sd, note] = self.positions[..] else { return };
        let row = &mut self.rows[at];
        row.resize(row.len().max(self.header.len()), String::new());
        if row[procedure].is_empty() {
            row[procedure] = fitted.procedure.clone();
        }
        row[cases] = fitted.cases.to_string();
        row[mean] = format!("{:.2}", fitted.mean_minutes);
        row[sd] = format!("{:.2}", fitted.sd_minutes);
        if row[note].is_empty() || NOTES.contains(&row[note].as_str()) {
            row[note] = fitted.note.unwrap_or_default().into();
        }
    }

    fn into_csv(mut self) -> String {
        self.rows.iter_mut().for_each(|row| row.resize(row.len().max(self.header.len()), String::new()));
        to_csv([self.header].into_iter().chain(self.rows))
    }
}

impl Fit {
    /// A procedures table for a plan.
    pub fn to_csv(&self) -> String {
        let mut sheet = Sheet::empty();
        sheet.update(self);
        sheet.into_csv()
    }

    /// Writes that table. If the file is such a table already, its other rows and columns stay; what cannot stay is
    /// kept under another name. Returns what the user should be told of that.
    pub fn save(&self, path: &Path) -> Result<Vec<String>, OutputError> {
        let inputs = std::slice::from_ref(&self.file);
        check_output(path, inputs)?;
        let (mut sheet, is_whole) = Sheet::read(path).unwrap_or((Sheet::empty(), false));
        let mut notes = Vec::new();
        if !is_whole && path.metadata().is_ok_and(|file| file.len() > 0) {
            notes.push(format!(
                "{} held more than a procedures table, and is kept as {}",
                path.display(),
                set_aside(path)?.display()
            ));
        }
        let (rows, columns) = (sheet.update(self), sheet.header.len() - COLUMNS.len());
        if rows + columns > 0 {
            notes.push(format!(
                "{} keeps what the log does not have: {rows} of its rows and {columns} of its columns",
                path.display()
            ));
        }
        write_atomically(path, inputs, sheet.into_csv())?;
        Ok(notes)
    }

    /// What `sdors fit --json` prints.
    pub fn to_json(&self) -> Value {
        let mut document = json!({
            "format": 1,
            "cases": self.cases(),
            "procedures": self.procedures,
            "unusable": rows_to_json(&self.unusable),
            "outliers": rows_to_json(&self.outliers),
        });
        if let Some(turnover) = self.turnover {
            document["turnover"] = json!(turnover);
        }
        document
    }
}

/// Faults in the rows of one file.
pub(super) fn rows_to_json(faults: &[Fault]) -> Value {
    faults
        .iter()
        .map(|fault| json!({"row": fault.row, "column": fault.column, "cause": fault.cause}))
        .collect()
}
