//! Where a plan's tables lie, the user's headings and defaults for them, and opening one.

use super::rules::{Rule, RulesRead};
use super::spare::{NEEDS_IN_ORDER, Spare};
use super::toml_values::{any_number, as_text, string, unknown};
use crate::input::log::columns::{BOOKED_MINUTES, LOG, LOG_MB};
use sdors_model::limits;
use sdors_table::names::{fold, suggestion};
use sdors_table::text::TABLE_MB;
use sdors_table::{
    Column, Document, Fallback, Fault, Findings, Locale, LocaleHints, Schema, Table, open_table, split_sheet,
};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use toml::de::DeValue;

/// Ends a message about a line that may have a path as Windows writes it.
pub(super) const BACKSLASHES: &str =
    "; put a path with backslashes in single quotes, such as 'C:\\lists\\patients.csv'";

/// A table that a plan can name.
#[derive(Clone, Copy)]
pub(super) struct TableKind {
    pub name: &'static str,
    /// The columns of every plan.
    pub columns: &'static [&'static [Column<'static>]],
    /// Further columns in a plan that runs in order. In any other they are mere text.
    pub in_order_columns: &'static [&'static [Column<'static>]],
    /// More of those, which can be turned off.
    pub rules: &'static [Rule],
}

impl TableKind {
    /// Whether a plan that names it runs in order.
    pub fn needs_in_order(self) -> bool {
        self.columns.is_empty()
    }

    fn plain_columns_if(self, in_order: bool) -> Vec<Column<'static>> {
        let more = if in_order { self.in_order_columns } else { &[] };
        [self.columns, more].concat().concat()
    }

    fn rules_if(self, in_order: bool) -> &'static [Rule] {
        if in_order { self.rules } else { &[] }
    }

    pub fn columns_if(self, in_order: bool) -> Vec<Column<'static>> {
        self.plain_columns_if(in_order)
            .into_iter()
            .chain(self.rules_if(in_order).iter().map(|rule| rule.column))
            .collect()
    }
}

struct Source {
    path: PathBuf,
    sheet: Option<String>,
}

/// How one table is read.
struct Reading<'a> {
    columns: &'a [Column<'static>],
    defaults: BTreeMap<String, Fallback>,
    most_mb: u64,
}

/// An entry of `[columns]` or `[defaults]`.
struct Entry<T> {
    /// Nothing for every table that has the column.
    table: Option<&'static str>,
    column: &'static str,
    value: T,
    /// Its line in `plan.toml`, as a fault with no cause yet.
    place: Fault,
}

impl<T: Clone> Entry<T> {
    fn fault(&self, cause: impl ToString) -> Fault {
        self.place.with_cause(cause)
    }

    fn applies_to(&self, kind: TableKind, in_order: bool) -> bool {
        self.table.is_none_or(|table| table == kind.name)
            && kind.columns_if(in_order).iter().any(|column| column.name == self.column)
    }

    /// By column; an entry for this very table goes before one for all.
    fn of_table<'a>(entries: impl Iterator<Item = &'a Self> + Clone, kind: TableKind) -> BTreeMap<String, T>
    where
        T: 'a,
    {
        let of = |table: Option<&'static str>| entries.clone().filter(move |entry| entry.table == table);
        of(None).chain(of(Some(kind.name))).map(|entry| (entry.column.into(), entry.value.clone())).collect()
    }
}

pub(super) struct Tables {
    pub kinds: &'static [TableKind],
    pub locale: Locale,
    pub in_order: bool,
    /// The headings that get no warning if they are not read.
    pub unused_columns: Vec<String>,
    /// Tables that a program holds, which stand in for the files of those settings.
    pub held: BTreeMap<String, Document>,
    sources: BTreeMap<&'static str, Source>,
    aliases: Vec<Entry<String>>,
    /// The columns that `[columns]` sets to `false`.
    turned_off: Vec<Entry<()>>,
    defaults: Vec<Entry<Fallback>>,
    /// The headings of each table that has been opened.
    headings: RefCell<BTreeMap<&'static str, Vec<String>>>,
    rules_read: RefCell<RulesRead>,
}

impl Tables {
    pub fn new(kinds: &'static [TableKind]) -> Self {
        Self {
            kinds,
            locale: Locale::default(),
            in_order: false,
            unused_columns: Vec::new(),
            held: BTreeMap::new(),
            sources: BTreeMap::new(),
            aliases: Vec::new(),
            turned_off: Vec::new(),
            defaults: Vec::new(),
            headings: RefCell::default(),
            rules_read: RefCell::default(),
        }
    }

    pub fn kind(&self, name: &str) -> Option<TableKind> {
        self.kinds.iter().copied().find(|kind| kind.name == name)
    }

