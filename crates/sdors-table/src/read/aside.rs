//! Rows that are not data: totals, averages, remarks and footers.
//!
//! A telling word is never enough, since "Total hip replacement" is a procedure and Sum is a surname. The row must
//! also be mostly empty, or have figures that sum up the rows above it.

use crate::fault::Fault;
use crate::grid::Row;
use crate::names::{fold, narrow, plain};
use crate::schema::{Headings, Schema};
use crate::value::number::{Quantity, median};
use rustc_hash::FxHashMap;
use std::collections::HashMap;
use std::path::Path;
use std::sync::LazyLock;

/// Split by commas. Where one begins or ends another, the longer comes first.
const SUMMARY_WORDS: &str = "grand total,grand average,grand count,overall total,sub total,sub-total,subtotals,subtotal,\
    total général,total general,total geral,totale complessivo,totale generale,sous-total,genel toplam,ara toplam,\
    totals,total,sum,average,avg,mean,median,count,overall,\
    gesamtergebnis,gesamtsumme,zwischensumme,gesamt,insgesamt,summe,mittelwert,durchschnitt,\
    moyenne,totaux,somme,suma,totales,promedio,media,média,soma,totale,subtotale,somma,\
    eindtotaal,subtotaal,totaal,gemiddelde,totalt,i alt,delsumma,summa,yhteensä,razem,ogółem,celkem,összesen,\
    toplam,ortalama,jumlah,общий итог,итого,всего,σύνολο,المجموع,\
    総合計,総計,合計,小計,計,平均,总计,合计,小计,總計,총계,합계,소계,평균";
/// Each of those with its place.
static SUMMARY_RANKS: LazyLock<FxHashMap<&str, usize>> =
    LazyLock::new(|| SUMMARY_WORDS.split(',').zip(0..).collect());
/// What may stand beside such a word, besides a number or a value of the row above.
const FILLERS: [&str; 16] = [
    "for",
    "of",
    "all",
    "the",
    "patients",
    "cases",
    "rows",
    "records",
    "procedures",
    "sessions",
    "rooms",
    "minutes",
    "waiting",
    "number",
    "week",
    "day",
];
/// What a footer says, and what one begins with.
const FOOTER_PHRASES: [&str; 7] = [
    "rows affected",
    "row affected",
    "row(s) affected",
    "rows selected",
    "rows returned",
    "records found",
    "end of report",
];
const FOOTER_OPENINGS: [&str; 17] = [
    "page ",
    "printed",
    "generated",
    "exported",
    "extracted",
    "report ",
    "source:",
    "note:",
    "notes:",
    "confidential",
    "run date",
    "run on",
    "completion time",
    "applied filters",
    "©",
    "copyright",
    "* ",
];
/// A footer has at most so many cells. One with no telling phrase has this many more words than any row's key.
const FOOTER_CELLS: usize = 2;
const FOOTER_EXTRA_WORDS: usize = 2;
/// A sum or a mean may be shown rounded to a whole number.
const ROUNDING: f64 = 0.51;
/// A last row with no telling word is a total only if it is the sum of so many rows, and a figure is this large.
const ROWS_OF_A_WORDLESS_TOTAL: usize = 4;
const LEAST_WORDLESS_TOTAL: f64 = 100.0;
/// The longest text of a summary's label.
const LONGEST_LABEL: usize = 200;
/// Limits that bound the time: the rows above that a footer is compared with, and the rows that are summed in all.
const ROWS_COMPARED: usize = 200;
const MOST_SUMMED: usize = 2_000_000;

/// Whether the text is such a word and no more, as in `Total:`.
pub fn is_summary_word(text: &str) -> bool {
    beside_summary_word(text).is_some_and(|rest| rest.is_empty())
}

/// What a text has besides a telling word at its start or its end.
fn beside_summary_word(text: &str) -> Option<String> {
    let is_padding = |letter: char| letter.is_whitespace() || ":*-–.()[]".contains(letter);
    if text.len() > LONGEST_LABEL || !text.contains(char::is_alphabetic) {
        return None;
    }
    let text = narrow(text).to_lowercase();
    let text = text.trim_matches(is_padding);
    let breaks = || text.match_indices(is_padding);
    let at_the_start = breaks().map(|(at, _)| at).chain([text.len()]).map(|at| (&text[..at], &text[at..]));
    let at_the_end = breaks().map(|(at, mark)| (&text[at + mark.len()..], &text[..at]));
    let ranked =
        at_the_start.chain(at_the_end).filter_map(|(word, rest)| Some((SUMMARY_RANKS.get(word)?, rest)));
    ranked.min_by_key(|&(rank, _)| rank).map(|(_, rest)| rest.trim_matches(is_padding).into())
}

