//! xlsx, xlsb, xls and ods behind one interface. The first two are read cell by cell, so that a far-off cell takes
//! no memory.

use super::cell::{convert, padded};
use super::markup::{self, Markup, Merge, Position};
use super::ods_size;
use crate::fault::Fault;
use crate::grid::{Cell, Grid, MOST_CELLS, MOST_COLUMNS, Row};
use calamine::{Data, DataRef, Dimensions, Ods, Reader, SheetVisible, Sheets, Xls, XlsOptions, Xlsb, Xlsx};
use std::error::Error;
use std::io::{Cursor, Read};
use std::ops::Range;
use std::path::Path;

/// How a zip archive begins, and how a compound file does.
const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
/// The most that a workbook may unpack to, in megabytes.
const UNPACKED_MB: u64 = 256;

/// A fault of ours, or any of calamine's errors.
type Failure = Box<dyn Error>;

pub(in crate::read) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

#[derive(Clone)]
pub(super) struct Tab {
    pub name: String,
    pub is_hidden: bool,
}

#[derive(Default)]
pub(super) struct Values {
    pub rows: Vec<Row>,
    /// Of an xlsx: the rows with a cell that is struck through, in rising order.
    pub struck_rows: Vec<Range<usize>>,
}

pub(super) struct Book<'a> {
    pub path: &'a Path,
    bytes: &'a [u8],
    sheets: Sheets<Cursor<&'a [u8]>>,
}

fn unreadable(path: &Path, error: Failure) -> Fault {
    Fault::new(path, format!("cannot be read as a workbook: {error}"))
}

impl<'a> Book<'a> {
    /// The contents decide the format, whatever the file is called.
    pub fn open(path: &'a Path, bytes: &'a [u8]) -> Result<Self, Fault> {
        if bytes.starts_with(COMPOUND_FILE) {
            let mut options = XlsOptions::default();
            options.max_cells = MOST_CELLS;
            let sheets = Xls::new_with_options(Cursor::new(bytes), options).map(Sheets::Xls).map_err(|error| {
                let cause = format!("is password-protected, damaged or no workbook ({error}); save it as plain xlsx or CSV");
                Fault::new(path, cause)
            })?;
            return Ok(Self { path, bytes, sheets });
        }
        if unpacked_size(bytes).map_err(|error| unreadable(path, error))? > UNPACKED_MB * 1_000_000 {
            return Err(Fault::new(path, format!("unpacks to more than the limit of {UNPACKED_MB} MB")));
        }
        let size = ods_size::of(bytes).map_err(|error| unreadable(path, error))?;
        if size.cells > MOST_CELLS as u64 || size.bytes > UNPACKED_MB * 1_000_000 {
            let cause = format!(
                "is over the limit of {MOST_CELLS} cells or {UNPACKED_MB} MB of text, counting the empty cells up to the \
                 furthest of each sheet; delete stray cells, or save it as xlsx or CSV"
            );
            return Err(Fault::new(path, cause));
        }
        Ok(Self { path, bytes, sheets: open_archive(bytes).map_err(|error| unreadable(path, error))? })
    }

    pub fn tabs(&self) -> Vec<Tab> {
        let tab = |sheet: &calamine::Sheet| Tab {
            name: sheet.name.clone(),
            is_hidden: sheet.visible != SheetVisible::Visible,
        };
        self.sheets.sheets_metadata().iter().map(tab).collect()
    }

    pub fn counts_from_1904(&self) -> bool {
        match &self.sheets {
            Sheets::Xlsx(book) => book.has_1904_epoch(),
            Sheets::Xlsb(book) => book.has_1904_epoch(),
            Sheets::Xls(book) => book.has_1904_epoch(),
            Sheets::Ods(_) => markup::ods_counts_from_1904(self.bytes).unwrap_or(false),
        }
    }

    /// A sheet's first `most` rows that are not empty.
    pub fn values(&mut self, name: &str, most: usize) -> Result<Values, Fault> {
        let mut rows = Rows {
            path: self.path,
            most,
            grid: Grid::default(),
            row: Row::new(1),
            struck_rows: Vec::new(),
            bytes: 0,
            fault: None,
        };
        self.gather(name, &mut rows).map_err(|error| unreadable(self.path, error))?;
        rows.finish()
    }

    fn gather(&mut self, name: &str, rows: &mut Rows<'_>) -> Result<(), Failure> {
        match &mut self.sheets {
            Sheets::Xlsx(book) => {
                let mut reader = book.worksheet_cells_reader(name)?;
                while let Some((found, style)) =
                    reader.next_cell_with_style_id()?.filter(|_| rows.wants_more())
                {
                    let mut cell = convert(&Data::from(found.get_value().clone()));
                    let position = Position::from_zero(found.get_position());
                    let style = reader.styles().get(style);
                    let is_struck =
                        style.and_then(|style| style.font.as_ref()).is_some_and(|font| font.strikethrough);
                    if is_struck && !cell.text.is_empty() {
                        rows.struck_rows.push(position.row..position.row + 1);
                    }
                    let format = style.and_then(|style| style.number_format.as_ref());
                    if let Some(shown) =
                        cell.number.zip(format).and_then(|(value, format)| padded(value, &format.format_code))
                    {
                        cell.text = shown;
                    }
                    rows.put(position, cell);
                }
            }
            Sheets::Xlsb(book) => {
                let mut reader = book.worksheet_cells_reader(name)?;
                while let Some(found) = reader.next_cell()?.filter(|_| rows.wants_more()) {
                    rows.put(
                        Position::from_zero(found.get_position()),
                        convert(&Data::from(found.get_value().clone())),
                    );
                }
            }
            whole => {
                let range = whole.worksheet_range(name)?;
                let (top, left) = range.start().unwrap_or_default();
                for (down, across, value) in range.used_cells() {
                    if !rows.wants_more() {
                        break;
                    }
                    rows.put(Position::from_zero((top + down as u32, left + across as u32)), convert(value));
                }
            }
        }
        Ok(())
    }

