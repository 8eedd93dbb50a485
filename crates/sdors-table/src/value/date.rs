//! Dates and times in the usual spellings.

use super::digits::Digits;
use super::time::{ZonedTime, zoned_time};
use super::weekday::Meanings;
use crate::names::narrow;
use jiff::ToSpan;
use jiff::civil::Date;

/// Spreadsheet day numbers from here (1927) to there (2119) are read as dates.
pub const FIRST_SERIAL: f64 = 10_000.0;
const LAST_SERIAL: f64 = 80_000.0;

/// A spreadsheet's day 0, in most workbooks and in some.
const EPOCH: Date = jiff::civil::date(1899, 12, 30);
const EPOCH_1904: Date = jiff::civil::date(1904, 1, 1);
/// No date with its time has more bytes than this.
const LONGEST: usize = 120;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
/// Words within a date that say nothing: English ones, and the marks of year, month and day in East Asia.
const FILLERS: [&str; 13] = ["t", "st", "nd", "rd", "th", "of", "at", "年", "月", "日", "년", "월", "일"];

/// Which comes first in a date such as `03/04/2027`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DateOrder {
    /// `dmy`: 3 April.
    DayFirst,
    /// `mdy`: March 4.
    MonthFirst,
}

impl std::str::FromStr for DateOrder {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match crate::names::fold(text).as_str() {
            "dmy" | "dayfirst" => Ok(Self::DayFirst),
            "mdy" | "monthfirst" => Ok(Self::MonthFirst),
            _ => Err(format!("must be \"dmy\" or \"mdy\", not \"{text}\"")),
        }
    }
}

impl DateOrder {
    /// The order that the first date with only one reading needs.
    pub(crate) fn shown_by(mut spellings: impl Iterator<Item = Spelling>) -> Option<Self> {
        spellings.find_map(Spelling::only_order)
    }
}

/// A date, a time of day, or both.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moment {
    /// The date, if there is one.
    pub date: Option<Date>,
    /// Since midnight, on the clock as written.
    pub minutes: Option<f64>,
    /// The minutes by which that clock is ahead of UTC, if it has a zone.
    pub ahead_of_utc: Option<f64>,
}

impl Moment {
    fn new(date: Option<Date>, time: Option<ZonedTime>) -> Self {
        Self {
            date,
            minutes: time.map(|time| time.minutes),
            ahead_of_utc: time.and_then(|time| time.ahead_of_utc),
        }
    }
}

/// A text's readings with the day first and with the month first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Spelling {
    readings: [Option<Moment>; 2],
}

impl Spelling {
    /// The reading in this order; with no order, the reading if there is only one.
    pub fn resolve(self, order: Option<DateOrder>) -> Option<Moment> {
        match order {
            Some(DateOrder::DayFirst) => self.readings[0],
            Some(DateOrder::MonthFirst) => self.readings[1],
            None => self.readings[0].filter(|_| self.readings[0] == self.readings[1]),
        }
    }

