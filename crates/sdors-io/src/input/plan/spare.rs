//! Warnings of columns that are not read, since any of them might hold a rule.

use sdors_model::Instance;
use sdors_table::names::{fold, listed, nearest, plain, words};
use sdors_table::{Column, Fault, Table, weekday};
use std::collections::HashSet;

pub(super) const NEEDS_IN_ORDER: &str =
    "is read only in a plan that runs in order; add policy = \"in-order\" to plan.toml";
/// Columns that could only be meant for a plan that runs in order. Others, such as `surgeon`, may be mere text.
const OF_PLANS_IN_ORDER: [&str; 4] =
    ["allowed_rooms", "overtime_cost", "max_cancel_chance", "max_late_chance"];
/// Settings that people write as columns.
const SETTINGS: [&str; 7] = [
    "turnover_minutes",
    "start_delay_minutes",
    "reserve_minutes",
    "overtime_cost",
    "max_cancel_chance",
    "max_late_chance",
    "start_date",
];
/// Words of a heading that is probably meant as a rule, the rule's column, and how to write it.
const STANDS_FOR: [(&str, &str, &str); 7] = [
    (
        "room rooms theatre theatres theater theaters",
        "allowed_rooms",
        "the rooms that a case needs go in a column allowed_rooms",
    ),
    (
        "status state closed cancelled canceled",
        "open",
        "to take sessions out, add a column open that says no",
    ),
    (
        "status leave away absent availability",
        "available",
        "to take rows out, add a column available that says no",
    ),
    ("session shift half am pm from until", "start", "a surgeon's hours go in the columns start and end"),
    (
        "cleaning changeover setup",
        "turnover_minutes",
        "the time after a case goes in a column turnover_minutes",
    ),
    (
        "emergency emergencies buffer",
        "reserve_minutes",
        "time for emergencies goes in a column reserve_minutes",
    ),
    ("week cycle rotation", "week", "the week of a cycle goes in a column week"),
];
/// In a waiting list: words of a heading that tell of a rule, whole headings that do, and values that do.
const RULE_WORDS: &str = "room rooms theatre theatres theater theaters session available availability unavailable \
    deadline due breach earliest latest before after fixed booked scheduled tci hold suspended cancelled canceled must \
    require required requires requirement requirements needs allowed only preferred exclude excluded equipment turnover \
    cleaning";
const RULE_HEADINGS: [&str; 7] = ["day", "fit", "ready", "order", "sequence", "targetdate", "duration"];
const RULE_VALUES: &str = "cancelled canceled suspended onhold removed withdrawn unfit notfit notready unavailable \
    deceased died closed inactive completed";
/// The most columns that a warning names.
const COLUMNS_SHOWN: usize = 30;

/// A column that has values, and is not read.
struct Unread {
    position: usize,
    /// Its heading, or else its number.
    name: String,
    /// What the user should write in its place, if that can be told.
    hint: Option<String>,
}

/// Those of one table that the user has not listed in `unused_columns`.
pub(super) struct Spare<'t> {
    table: &'t Table,
    columns: Vec<Unread>,
}

