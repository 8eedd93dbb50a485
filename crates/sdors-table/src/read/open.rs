//! Opening a table: its rows, its header, and where each column lies.

use super::{delimited, workbook};
use crate::fault::{Fault, Findings};
use crate::grid::Row;
use crate::names::nearest;
use crate::schema::{Column, Schema};
use crate::table::Table;
use crate::text;
use std::path::{Path, PathBuf};

/// How a zip archive begins, and how a compound file does.
const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
/// How much of a first row a message shows.
const SHOWN_CELLS: usize = 20;
const SHOWN_LETTERS: usize = 40;

/// Reads a CSV file or a workbook. A missing required column is noted, and its cells then read as faults of
/// the header.
pub fn read_table(
    path: &Path,
    sheet: Option<&str>,
    schema: &Schema<'_>,
    findings: &mut Findings,
) -> Result<Table, Fault> {
    parse_table(path, &text::read_bytes(path, text::TABLE_MB)?, sheet, schema, findings)
}

/// [`read_table`], from the file's bytes.
pub fn parse_table(
    path: &Path,
    bytes: &[u8],
    sheet: Option<&str>,
    schema: &Schema<'_>,
    findings: &mut Findings,
) -> Result<Table, Fault> {
    let (mut rows, delimiter) = if bytes.starts_with(ZIP) {
        (workbook::rows(path, bytes, sheet, schema)?, None)
    } else if bytes.starts_with(COMPOUND_FILE) {
        return Err(Fault::new(
            path,
            "is an old or password-protected workbook; save it as plain xlsx or CSV",
        ));
    } else {
        let decoded = text::decode(path, bytes)?;
        if decoded.guessed {
            findings.warnings.push(Fault::new(path, "is not UTF-8, and was read as Windows-1252"));
        }
        delimited::rows(path, &decoded.text, schema).map(|(rows, delimiter)| (rows, Some(delimiter)))?
    };
    let header = take_header(path, &mut rows, schema)?;
    let table = Table::new(path, header, rows, delimiter, schema);
    check_headings(&table, schema, findings);
    Ok(table)
}

fn check_headings(table: &Table, schema: &Schema<'_>, findings: &mut Findings) {
    for &column in schema.columns {
        if schema.positions(&table.header.cells, column).len() > 1 {
            findings.errors.push(table.header().fault(column, "two columns have this heading"));
        }
    }
    let is_given = |column: Column<'_>| table.has(column) || (column.required && table.has_default(column));
    let (missing, absent): (Vec<Column<'_>>, Vec<Column<'_>>) =
        schema.columns.iter().filter(|&&column| !is_given(column)).partition(|column| column.required);
    findings.errors.extend(missing.into_iter().map(|column| table.missing(column)));
    for heading in table.other_headings() {
        if let Some(near) = nearest(heading, absent.iter().map(|column| column.name)) {
            let cause = format!("this column is not used; did you mean \"{near}\"?");
            findings.warnings.push(table.header().fault(Column::text(heading), cause));
        }
    }
}

/// Takes the header, what stands above it and its repetitions from the rows.
fn take_header(path: &Path, rows: &mut Vec<Row>, schema: &Schema<'_>) -> Result<Row, Fault> {
    let found = schema.header(rows);
    if found.known_headings == 0 {
        return Err(no_header(path, rows.first(), schema));
    }
    rows.drain(..found.position);
    let header = rows.remove(0);
    // Printed reports repeat the header on each page.
    rows.retain(|row| {
        !row.cells.iter().map(|cell| &cell.text).eq(header.cells.iter().map(|cell| &cell.text))
    });
    Ok(header)
}

fn no_header(path: &Path, first: Option<&Row>, schema: &Schema<'_>) -> Fault {
    let found = first.map_or("the file is empty".into(), |row| {
        let shown =
            row.cells.iter().take(SHOWN_CELLS).map(|cell| cell.text.chars().take(SHOWN_LETTERS).collect());
        format!("its first row has: {}", shown.collect::<Vec<String>>().join(", "))
    });
    let required: Vec<&str> =
        schema.columns.iter().filter(|column| column.required).map(|column| column.name).collect();
    Fault::new(path, format!("has no header row with the columns {}; {found}", required.join(", ")))
}

/// Splits `book.xlsx#Sheet`, unless a file has that very name.
pub fn split_sheet(path: &Path) -> (PathBuf, Option<String>) {
    match path.to_str().and_then(|text| text.rsplit_once('#')) {
        Some((file, sheet)) if !path.exists() && Path::new(file).is_file() => {
            (file.into(), Some(sheet.into()))
        }
        _ => (path.into(), None),
    }
}
