//! A workbook's sheet as it shows: the right sheet, with its merged cells filled in.

mod book;
mod cell;
mod markup;
mod ods_size;

use crate::fault::Fault;
use crate::grid::{Cell, MOST_CELLS, Row};
use crate::names::{fold, listed, suggestion};
use crate::schema::{HEADER_WITHIN, Schema};
use book::{Book, Tab, Values};
use markup::Merge;
use std::ops::Range;
use std::path::Path;

pub(super) use book::is_workbook;
pub(super) use markup::Position;

/// The most text that filling merged ranges may copy.
const MOST_FILLED_BYTES: usize = 256_000_000;
/// The most row numbers that a warning lists.
const ROWS_SHOWN: usize = 10;

pub(super) struct Sheet {
    pub rows: Vec<Row>,
    /// The cells that hold a formula but not its value.
    pub uncalculated: Vec<Position>,
    pub counts_from_1904: bool,
    pub warnings: Vec<Fault>,
}

/// The sheet that is asked for, or is named like the table, or else has the best header.
pub(super) fn read(
    path: &Path,
    bytes: &[u8],
    asked: Option<&str>,
    schema: &Schema<'_>,
) -> Result<Sheet, Fault> {
    let mut book = Book::open(path, bytes)?;
    let tab = choose(&mut book, asked, schema)?;
    let Values { mut rows, struck_rows } = book.values(&tab.name, usize::MAX)?;
    let markup = book.markup(&tab.name)?;
    for (position, shown) in markup.shown {
        if let Some(cell) = cell_at(&mut rows, position) {
            cell.text = shown;
        }
    }
    fill_merged(path, &mut rows, &markup.merges)?;

    let mut warnings = Vec::new();
    if tab.is_hidden {
        warnings.push(Fault::new(
            path,
            format!("the hidden sheet \"{}\" is read as the {} table", tab.name, schema.name),
        ));
    }
    if markup.may_be_uncalculated {
        let cause = "every formula of this sheet is stored as 0 or as empty, as a program leaves them; open and save the workbook";
        warnings.push(Fault::new(path, cause));
    }
    warnings.extend(read_all_the_same(path, &rows, &markup.hidden_rows, "are hidden or filtered out"));
    warnings.extend(read_all_the_same(
        path,
        &rows,
        &[struck_rows, markup.struck_rows].concat(),
        "are struck through",
    ));
    Ok(Sheet { rows, uncalculated: markup.uncalculated, counts_from_1904: book.counts_from_1904(), warnings })
}

/// The sheets that a user can pick from.
pub(super) struct Choice {
    pub visible: Vec<String>,
    pub likeliest: String,
}

/// Where [`read`] would be in doubt, the likeliest is the first.
pub(super) fn choice(
    path: &Path,
    bytes: &[u8],
    asked: Option<&str>,
    schema: &Schema<'_>,
) -> Result<Choice, Fault> {
    let mut book = Book::open(path, bytes)?;
    let visible: Vec<String> =
        book.tabs().into_iter().filter(|tab| !tab.is_hidden).map(|tab| tab.name).collect();
    let first = || visible.first().filter(|_| asked.is_none()).cloned();
    let likeliest =
        choose(&mut book, asked, schema).map(|tab| tab.name).or_else(|fault| first().ok_or(fault))?;
    Ok(Choice { visible, likeliest })
}

/// A warning of the rows that lie in these rising ranges, if any do.
fn read_all_the_same(path: &Path, rows: &[Row], marked: &[Range<usize>], how: &str) -> Option<Fault> {
    let is_marked = |number: &usize| {
        let after = marked.partition_point(|range| range.end <= *number);
        marked.get(after).is_some_and(|range| range.contains(number))
    };
    let numbers: Vec<usize> = rows.iter().map(|row| row.number).filter(is_marked).collect();
    let shown = listed(&numbers.iter().map(usize::to_string).collect::<Vec<_>>(), ROWS_SHOWN);
    let cause = format!("rows that {how} are read too ({shown}); delete those that do not count");
    numbers.first().map(|&first| Fault::new(path, cause).at(first))
}

fn choose(book: &mut Book<'_>, asked: Option<&str>, schema: &Schema<'_>) -> Result<Tab, Fault> {
    let (path, tabs) = (book.path, book.tabs());
    let wanted = fold(asked.unwrap_or(schema.name));
    let named = tabs.iter().filter(|tab| fold(&tab.name) == wanted).min_by_key(|tab| tab.is_hidden);
    match (named, asked) {
        (Some(tab), _) if !tab.is_hidden || asked.is_some() => return Ok(tab.clone()),
        (None, Some(asked)) => {
            let hint = suggestion(asked, tabs.iter().map(|tab| tab.name.as_str()));
            return Err(Fault::new(path, format!("has no sheet \"{asked}\"{hint}")));
        }
        _ => {}
    }
    let mut scored: Vec<(usize, &Tab)> = Vec::new();
    for tab in tabs.iter().filter(|tab| !tab.is_hidden) {
        let top = book.values(&tab.name, HEADER_WITHIN).unwrap_or_default().rows;
        let header = schema.header(&top);
        // A hidden sheet of the right name gives way to any visible one that could be this table.
        let is_another_table = schema.other_tables.iter().any(|other| fold(other) == fold(&tab.name));
        let could_be_it =
            || !is_another_table && top.get(header.position).is_some_and(|row| schema.is_complete(row));
        if named.is_none() || could_be_it() {
            scored.push((header.known_headings, tab));
        }
    }
    scored.sort_by_key(|&(score, _)| std::cmp::Reverse(score));
    match scored[..] {
        [(best, first), (next, second), ..] if best == next && best > 0 => {
            let (first, second, table) = (&first.name, &second.name, schema.name);
            let cause = format!(
                "the sheets \"{first}\" and \"{second}\" both look like the {table} table; add #{first} to the file's name to choose"
            );
            Err(Fault::new(path, cause))
        }
        [(_, tab), ..] => Ok(tab.clone()),
        [] => named.cloned().ok_or_else(|| Fault::new(path, "has no visible sheet")),
    }
}

fn cell_at(rows: &mut [Row], position: Position) -> Option<&mut Cell> {
    let at = rows.binary_search_by_key(&position.row, |row| row.number).ok()?;
    rows[at].cells.get_mut(position.column)
}

/// A merged cell applies to each of its rows that has anything in it. Across columns it stays in the first, as a
/// title or a group's heading should.
fn fill_merged(path: &Path, rows: &mut [Row], merges: &[Merge]) -> Result<(), Fault> {
    let (mut cells, mut bytes) = (0, 0);
    for &Merge { first, last_row } in merges {
        let Some(cell) = cell_at(rows, first).cloned().filter(|cell| !cell.text.is_empty()) else { continue };
        let below = rows.partition_point(|row| row.number <= first.row);
        for row in rows[below..].iter_mut().take_while(|row| row.number <= last_row) {
            cells += 1 + first.column.saturating_sub(row.cells.len());
            bytes += cell.text.len();
            if cells > MOST_CELLS || bytes > MOST_FILLED_BYTES {
                return Err(Fault::new(
                    path,
                    format!("has merged cells past the limit of {MOST_CELLS} cells"),
                ));
            }
            row.set(first.column, cell.clone());
        }
    }
    Ok(())
}
