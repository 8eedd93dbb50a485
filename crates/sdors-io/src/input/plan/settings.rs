//! `plan.toml` itself.

use super::quantities::COST;
use jiff::civil::Date;
use sdors_model::{Patient, Policy, Rates, limits};
use sdors_table::names::{fold, suggestion};
use sdors_table::text::{line_at, read_text};
use sdors_table::{
    Column, Fault, Findings, Locale, LocaleHints, Quantity, Schema, Spelling, Table, read_table, split_sheet,
};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use toml::de::{DeTable, DeValue};

/// The settings above the first section, besides the tables.
const TOP: [&str; 13] = [
    "policy",
    "overtime_cost",
    "max_cancel_chance",
    "max_late_chance",
    "start_date",
    "turnover_minutes",
    "threshold",
    "seed",
    "scenarios",
    "date_order",
    "decimal_mark",
    "rates",
    "columns",
];
/// Those that only a plan that runs in order can have.
const IN_ORDER_ONLY: [&str; 3] = ["overtime_cost", "max_cancel_chance", "max_late_chance"];
const RATES: [&str; 4] = ["booking", "postpone", "cancel", "cancel_mandatory"];

/// A table that a plan can name.
#[derive(Clone, Copy)]
pub(super) struct TableKind {
    pub name: &'static str,
    pub required: bool,
    pub columns: &'static [Column<'static>],
    /// Further columns in a plan that runs in order. In any other they are mere text.
    pub in_order_columns: &'static [Column<'static>],
}

struct Source {
    path: PathBuf,
    sheet: Option<String>,
}

pub(super) struct Settings {
    kinds: &'static [TableKind],
    tables: BTreeMap<String, Source>,
    pub start_date: Option<Date>,
    pub turnover: u16,
    pub threshold: f64,
    pub seed: u64,
    pub scenarios: usize,
    pub rates: Rates,
    pub policy: Policy,
    pub overtime_cost: f64,
    pub max_cancel_chance: f64,
    pub max_late_chance: f64,
    locale: Locale,
    aliases: BTreeMap<String, String>,
}

