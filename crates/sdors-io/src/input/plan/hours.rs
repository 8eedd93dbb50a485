//! A session's start and length, from times as people write them.

use super::quantities::{ROOM_MINUTES, looks_like_hours};
use crate::input::rooms::{EARLY_HOURS, NOON, clock_time};
use sdors_model::limits;
use sdors_table::names::narrow;
use sdors_table::{Column, Fault, Findings, Record, Table, time_range};
use std::ops::Range;

pub(super) const START: Column<'static> =
    Column::text("start").also(&["start_time", "time", "times"]).required();
pub(super) const END: Column<'static> = Column::text("end").also(&["end_time", "finish"]);
pub(super) const MINUTES: Column<'static> = Column::number("minutes", ROOM_MINUTES);
pub(super) const COLUMNS: &[Column<'static>] = &[START, END, MINUTES];

const MIDNIGHT: u16 = limits::ROOM_MINUTES;
const ONE_PM: u16 = NOON + 60;
/// A whole number up to this is an hour.
const LAST_HOUR: u16 = 24;
/// Sessions seldom start before this time, written without its colon.
const EARLIEST_USUAL_START: u16 = 700;
const QUARTER_HOUR: u16 = 15;

#[derive(Clone, Copy)]
pub(super) struct Hours {
    /// After midnight.
    pub start: u16,
    pub minutes: u16,
}

/// How a table writes its times, as all of them show together.
pub(super) struct Clock {
    counts_minutes: bool,
    /// Whether some time is 13:00 or later without a pm, so that 1:00 would be at night.
    has_24_hours: bool,
    /// One for the whole table, since all its rows are read alike.
    pub warning: Option<Fault>,
}

/// A row's start and end, which may be the two halves of a range.
struct Written {
    start: Option<String>,
    end: Option<String>,
    /// The column that has the end.
    end_column: Column<'static>,
}

impl Written {
    fn of(record: Record<'_>) -> Self {
        let half = |column: Column<'_>, which: usize| {
            let text = record.time_text(column)?;
            Some(time_range(&text).map_or_else(|| narrow(&text).to_lowercase(), |range| range[which].clone()))
        };
        let has_a_range = record.given(START).is_some_and(|text| time_range(text).is_some());
        let end_column = if has_a_range && record.own().given(END).is_none() { START } else { END };
        Self { start: half(START, 0), end: half(end_column, 1), end_column }
    }
}

/// Whether a time such as `1:00` could be meant for either half of the day, as `01:00` and `1:00 am` cannot.
fn is_either_half(text: &str) -> bool {
    !text.starts_with('0') && text.len() <= "12:00:00".len() && !text.contains(['a', 'p'])
}

