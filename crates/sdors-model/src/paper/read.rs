use super::PaperInstance;
use crate::limits;
use serde::de::DeserializeOwned;
use std::str::FromStr;

/// Why a text is not an instance in the paper's format.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct FormatError {
    /// The line, from 1, blank ones counted.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

/// The values that one line may hold.
#[derive(Clone, Copy)]
struct Field {
    name: &'static str,
    least: f64,
    most: f64,
    whole: bool,
}

impl Field {
    fn whole(name: &'static str, least: usize, most: usize) -> Self {
        Self { name, least: least as f64, most: most as f64, whole: true }
    }

    fn real(name: &'static str, least: f64, most: f64) -> Self {
        Self { name, least, most, whole: false }
    }

    fn check(self, value: f64) -> Result<(), String> {
        let shown = || if value.abs() < 1e15 { value.to_string() } else { format!("{value:e}") };
        if !(self.least..=self.most).contains(&value) {
            Err(format!("must be {} to {}, not {}", self.least, self.most, shown()))
        } else if self.whole && value.fract() != 0.0 {
            Err(format!("must be a whole number, not {}", shown()))
        } else {
            Ok(())
        }
    }

    /// Checks a list that needs one value for each of `length` things called `per`.
    fn check_list(self, values: &[f64], (length, per): (usize, &str)) -> Result<(), String> {
        if values.len() != length {
            return Err(format!("has {} values, but needs {length}, one per {per}", values.len()));
        }
        let each = |(index, &value): (usize, &f64)| {
            self.check(value).map_err(|why| format!("{per} {} {why}", index + 1))
        };
        values.iter().enumerate().try_for_each(each)
    }
}

/// The lines that are not blank, with the number of the one last taken.
struct Lines<'a> {
    rest: std::vec::IntoIter<(usize, &'a str)>,
    line: usize,
}

impl<'a> Lines<'a> {
    fn new(text: &'a str) -> Self {
        let text = text.trim_start_matches('\u{feff}');
        let ending = if text.contains('\n') { '\n' } else { '\r' };
        let lines = (1..).zip(text.split(ending).map(str::trim)).filter(|(_, line)| !line.is_empty());
        // One line past the eleven is enough to refuse a longer file.
        Self { rest: lines.take(12).collect::<Vec<_>>().into_iter(), line: 0 }
    }

    fn error(&self, field: Field, cause: impl std::fmt::Display) -> FormatError {
        FormatError { line: self.line, cause: format!("{}: {cause}", field.name) }
    }

    /// The next line's value, refused unread if it has far more than `values` numbers.
    fn json<T: DeserializeOwned>(
        &mut self,
        field: Field,
        shape: &str,
        values: usize,
    ) -> Result<T, FormatError> {
        let Some((line, text)) = self.rest.next() else {
            self.line += 1;
            return Err(self.error(field, "the file ends before this line; an instance has eleven"));
        };
        self.line = line;
        if text.bytes().filter(|&byte| byte == b',').count() > values + 1000 {
            return Err(self.error(field, format!("has more than the {values} values allowed here")));
        }
        serde_json::from_str(text).map_err(|error| {
            let detail = error.to_string();
            let detail = detail.split(" at line ").next().unwrap_or_default();
            let cause = if error.is_eof() { "the line is cut short" } else { detail };
            self.error(field, format!("expected {shape}, but at column {}: {cause}", error.column()))
        })
    }

    fn number(&mut self, field: Field) -> Result<f64, FormatError> {
        let value = self.json(field, "one number", 1)?;
        field.check(value).map_err(|why| self.error(field, why)).map(|()| value)
    }

    fn list(&mut self, field: Field, length: (usize, &str)) -> Result<Vec<f64>, FormatError> {
        let values: Vec<f64> = self.json(field, "a list of numbers", length.0)?;
        field.check_list(&values, length).map_err(|why| self.error(field, why)).map(|()| values)
    }

    fn table(
        &mut self,
        field: Field,
        (rows, per): (Option<usize>, &str),
        length: (usize, &str),
    ) -> Result<Vec<Vec<f64>>, FormatError> {
        let most = rows.unwrap_or(limits::SCENARIOS).saturating_mul(length.0.max(1)).min(limits::DURATIONS);
        let table: Vec<Vec<f64>> = self.json(field, "a list of lists of numbers", most)?;
        if let Some(rows) = rows.filter(|&rows| rows != table.len()) {
            return Err(
                self.error(field, format!("has {} rows, but needs {rows}, one per {per}", table.len()))
            );
        }
        for (index, row) in table.iter().enumerate() {
            field
                .check_list(row, length)
                .map_err(|why| self.error(field, format!("{per} {}: {why}", index + 1)))?;
        }
        Ok(table)
    }
}

impl FromStr for PaperInstance {
    type Err = FormatError;

    fn from_str(text: &str) -> Result<Self, FormatError> {
        let mut lines = Lines::new(text);
        let days = lines.number(Field::whole("the number of days", 1, limits::DAYS))? as usize;
        let hospitals = lines.number(Field::whole("the number of hospitals", 1, limits::HOSPITALS))? as usize;
        let patients = lines.number(Field::whole("the number of patients", 0, limits::PATIENTS))? as usize;
        let most_rooms = limits::ROOMS_PER_SUITE.min(limits::ROOMS / (days * hospitals));
        let rooms = lines.number(Field::whole("the number of rooms", 1, most_rooms))? as usize;
        let threshold = lines.number(Field::real("the threshold Γ", 0.0, limits::COST))?;

        let (by_hospital, by_day, by_patient) =
            ((Some(hospitals), "hospital"), (days, "day"), (patients, "patient"));
        let minutes = Field::whole("the time limits B", 0, limits::ROOM_MINUTES.into());
        let minutes = lines.table(minutes, by_hospital, by_day)?;
        let name = "the days waited α (under |D| + 1 the paper's costs change sign)";
        let days_waited =
            lines.list(Field::real(name, days as f64 + 1.0, limits::DAYS_WAITED.into()), by_patient)?;
        let room_cost =
            lines.table(Field::real("the room costs F", 0.0, limits::COST), by_hospital, by_day)?;
        let suite_cost =
            lines.table(Field::real("the suite costs G", 0.0, limits::COST), by_hospital, by_day)?;
        let urgency = lines.list(Field::whole("the urgencies ρ", 1, 5), by_patient)?;
        let field = Field::whole("the durations T", 1, limits::CASE_MINUTES.into());
        let durations = lines.table(field, (None, "scenario"), by_patient)?;
        limits::check_sample(patients, durations.len()).map_err(|why| lines.error(field, why))?;
        if let Some((line, _)) = lines.rest.next() {
            return Err(FormatError {
                line,
                cause: "there is more text after the eleven lines of an instance".into(),
            });
        }

        let whole = |table: Vec<Vec<f64>>| -> Vec<Vec<u16>> {
            table.into_iter().map(|row| row.into_iter().map(|value| value as u16).collect()).collect()
        };
        let (minutes, durations) = (whole(minutes), whole(durations));
        Ok(Self { days, rooms, threshold, minutes, days_waited, room_cost, suite_cost, urgency, durations })
    }
}