impl Settings {
    /// Reads every setting, and notes each that is wrong. Only a file that is not TOML ends the reading.
    pub fn read(
        path: &Path,
        kinds: &'static [TableKind],
        asked: Option<Policy>,
        findings: &mut Findings,
    ) -> Result<Self, Fault> {
        let text = read_text(path)?;
        let document = DeTable::parse(&text).map_err(|error| {
            let line = line_at(&text, error.span().map_or(0, |span| span.start));
            Fault::new(path, format!("this is not valid TOML: {}", error.message())).at(line)
        })?;
        let mut settings = Self {
            kinds,
            tables: BTreeMap::new(),
            start_date: None,
            turnover: 0,
            threshold: 500.0,
            seed: 0,
            scenarios: 100,
            rates: Rates::default(),
            policy: Policy::Optimal,
            overtime_cost: 0.0,
            max_cancel_chance: Patient::MAX_CANCEL_CHANCE,
            max_late_chance: 1.0,
            locale: Locale::default(),
            aliases: BTreeMap::new(),
        };
        let folder = path.parent().unwrap_or(Path::new(""));
        let mut note = |key: &toml::Spanned<toml::de::DeString<'_>>, result: Result<(), String>| {
            findings.keep(result.map_err(|cause| {
                Fault::new(path, cause).at(line_at(&text, key.span().start)).under(key.get_ref())
            }));
        };
        for (key, value) in document.get_ref() {
            match (key.get_ref().as_ref(), value.get_ref()) {
                ("rates", DeValue::Table(rates)) => rates
                    .iter()
                    .for_each(|(key, value)| note(key, settings.set_rate(key.get_ref(), value.get_ref()))),
                ("columns", DeValue::Table(names)) => names
                    .iter()
                    .for_each(|(key, value)| note(key, settings.set_alias(key.get_ref(), value.get_ref()))),
                (name, value) => note(key, settings.set(name, value, folder)),
            }
        }
        for name in kinds
            .iter()
            .filter(|kind| kind.required)
            .map(|kind| kind.name)
            .filter(|&name| !document.get_ref().keys().any(|key| key.get_ref() == name))
        {
            findings
                .errors
                .push(Fault::new(path, format!("is missing; add {name} = \"{name}.csv\"")).under(name));
        }
        let keys: Vec<&str> = document.get_ref().keys().map(|key| key.get_ref().as_ref()).collect();
        findings.keep(
            settings.settle_policy(&keys, asked).map_err(|cause| Fault::new(path, cause).under("policy")),
        );
        Ok(settings)
    }

    /// A plan runs in order if it says so, is asked to, or has anything that only such a plan can have.
    fn settle_policy(&mut self, keys: &[&str], asked: Option<Policy>) -> Result<(), String> {
        let written = keys.contains(&"policy").then_some(self.policy);
        let special = keys.iter().find(|key| IN_ORDER_ONLY.contains(key));
        let by_itself = special.is_some() || written == Some(Policy::InOrder);
        self.policy = if by_itself { Policy::InOrder } else { asked.unwrap_or(self.policy) };
        if by_itself && asked.or(written) == Some(Policy::Optimal) {
            let reason = special.map_or("says so".into(), |key| format!("has {key}"));
            return Err(format!(
                "the policy \"optimal\" does not apply: this plan {reason}, so it runs in order. The paper's policy knows \
                 all durations in the morning, and has no overtime, limits on risk, sessions, surgeons or beds"
            ));
        }
        Ok(())
    }

    fn set(&mut self, name: &str, value: &DeValue<'_>, folder: &Path) -> Result<(), String> {
        match name {
            _ if self.kinds.iter().any(|kind| kind.name == name) => {
                let (path, sheet) = split_sheet(&folder.join(string(value)?.replace('\\', "/")));
                self.tables.insert(name.into(), Source { path, sheet });
            }
            "start_date" => {
                let text = if let DeValue::Datetime(date) = value {
                    date.to_string()
                } else {
                    string(value)?.into()
                };
                let date = Spelling::parse(&text).and_then(|spelling| spelling.resolve(None)?.date);
                self.start_date =
                    Some(date.ok_or_else(|| format!("must be a date such as 2027-01-31, not \"{text}\""))?);
            }
            "turnover_minutes" => {
                self.turnover = number(value, Quantity::whole(0, limits::ROOM_MINUTES.into()))? as u16
            }
            "policy" => {
                self.policy = match fold(string(value)?).as_str() {
                    "inorder" => Policy::InOrder,
                    "optimal" => Policy::Optimal,
                    _ => {
                        return Err(format!(
                            "must be \"in-order\" or \"optimal\", not \"{}\"",
                            string(value)?
                        ));
                    }
                }
            }
            "overtime_cost" => self.overtime_cost = number(value, COST)?,
            "max_cancel_chance" => self.max_cancel_chance = chance(value)?,
            "max_late_chance" => self.max_late_chance = chance(value)?,
            "threshold" => self.threshold = number(value, Quantity::real(0.0, 1e6))?,
            "seed" => self.seed = number(value, Quantity::whole(0, 1 << 52))? as u64,
            "scenarios" => self.scenarios = number(value, Quantity::whole(1, limits::SCENARIOS))? as usize,
            "date_order" => self.locale.date_order = Some(string(value)?.parse()?),
            "decimal_mark" => self.locale.decimal_mark = Some(string(value)?.parse()?),
            "rates" | "columns" => return Err(format!("must be a section, [{name}]")),
            _ if RATES.contains(&name) => return Err("belongs in the section [rates]".into()),
            _ => return Err(self.unknown(name, &self.top())),
        }
        Ok(())
    }

    fn set_rate(&mut self, name: &str, value: &DeValue<'_>) -> Result<(), String> {
        let rate = match name {
            "booking" => &mut self.rates.booking,
            "postpone" => &mut self.rates.postpone,
            "cancel" => &mut self.rates.cancel,
            "cancel_mandatory" => &mut self.rates.cancel_mandatory,
            _ => return Err(self.unknown(name, &RATES)),
        };
        *rate = number(value, Quantity::real(0.0, 1e6))?;
        Ok(())
    }

    fn set_alias(&mut self, name: &str, value: &DeValue<'_>) -> Result<(), String> {
        let mut columns: Vec<&str> = Vec::new();
        for column in self.kinds.iter().flat_map(|kind| kind.columns.iter().chain(kind.in_order_columns)) {
            if !columns.contains(&column.name) {
                columns.push(column.name);
            }
        }
        if !columns.contains(&name) {
            return Err(self.unknown(name, &columns));
        }
        self.aliases.insert(name.into(), string(value)?.into());
        Ok(())
    }

    fn top(&self) -> Vec<&'static str> {
        self.kinds.iter().map(|kind| kind.name).chain(TOP).collect()
    }

    fn unknown(&self, name: &str, known: &[&str]) -> String {
        match suggestion(name, known.iter().copied()) {
            _ if self.top().contains(&name) => "must stand above the first [section]".into(),
            hint if hint.is_empty() => format!("is not known here; these are: {}", known.join(", ")),
            hint => format!("is not known{hint}"),
        }
    }

    /// Whether the plan names this table.
    pub fn names(&self, kind: TableKind) -> bool {
        self.tables.contains_key(kind.name)
    }

    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.tables.values().map(|source| source.path.clone())
    }

    /// Reads one of the tables, if the plan names it.
    pub fn table(&self, kind: TableKind, findings: &mut Findings) -> Option<Table> {
        let hints = LocaleHints {
            date_order: "date_order = \"dmy\" or \"mdy\" in plan.toml",
            decimal_mark: "decimal_mark = \"point\" or \"comma\" in plan.toml",
        };
        let in_order_columns = if self.policy == Policy::InOrder { kind.in_order_columns } else { &[] };
        let columns = [kind.columns, in_order_columns].concat();
        let schema = Schema {
            aliases: self.aliases.clone(),
            locale: self.locale,
            hints,
            ..Schema::new(kind.name, &columns)
        };
        let source = self.tables.get(kind.name)?;
        let table = read_table(&source.path, source.sheet.as_deref(), &schema, findings);
        let table = findings.keep(table)?;
        let (rows, most) = (table.records().len(), limits::PATIENTS.max(limits::ROOMS));
        if rows > most {
            let cause = format!("has {rows} {}, more than the limit of {most}", kind.name);
            findings.errors.push(Fault::new(table.file(), cause));
            return None;
        }
        findings.errors.extend(table.records().filter_map(|record| record.check_width().err()));
        if self.policy != Policy::InOrder {
            findings.warnings.extend(unread_settings(&table));
        }
        Some(table)
    }
}

