//! Cells as dates, times and weekdays. A column's other values settle a doubtful one.

use super::{Heading, Origin, Record, Table};
use crate::fault::Fault;
use crate::schema::Column;
use crate::value::date::{DateOrder, Moment, Spelling};
use crate::value::time::{time_of_day, time_range};
use crate::value::weekday::Meanings;
use jiff::civil::{Date, Weekday};
use std::borrow::Cow;

/// The hours of a time such as `7.30` or `07h30`.
fn dotted_hours(text: &str) -> Option<&str> {
    let (hours, minutes) =
        Some(text).filter(|text| text.len() <= "07.30".len())?.split_once(['.', ',', 'h'])?;
    (hours.len() <= 2 && minutes.len() == 2 && time_of_day(&format!("{hours}:{minutes}")).is_some())
        .then_some(hours)
}

impl Table {
    /// Whether `0.15` is a quarter past midnight in a column, and no share of a day. All columns of dates count.
    fn has_dotted_times(&self, column: Column<'_>) -> bool {
        let Some(own) = self.headings.get(column.name) else { return false };
        let is_evidence = |heading: &Heading| {
            let mut texts = self.rows.iter().map(|row| row.text(heading.position));
            texts.any(|text| dotted_hours(text).is_some_and(|hours| hours != "0"))
        };
        let shown =
            || is_evidence(own) || self.headings.values().filter(|other| other.has_dates).any(is_evidence);
        *own.has_dotted_times.get_or_init(shown)
    }

    /// A text of this table as a date or time. Day numbers count from the workbook's own epoch.
    pub fn spelling_of(&self, text: &str) -> Option<Spelling> {
        Spelling::parse_with_epoch(text, matches!(self.origin, Origin::Workbook { counts_from_1904: true }))
    }

    /// The order of day and month in a column: the setting's, or the one that its values show.
    pub fn date_order(&self, column: Column<'_>) -> Option<DateOrder> {
        let shown = || {
            DateOrder::shown_by(self.records().filter_map(|record| record.spelling(column).ok().flatten()))
        };
        self.locale.date_order.or_else(|| *self.headings.get(column.name)?.date_order.get_or_init(shown))
    }

    /// The one fault of a column whose day and month cannot be told apart.
    pub fn ambiguous_dates(&self, column: Column<'_>) -> Fault {
        let is_ambiguous = |record: &Record<'_>| matches!(record.spelling(column), Ok(Some(found)) if found.resolve(None).is_none());
        let record = self.records().find(is_ambiguous).unwrap_or(self.header());
        let text = record.text(column).unwrap_or_default();
        let hint = self.hints.date_order;
        record.fault(
            column,
            format!("the column does not show whether \"{text}\" has the day or the month first; say so with {hint}"),
        )
    }
}

impl<'t> Record<'t> {
    /// The cell's text, with `0.15` as `00.15` where that is a time.
    pub fn time_text(self, column: Column<'_>) -> Option<Cow<'t, str>> {
        let text = self.given(column)?;
        let is_after_midnight = dotted_hours(text) == Some("0") && self.table.has_dotted_times(column);
        Some(if is_after_midnight { format!("0{text}").into() } else { text.into() })
    }

    /// The weekday that a word of the cell names, if it is one.
    pub fn weekday(self, column: Column<'_>, word: &str) -> Result<Option<Weekday>, Fault> {
        let Some(meanings) = Meanings::of(word) else { return Ok(None) };
        let shown = || {
            let texts = self.table.records().filter_map(|record| record.given(column));
            let words = texts.flat_map(|text| text.split(|letter: char| !letter.is_alphabetic()));
            Meanings::shared_languages(words.filter_map(Meanings::of))
        };
        let by_column =
            || meanings.among(*self.table.headings.get(column.name)?.weekday_languages.get_or_init(shown));
        let cause =
            || format!("\"{word}\" is short for different weekdays in different languages; write it in full");
        meanings.certain().or_else(by_column).map(Some).ok_or_else(|| self.fault(column, cause()))
    }

    /// The cell as a date or time, with day and month perhaps still to be told apart.
    pub fn spelling(self, column: Column<'_>) -> Result<Option<Spelling>, Fault> {
        let read = |text: &str| {
            self.table.spelling_of(text).ok_or_else(|| {
                self.fault(column, format!("\"{text}\" is not a date or time, such as 2027-01-31"))
            })
        };
        self.time_text(column).as_deref().map(read).transpose()
    }

    /// The cell as a time of day, in whole minutes after midnight. Of a range, it is the first time.
    pub fn clock_time(self, column: Column<'_>) -> Result<Option<u16>, Fault> {
        let read = |text: Cow<'_, str>| match time_range(&text) {
            Some([first, _]) => self.time_in(column, &first),
            None => self.time_in(column, &text),
        };
        self.time_text(column).map(read).transpose()
    }

    /// A part of the cell as a time of day. A date in front of it does not count.
    pub fn time_in(self, column: Column<'_>, text: &str) -> Result<u16, Fault> {
        let after_a_date = || Spelling::parse(text)?.any_reading().minutes;
        let cause = || format!("\"{text}\" is not a time of day, such as 08:30, 8.30, 0830 or 1:30 pm");
        let minutes = time_of_day(text).or_else(after_a_date);
        minutes.map(|minutes| minutes.round() as u16).ok_or_else(|| self.fault(column, cause()))
    }

    /// The cell as a date.
    pub fn date(self, column: Column<'_>) -> Result<Option<Date>, Fault> {
        let text = self.text(column).unwrap_or_default();
        self.spelling(column)?.map(|spelling| self.date_in(column, text, spelling)).transpose()
    }

    /// A part of the cell as a date.
    pub fn date_in(self, column: Column<'_>, text: &str, spelling: Spelling) -> Result<Date, Fault> {
        let order = self.table.date_order(column).or(spelling.only_order());
        match spelling.resolve(order) {
            Some(Moment { date: Some(date), .. }) => Ok(date),
            Some(_) => Err(self.fault(column, format!("\"{text}\" is not a date"))),
            None if order.is_none() => Err(self.table.ambiguous_dates(column)),
            None => {
                Err(self
                    .fault(column, format!("\"{text}\" has day and month the other way round from the rest")))
            }
        }
    }
}
