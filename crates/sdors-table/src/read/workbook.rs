//! xlsx, read cell by cell so that a far-off cell takes no memory.

use crate::fault::Fault;
use crate::grid::{Cell, Grid, Row};
use crate::names::{fold, suggestion};
use crate::schema::{HEADER_WITHIN, Schema};
use calamine::{DataRef, Reader, SheetVisible, Xlsx};
use std::io::{Cursor, Read};
use std::path::Path;

/// The most that a workbook may unpack to, in megabytes.
const UNPACKED_MB: u64 = 256;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

fn unreadable(path: &Path, error: impl std::fmt::Display) -> Fault {
    Fault::new(path, format!("cannot be read as an xlsx workbook: {error}"))
}

/// The rows of the sheet that is asked for, or is named like the table, or else has the best header.
pub(super) fn rows(
    path: &Path,
    bytes: &[u8],
    sheet: Option<&str>,
    schema: &Schema<'_>,
) -> Result<Vec<Row>, Fault> {
    check_size(path, bytes)?;
    let mut workbook: Workbook<'_> =
        Xlsx::new(Cursor::new(bytes)).map_err(|error| unreadable(path, error))?;
    let names = workbook.sheet_names();
    if let Some(name) = names.iter().find(|name| fold(name) == fold(sheet.unwrap_or(schema.name))) {
        return read_sheet(path, &mut workbook, name, usize::MAX);
    } else if let Some(sheet) = sheet {
        return Err(Fault::new(
            path,
            format!("has no sheet \"{sheet}\"{}", suggestion(sheet, names.iter().map(String::as_str))),
        ));
    }
    let shown = workbook.sheets_metadata().iter().filter(|sheet| sheet.visible == SheetVisible::Visible);
    let shown: Vec<String> = shown.map(|sheet| sheet.name.clone()).collect();
    let mut score = |name: &String| {
        read_sheet(path, &mut workbook, name, HEADER_WITHIN)
            .map_or(0, |rows| schema.header(&rows).known_headings)
    };
    let mut scored: Vec<(usize, &String)> = shown.iter().map(|name| (score(name), name)).collect();
    scored.sort_by_key(|&(score, _)| std::cmp::Reverse(score));
    match scored[..] {
        [(best, first), (next, second), ..] if best == next && best > 0 => {
            let cause = format!(
                "the sheets \"{first}\" and \"{second}\" both look like the {} table; add #{first} to the file's name to choose",
                schema.name
            );
            Err(Fault::new(path, cause))
        }
        [(_, name), ..] => read_sheet(path, &mut workbook, name, usize::MAX),
        [] => Err(Fault::new(path, "has no visible sheet")),
    }
}

/// Unpacks to nowhere, because the sizes that an archive declares may be false.
fn check_size(path: &Path, bytes: &[u8]) -> Result<(), Fault> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| unreadable(path, error))?;
    let mut left = UNPACKED_MB * 1_000_000;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|error| unreadable(path, error))?;
        let size = std::io::copy(&mut entry.take(left + 1), &mut std::io::sink())
            .map_err(|error| unreadable(path, error))?;
        left = left
            .checked_sub(size)
            .ok_or_else(|| Fault::new(path, format!("unpacks to more than the limit of {UNPACKED_MB} MB")))?;
    }
    Ok(())
}

fn read_sheet(path: &Path, workbook: &mut Workbook<'_>, name: &str, most: usize) -> Result<Vec<Row>, Fault> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(|error| unreadable(path, error))?;
    let (mut grid, mut row) = (Grid::default(), Row { number: 1, cells: Vec::new() });
    let mut letters = 0;
    while let Some(found) =
        reader.next_cell().map_err(|error| unreadable(path, error))?.filter(|_| grid.rows.len() < most)
    {
        let ((number, column), cell) = (found.get_position(), convert(found.get_value()));
        let (number, column) = (number as usize + 1, column as usize);
        // One shared string can be put in any number of cells.
        letters += cell.text.len() as u64;
        if column >= 16_384 || letters > UNPACKED_MB * 1_000_000 {
            return Err(Fault::new(
                path,
                format!("holds more than 16384 columns or {UNPACKED_MB} MB of text"),
            ));
        }
        if number != row.number {
            grid.push(path, std::mem::replace(&mut row, Row { number, cells: Vec::new() }))?;
        }
        if !cell.text.is_empty() {
            row.cells.resize(row.cells.len().max(column + 1), Cell::default());
            row.cells[column] = cell;
        }
    }
    grid.push(path, row)?;
    Ok(grid.rows)
}

fn convert(value: &DataRef<'_>) -> Cell {
    let number = Cell::of_number;
    match value {
        DataRef::Empty => Cell::default(),
        DataRef::Int(value) => number(*value as f64),
        DataRef::Float(value) => number(*value),
        DataRef::Bool(value) => Cell::new(if *value { "TRUE" } else { "FALSE" }),
        DataRef::SharedString(text) => Cell::new(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Cell::new(text),
        DataRef::Error(error) => Cell::new(&error.to_string()),
        DataRef::DateTime(moment) if moment.is_duration() || moment.as_f64() < 1.0 => {
            let seconds = (moment.as_f64() * 86_400.0).round() as i64;
            Cell::new(&format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60))
        }
        DataRef::DateTime(moment) if moment.as_f64() > 2_958_465.0 => number(moment.as_f64()),
        DataRef::DateTime(moment) => {
            let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
            let fraction = if milli == 0 { String::new() } else { format!(".{milli:03}") };
            let time = format!(" {hour:02}:{minute:02}:{second:02}{fraction}");
            Cell::new(&format!(
                "{year:04}-{month:02}-{day:02}{}",
                if time == " 00:00:00" { "" } else { &time }
            ))
        }
    }
}