    /// What a sheet has besides its values. Of xls and xlsb, only the merged cells are known.
    pub fn markup(&mut self, name: &str) -> Result<Markup, Fault> {
        self.read_markup(name).map_err(|error| unreadable(self.path, error))
    }

    fn read_markup(&mut self, name: &str) -> Result<Markup, Failure> {
        let mut found = Markup::default();
        let ranges = match &mut self.sheets {
            Sheets::Ods(_) => return markup::of_ods(self.bytes, name),
            Sheets::Xls(book) => book.merge_cells_by_sheet_name(name)?,
            Sheets::Xlsb(book) => book.merge_cells_by_sheet_name(name)?,
            Sheets::Xlsx(book) => {
                found = markup::of_xlsx(self.bytes, name)?;
                note_formulas(book, name, &mut found)?;
                book.merge_cells_by_sheet_name(name)?
            }
        };
        let merge = |range: Dimensions| Merge {
            first: Position::from_zero(range.start),
            last_row: range.end.0 as usize + 1,
        };
        found.merges = ranges.into_iter().map(merge).collect();
        Ok(found)
    }
}

fn note_formulas(book: &mut Xlsx<Cursor<&[u8]>>, name: &str, found: &mut Markup) -> Result<(), Failure> {
    let mut reader = book.worksheet_cells_reader(name)?;
    let (mut placeholders, mut others) = (0, 0);
    while let Some(cell) = reader.next_cell_with_formula_metadata()? {
        match cell.value {
            _ if cell.formula.is_none() => {}
            DataRef::Empty => found.uncalculated.push(Position::from_zero(cell.pos)),
            DataRef::Float(0.0) | DataRef::Int(0) => placeholders += 1,
            DataRef::String(text) if text.is_empty() => placeholders += 1,
            _ => others += 1,
        }
    }
    found.may_be_uncalculated &= placeholders > 0 && others == 0;
    Ok(())
}

fn open_archive(bytes: &[u8]) -> Result<Sheets<Cursor<&[u8]>>, Failure> {
    let archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let has = |part: &str| archive.index_for_name(part).is_some();
    Ok(if has("content.xml") {
        Sheets::Ods(Ods::new(Cursor::new(bytes))?)
    } else if has("xl/workbook.bin") {
        Sheets::Xlsb(Xlsb::new(Cursor::new(bytes))?)
    } else {
        Sheets::Xlsx(Xlsx::new(Cursor::new(bytes))?)
    })
}

/// Unpacks to nowhere, and stops past the limit, because the sizes that an archive declares may be false.
fn unpacked_size(bytes: &[u8]) -> Result<u64, Failure> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut size = 0;
    for index in 0..archive.len() {
        let left = (UNPACKED_MB * 1_000_000 + 1).saturating_sub(size);
        size += std::io::copy(&mut archive.by_index(index)?.take(left), &mut std::io::sink())?;
    }
    Ok(size)
}

/// Gathers cells that come row by row, until there are enough or a limit is broken.
struct Rows<'a> {
    path: &'a Path,
    most: usize,
    grid: Grid,
    row: Row,
    struck_rows: Vec<Range<usize>>,
    /// One shared string can be put in any number of cells.
    bytes: u64,
    fault: Option<Fault>,
}

impl Rows<'_> {
    fn wants_more(&self) -> bool {
        self.fault.is_none() && self.grid.rows.len() < self.most
    }

    fn put(&mut self, position: Position, cell: Cell) {
        self.bytes += cell.text.len() as u64;
        if position.column >= MOST_COLUMNS || self.bytes > UNPACKED_MB * 1_000_000 {
            let cause = format!("holds more than {MOST_COLUMNS} columns or {UNPACKED_MB} MB of text");
            self.fault = Some(Fault::new(self.path, cause));
            return;
        }
        if position.row != self.row.number {
            self.fault =
                self.grid.push(self.path, std::mem::replace(&mut self.row, Row::new(position.row))).err();
        }
        if !cell.text.is_empty() {
            self.row.set(position.column, cell);
        }
    }

    fn finish(mut self) -> Result<Values, Fault> {
        self.fault.map_or(Ok(()), Err)?;
        self.grid.push(self.path, self.row)?;
        Ok(Values { rows: self.grid.rows, struck_rows: self.struck_rows })
    }
}