    pub fn set_source(&mut self, kind: TableKind, value: &DeValue<'_>, folder: &Path) -> Result<(), String> {
        let written = string(value)?.replace('\\', "/");
        let (path, sheet) = split_sheet(&folder.join(&written));
        if written.contains(char::is_control) && !path.exists() {
            return Err(format!("has a tab, a line break or the like{BACKSLASHES}"));
        }
        self.sources.insert(kind.name, Source { path, sheet });
        Ok(())
    }

    /// Our name for a column of this table or of any, which may be given by a synonym.
    fn column(&self, table: Option<TableKind>, name: &str) -> Result<&'static str, String> {
        let kinds = self.kinds.iter().filter(|kind| table.is_none_or(|table| table.name == kind.name));
        let columns: Vec<Column<'static>> = kinds.flat_map(|kind| kind.columns_if(true)).collect();
        let found = columns
            .iter()
            .find(|column| column.synonyms.contains(&name))
            .or(columns.iter().find(|column| column.name == name));
        found.map(|column| column.name).ok_or_else(|| {
            let mut known: Vec<&str> = Vec::new();
            for column in &columns {
                if !known.contains(&column.name) {
                    known.push(column.name);
                }
            }
            unknown(name, &known)
        })
    }

    pub fn set_alias(
        &mut self,
        table: Option<TableKind>,
        name: &str,
        value: &DeValue<'_>,
        place: Fault,
    ) -> Result<(), String> {
        let column = self.column(table, name)?;
        let table = table.map(|kind| kind.name);
        match value {
            DeValue::Boolean(false) => self.turned_off.push(Entry { table, column, value: (), place }),
            _ => self.aliases.push(Entry { table, column, value: string(value)?.into(), place }),
        }
        Ok(())
    }

    /// A column that a table cannot do without is read all the same.
    fn is_on(&self, kind: TableKind, column: Column<'_>) -> bool {
        column.is_required() || !Entry::of_table(self.turned_off.iter(), kind).contains_key(column.name)
    }

    pub fn set_default(
        &mut self,
        table: Option<TableKind>,
        name: &str,
        value: &DeValue<'_>,
        place: Fault,
    ) -> Result<(), String> {
        let column = self.column(table, name)?;
        let origin =
            place.row.map_or("[defaults]".into(), |line| format!("[defaults] in line {line} of plan.toml"));
        let value = match any_number(value) {
            Some(number) => Fallback::number(number, origin),
            None => Fallback::text(&as_text(value)?, origin),
        };
        self.defaults.push(Entry { table: table.map(|kind| kind.name), column, value, place });
        Ok(())
    }

    /// Whether the plan names this table.
    pub fn names(&self, kind: TableKind) -> bool {
        self.sources.contains_key(kind.name)
    }

    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let on_disk = self.sources.iter().filter(|&(&name, _)| !self.held.contains_key(name));
        on_disk.map(|(_, source)| source.path.clone())
    }

    /// Those that this plan reads. Booked minutes mean something only beside a log's.
    fn columns(&self, kind: TableKind) -> Vec<Column<'static>> {
        let mut columns = kind.plain_columns_if(self.in_order);
        columns.retain(|column| column.name != BOOKED_MINUTES.name || self.sources.contains_key(LOG));
        columns.retain(|&column| self.is_on(kind, column));
        columns
    }

    fn read(&self, kind: TableKind, reading: Reading<'_>, findings: &mut Findings) -> Option<Table> {
        let source = self.sources.get(kind.name)?;
        let schema = Schema {
            aliases: Entry::of_table(self.aliases.iter(), kind),
            defaults: reading.defaults,
            other_tables: self.sources.keys().copied().filter(|&name| name != kind.name).collect(),
            locale: self.locale,
            hints: LocaleHints {
                date_order: "date_order = \"dmy\" or \"mdy\" in plan.toml",
                decimal_mark: "decimal_mark = \"point\" or \"comma\" in plan.toml",
            },
            warns_of_slips: false,
            ..Schema::new(kind.name, reading.columns)
        };
        let table = match self.held.get(kind.name) {
            Some(document) => open_table(document, &schema, findings),
            None => Document::read_within(source.path.clone(), source.sheet.clone(), reading.most_mb)
                .and_then(|document| open_table(&document, &schema, findings)),
        };
        let table = findings.keep(table)?;
        self.headings.borrow_mut().insert(kind.name, table.header().cells().map(String::from).collect());
        Some(table)
    }

    /// Reads the log, if the plan names one. It tells of the past, so only defaults of its very own apply to it.
    pub fn open_log(&self, kind: TableKind, findings: &mut Findings) -> Option<Table> {
        let own = self.defaults.iter().filter(|entry| entry.table == Some(kind.name));
        let defaults = Entry::of_table(own, kind);
        self.read(kind, Reading { columns: &self.columns(kind), defaults, most_mb: LOG_MB }, findings)
    }

    /// Reads one of the tables, if the plan names it. It may lack the `optional` ones of its required columns.
    pub fn open(&self, kind: TableKind, optional: &[&str], findings: &mut Findings) -> Option<Table> {
        let mut columns = self.columns(kind);
        columns
            .iter_mut()
            .filter(|column| optional.contains(&column.name))
            .for_each(|column| *column = column.optional());
        let defaults = Entry::of_table(self.defaults.iter(), kind);
        let mut table =
            self.read(kind, Reading { columns: &columns, defaults, most_mb: TABLE_MB }, findings)?;
        let most =
            if self.in_order { limits::PATIENTS_IN_ORDER } else { limits::PATIENTS.max(limits::ROOMS) };
        let rows = table.records().len();
        if rows > most {
            let cause = format!("has {rows} {}, more than the limit of {most}", kind.name);
            findings.errors.push(Fault::new(table.file(), cause));
            return None;
        }
        self.find_rules(kind, &mut table, findings);
        findings.warnings.extend(table.asides.iter().cloned());
        findings.errors.extend(table.records().filter_map(|record| record.check_width().err()));
        Some(table)
    }

    /// An entry for all tables reaches a rule only if no table has a plain column of that name, which it was meant for.
    fn find_rules(&self, kind: TableKind, table: &mut Table, findings: &mut Findings) {
        for &rule in kind.rules_if(self.in_order).iter().filter(|rule| self.is_on(kind, rule.column)) {
            let name = rule.column.name;
            let is_also_plain = self
                .kinds
                .iter()
                .flat_map(|kind| kind.plain_columns_if(true))
                .any(|column| column.name == name);
            let reaches =
                |table: Option<&str>| table == Some(kind.name) || (table.is_none() && !is_also_plain);
            let aliases = Entry::of_table(self.aliases.iter().filter(|entry| reaches(entry.table)), kind);
            let defaults = Entry::of_table(self.defaults.iter().filter(|entry| reaches(entry.table)), kind);
            let (is_named, columns) = (aliases.contains_key(name), [rule.column]);
            table.find_columns(&Schema { aliases, defaults, ..Schema::new(kind.name, &columns) });
            findings.warnings.extend(self.rules_read.borrow_mut().settle(
                rule,
                table,
                &self.unused_columns,
                is_named,
            ));
        }
    }

    /// A warning of the headings that are not read, and are like one of these columns.
    pub fn slips(&self, table: &Table, columns: &[Column<'_>]) -> Option<Fault> {
        Spare::new(table, columns, &self.unused_columns, self.in_order).like_slips()
    }

    /// The columns of an opened table that are not read.
    pub fn spare<'t>(&self, kind: TableKind, table: &'t Table) -> Spare<'t> {
        let rules = kind.rules_if(self.in_order).iter().map(|rule| rule.column);
        Spare::new(
            table,
            &self.columns(kind).into_iter().chain(rules).collect::<Vec<_>>(),
            &self.unused_columns,
            self.in_order,
        )
    }

    /// [`open`](Self::open), with a warning of all its columns that are not read.
    pub fn open_whole(&self, kind: TableKind, findings: &mut Findings) -> Option<Table> {
        let table = self.open(kind, &[], findings)?;
        findings.warnings.extend(self.spare(kind, &table).all_but(&[]));
        Some(table)
    }

    /// Notes each entry of `[columns]` and `[defaults]` that did nothing. Call it once the tables have been opened.
    pub fn check_entries(&self, findings: &mut Findings) {
        self.rules_read.borrow().explain_errors(findings);
        let headings = self.headings.borrow();
        if headings.len() < self.sources.len() {
            return;
        }
        let named = || self.kinds.iter().copied().filter(|&kind| self.names(kind));
        let unused = |in_order_would_use_it: bool| {
            if in_order_would_use_it {
                NEEDS_IN_ORDER
            } else {
                "is a column of no table that this plan names"
            }
        };
        for default in self
            .defaults
            .iter()
            .filter(|default| !named().any(|kind| default.applies_to(kind, self.in_order)))
        {
            findings.warnings.push(default.fault(unused(named().any(|kind| default.applies_to(kind, true)))));
        }
        for alias in &self.aliases {
            let kinds: Vec<TableKind> =
                named().filter(|&kind| alias.applies_to(kind, self.in_order)).collect();
            let seen = || kinds.iter().flat_map(|kind| &headings[kind.name]).map(String::as_str);
            let has = |wanted: &str| seen().any(|heading| fold(heading) == fold(wanted));
            if kinds.is_empty() {
                findings.warnings.push(alias.fault(unused(named().any(|kind| alias.applies_to(kind, true)))));
            } else if !has(&alias.value) {
                let cause = format!("no column has the heading \"{}\"", alias.value);
                if has(alias.column) {
                    findings
                        .warnings
                        .push(alias.fault(format!("{cause}, so the column \"{}\" is read", alias.column)));
                } else {
                    findings.errors.push(alias.fault(cause + &suggestion(&alias.value, seen())));
                }
            }
        }
    }
}