impl Clock {
    pub fn of(table: &Table) -> Self {
        let rows: Vec<(Record<'_>, Written)> =
            table.records().map(|record| (record, Written::of(record))).collect();
        let times = || {
            rows.iter().flat_map(|(record, row)| {
                row.start.iter().chain(&row.end).map(|text| (*record, text.as_str()))
            })
        };
        let is_after_one = |(record, text): (Record<'_>, &str)| {
            !text.contains('p') && record.time_in(START, text).is_ok_and(|time| time >= ONE_PM)
        };
        let mut clock =
            Self { counts_minutes: false, has_24_hours: times().any(is_after_one), warning: None };
        let as_whole =
            |text: &str| text.parse::<u16>().ok().filter(|_| text == "0" || !text.starts_with('0'));
        let numbers: Option<Vec<u16>> = times().map(|(_, text)| as_whole(text)).collect();
        if let (Some(numbers), Some((record, _))) = (numbers, times().next()) {
            clock.settle_whole_numbers(record, &numbers);
        }
        clock
    }

    /// `510` may be 05:10, or so many minutes after midnight. The first number is that of `record`.
    fn settle_whole_numbers(&mut self, record: Record<'_>, numbers: &[u16]) {
        if numbers.iter().any(|&number| number > MIDNIGHT)
            || numbers.iter().all(|&number| number <= LAST_HOUR)
        {
            return;
        }
        let cannot_be_clock_times = numbers.iter().any(|number| number % 100 >= 60);
        let are_early = numbers.iter().any(|number| (LAST_HOUR + 1..EARLIEST_USUAL_START).contains(number));
        let are_rounder_as_minutes = numbers.iter().all(|number| number % QUARTER_HOUR == 0)
            && numbers.iter().any(|number| number % 100 % QUARTER_HOUR != 0);
        self.counts_minutes = cannot_be_clock_times || (are_early && are_rounder_as_minutes);
        let first = numbers[0];
        let cause = if self.counts_minutes {
            format!("these times are read as minutes from midnight, so {first} is {}", clock_time(first))
        } else if are_early || are_rounder_as_minutes {
            let time = clock_time(first / 100 * 60 + first % 100);
            format!(
                "these times are read as hours and minutes, so {first} is {time}, and not minutes from midnight"
            )
        } else {
            return;
        };
        self.warning = Some(record.fault(START, format!("{cause}; times such as 08:30 leave no doubt")));
    }

    fn time(&self, record: Record<'_>, column: Column<'_>, text: Option<&str>) -> Result<Option<u16>, Fault> {
        let read = |text: &str| match text.parse() {
            Ok(minutes) if self.counts_minutes => Ok(minutes),
            _ => record.time_in(column, text),
        };
        text.map(read).transpose()
    }

    /// From a row's start, and its end or its minutes. With both, they must agree.
    pub fn hours(&mut self, record: Record<'_>, findings: &mut Findings) -> Option<Hours> {
        let written = Written::of(record);
        let start = self.time(record, START, written.start.as_deref());
        let start = findings.keep(start.and_then(|start| record.require(START, start)));
        let end = findings.keep(self.time(record, written.end_column, written.end.as_deref()));
        let given = findings.keep(record.number(MINUTES));
        // A row's own end or minutes go before a default for the other.
        let has_own = |column: Column<'_>| record.own().given(column).is_some();
        let end = end?.filter(|_| has_own(written.end_column) || !has_own(MINUTES));
        let given = given?.filter(|_| has_own(MINUTES) || end.is_none()).map(|minutes| minutes as u16);
        let mut span =
            Span { start: start?, end: end.map(|end| if end == 0 { MIDNIGHT } else { end }), given };
        if !self.counts_minutes {
            self.settle_afternoon(record, &written, &mut span);
        }
        if let (None, Some(minutes @ 1..)) = (span.end, span.given) {
            findings.warnings.extend(looks_like_hours(record, MINUTES, minutes.into()));
        }
        let minutes = findings.keep(span.minutes(record, written.end_column))?;
        Some(Hours { start: span.start, minutes })
    }

    /// A surgeon's hours, if the row has any. Its minutes are another matter.
    pub fn shift(&mut self, record: Record<'_>) -> Result<Option<Range<u16>>, Fault> {
        let written = Written::of(record);
        let start = self.time(record, START, written.start.as_deref())?;
        let end = self.time(record, written.end_column, written.end.as_deref())?;
        if start.or(end).is_none() {
            return Ok(None);
        }
        let end = end.filter(|&end| end > 0).unwrap_or(MIDNIGHT);
        let mut span = Span { start: start.unwrap_or(0), end: Some(end), given: None };
        if !self.counts_minutes {
            self.settle_afternoon(record, &written, &mut span);
        }
        Ok(Some(span.start..span.start + span.minutes(record, written.end_column)?))
    }

    /// Takes 1:00 to 5:00 for the afternoon, and 9:00 to 1:00 for the morning, unless the table has a 24-hour clock.
    fn settle_afternoon(&mut self, record: Record<'_>, written: &Written, span: &mut Span) {
        let is_doubtful = |text: &Option<String>| text.as_deref().is_some_and(is_either_half);
        let starts_early = is_doubtful(&written.start) && EARLY_HOURS.contains(&span.start);
        if self.has_24_hours {
            // A workbook's times have seconds, and never a leading zero.
            if starts_early && written.start.as_ref().is_some_and(|text| text.matches(':').count() < 2) {
                let (night, afternoon) = (clock_time(span.start), clock_time(span.start + NOON));
                let cause = format!(
                    "this is read as {night}, at night; write that, or {afternoon} for the afternoon"
                );
                self.warning.get_or_insert(record.fault(START, cause));
            }
            return;
        }
        let start = if starts_early { span.start + NOON } else { span.start };
        let is_afternoon = |end: u16| end <= start && end < NOON && is_doubtful(&written.end);
        let end = span.end.map(|end| if is_afternoon(end) { end + NOON } else { end });
        let meant = Span { start, end, ..*span };
        // 8 pm to 9:00 is a night.
        let starts_by_day =
            starts_early || start < ONE_PM || end.is_some_and(|end| end < NOON + EARLY_HOURS.end);
        if let (true, Ok(minutes)) = (meant != *span && starts_by_day, meant.minutes(record, END)) {
            let cause = format!(
                "this session is read as {} to {}, and others like it in the same way; write 13:00 or 1:00 pm, or 01:00 \
                 for the night",
                clock_time(start),
                clock_time(start + minutes)
            );
            self.warning
                .get_or_insert(record.fault(if starts_early { START } else { written.end_column }, cause));
            *span = meant;
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Span {
    start: u16,
    end: Option<u16>,
    /// The row's minutes.
    given: Option<u16>,
}

impl Span {
    fn minutes(self, record: Record<'_>, end_column: Column<'_>) -> Result<u16, Fault> {
        let (start, from) = (self.start, clock_time(self.start));
        match (self.end, self.given) {
            (Some(end), _) if end <= start => {
                let cause = format!(
                    "{} is not after the start, {from}; a session ends by midnight, and afternoon times are written 13:30 \
                     or 1:30 pm",
                    clock_time(end)
                );
                Err(record.fault(end_column, cause))
            }
            (Some(end), Some(minutes)) if end - start != minutes => {
                let cause =
                    format!("is {minutes}, but {from} to {} is {} minutes", clock_time(end), end - start);
                Err(record.fault(MINUTES, cause))
            }
            (Some(end), _) => Ok(end - start),
            (None, Some(minutes)) if start + minutes > MIDNIGHT => {
                Err(record.fault(MINUTES, "a session must end by midnight"))
            }
            (None, Some(minutes)) => Ok(minutes),
            (None, None) => Err(record.lacking(&[END, MINUTES], "each session needs an end, or its minutes")),
        }
    }
}