struct Sorter {
    key: Option<usize>,
    required: Vec<usize>,
    numeric: Vec<usize>,
    /// How many rows have each key.
    keys: HashMap<String, usize>,
    data: Vec<Row>,
    /// Where the data since the last summary begin, and those before it: an average may follow a subtotal.
    group_starts: [usize; 2],
    rows_summed: usize,
}

/// Takes them from the rows, with a note of each.
pub(super) fn remove(
    path: &Path,
    header: &Row,
    rows: &mut Vec<Row>,
    schema: &Schema<'_>,
    asides: &mut Vec<Fault>,
) {
    let mut sorter = Sorter::new(header, rows, schema);
    let last_full_row = rows.iter().rposition(|row| row.filled().count() > 1);
    let keys_have_a_hash = rows.iter().all(|row| row.text(0).starts_with('#'));
    for (index, row) in std::mem::take(rows).into_iter().enumerate() {
        let is_at_the_foot = last_full_row.is_some_and(|last| index > last);
        let remark = sorter.is_a_remark(&row, header, keys_have_a_hash).then_some((0, "a remark"));
        let found = remark
            .or_else(|| Some((sorter.footer(&row, is_at_the_foot)?, "a footer or a ruled line")))
            .or_else(|| Some((sorter.summary(&row)?, "a total or an average")))
            .or_else(|| Some((sorter.wordless_total(&row, last_full_row == Some(index))?, "a total")));
        let Some((at, kind)) = found else {
            sorter.data.push(row);
            continue;
        };
        let cause = format!("\"{}\" looks like {kind}, so this row is not read", row.text(at));
        asides.push(Fault::new(path, cause).at(row.number).under(header.text(at)));
        if sorter.group_starts[0] < sorter.data.len() {
            sorter.group_starts = [sorter.data.len(), sorter.group_starts[0]];
        }
    }
    *rows = sorter.data;
}

fn number(row: &Row, at: usize) -> Option<f64> {
    let cell = row.cells.get(at)?;
    cell.number.or_else(|| Quantity::ANY_MINUTES.read(&cell.text).ok())
}

impl Sorter {
    fn new(header: &Row, rows: &[Row], schema: &Schema<'_>) -> Self {
        let headings = Headings::of(header);
        let positions = |keep: fn(&crate::Column<'_>) -> bool| -> Vec<usize> {
            let kept = schema.columns.iter().filter(|column| keep(column));
            kept.filter_map(|&column| schema.positions(&headings, column).first().copied()).collect()
        };
        let key = positions(|_| true).first().copied();
        let mut keys = HashMap::new();
        for text in rows.iter().filter_map(|row| Some(row.text(key?))) {
            *keys.entry(text.to_string()).or_default() += 1;
        }
        Self {
            key,
            required: positions(|column| column.required),
            numeric: positions(|column| column.quantity.is_some()),
            keys,
            data: Vec::new(),
            group_starts: [0; 2],
            rows_summed: 0,
        }
    }

    /// `# Checked` is one. An id such as `#12` is not, in a row with figures or as many cells as the header.
    fn is_a_remark(&self, row: &Row, header: &Row, keys_have_a_hash: bool) -> bool {
        let Some(rest) = row.text(0).strip_prefix('#') else { return false };
        let is_like_data = row.cells.len() >= header.cells.len()
            || row.filled().any(|(_, text)| !text.contains(' ') && text.starts_with(char::is_numeric));
        !is_like_data || (rest.starts_with([' ', '#']) && !keys_have_a_hash)
    }

    /// The key's column, if the last row has only a word of its own and the sums of all rows above.
    fn wordless_total(&self, row: &Row, is_last: bool) -> Option<usize> {
        let key = self.key.filter(|_| is_last && self.data.len() >= ROWS_OF_A_WORDLESS_TOTAL)?;
        let is_a_word = self.keys[row.text(key)] == 1 && !row.text(key).contains(char::is_numeric);
        let figures = || row.filled().filter(|&(at, _)| at != key).map(|(at, _)| (at, number(row, at)));
        let sums_its_column = |(at, figure): (usize, Option<f64>)| {
            let column = self.data.iter().filter_map(|above| number(above, at)).collect();
            figure.is_some_and(|figure| is_the_sum(figure, column))
        };
        let is_large = figures().any(|(_, figure)| figure >= Some(LEAST_WORDLESS_TOTAL));
        (is_a_word && is_large && figures().all(sums_its_column)).then_some(key)
    }