impl<'t> Spare<'t> {
    /// `known` are the columns that the table may have.
    pub fn new(table: &'t Table, known: &[Column<'_>], unused: &[String], in_order: bool) -> Self {
        let absent = || known.iter().filter(|&&column| !table.has(column)).map(|column| column.name);
        let unread = |position: usize| {
            let heading = table.header().text_at(position);
            let name = if heading.is_empty() { format!("column {}", position + 1) } else { heading.into() };
            let is_one_of = |names: &[&str]| names.iter().any(|name| fold(name) == fold(heading));
            let hint = if !in_order && is_one_of(&OF_PLANS_IN_ORDER) {
                Some(format!("it {NEEDS_IN_ORDER}"))
            } else if let Some(near) = nearest(heading, absent()).filter(|_| !heading.is_empty()) {
                Some(format!("did you mean \"{near}\"?"))
            } else if is_one_of(&SETTINGS) {
                Some("it is a setting of the whole plan, in plan.toml".into())
            } else {
                let has_word = |telling: &str| {
                    words(heading).iter().any(|word| telling.split(' ').any(|telling| telling == word))
                };
                let meant = STANDS_FOR
                    .iter()
                    .find(|(telling, rule, _)| has_word(telling) && absent().any(|name| name == *rule));
                meant.map(|(_, _, hint)| hint.to_string())
            };
            Unread { position, name, hint }
        };
        let has_values =
            |&position: &usize| table.records().any(|record| !record.text_at(position).is_empty());
        let mut columns: Vec<Unread> = table.other_positions().filter(has_values).map(unread).collect();
        columns.retain(|column| unused.iter().all(|name| plain(name) != plain(&column.name)));
        Self { table, columns }
    }

    /// One warning of them all.
    pub fn all_but(mut self, expected: &[&str]) -> Option<Fault> {
        self.columns.retain(|column| !expected.contains(&column.name.as_str()));
        self.warning("")
    }

    /// One warning of those that look like a slip.
    pub fn like_slips(mut self) -> Option<Fault> {
        self.columns.retain(|column| column.hint.is_some());
        self.warning("")
    }

    /// One warning of those that look like a slip or a rule, for a table in which spare columns are usual.
    pub fn like_rules(mut self, instance: &Instance) -> Option<Fault> {
        let own_names = names_in_plan(instance);
        let is_like_a_rule = |column: &Unread| {
            let values = || {
                self.table
                    .records()
                    .map(|record| record.text_at(column.position))
                    .filter(|text| !text.is_empty())
            };
            let is_a_place_or_day =
                |text: &str| own_names.contains(&plain(text)) || (text.len() > 2 && weekday(text).is_some());
            column.hint.is_some()
                || RULE_HEADINGS.contains(&fold(&column.name).as_str())
                || words(&column.name).iter().any(|word| RULE_WORDS.split(' ').any(|telling| telling == word))
                || values().any(|text| {
                    text.len() < RULE_VALUES.len() && RULE_VALUES.split(' ').any(|value| value == fold(text))
                })
                || values().all(|text| text.split(['|', ',', ';']).all(|part| is_a_place_or_day(part.trim())))
        };
        self.columns = std::mem::take(&mut self.columns).into_iter().filter(is_like_a_rule).collect();
        self.warning(", and restricts nothing")
    }

    fn warning(self, effect: &str) -> Option<Fault> {
        let (first, others) = self.columns.split_first()?;
        let hint = |column: &Unread| column.hint.as_ref().map_or(String::new(), |hint| format!(" ({hint})"));
        let named: Vec<String> =
            others.iter().map(|column| format!("\"{}\"{}", column.name, hint(column))).collect();
        let nor = if named.is_empty() {
            String::new()
        } else {
            format!("; nor is {}", listed(&named, COLUMNS_SHOWN))
        };
        let quoted: Vec<String> =
            self.columns.iter().take(1 + COLUMNS_SHOWN).map(|column| format!("{:?}", column.name)).collect();
        let cause = format!(
            "this column is not read{effect}{}{nor}. If that is as you want it, add unused_columns = [{}] to plan.toml",
            hint(first),
            quoted.join(", ")
        );
        Some(self.table.header().fault(Column::text(&first.name), cause))
    }
}

/// The names of rooms, and of surgeons and hospitals where there is a choice. A mere number could be anything.
fn names_in_plan(instance: &Instance) -> HashSet<String> {
    let rooms = instance.suites().iter().filter_map(|suite| suite.session.as_ref()?.room_name.as_ref());
    let surgeons = instance.teams().surgeons.iter().map(|surgeon| &surgeon.name);
    let hospitals = instance.hospitals().iter().filter(|_| instance.hospitals().len() > 1);
    let is_telling = |name: &&String| name.chars().count() > 1 && name.contains(char::is_alphabetic);
    rooms.chain(surgeons).chain(hospitals).filter(is_telling).map(|name| plain(name)).collect()
}
