//! `plan.toml` itself.

use super::quantities::{COST, ROOM_MINUTES};
use super::repeats::MOST_WEEKS;
use super::source::Source;
use super::tables::{BACKSLASHES, TableKind, Tables};
use super::toml_values::{any_number, as_text, choice, minutes, number, share, string, strings, unknown};
use super::urgency::UrgencyScale;
use crate::input::calendar::Day;
use crate::input::log::minutes::Unit;
use jiff::civil::Date;
use sdors_model::{Patient, Per, Policy, Rates, RunningOrder, Suite, limits};
use sdors_table::text::line_at;
use sdors_table::{Fault, Findings, Quantity, Spelling};
use std::path::Path;
use toml::de::{DeTable, DeValue};

/// The settings above the first section, besides the tables.
const TOP: [&str; 14] = [
    "weeks",
    "cycle_weeks",
    "closed",
    "policy",
    "start_date",
    "turnover_minutes",
    "threshold",
    "seed",
    "scenarios",
    "date_order",
    "decimal_mark",
    "urgency_range",
    "unused_columns",
    "log_unit",
];
/// More of those, which make a plan run in order.
const IN_ORDER_ONLY: [&str; 6] = [
    "overtime_cost",
    "max_cancel_chance",
    "max_late_chance",
    "start_delay_minutes",
    "reserve_minutes",
    "running_order",
];
const SECTIONS: [&str; 4] = ["rates", "columns", "defaults", "urgency"];
const RATES: [&str; 5] = ["booking", "postpone", "cancel", "cancel_mandatory", "per"];
/// Settings of the whole plan that are columns too. As defaults they would mean something else.
const NOT_DEFAULTS: [&str; 2] = ["turnover_minutes", "weeks"];
const MISPLACED: &str = "must stand above the first [section]";
const WEEKS: Quantity = Quantity::whole(1, MOST_WEEKS);
const RUNNING_ORDERS: [(&str, RunningOrder); 3] = [
    ("cancel-cost", RunningOrder::CancelCost),
    ("longest-first", RunningOrder::LongestFirst),
    ("shortest-first", RunningOrder::ShortestFirst),
];
const RATE: Quantity = Quantity::real(0.0, 1e6);

pub(super) struct Settings {
    pub tables: Tables,
    pub start_date: Option<Date>,
    pub turnover: u16,
    pub start_delay: u16,
    reserve: u16,
    pub running_order: RunningOrder,
    pub weeks: Option<usize>,
    pub cycle_weeks: Option<usize>,
    pub closed: Option<Closed>,
    pub log_unit: Option<Unit>,
    pub threshold: f64,
    pub seed: u64,
    pub scenarios: usize,
    pub rates: Rates,
    pub urgency: UrgencyScale,
    /// The deviation of a mean that has none, as a share of it.
    pub spread: Option<f64>,
    pub policy: Policy,
    pub overtime_cost: f64,
    pub max_cancel_chance: f64,
    pub max_late_chance: f64,
}

/// The days on which no room opens.
pub(super) struct Closed {
    pub days: Vec<Day>,
    /// As a fault with no cause yet.
    pub place: Fault,
}

/// One `key = value`, with the sections that it stands in.
struct Line<'a> {
    section: Option<&'a str>,
    /// The table of a section such as `[columns.sessions]`.
    table: Option<TableKind>,
    key: &'a str,
    value: &'a DeValue<'a>,
    /// As a fault with no cause yet.
    place: Fault,
}

