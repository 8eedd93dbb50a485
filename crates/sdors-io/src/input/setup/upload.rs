//! One of a planner's files, and what its columns are taken to mean.

use super::form::quoted;
use super::meanings::{Slot, own_heading};
use sdors_table::{Content, Document, Fault, Glance, Schema};
use std::path::Path;

/// A copy keeps one of these endings, or else is `.csv`. Nothing more of a user's name for it reaches a path.
const ENDINGS: [&str; 7] = ["xlsx", "xlsm", "xlsb", "xls", "ods", "tsv", "txt"];
/// A sheet with one of these in its name cannot be named in `plan.toml`.
const NOT_IN_SHEETS: [char; 3] = ['#', '/', '\\'];

#[derive(Debug)]
pub(super) struct Upload {
    pub slot: &'static Slot,
    /// The user's name for it, which is only shown.
    pub name: String,
    pub bytes: Vec<u8>,
    pub glance: Glance,
    /// For each heading.
    pub columns: Vec<Option<&'static str>>,
}

impl Upload {
    pub fn new(slot: &'static Slot, name: String, bytes: Vec<u8>) -> Result<Self, Fault> {
        let mut upload = Self { slot, name, bytes, glance: Glance::default(), columns: Vec::new() };
        upload.choose_sheet(None)?;
        Ok(upload)
    }

    /// The columns are guessed anew.
    pub fn choose_sheet(&mut self, sheet: Option<&str>) -> Result<(), Fault> {
        let (name, known) = (Path::new(&self.name), self.slot.columns());
        let glance = Glance::new(name, &self.bytes, sheet, &Schema::new(self.slot.table, &known))?;
        if let Some(sheet) = glance.sheet.as_ref().filter(|sheet| sheet.contains(NOT_IN_SHEETS)) {
            return Err(Fault::new(
                name,
                format!("rename the sheet \"{sheet}\", so that it has no # or slash"),
            ));
        }
        self.columns = self.slot.guess(&glance.headings);
        self.glance = glance;
        Ok(())
    }

    /// The heading that had that meaning loses it. The error is a cause.
    pub fn set_column(&mut self, at: usize, column: Option<&str>) -> Result<(), String> {
        let known = self.slot.columns();
        let find =
            |name: &str| known.iter().find(|known| known.name == name).ok_or("there is no such column");
        let column = column.map(find).transpose()?.map(|known| known.name);
        self.columns.get(at).ok_or("there is no such heading")?;
        self.columns.iter_mut().filter(|other| **other == column).for_each(|other| *other = None);
        self.columns[at] = column;
        // The reader cannot do without these, so it would take them anyway.
        for &needed in known.iter().filter(|known| known.is_required()) {
            let own =
                own_heading(needed, &self.glance.headings).filter(|_| self.position(needed.name).is_none());
            own.into_iter().for_each(|at| _ = self.columns[at].get_or_insert(needed.name));
        }
        Ok(())
    }

    pub fn position(&self, column: &str) -> Option<usize> {
        self.columns.iter().position(|&own| own == Some(column))
    }

    /// The name of its copy in the plan's folder.
    pub fn file_name(&self) -> String {
        let own = self.name.rsplit('.').next().unwrap_or_default().to_lowercase();
        let ending = ENDINGS.into_iter().find(|&ending| ending == own).unwrap_or("csv");
        format!("{}.{ending}", self.slot.table)
    }

    pub fn document(&self) -> Document {
        let content = Content::Bytes { bytes: self.bytes.clone(), sheet: self.glance.sheet.clone() };
        Document::held(&self.file_name(), content)
    }

    /// Its line of `plan.toml`.
    pub fn setting(&self) -> String {
        let sheet = self.glance.sheet.as_ref().filter(|_| self.glance.sheets.len() > 1);
        let source = self.file_name() + &sheet.map_or(String::new(), |sheet| format!("#{sheet}"));
        format!("{} = {}\n", self.slot.table, quoted(&source))
    }

    /// Its section of `plan.toml`, which names each column and turns off those that the reader would take by mistake.
    pub fn section(&self) -> String {
        let headings = &self.glance.headings;
        let mut section = format!("\n[columns.{}]\n", self.slot.table);
        for column in self.slot.columns() {
            let is_mistaken = !column.is_required() && own_heading(column, headings).is_some();
            let value = self.position(column.name).map(|at| quoted(&headings[at]));
            let value = value.or(is_mistaken.then(|| "false".into()));
            section.extend(value.map(|value| format!("{} = {value}\n", column.name)));
        }
        section
    }
}
