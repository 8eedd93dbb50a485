//! Reading cells as text, numbers, flags and days, with their place in every message.

use super::{Cell, DateOrder, Moment, Quantity, Row, Spelling, Table, date};
use crate::Fault;

impl Table {
    /// The cell, unless it is empty.
    pub(super) fn cell<'a>(&self, row: &'a Row, name: &str) -> Option<&'a Cell> {
        row.cells.get(self.position(name)?).filter(|cell| !cell.text.is_empty())
    }

    /// The cell, unless it is empty or says so in words.
    fn value<'a>(&self, row: &'a Row, name: &str) -> Option<&'a Cell> {
        self.cell(row, name).filter(|cell| {
            !["-", "–", "—", "n/a", "na", "null"].iter().any(|word| cell.text.eq_ignore_ascii_case(word))
        })
    }

    pub fn text<'a>(&self, row: &'a Row, name: &str) -> Option<&'a str> {
        self.cell(row, name).map(|cell| cell.text.as_str())
    }

    /// Turns an absent value into a fault.
    pub fn require<T>(&self, row: &Row, name: &str, value: Result<Option<T>, Fault>) -> Result<T, Fault> {
        value?.ok_or_else(|| {
            if self.has(name) { self.fault(row, name, "a value is needed here") } else { self.missing(name) }
        })
    }

    pub fn required_text<'a>(&self, row: &'a Row, name: &str) -> Result<&'a str, Fault> {
        self.require(row, name, Ok(self.text(row, name)))
    }

    pub fn number(&self, row: &Row, name: &str, quantity: Quantity) -> Result<Option<f64>, Fault> {
        let read = |cell: &Cell| match cell.number {
            Some(value) => quantity.check(value),
            None => quantity.parse(&cell.text, self.locale.decimal_mark, self.delimiter, self.settings[1]),
        };
        self.value(row, name).map(read).transpose().map_err(|cause| self.fault(row, name, cause))
    }

    pub fn required_number(&self, row: &Row, name: &str, quantity: Quantity) -> Result<f64, Fault> {
        self.require(row, name, self.number(row, name, quantity))
    }

    pub fn flag(&self, row: &Row, name: &str) -> Result<Option<bool>, Fault> {
        let read = |cell: &Cell| match cell.text.to_lowercase().as_str() {
            "yes" | "y" | "true" | "t" | "1" | "1.0" | "1,0" | "x" | "wahr" | "vrai" | "ja" | "oui" => {
                Ok(true)
            }
            "no" | "n" | "false" | "f" | "0" | "0.0" | "0,0" | "falsch" | "faux" | "nein" | "non" => {
                Ok(false)
            }
            _ => Err(self.fault(row, name, format!("\"{}\" is not yes or no", cell.text))),
        };
        self.value(row, name).map(read).transpose()
    }

    /// The cell as a date or time, with day and month perhaps still to be told apart.
    pub fn spelling(&self, row: &Row, name: &str) -> Result<Option<Spelling>, Fault> {
        let read = |cell: &Cell| {
            Spelling::parse(&cell.text).ok_or_else(|| {
                self.fault(row, name, format!("\"{}\" is not a date or time, such as 2027-01-31", cell.text))
            })
        };
        self.value(row, name).map(read).transpose()
    }

    /// The order of day and month in a column: the setting's, or the one that its values show.
    pub fn date_order(&self, name: &str) -> Option<DateOrder> {
        let shown = || {
            DateOrder::shown_by(self.rows.iter().filter_map(|row| self.spelling(row, name).ok().flatten()))
        };
        self.locale.date_order.or_else(|| *self.columns.get(name)?.1.get_or_init(shown))
    }

    /// The one fault of a column whose day and month cannot be told apart.
    pub fn ambiguous_dates(&self, name: &str) -> Fault {
        let ambiguous = |row: &&Row| matches!(self.spelling(row, name), Ok(Some(spelling)) if spelling.resolve(None).is_none());
        let row = self.rows.iter().find(ambiguous).unwrap_or(&self.header);
        let (text, setting) = (self.text(row, name).unwrap_or_default(), self.settings[0]);
        self.fault(row, name, format!("the column does not show whether \"{text}\" has the day or the month first; say so with {setting}"))
    }

    pub fn date(&self, row: &Row, name: &str) -> Result<Option<jiff::civil::Date>, Fault> {
        let Some(spelling) = self.spelling(row, name)? else { return Ok(None) };
        let (order, text) = (self.date_order(name), self.text(row, name).unwrap_or_default());
        match spelling.resolve(order) {
            Some(Moment { date: Some(date), .. }) => Ok(Some(date)),
            Some(_) => Err(self.fault(row, name, format!("\"{text}\" is not a date"))),
            None if order.is_none() => Err(self.ambiguous_dates(name)),
            None => Err(self.fault(
                row,
                name,
                format!("\"{text}\" has day and month the other way round from the rest"),
            )),
        }
    }

    /// A day given as a number from 1 or as a date.
    pub fn day(&self, row: &Row, name: &str) -> Result<Option<Day>, Fault> {
        let Some(cell) = self.value(row, name) else { return Ok(None) };
        match cell.text.replace(',', ".").parse::<f64>() {
            Ok(number) if number < date::FIRST_SERIAL => Ok(self
                .number(row, name, Quantity::whole(1, sdors_model::limits::DAYS))?
                .map(|day| Day::Number(day as usize))),
            _ if Spelling::parse(&cell.text).is_none() => Err(self.fault(
                row,
                name,
                format!("\"{}\" is not a day: give a number from 1, or a date such as 2027-01-31", cell.text),
            )),
            _ => Ok(self.date(row, name)?.map(Day::Date)),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Day {
    /// From 1.
    Number(usize),
    Date(jiff::civil::Date),
}

impl Day {
    /// The day counted from 0, which is negative for a date before the horizon.
    pub fn offset(self, calendar: &crate::calendar::Calendar) -> Result<i64, String> {
        match self {
            Self::Number(number) => Ok(number as i64 - 1),
            Self::Date(date) => calendar.offset(date),
        }
    }
}
