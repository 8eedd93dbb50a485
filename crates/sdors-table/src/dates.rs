//! Warnings that only a whole column of dates can give.

use crate::fault::Fault;
use crate::schema::Column;
use crate::table::{Record, Table};
use jiff::civil::Date;

/// A far date is also this many times as far from the others as they are from each other.
const SPANS_AWAY: i64 = 3;
const MONTHS: i8 = 12;

/// A spreadsheet that expects the other order of day and month turns the dates that it can read around, and leaves
/// those with a day over 12 as text.
pub(crate) fn half_converted_dates(table: &Table, column: Column<'_>) -> Option<Fault> {
    let spellings =
        || table.records().filter_map(|record| Some((record, record.own().spelling(column).ok()??)));
    let (as_text, _) = spellings().find(|(_, spelling)| spelling.only_order().is_some())?;
    let mut turned = None;
    for (record, spelling) in spellings().filter(|(_, spelling)| spelling.only_order().is_none()) {
        // A date that could be read both ways is still text, so nothing has converted this column.
        match spelling.resolve(None)?.date {
            Some(date) if date.day() > MONTHS => return None,
            Some(date) if date.day() != date.month() => turned = turned.or(Some((record, date))),
            _ => {}
        }
    }
    let (record, date) = turned?;
    let cause = format!(
        "this column mixes real dates, such as this {}, with text such as \"{}\" in row {}; a spreadsheet has probably \
         swapped day and month in the real ones, so check them against the source",
        date.strftime("%-d %B %Y"),
        as_text.text(column)?,
        as_text.row()
    );
    Some(record.fault(column, cause))
}

/// The first or the last date, if few rows have it and it is far from all others.
pub(crate) fn far_date(table: &Table, column: Column<'_>) -> Option<Fault> {
    let far_days = column.far_days.filter(|&days| days < i64::MAX)?;
    let mut dated: Vec<(Date, Record<'_>)> = Vec::new();
    // Asking a column of doubtful dates for each of them would take quadratic time.
    let order = table.date_order(column);
    for record in table.records() {
        let moment =
            record.own().spelling(column).ok().flatten().and_then(|spelling| spelling.resolve(order));
        dated.extend(moment.and_then(|moment| moment.date).map(|date| (date, record)));
    }
    dated.sort_by_key(|&(date, _)| date);
    let days = |from: Date, to: Date| to.duration_since(from).as_hours().abs() / 24;
    let far = |&(date, record): &(Date, Record<'_>)| {
        let others: Vec<Date> =
            dated.iter().map(|&(other, _)| other).filter(|&other| other != date).collect();
        let (&first, &last) = others.first().zip(others.last())?;
        let gap = days(date, first).min(days(date, last));
        let is_far = gap >= far_days.max(SPANS_AWAY * days(first, last));
        let cause = format!(
            "{date} is {gap} days from the nearest other date of this column ({first} to {last}); is it a slip?"
        );
        (is_far && 2 * others.len() > dated.len()).then(|| record.fault(column, cause))
    };
    dated.first().and_then(far).or_else(|| dated.last().and_then(far))
}