    /// The column that shows the row to be a footer or a ruled line.
    fn footer(&self, row: &Row, is_at_the_foot: bool) -> Option<usize> {
        let (at, text) = row.filled().next()?;
        if row.filled().all(|(_, text)| text.chars().all(|letter| "-=_+* ".contains(letter))) {
            return Some(at);
        }
        let cells = row.filled().count();
        if cells > FOOTER_CELLS || self.numeric.iter().any(|&at| number(row, at).is_some()) {
            return None;
        }
        let text = text.to_lowercase();
        let is_telling = FOOTER_PHRASES.iter().any(|phrase| text.contains(phrase))
            || FOOTER_OPENINGS.iter().any(|opening| text.starts_with(opening))
            || (text.starts_with('(') && (text.ends_with(" rows)") || text.ends_with(" row)")));
        let words = |text: &str| text.split_whitespace().count();
        let is_a_sentence = || {
            self.data
                .iter()
                .rev()
                .take(ROWS_COMPARED)
                .all(|row| words(row.text(at)) + FOOTER_EXTRA_WORDS <= words(&text))
        };
        (is_telling || (is_at_the_foot && cells == 1 && is_a_sentence())).then_some(at)
    }

    /// The column of the word that shows the row to be a summary.
    fn summary(&mut self, row: &Row) -> Option<usize> {
        let (at, _) = row.filled().find(|(_, text)| self.is_a_label(text))?;
        let key = self.key.filter(|&key| key != at).map_or("", |key| row.text(key));
        let usual_cells = self.data.last().map_or(usize::MAX, |above| above.filled().count());
        let lacks_a_value = self.required.iter().any(|&at| row.text(at).is_empty());
        if lacks_a_value && (key.is_empty() || 2 * row.filled().count() <= usual_cells) {
            return Some(at);
        }
        // A row with a key of its own is a real one, whatever else it says.
        if !key.is_empty() && self.keys[key] == 1 {
            return None;
        }
        // A word may be one of several in its column, as "Average" is among builds, and a mean may fit by chance.
        let above = self.data.last().map_or("", |above| above.text(at));
        let is_among_words = !above.is_empty() && !above.contains(char::is_numeric);
        let may_be_a_value = !key.is_empty() && is_among_words && is_summary_word(row.text(at));
        self.sums_up(row, if may_be_a_value { is_the_sum } else { is_a_statistic }).then_some(at)
    }

    fn is_a_label(&self, text: &str) -> bool {
        let Some(rest) = beside_summary_word(text) else { return false };
        let is_filler =
            |word: &&str| FILLERS.contains(&fold(word).as_str()) || !word.contains(char::is_alphabetic);
        let subject: Vec<&str> = rest.split_whitespace().skip_while(is_filler).collect();
        let is_above = |above: &Row| above.filled().any(|(_, text)| plain(text) == plain(&subject.join(" ")));
        subject.iter().all(is_filler) || self.data.last().is_some_and(is_above)
    }

    /// Whether each of the row's figures sums up all rows above, those since a summary, or the last of one key.
    fn sums_up(&mut self, row: &Row, fits: fn(f64, Vec<f64>) -> bool) -> bool {
        let figures: Vec<(usize, f64)> =
            self.numeric.iter().filter_map(|&at| Some((at, number(row, at)?))).collect();
        if figures.is_empty() || self.rows_summed > MOST_SUMMED {
            return false;
        }
        let key = self.key.unwrap_or(0);
        let last_key = self.data.last().map(|last| last.text(key));
        let run_start =
            self.data.iter().rposition(|row| Some(row.text(key)) != last_key).map_or(0, |other| other + 1);
        [run_start, self.group_starts[0], self.group_starts[1], 0].into_iter().any(|start| {
            let group = &self.data[start..];
            self.rows_summed += group.len();
            let column = |at: usize| group.iter().filter_map(|row| number(row, at)).collect();
            figures.iter().all(|&(at, figure)| fits(figure, column(at)))
        })
    }
}

fn is_the_sum(figure: f64, values: Vec<f64>) -> bool {
    values.len() > 1 && (values.iter().sum::<f64>() - figure).abs() <= ROUNDING
}

fn is_a_statistic(figure: f64, values: Vec<f64>) -> bool {
    let (count, sum) = (values.len() as f64, values.iter().sum::<f64>());
    let Some(middle) = median(values) else { return false };
    [sum, sum / count, middle, count].iter().any(|value| (value - figure).abs() <= ROUNDING)
}
