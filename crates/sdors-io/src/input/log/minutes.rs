//! One case's minutes, from a column of durations or from two of times.

use sdors_table::{Column, DateOrder, Fault, Moment, Quantity, Record, Spelling, time_range};

/// A case that seems longer than a day is a slip in the log.
pub(super) const PLAUSIBLE: Quantity = Quantity::real(1.0, DAY).minutes();
const DAY: f64 = 1440.0;
/// Lengths that stand for "not known" in many logs.
const PLACEHOLDERS: [f64; 4] = [1.0, 999.0, 1439.0, DAY];

/// The unit of a log's plain numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// `seconds`
    Seconds,
    /// `minutes`
    Minutes,
    /// `hours`
    Hours,
    /// `days`, as a spreadsheet counts time.
    Days,
}

impl std::str::FromStr for Unit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_lowercase().as_str() {
            "seconds" | "second" | "sec" | "s" => Ok(Self::Seconds),
            "minutes" | "minute" | "min" | "m" => Ok(Self::Minutes),
            "hours" | "hour" | "h" => Ok(Self::Hours),
            "days" | "day" | "d" => Ok(Self::Days),
            _ => Err(format!("must be seconds, minutes, hours or days, not \"{text}\"")),
        }
    }
}

impl Unit {
    fn minutes(self) -> f64 {
        match self {
            Self::Seconds => 1.0 / 60.0,
            Self::Minutes => 1.0,
            Self::Hours => 60.0,
            Self::Days => DAY,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Length {
    pub minutes: f64,
    /// Whether it rests on a value that logs use for "not known", such as 00:00.
    pub may_be_a_placeholder: bool,
}

/// Whether a cell is a number with no unit of its own.
pub(super) fn is_bare(record: Record<'_>, column: Column<'_>) -> bool {
    record.given(column).is_some_and(|text| {
        !text.contains(|letter: char| letter == ':' || (letter.is_alphabetic() && letter != 'E'))
    })
}

fn in_minutes(record: Record<'_>, column: Column<'_>, unit: Unit) -> Result<f64, Fault> {
    let scale = if is_bare(record, column) { unit.minutes() } else { 1.0 };
    // The range settles a number such as 1.250.
    let in_range = record.number_as(column, Quantity::real(1.0 / scale, DAY / scale).minutes());
    let value = in_range.or_else(|_| record.number_as(column, Quantity::ANY_MINUTES))?;
    Ok(scale * record.require(column, value)?)
}

fn plausible(minutes: f64) -> Result<Length, String> {
    match minutes {
        ..=0.0 => Err("the case does not end after it starts".into()),
        _ => PLAUSIBLE.check(minutes).map_err(|cause| format!("the minutes {cause}")),
    }
    .map(|minutes| Length { minutes, may_be_a_placeholder: PLACEHOLDERS.contains(&minutes) })
}

pub(super) fn of_column(record: Record<'_>, column: Column<'_>, unit: Option<Unit>) -> Result<Length, Fault> {
    let minutes = match unit {
        Some(unit) => PLAUSIBLE
            .check(in_minutes(record, column, unit)?)
            .map_err(|cause| record.fault(column, format!("the minutes {cause}")))?,
        None => record.require(column, record.number_as(column, PLAUSIBLE)?)?,
    };
    plausible(minutes).map_err(|cause| record.fault(column, cause))
}

/// With a unit, start and end are counted from any one moment. The outer error is an order of day and month that
/// matters and is not known.
pub(super) fn between(
    record: Record<'_>,
    [start, end]: [Column<'_>; 2],
    unit: Option<Unit>,
) -> Result<Result<Length, Fault>, Fault> {
    let are_numbers = [start, end]
        .iter()
        .all(|&column| is_bare(record, column) && record.number_as(column, Quantity::ANY_MINUTES).is_ok());
    Ok(match unit {
        Some(unit) if are_numbers => {
            let offset = |column: Column<'_>| Ok(unit.minutes() * record.require(column, record.number_as(column, Quantity::ANY_MINUTES)?)?);
            offset(start).and_then(|from| plausible(offset(end)? - from).map_err(|cause| record.fault(end, cause)))
        }
        _ => between_times(record, start, end)?.map_err(|mut fault| {
            if are_numbers {
                fault.cause = "start and end give no case as times of day; if they count seconds, minutes or hours from some \
                               moment, say which with --unit, or log_unit in a plan"
                    .into();
            }
            fault
        }),
    })
}

fn between_times(
    record: Record<'_>,
    start: Column<'_>,
    end: Column<'_>,
) -> Result<Result<Length, Fault>, Fault> {
    let table = record.table;
    // One column may have both, as a range.
    let range = record.given(start).filter(|_| start.name == end.name).and_then(time_range);
    let halves = range.map(|range| range.map(|time| record.require(start, Spelling::parse(&time))));
    let spellings = match halves
        .unwrap_or_else(|| [start, end].map(|column| record.require(column, record.spelling(column)?)))
    {
        [Ok(start), Ok(end)] => [start, end],
        [Err(fault), _] | [_, Err(fault)] => return Ok(Err(fault)),
    };
    let minutes = |order: DateOrder| match spellings.map(|spelling| spelling.resolve(Some(order))) {
        [Some(start), Some(end)] => elapsed(start, end),
        _ => Err("has day and month the other way round from the rest".into()),
    };
    let length = |found: &Result<Length, String>| found.as_ref().ok().map(|found| found.minutes);
    let found = match table.date_order(start).or(table.date_order(end)) {
        Some(order) => minutes(order),
        None => match (minutes(DateOrder::DayFirst), minutes(DateOrder::MonthFirst)) {
            (first, second) if length(&first) == length(&second) => first,
            _ => return Err(table.ambiguous_dates(end)),
        },
    };
    Ok(found.map_err(|cause| record.fault(end, cause)))
}

fn elapsed(start: Moment, end: Moment) -> Result<Length, String> {
    // A workbook shows midnight as a bare date.
    let (from, to) = match (start.minutes, end.minutes) {
        (None, None) => return Err("there is no time of day".into()),
        (None, _) if start.date == end.date => return Err("the start has no time of day".into()),
        (from, to) => (from.unwrap_or(0.0), to.unwrap_or(0.0)),
    };
    let days = match start.date.zip(end.date) {
        Some((first, last)) if first != last => last.duration_since(first).as_hours() as f64 / 24.0,
        // Without dates, or with the day of surgery on both, an end over half a day before the start is on the next day.
        _ => f64::from(end.minutes.is_some() && to < from - DAY / 2.0),
    };
    // The clocks may change during a case.
    let clocks_put_forward =
        start.ahead_of_utc.zip(end.ahead_of_utc).map_or(0.0, |(before, after)| after - before);
    let length = plausible(days * DAY + to - from - clocks_put_forward)?;
    let touches_midnight = [from, to].iter().any(|time| [0.0, DAY - 1.0, DAY].contains(time));
    Ok(Length { may_be_a_placeholder: length.may_be_a_placeholder || touches_midnight, ..length })
}
