//! The files and choices so far, and the plan that they make.

use super::form::{FIELDS, Field, START_DATE};
use super::meanings::{PATIENTS, SESSIONS, SLOTS, Slot};
use super::upload::Upload;
use super::urgency::Scale;
use crate::input::calendar::as_number;
use crate::input::load::Input;
use crate::input::options::LoadOptions;
use jiff::Timestamp;
use jiff::civil::Weekday;
use jiff::tz::TimeZone;
use sdors_table::{FIRST_SERIAL, InputError, weekday};
use serde::Deserialize;
use std::collections::BTreeMap;

const SETTINGS_FILE: &str = "plan.toml";
const NO_SUCH_TABLE: &str = "there is no such table";

/// What is taken for granted where no column says it.
pub(super) struct Assumption {
    /// Its line in `[defaults]`.
    line: &'static str,
    pub in_words: &'static str,
}

const EQUAL_URGENCY: Assumption = Assumption {
    line: "urgency = 3\n",
    in_words: "No column gives the urgency, so all patients are equally urgent.",
};
const EQUAL_WAIT: Assumption = Assumption {
    line: "days_waited = 60\n",
    in_words: "No column gives the wait, so all patients count as having waited 60 days.",
};
const USUAL_SPREAD: Assumption = Assumption {
    line: "spread = 0.25\n",
    in_words: "No column says how much the minutes vary, so they vary by a quarter. A case log gives truer chances.",
};

/// A plan that is being put together.
#[derive(Debug, Default)]
pub struct Setup {
    /// By table.
    pub(super) uploads: BTreeMap<&'static str, Upload>,
    /// The settings that the planner has changed.
    values: BTreeMap<&'static str, String>,
    /// Nothing until the planner corrects the guess.
    urgency: Option<Scale>,
}

/// A planner's choice.
#[derive(Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[expect(missing_docs, reason = "the fields say what they are")]
pub enum Edit {
    /// What the heading at a position means, if anything.
    Column { table: String, at: usize, column: Option<String> },
    /// Another sheet of the same workbook.
    Sheet { table: String, sheet: String },
    /// Does without a table.
    Remove { table: String },
    /// A field of the form.
    Setting { setting: String, value: String },
    /// What the urgencies mean.
    Urgency { scale: Scale },
}

impl Setup {
    /// The limit on a table's file in megabytes, if there is such a table.
    pub fn most_mb(table: &str) -> Option<u64> {
        Slot::named(table).map(Slot::most_mb)
    }

    /// Takes a file for a table, in place of any before it. The sheet and the meanings stay, if they can. The error is for the user.
    pub fn upload(&mut self, table: &str, name: String, bytes: Vec<u8>) -> Result<(), String> {
        let slot = Slot::named(table).ok_or(NO_SUCH_TABLE)?;
        let mut upload = Upload::new(slot, name, bytes).map_err(|fault| fault.to_string())?;
        let guessed_before = self.guessed_urgency();
        let earlier_sheet = self.uploads.get(table).and_then(|earlier| earlier.glance.sheet.as_deref());
        if let Some(sheet) =
            earlier_sheet.filter(|&sheet| upload.glance.sheets.iter().any(|own| own == sheet))
        {
            upload.choose_sheet(Some(sheet)).map_err(|fault| fault.to_string())?;
        }
        if let Some(earlier) =
            self.uploads.get(table).filter(|earlier| earlier.glance.headings == upload.glance.headings)
        {
            upload.columns.clone_from(&earlier.columns);
        }
        self.uploads.insert(slot.table, upload);
        self.forget_urgency_unless(guessed_before);
        Ok(())
    }

    /// Takes a choice. The error is for the user.
    pub fn edit(&mut self, edit: Edit) -> Result<(), String> {
        let guessed_before = self.guessed_urgency();
        match edit {
            Edit::Column { table, at, column } => self.uploaded(&table)?.set_column(at, column.as_deref())?,
            Edit::Sheet { table, sheet } => {
                self.uploaded(&table)?.choose_sheet(Some(&sheet)).map_err(|fault| fault.to_string())?;
            }
            Edit::Remove { table } => _ = self.uploads.remove(table.as_str()),
            Edit::Setting { setting, value } => {
                let field =
                    FIELDS.iter().find(|field| field.setting == setting).ok_or("there is no such setting")?;
                self.values.insert(field.setting, value.trim().into());
            }
            Edit::Urgency { scale } => self.urgency = Some(scale),
        }
        self.forget_urgency_unless(guessed_before);
        Ok(())
    }