    /// The order of day and month, if the text can be read in only one.
    pub fn only_order(self) -> Option<DateOrder> {
        match self.readings {
            [Some(_), None] => Some(DateOrder::DayFirst),
            [None, Some(_)] => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    /// The reading with the day first, then that with the month first, as far as each is possible.
    pub fn readings(self) -> impl Iterator<Item = Moment> {
        self.readings.into_iter().flatten()
    }

    /// One of the readings.
    pub fn any_reading(self) -> Moment {
        self.readings().next().unwrap_or(Moment::new(None, None))
    }

    /// The readings, unless the text is no date or time.
    pub fn parse(text: &str) -> Option<Self> {
        Self::parse_with_epoch(text, false)
    }

    /// The same, in a workbook whose day numbers may count from 1904.
    pub(crate) fn parse_with_epoch(text: &str, from_1904: bool) -> Option<Self> {
        Self::of_digits(text).or_else(|| Self::of_any_text(text, from_1904))
    }

    /// A short cut for what programs export, of which a log may have millions.
    fn of_digits(text: &str) -> Option<Self> {
        let Digits { date, minutes } = Digits::read(text)?;
        let time = minutes.map(|minutes| ZonedTime { minutes, ahead_of_utc: None });
        let Some(numbers) = date else { return Some(Self { readings: [Some(Moment::new(None, time)); 2] }) };
        let dates = of_three_numbers(numbers);
        let readings = dates.map(|date| date.map(|date| Moment::new(Some(date), time)));
        (dates != [None; 2] && dates[1] != Some(EPOCH)).then_some(Self { readings })
    }

    fn of_any_text(text: &str, from_1904: bool) -> Option<Self> {
        if text.len() > LONGEST {
            return None;
        }
        let text = narrow(text).trim().to_lowercase();
        let certain = |date, time| Some(Self { readings: [Some(Moment::new(date, time)); 2] });
        match text.replace(',', ".").parse::<f64>() {
            Ok(serial) if (FIRST_SERIAL..LAST_SERIAL).contains(&serial) => {
                let date =
                    if from_1904 { EPOCH_1904 } else { EPOCH }.checked_add((serial as i64).days()).ok()?;
                return certain(Some(date), Some(ZonedTime::of_share(serial.fract())));
            }
            // 00.15 is a quarter past midnight.
            Ok(share) if (0.0..1.0).contains(&share) && !text.starts_with("00") => {
                return certain(None, Some(ZonedTime::of_share(share)));
            }
            _ => {}
        }
        if let Some(time) = zoned_time(&text).filter(|_| !is_a_bare_hour(&text)) {
            return certain(None, Some(time));
        }
        let without_time = dates(&text).map(|dates| (dates, None));
        let with_time = |at: usize| {
            Some((
                dates(&text[..at])?,
                Some(zoned_time(&text[at..]).filter(|_| !is_a_bare_hour(&text[at..]))?),
            ))
        };
        let is_a_date =
            |(dates, _): &([Option<Date>; 2], Option<ZonedTime>)| dates.iter().any(Option::is_some);
        // A time begins with a digit that follows a space, a T, a colon or a dash.
        let begins_a_time = |at: &usize| {
            text.as_bytes()[*at].is_ascii_digit() && b" t:-_".contains(&text.as_bytes()[*at - 1])
        };
        let splits = (1..text.len()).filter(begins_a_time);
        let (dates, time) = without_time.into_iter().chain(splits.filter_map(with_time)).find(is_a_date)?;
        // Some databases give a bare time this date.
        if dates[1] == Some(EPOCH) {
            return time.and_then(|_| certain(None, time));
        }
        let readings = dates.map(|date| date.map(|date| Moment::new(Some(date), time)));
        Some(Self { readings })
    }
}

/// `8` is a time of day only where nothing else could stand.
fn is_a_bare_hour(text: &str) -> bool {
    text.len() <= 2 && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn stands_for(word: &str, name: &str) -> bool {
    word.len() >= 3 && name.starts_with(word)
}

/// The date with the day first and with the month first; the same twice if the spelling leaves no doubt.
fn dates(text: &str) -> Option<[Option<Date>; 2]> {
    let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let mut month = None;
    for word in words.filter(|word| !FILLERS.contains(word)) {
        match MONTHS.iter().position(|name| stands_for(word, name)) {
            Some(index) if month.is_none() => month = Some((index + 1).to_string()),
            None if Meanings::of(word).is_some() => {}
            _ => return None,
        }
    }
    let numbers: Vec<&str> =
        text.split(|c: char| !c.is_ascii_digit()).filter(|number| !number.is_empty()).collect();
    let certain = match (month, &numbers[..]) {
        (Some(month), [year, day]) if year.len() == 4 => date(year, &month, day),
        (Some(month), [day, year]) => date(year, &month, day),
        (None, [all]) if all.len() == 8 => date(&all[..4], &all[4..6], &all[6..]),
        (None, &[first, second, third]) => return Some(of_three_numbers([first, second, third])),
        _ => None,
    };
    Some([certain; 2])
}

/// The date with the day first and with the month first.
fn of_three_numbers([first, second, third]: [&str; 3]) -> [Option<Date>; 2] {
    if first.len() == 4 {
        [date(first, second, third); 2]
    } else {
        [date(third, second, first), date(third, first, second)]
    }
}

fn date(year: &str, month: &str, day: &str) -> Option<Date> {
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (2, year @ ..70) => 2000 + year,
        (2, year) => 1900 + year,
        (4, year @ 1899..2200) => year,
        _ => return None,
    };
    Date::new(year, month.parse().ok()?, day.parse().ok()?).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_cut_reads_as_the_long_way_does() {
        let days = [
            "2027-01-04",
            "2027/1/31",
            "1/4/27",
            "31.01.2027",
            "10.11.12",
            "01-02-03",
            "1-13-2027",
            "1899-12-30",
            "2027-02-30",
            "1/2-3",
        ];
        let times =
            ["0:00", "7:05", "07:05:30", "12:30", "23:59:59", "24:00", "7:60", "7:5", "7:05:61", "007:05"];
        let mut texts: Vec<String> = days.iter().chain(&times).map(|text| text.to_string()).collect();
        texts.extend(days.iter().flat_map(|day| {
            times.iter().flat_map(move |time| [format!("{day} {time}"), format!("{day}T{time}")])
        }));
        let quick: Vec<&String> = texts.iter().filter(|text| Spelling::of_digits(text).is_some()).collect();
        assert!(quick.len() > 50);
        for text in quick {
            assert_eq!(Spelling::of_digits(text), Spelling::of_any_text(text, false), "{text}");
        }
    }

    #[test]
    fn dates_and_times_as_people_write_them() {
        let read = |text, order| Spelling::parse(text).and_then(|spelling| spelling.resolve(order));
        let day = Some(jiff::civil::date(2027, 1, 4));
        for text in [
            "2027-01-04",
            "2027/1/4",
            "20270104",
            "4 Jan 2027",
            "04-Jan-27",
            "Monday, January 4th, 2027",
            "46391",
            "２０２７／０１／０４",
            "2027年1月4日(月)",
            "Mo, 2027-01-04",
            "2027-01-04T00:00:00Z",
        ] {
            assert_eq!(read(text, None).unwrap().date, day, "{text}");
        }
        assert_eq!(read("04.01.2027", None), None);
        assert_eq!(read("04.01.2027", Some(DateOrder::DayFirst)).unwrap().date, day);
        assert_eq!(
            read("1/4/27 7:05", Some(DateOrder::MonthFirst)),
            Some(Moment { date: day, minutes: Some(425.0), ahead_of_utc: None })
        );
        for (text, minutes) in [
            ("12:30 AM", 30.0),
            ("1:15:30 p.m.", 795.5),
            ("2027-01-04 09:00+01:00", 540.0),
            ("46391.5", 720.0),
        ] {
            assert_eq!(read(text, None).unwrap().minutes, Some(minutes), "{text}");
        }
        for text in ["", "2027-02-30", "31/31/2027", "next week", "4 Jan", "25:00", "13:00 pm", "12", "é:"] {
            assert_eq!(Spelling::parse(text), None, "{text}");
        }
    }
}
