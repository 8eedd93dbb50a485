//! What calamine does not give, from the XML of an xlsx or an ods.

use quick_xml::events::{BytesStart, Event};
use std::collections::HashSet;
use std::error::Error;
use std::io::{BufReader, Cursor};
use std::ops::Range;

type Failure = Box<dyn Error>;

/// The most cells of an ods that are noted for one reason. Its repeats can stand for any number.
const MOST_NOTED: usize = 500_000;

/// A cell, by its row's number from 1 and its column from 0.
#[derive(Debug, Clone, Copy)]
pub(in crate::read) struct Position {
    pub row: usize,
    pub column: usize,
}

impl Position {
    pub fn from_zero((row, column): (u32, u32)) -> Self {
        Self { row: row as usize + 1, column: column as usize }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Merge {
    pub first: Position,
    pub last_row: usize,
}

#[derive(Default)]
pub(super) struct Markup {
    pub merges: Vec<Merge>,
    /// In rising order.
    pub hidden_rows: Vec<Range<usize>>,
    /// Of an ods: the rows with a cell that is struck through, in rising order.
    pub struck_rows: Vec<Range<usize>>,
    pub uncalculated: Vec<Position>,
    /// Whether the formulas' stored values look like placeholders.
    pub may_be_uncalculated: bool,
    /// Numbers that show with leading zeros.
    pub shown: Vec<(Position, String)>,
}

/// Passes each event of a part of the archive to `visit`. An empty element comes as a start and an end.
pub(super) fn scan(bytes: &[u8], part: &str, mut visit: impl FnMut(Event<'_>)) -> Result<(), Failure> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_name(part)?));
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer)? {
            Event::Eof => return Ok(()),
            event => visit(event),
        }
        buffer.clear();
    }
}

/// The same for the starts of elements of one name.
fn scan_for(
    bytes: &[u8],
    part: &str,
    name: &str,
    mut visit: impl FnMut(&BytesStart<'_>),
) -> Result<(), Failure> {
    scan(bytes, part, |event| match event {
        Event::Start(element) if element.local_name().as_ref() == name => visit(&element),
        _ => {}
    })
}

/// By its name without the prefix.
pub(super) fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let found = element.attributes().flatten().find(|found| found.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

fn is_set(element: &BytesStart<'_>, name: &str) -> bool {
    attribute(element, name).is_some_and(|value| value == "1" || value == "true")
}

pub(super) fn count(element: &BytesStart<'_>, name: &str) -> Option<usize> {
    attribute(element, name)?.parse::<u32>().ok().map(|count| count as usize)
}

/// The hidden rows, and whether the workbook asks to be calculated when it is opened.
pub(super) fn of_xlsx(bytes: &[u8], sheet: &str) -> Result<Markup, Failure> {
    let mut markup = Markup::default();
    // The values of a workbook whose parts have unusual names can still be read.
    let Some(part) = xlsx_part(bytes, sheet) else { return Ok(markup) };
    scan_for(bytes, "xl/workbook.xml", "calcPr", |element| {
        markup.may_be_uncalculated = is_set(element, "fullCalcOnLoad")
    })?;
    let mut number = 0;
    scan_for(bytes, &part, "row", |row| {
        number = count(row, "r").unwrap_or(number + 1);
        if is_set(row, "hidden") {
            markup.hidden_rows.push(number..number + 1);
        }
    })?;
    Ok(markup)
}

fn xlsx_part(bytes: &[u8], sheet: &str) -> Option<String> {
    let look_up = |part: &str, element: &str, (key, wanted): (&str, &str), field: &str| {
        let mut found = None;
        let note = |element: &BytesStart<'_>| {
            if attribute(element, key).as_deref() == Some(wanted) {
                found = attribute(element, field);
            }
        };
        scan_for(bytes, part, element, note).ok()?;
        found
    };
    let id = look_up("xl/workbook.xml", "sheet", ("name", sheet), "id")?;
    let target = look_up("xl/_rels/workbook.xml.rels", "Relationship", ("Id", &id), "Target")?;
    let part = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), String::from);
    zip::ZipArchive::new(Cursor::new(bytes)).ok()?.index_for_name(&part).map(|_| part)
}