    /// A correction was of the urgencies as they were.
    fn forget_urgency_unless(&mut self, guessed_before: Option<Scale>) {
        if self.guessed_urgency() != guessed_before {
            self.urgency = None;
        }
    }

    /// Reads the plan as it would be saved. Nothing while a table that it needs is missing.
    pub fn check(&self) -> Option<Result<Input, InputError>> {
        let has_all = SLOTS.iter().all(|slot| !slot.is_required || self.uploads.contains_key(slot.table));
        let tables =
            || self.uploads.iter().map(|(&table, upload)| (table.into(), upload.document())).collect();
        has_all.then(|| Input::of_held_plan(self.settings(), tables(), &LoadOptions::default()))
    }

    /// The names and contents of the plan's files. The tables are the user's own bytes.
    pub fn files(&self) -> Vec<(String, Vec<u8>)> {
        let tables = self.uploads.values().map(|upload| (upload.file_name(), upload.bytes.clone()));
        tables.chain([(SETTINGS_FILE.into(), self.settings().into_bytes())]).collect()
    }

    fn uploaded(&mut self, table: &str) -> Result<&mut Upload, &'static str> {
        self.uploads.get_mut(table).ok_or(NO_SUCH_TABLE)
    }

    fn settings(&self) -> String {
        let uploads = || SLOTS.iter().filter_map(|slot| self.uploads.get(slot.table));
        let line = |field: &Field| {
            Some(self.value(field)).filter(|value| !value.is_empty()).map(|value| field.line(&value))
        };
        let (urgency, assumptions) = (self.urgency(), self.assumptions());
        let mut text: String = uploads().map(Upload::setting).collect();
        text += "\n";
        text.extend(FIELDS.iter().filter_map(line));
        text.extend(urgency.as_ref().and_then(Scale::setting));
        text.extend(urgency.as_ref().and_then(Scale::section));
        text.extend((!assumptions.is_empty()).then_some("\n[defaults]\n"));
        text.extend(assumptions.iter().map(|assumption| assumption.line));
        text.extend(uploads().map(Upload::section));
        text
    }

    pub(super) fn value(&self, field: &Field) -> String {
        let suggested =
            || (field.setting == START_DATE && self.needs_a_start_date()).then(next_monday).flatten();
        self.values.get(field.setting).cloned().or_else(suggested).unwrap_or(field.default.into())
    }

    /// Whether the timetable has weekdays, or has day numbers while the waiting list has dates.
    fn needs_a_start_date(&self) -> bool {
        let first_day = self.texts(SESSIONS, "day").and_then(|mut days| days.next());
        let is_a_number = |day: &str| as_number(day).is_some_and(|number| number < FIRST_SERIAL);
        let has_dates = self.texts(PATIENTS, "referral_date").is_some();
        self.texts(SESSIONS, "date").is_none()
            && first_day.is_some_and(|day| weekday(day).is_some() || (is_a_number(day) && has_dates))
    }

    /// Those of a column, if the table has it.
    fn texts(&self, table: &str, column: &str) -> Option<impl Iterator<Item = &str> + Clone> {
        let upload = self.uploads.get(table)?;
        Some(upload.glance.values(upload.position(column)?))
    }

    fn guessed_urgency(&self) -> Option<Scale> {
        self.texts(PATIENTS, "urgency").map(Scale::guess)
    }

    pub(super) fn urgency(&self) -> Option<Scale> {
        self.urgency.clone().or_else(|| self.guessed_urgency())
    }

    pub(super) fn assumptions(&self) -> Vec<Assumption> {
        let Some(patients) = self.uploads.get(PATIENTS) else { return Vec::new() };
        let lacks = |upload: &Upload, column: &str| upload.position(column).is_none();
        let has_bare_means = |upload: &Upload| !lacks(upload, "mean_minutes") && lacks(upload, "sd_minutes");
        let has_no_wait = lacks(patients, "days_waited") && lacks(patients, "referral_date");
        let mut assumptions = Vec::new();
        assumptions.extend(lacks(patients, "urgency").then_some(EQUAL_URGENCY));
        assumptions.extend(has_no_wait.then_some(EQUAL_WAIT));
        assumptions.extend(self.uploads.values().any(has_bare_means).then_some(USUAL_SPREAD));
        assumptions
    }
}

fn next_monday() -> Option<String> {
    let today = TimeZone::UTC.to_datetime(Timestamp::now()).date();
    Some(today.nth_weekday(1, Weekday::Monday).ok()?.to_string())
}
