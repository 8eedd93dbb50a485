//! A workbook's value as the text that it shows.

use crate::grid::Cell;
use crate::value::time::worded_minutes;
use calamine::{Data, ExcelDateTime};

/// The last day that a spreadsheet has, 31 December 9999.
const LAST_DAY: f64 = 2_958_465.0;
/// Whole numbers are exact up to here.
const LARGEST_WHOLE: f64 = 9e15;

pub(super) fn convert(value: &Data) -> Cell {
    match value {
        Data::Empty => Cell::default(),
        Data::Int(value) => Cell::of_number(*value as f64),
        Data::Float(value) => Cell::of_number(*value),
        Data::Bool(value) => Cell::new(if *value { "TRUE" } else { "FALSE" }),
        Data::String(text) | Data::DateTimeIso(text) => Cell::new(text),
        Data::DurationIso(text) => {
            worded_minutes(text).map_or_else(|| Cell::new(text), |minutes| clock(60.0 * minutes))
        }
        Data::Error(error) => Cell::new(&error.to_string()),
        Data::DateTime(moment) if moment.is_duration() || moment.as_f64() < 1.0 => {
            clock(moment.as_f64() * 86_400.0)
        }
        Data::DateTime(moment) if moment.as_f64() > LAST_DAY => Cell::of_number(moment.as_f64()),
        Data::DateTime(moment) => date_and_time(moment),
    }
}

fn clock(seconds: f64) -> Cell {
    let seconds = seconds.round() as i64;
    Cell::new(&format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60))
}

fn date_and_time(moment: &ExcelDateTime) -> Cell {
    let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
    let fraction = if milli == 0 { String::new() } else { format!(".{milli:03}") };
    let time = format!(" {hour:02}:{minute:02}:{second:02}{fraction}");
    Cell::new(&format!("{year:04}-{month:02}-{day:02}{}", if time == " 00:00:00" { "" } else { &time }))
}

/// A whole number under a format that pads it with zeros, such as `000000` or `"P"00-000`. Nothing for any other.
pub(super) fn padded(value: f64, format: &str) -> Option<String> {
    if !(0.0..LARGEST_WHOLE).contains(&value) || value.fract() != 0.0 {
        return None;
    }
    // A place for a digit is `None`.
    let mut places: Vec<Option<char>> = Vec::new();
    let mut letters = format.split(';').next()?.chars();
    while let Some(letter) = letters.next() {
        match letter {
            '0' => places.push(None),
            '#' if places.is_empty() => {}
            '"' => places.extend(letters.by_ref().take_while(|&quoted| quoted != '"').map(Some)),
            '\\' => places.push(Some(letters.next()?)),
            '-' | ' ' | '(' | ')' => places.push(Some(letter)),
            _ => return None,
        }
    }
    let count = places.iter().filter(|place| place.is_none()).count();
    if count < 2 {
        return None;
    }
    let digits = format!("{value:0count$.0}");
    let mut digits = digits.chars();
    let mut in_first_place = digits.clone().count() + 1 - count;
    let mut shown = String::new();
    for place in places {
        match place {
            Some(letter) => shown.push(letter),
            None => shown.extend(digits.by_ref().take(std::mem::replace(&mut in_first_place, 1))),
        }
    }
    Some(shown.trim().into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_formats_that_pad_change_a_number() {
        for (value, format, shown) in
            [(7.0, "000", "007"), (12345.0, "000", "12345"), (123.0, "\"P\"00\\-000", "P00-123")]
        {
            assert_eq!(padded(value, format).as_deref(), Some(shown));
        }
        for (value, format) in
            [(7.0, "0"), (7.0, "0.00"), (7.0, "#,##0"), (7.5, "000"), (7.0, "General"), (7.0, "00%")]
        {
            assert_eq!(padded(value, format), None, "{format}");
        }
    }
}