pub(super) fn ods_counts_from_1904(bytes: &[u8]) -> Result<bool, Failure> {
    let mut epoch = None;
    scan_for(bytes, "content.xml", "null-date", |element| epoch = attribute(element, "date-value"))?;
    Ok(epoch.is_some_and(|date| date.starts_with("1904")))
}

pub(super) fn of_ods(bytes: &[u8], sheet: &str) -> Result<Markup, Failure> {
    let mut walk = OdsWalk { rows: 1..1, ..OdsWalk::default() };
    let mut is_ours = false;
    scan(bytes, "content.xml", |event| match event {
        Event::Start(element) => match element.local_name().as_ref() {
            "style" => walk.style = attribute(&element, "name"),
            "text-properties" => walk.text_properties(&element),
            "span" if is_ours => walk.note_style(&element),
            "table" => is_ours = attribute(&element, "name").as_deref() == Some(sheet),
            "table-row" if is_ours => walk.row(&element),
            "table-cell" | "covered-table-cell" if is_ours => walk.cell(&element),
            "p" if is_ours => walk.paragraph(),
            _ => {}
        },
        Event::Text(text) if is_ours => walk.text(text.trim()),
        _ => {}
    })?;
    Ok(walk.markup)
}

/// Goes through a sheet of an ods, whose rows and cells may each stand for several.
#[derive(Default)]
struct OdsWalk {
    markup: Markup,
    rows: Range<usize>,
    columns: Range<usize>,
    /// The current cell's value, if it is a number.
    number: Option<f64>,
    /// The style that is being defined, and all that strike their text through.
    style: Option<String>,
    striking_styles: HashSet<String>,
}

impl OdsWalk {
    fn text_properties(&mut self, element: &BytesStart<'_>) {
        if attribute(element, "text-line-through-style").is_some_and(|line| line != "none") {
            self.striking_styles.extend(self.style.take());
        }
    }

    fn note_style(&mut self, element: &BytesStart<'_>) {
        if attribute(element, "style-name").is_some_and(|style| self.striking_styles.contains(&style)) {
            self.markup.struck_rows.push(self.rows.clone());
        }
    }

    fn row(&mut self, element: &BytesStart<'_>) {
        self.rows = self.rows.end..self.rows.end + count(element, "number-rows-repeated").unwrap_or(1);
        self.columns = 0..0;
        if attribute(element, "visibility").is_some_and(|visibility| visibility != "visible") {
            self.markup.hidden_rows.push(self.rows.clone());
        }
    }

    fn cell(&mut self, element: &BytesStart<'_>) {
        self.columns =
            self.columns.end..self.columns.end + count(element, "number-columns-repeated").unwrap_or(1);
        self.number = attribute(element, "value").and_then(|value| value.parse().ok());
        let first = Position { row: self.rows.start, column: self.columns.start };
        if let Some(rows) = count(element, "number-rows-spanned").filter(|&rows| rows > 1) {
            self.markup.merges.push(Merge { first, last_row: first.row + rows - 1 });
        }
        let has = |name: &str| attribute(element, name).is_some();
        if has("value-type") {
            self.note_style(element);
        }
        if has("formula") && !has("value-type") && self.markup.uncalculated.len() < MOST_NOTED {
            self.markup.uncalculated.push(first);
        }
    }

    /// A formula that gives an empty text has a paragraph, and no type.
    fn paragraph(&mut self) {
        self.markup
            .uncalculated
            .pop_if(|last| (last.row, last.column) == (self.rows.start, self.columns.start));
    }

    fn text(&mut self, text: &str) {
        let first = Position { row: self.rows.start, column: self.columns.start };
        let is_padded =
            text.len() > 1 && text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit());
        if is_padded && text.parse().ok() == self.number && self.markup.shown.len() < MOST_NOTED {
            self.markup.shown.push((first, text.into()));
        }
    }
}