/// A warning for each column that is named like a setting of a plan that runs in order.
fn unread_settings(table: &Table) -> impl Iterator<Item = Fault> {
    let is_setting = |heading: &&str| IN_ORDER_ONLY.iter().any(|name| fold(name) == fold(heading));
    let cause =
        "this column is read only in a plan that runs in order; add policy = \"in-order\" to plan.toml";
    table
        .header()
        .cells()
        .filter(is_setting)
        .map(move |heading| table.header().fault(Column::text(heading), cause))
}

/// A fraction, or a percentage in quotes.
fn chance(value: &DeValue<'_>) -> Result<f64, String> {
    value.as_str().map_or_else(|| number(value, Quantity::CHANCE), |text| Quantity::CHANCE.read(text))
}

fn string<'a>(value: &'a DeValue<'_>) -> Result<&'a str, String> {
    value.as_str().ok_or_else(|| "must be text in quotes".into())
}

fn number(value: &DeValue<'_>, quantity: Quantity) -> Result<f64, String> {
    let value = match value {
        DeValue::Integer(whole) => {
            i128::from_str_radix(whole.as_str(), whole.radix()).ok().map(|whole| whole as f64)
        }
        DeValue::Float(real) => real.as_str().parse().ok(),
        _ => None,
    };
    quantity.check(value.ok_or("must be a number, without quotes")?)
}