impl Settings {
    /// Reads every setting, and notes each that is wrong. Only a file that is not TOML ends the reading.
    pub fn read(
        source: &Source,
        kinds: &'static [TableKind],
        asked: Option<Policy>,
        findings: &mut Findings,
    ) -> Result<Self, Fault> {
        let path = source.path.as_path();
        let document = DeTable::parse(&source.text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            let line = source.text.lines().nth(line_at(&source.text, offset) - 1).unwrap_or_default();
            let hint = if line.contains('\\') { BACKSLASHES } else { "" };
            source.fault_at(offset, format!("this is not valid TOML: {}{hint}", error.message()))
        })?;
        let mut settings = Self::new(kinds);
        let place = |key: &toml::Spanned<toml::de::DeString<'_>>| {
            source.fault_at(key.span().start, "").under(key.get_ref())
        };
        let mut lines = Vec::new();
        settings.flatten(document.get_ref(), None, None, &place, &mut lines);
        // A date can need the order of day and month.
        lines.sort_by_key(|line| line.key != "date_order");
        for line in &lines {
            if let Err(cause) = settings.set(line, path.parent().unwrap_or(Path::new(""))) {
                findings.errors.push(line.place.with_cause(cause));
            }
        }

        let keys: Vec<&str> = document.get_ref().keys().map(|key| key.get_ref().as_ref()).collect();
        for (name, others) in [("patients", &[][..]), ("suites", &["sessions"])] {
            if !keys.iter().any(|key| *key == name || others.contains(key)) {
                let or: String =
                    others.iter().map(|other| format!(", or {other} = \"{other}.csv\"")).collect();
                findings.errors.push(
                    Fault::new(path, format!("is missing; add {name} = \"{name}.csv\"{or}")).under(name),
                );
            }
        }
        findings.keep(
            settings.settle_policy(&keys, asked).map_err(|cause| Fault::new(path, cause).under("policy")),
        );
        Ok(settings)
    }

    fn new(kinds: &'static [TableKind]) -> Self {
        Self {
            tables: Tables::new(kinds),
            start_date: None,
            turnover: 0,
            start_delay: 0,
            reserve: 0,
            running_order: RunningOrder::default(),
            weeks: None,
            cycle_weeks: None,
            closed: None,
            log_unit: None,
            threshold: 500.0,
            seed: 0,
            scenarios: 100,
            rates: Rates::default(),
            urgency: UrgencyScale::default(),
            spread: None,
            policy: Policy::Optimal,
            overtime_cost: 0.0,
            max_cancel_chance: Patient::MAX_CANCEL_CHANCE,
            max_late_chance: 1.0,
        }
    }

    /// Gives a row's rooms what the plan says of every list, unless the row has its own reserve. The error is a cause.
    pub fn apply_to(&self, suite: &mut Suite, own_reserve: Option<u16>) -> Result<(), String> {
        suite.max_late_chance = self.max_late_chance;
        suite.start_delay = self.start_delay;
        suite.reserve = own_reserve.unwrap_or(self.reserve);
        let takes = match (suite.start_delay, suite.reserve) {
            _ if suite.list_minutes() > 0 => return Ok(()),
            (_, 0) => "start_delay_minutes leaves",
            (0, _) => "reserve_minutes leaves",
            _ => "start_delay_minutes and reserve_minutes leave",
        };
        Err(format!("{takes} nothing of these {} minutes", suite.minutes))
    }

    fn flatten<'a>(
        &self,
        entries: &'a DeTable<'a>,
        section: Option<&'a str>,
        table: Option<TableKind>,
        place: &impl Fn(&toml::Spanned<toml::de::DeString<'_>>) -> Fault,
        lines: &mut Vec<Line<'a>>,
    ) {
        for (spanned, value) in entries {
            let (key, value) = (spanned.get_ref().as_ref(), value.get_ref());
            let of_one_table = self
                .tables
                .kind(key)
                .filter(|_| table.is_none() && matches!(section, Some("columns" | "defaults")));
            match value {
                DeValue::Table(inner) if section.is_none() && SECTIONS.contains(&key) => {
                    self.flatten(inner, Some(key), None, place, lines)
                }
                DeValue::Table(inner) if of_one_table.is_some() => {
                    self.flatten(inner, section, of_one_table, place, lines)
                }
                _ => lines.push(Line { section, table, key, value, place: place(spanned) }),
            }
        }
    }

    fn top(&self) -> Vec<&'static str> {
        self.tables
            .kinds
            .iter()
            .map(|kind| kind.name)
            .chain(TOP)
            .chain(IN_ORDER_ONLY)
            .chain(SECTIONS)
            .collect()
    }

    fn set(&mut self, line: &Line<'_>, folder: &Path) -> Result<(), String> {
        let &Line { section, table, key, value, .. } = line;
        let result = match section {
            None if key == "closed" => {
                return self
                    .days(value)
                    .map(|days| self.closed = Some(Closed { days, place: line.place.clone() }));
            }
            None => return self.set_top(key, value, folder),
            Some("rates") => self.set_rate(key, value),
            Some("columns") => self.tables.set_alias(table, key, value, line.place.clone()),
            Some("defaults") if key == "spread" => share(value).map(|spread| self.spread = Some(spread)),
            Some("defaults") if table.is_none() && NOT_DEFAULTS.contains(&key) => Err(MISPLACED.into()),
            Some("defaults") => self.tables.set_default(table, key, value, line.place.clone()),
            _ if self.top().contains(&key) => Err(MISPLACED.into()),
            _ => self.urgency.set(key, value),
        };
        result.map_err(|cause| {
            if self.top().contains(&key) && !SECTIONS.contains(&key) && table.is_none() {
                MISPLACED.into()
            } else {
                cause
            }
        })
    }

    fn set_top(&mut self, name: &str, value: &DeValue<'_>, folder: &Path) -> Result<(), String> {
        if let Some(kind) = self.tables.kind(name) {
            return self.tables.set_source(kind, value, folder);
        }
        match name {
            "start_date" => self.start_date = Some(self.date(value)?),
            "turnover_minutes" => self.turnover = minutes(value, ROOM_MINUTES)? as u16,
            "start_delay_minutes" => self.start_delay = minutes(value, ROOM_MINUTES)? as u16,
            "reserve_minutes" => self.reserve = minutes(value, ROOM_MINUTES)? as u16,
            "running_order" => self.running_order = choice(value, &RUNNING_ORDERS)?,
            "weeks" => self.weeks = Some(number(value, WEEKS)? as usize),
            "cycle_weeks" => self.cycle_weeks = Some(number(value, WEEKS)? as usize),
            "log_unit" => self.log_unit = Some(string(value)?.parse()?),
            "policy" => {
                self.policy = choice(value, &[("in-order", Policy::InOrder), ("optimal", Policy::Optimal)])?
            }
            "overtime_cost" => self.overtime_cost = number(value, COST)?,
            "max_cancel_chance" => self.max_cancel_chance = share(value)?,
            "max_late_chance" => self.max_late_chance = share(value)?,
            "threshold" => self.threshold = number(value, Quantity::real(0.0, 1e6))?,
            "seed" => self.seed = number(value, Quantity::whole(0, 1 << 52))? as u64,
            "scenarios" => self.scenarios = number(value, Quantity::whole(1, limits::SCENARIOS))? as usize,
            "date_order" => self.tables.locale.date_order = Some(string(value)?.parse()?),
            "decimal_mark" => self.tables.locale.decimal_mark = Some(string(value)?.parse()?),
            "urgency_range" => self.urgency.set_range(value)?,
            "unused_columns" => self.tables.unused_columns = strings(value)?,
            _ if SECTIONS.contains(&name) => return Err(format!("must be a section, [{name}]")),
            _ if RATES.contains(&name) => return Err("belongs in the section [rates]".into()),
            "spread" => return Err("belongs in the section [defaults]".into()),
            _ => return Err(unknown(name, &self.top())),
        }
        Ok(())
    }

    /// A date in any spelling that a table may have.
    fn date(&self, value: &DeValue<'_>) -> Result<Date, String> {
        let text = as_text(value)?;
        let not_a_date = || format!("must be a date such as 2027-01-31, not \"{text}\"");
        let spelling = Spelling::parse(&text).ok_or_else(not_a_date)?;
        let order = self.tables.locale.date_order;
        match spelling.resolve(order.or(spelling.only_order())) {
            Some(moment) => moment.date.ok_or_else(not_a_date),
            None if order.is_some() => {
                Err(format!("\"{text}\" has day and month the other way round from date_order"))
            }
            None => Err(format!(
                "\"{text}\" could have the day or the month first; say which with date_order = \"dmy\" or \"mdy\""
            )),
        }
    }

    /// A list of dates or day numbers, or just one.
    fn days(&self, value: &DeValue<'_>) -> Result<Vec<Day>, String> {
        let day = |value: &DeValue<'_>| match any_number(value) {
            Some(number) => {
                Quantity::whole(0, limits::DAYS).check(number).map(|number| Day::Number(number as usize))
            }
            None => self.date(value).map(Day::Date),
        };
        match value.as_array() {
            Some(all) => all.iter().map(|one| day(one.get_ref())).collect(),
            None => Ok(vec![day(value)?]),
        }
    }

    fn set_rate(&mut self, name: &str, value: &DeValue<'_>) -> Result<(), String> {
        let rate = match name {
            "per" => {
                return choice(value, &[("case", Per::Case), ("hour", Per::Hour)])
                    .map(|per| self.rates.per = per);
            }
            "booking" => &mut self.rates.booking,
            "postpone" => &mut self.rates.postpone,
            "cancel" => &mut self.rates.cancel,
            "cancel_mandatory" => &mut self.rates.cancel_mandatory,
            _ => return Err(unknown(name, &RATES)),
        };
        *rate = number(value, RATE)?;
        Ok(())
    }

    /// A plan runs in order if it says so, is asked to, or has anything that only such a plan can have.
    fn settle_policy(&mut self, keys: &[&str], asked: Option<Policy>) -> Result<(), String> {
        let written = keys.contains(&"policy").then_some(self.policy);
        let special = keys.iter().find(|key| {
            IN_ORDER_ONLY.contains(key) || self.tables.kind(key).is_some_and(TableKind::needs_in_order)
        });
        let by_itself = special.is_some() || written == Some(Policy::InOrder);
        self.policy = if by_itself { Policy::InOrder } else { asked.unwrap_or(self.policy) };
        self.tables.in_order = self.policy == Policy::InOrder;
        if by_itself && asked.or(written) == Some(Policy::Optimal) {
            let reason = special.map_or("says so".into(), |key| format!("has {key}"));
            return Err(format!(
                "the policy \"optimal\" does not apply: this plan {reason}, so it runs in order. The paper's policy knows \
                 all durations in the morning, and has no overtime, limits on risk, sessions, surgeons, beds or log"
            ));
        }
        Ok(())
    }
}
