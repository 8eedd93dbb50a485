//! Opening a table: its rows, its header, and where each column lies.

use super::workbook::Position;
use super::{aside, delimited, header, workbook};
use crate::dates::{far_date, half_converted_dates};
use crate::document::{self, Content, Document};
use crate::fault::{Fault, Findings};
use crate::grid::Row;
use crate::names::nearest;
use crate::schema::{Column, Headings, Schema};
use crate::table::{Origin, Table};
use crate::text;
use std::path::Path;

/// How much of a text is searched for the marks of a web page.
const OPENING_LETTERS: usize = 2_000;

/// Reads a CSV file or a workbook. A missing required column is noted, and its cells then read as faults of
/// the header. Rows that are not data are left out, and stand in [`Table::asides`].
pub fn read_table(
    path: &Path,
    sheet: Option<&str>,
    schema: &Schema<'_>,
    findings: &mut Findings,
) -> Result<Table, Fault> {
    parse_table(path, &text::read_bytes(path, text::TABLE_MB)?, sheet, schema, findings)
}

/// [`read_table`], from a document.
pub fn open_table(document: &Document, schema: &Schema<'_>, findings: &mut Findings) -> Result<Table, Fault> {
    let name = &document.name;
    match &document.content {
        Content::Bytes { bytes, sheet } => parse_table(name, bytes, sheet.as_deref(), schema, findings),
        Content::Rows(rows) => {
            of_rows(name, document::numbered(name, rows)?, Origin::Held, &[], schema, findings)
        }
    }
}

/// [`read_table`], from the file's bytes.
pub fn parse_table(
    path: &Path,
    bytes: &[u8],
    sheet: Option<&str>,
    schema: &Schema<'_>,
    findings: &mut Findings,
) -> Result<Table, Fault> {
    if workbook::is_workbook(bytes) {
        let sheet = workbook::read(path, bytes, sheet, schema)?;
        findings.warnings.extend(sheet.warnings);
        let origin = Origin::Workbook { counts_from_1904: sheet.counts_from_1904 };
        return of_rows(path, sheet.rows, origin, &sheet.uncalculated, schema, findings);
    }
    let TextRows { rows, delimiter, guess } = text_rows(path, bytes, schema)?;
    findings.warnings.extend(guess.iter().map(|cause| Fault::new(path, cause)));
    let errors_before = findings.errors.len();
    let mut table = of_rows(path, rows, Origin::Text { delimiter }, &[], schema, findings);
    if let Some(guess) = guess {
        // No warning is shown beside an error, and a wrong guess may be its cause.
        for fault in findings.errors[errors_before..].iter_mut().chain(table.as_mut().err()) {
            fault.cause += &format!(" (the file {guess}; if that is wrong, save it as UTF-8)");
        }
    }
    table
}

pub(super) struct TextRows {
    pub rows: Vec<Row>,
    delimiter: u8,
    /// What the user should know of its encoding.
    guess: Option<String>,
}

pub(super) fn text_rows(path: &Path, bytes: &[u8], schema: &Schema<'_>) -> Result<TextRows, Fault> {
    let expected: Vec<&str> = schema.wanted_headings().collect();
    let decoded = text::decode(path, bytes, &expected)?;
    check_markup(path, &decoded.text)?;
    let guess = decoded.guessed.map(|encoding| format!("is not UTF-8, and was read as {encoding}"));
    let (rows, delimiter) = delimited::rows(path, &decoded.text, schema)?;
    Ok(TextRows { rows, delimiter, guess })
}

fn of_rows(
    path: &Path,
    mut rows: Vec<Row>,
    origin: Origin,
    uncalculated: &[Position],
    schema: &Schema<'_>,
    findings: &mut Findings,
) -> Result<Table, Fault> {
    let mut asides = Vec::new();
    let header = header::take(path, &mut rows, schema, &mut asides)?;
    aside::remove(path, &header, &mut rows, schema, &mut asides);
    let mut table = Table::new(path, header, rows, origin, schema);
    table.asides = asides;
    check_headings(&table, schema, findings);
    check_formulas(&table, uncalculated, schema, findings);
    for &column in schema.columns.iter().filter(|column| column.far_days.is_some()) {
        findings.warnings.extend(half_converted_dates(&table, column).or_else(|| far_date(&table, column)));
    }
    // Two of the columns may be one of the table's.
    findings.warnings.dedup();
    Ok(table)
}

/// Many systems export a web page or XML under a name that ends in .xls.
fn check_markup(path: &Path, text: &str) -> Result<(), Fault> {
    let opening = text.trim_start().chars().take(OPENING_LETTERS).collect::<String>().to_lowercase();
    let has_a_page_tag =
        ["<html", "<table", "<!doctype html", "<body", "<meta"].iter().any(|tag| opening.contains(tag));
    let kind = if (opening.starts_with('<') && has_a_page_tag) || opening.starts_with("mime-version:") {
        "a web page"
    } else if opening.starts_with("<?xml") {
        "XML"
    } else {
        return Ok(());
    };
    Err(Fault::new(
        path,
        format!("this is {kind}, whatever its name; open it in a spreadsheet, and save it as xlsx or CSV"),
    ))
}

/// A formula with no value is a fault in a column that is read, and worth one warning in any other.
fn check_formulas(table: &Table, uncalculated: &[Position], schema: &Schema<'_>, findings: &mut Findings) {
    let cause = "this formula has no stored value; open the workbook in a spreadsheet and save it, or paste the values";
    let is_aside = |row: usize| table.asides.binary_search_by_key(&Some(row), |aside| aside.row).is_ok();
    let mut warned = false;
    for cell in uncalculated.iter().filter(|cell| cell.row >= table.header.number && !is_aside(cell.row)) {
        let fault = Fault::new(table.file(), cause).at(cell.row).under(table.header.text(cell.column));
        let is_read = schema.columns.iter().any(|&column| table.position(column) == Some(cell.column));
        if is_read || cell.row == table.header.number {
            findings.errors.push(fault);
        } else if !std::mem::replace(&mut warned, true) {
            findings.warnings.push(fault);
        }
    }
}

fn check_headings(table: &Table, schema: &Schema<'_>, findings: &mut Findings) {
    let headings = Headings::of(&table.header);
    for &column in schema.columns {
        if schema.positions(&headings, column).len() > 1 {
            findings.errors.push(table.header().fault(column, "two columns have this heading"));
        }
    }
    let is_given = |column: Column<'_>| table.has(column) || (column.required && table.has_default(column));
    let (missing, absent): (Vec<Column<'_>>, Vec<Column<'_>>) =
        schema.columns.iter().filter(|&&column| !is_given(column)).partition(|column| column.required);
    findings.errors.extend(missing.into_iter().map(|column| table.missing(column)));
    for heading in table.other_headings().filter(|_| schema.warns_of_slips) {
        if let Some(near) = nearest(heading, absent.iter().map(|column| column.name)) {
            let cause = format!("this column is not used; did you mean \"{near}\"?");
            findings.warnings.push(table.header().fault(Column::text(heading), cause));
        }
    }
}
