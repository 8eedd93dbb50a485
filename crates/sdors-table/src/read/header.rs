//! Finding a table's header, which may take two rows.

use crate::fault::Fault;
use crate::grid::Row;
use crate::names::fold;
use crate::schema::{Headings, LONGEST_HEADING, Schema};
use std::path::Path;

/// How much of a first row a message shows.
const SHOWN_CELLS: usize = 20;
const SHOWN_LETTERS: usize = 40;
/// What a row of units, formats or types says, [folded](fold). A sign such as `$` or `%` folds to nothing.
const UNITS: &str = "min mins minute minutes inminutes h hr hrs hour hours s sec secs seconds d day days indays nights \
                     hhmm hmm hhmmss ddmmyyyy mmddyyyy yyyymmdd ddmmyy mmddyy yesno yn truefalse text string number \
                     numeric integer int float date time datetime code name id unit units required optional \
                     usd eur gbp cad chf aud";

/// Takes the header, what stands above it and its repetitions from the rows.
pub(super) fn take(
    path: &Path,
    rows: &mut Vec<Row>,
    schema: &Schema<'_>,
    asides: &mut Vec<Fault>,
) -> Result<Row, Fault> {
    let found = schema.header(rows);
    if found.known_headings == 0 {
        return Err(no_header(path, rows.first(), schema));
    }
    let above = rows.drain(..found.position).next_back();
    let mut header = rows.remove(0);
    // Printed reports repeat the header on each page.
    rows.retain(|row| !row.filled().eq(header.filled()));
    if let Some(above) = above.filter(|above| above.number + 1 == header.number) {
        adopt(&mut header, &above, schema, str::is_empty);
    }
    while let Some(second) = rows.first().filter(|row| is_more_header(row, &header, schema)).cloned() {
        adopt(&mut header, &second, schema, |heading| !schema.knows(heading));
        let cause = "this looks like a second header row or a row of units, and is not read as data";
        asides.push(Fault::new(path, cause).at(second.number));
        rows.retain(|row| !row.filled().eq(second.filled()));
    }
    Ok(header)
}

/// Takes the known headings of another row that the header lacks, into the places that `gives_way`.
fn adopt(header: &mut Row, other: &Row, schema: &Schema<'_>, gives_way: impl Fn(&str) -> bool) {
    let others = Headings::of(other);
    for &column in schema.columns {
        if let [at] = schema.positions(&others, column)[..]
            && schema.positions(&Headings::of(header), column).is_empty()
            && gives_way(header.text(at))
            && (header.text(at).is_empty() || !is_unit(other.text(at)))
        {
            header.set(at, other.cells[at].clone());
        }
    }
}

fn is_unit(text: &str) -> bool {
    if text.len() > LONGEST_HEADING {
        return false;
    }
    let folded = fold(text);
    let is_bracketed = text.starts_with(['(', '[']) && text.ends_with([')', ']']);
    let is_a_scale = ["1-5", "1–5", "1..5", "1 to 5"].contains(&text);
    let is_a_sign = text.chars().all(|letter| "$€£¥%#".contains(letter));
    is_bracketed || is_a_scale || is_a_sign || UNITS.split_whitespace().any(|unit| unit == folded)
}

/// Whether most of a row's cells are headings or units, and none of the others has a digit.
fn is_more_header(row: &Row, header: &Row, schema: &Schema<'_>) -> bool {
    let is_a_label =
        |&(at, text): &(usize, &str)| is_unit(text) || text == header.text(at) || schema.knows(text);
    // A dash stands for no unit as well as for no value.
    let (labels, others): (Vec<_>, Vec<_>) =
        row.filled().filter(|&(_, text)| text != "-").partition(is_a_label);
    // A lone word under the first column is more likely an id, such as D or S.
    let key = schema
        .columns
        .first()
        .and_then(|&column| schema.positions(&Headings::of(header), column).first().copied());
    let telling = labels.iter().filter(|&&(at, _)| Some(at) != key).count();
    telling > 0
        && labels.len() > others.len()
        && !others.iter().any(|(_, text)| text.contains(char::is_numeric))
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
