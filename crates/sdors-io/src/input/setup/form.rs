//! The main settings, in plain words.

use serde::Serialize;

pub(super) const START_DATE: &str = "start_date";

/// One setting of `plan.toml`. An empty value leaves it out.
#[derive(Debug, Serialize)]
pub(super) struct Field {
    pub setting: &'static str,
    pub label: &'static str,
    #[serde(flatten)]
    kind: Kind,
    #[serde(skip)]
    pub default: &'static str,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Kind {
    Date,
    Number { unit: &'static str },
    Percent,
    Choice { choices: &'static [Choice] },
}

#[derive(Debug, Serialize)]
struct Choice {
    value: &'static str,
    label: &'static str,
}

const fn choice(value: &'static str, label: &'static str) -> Choice {
    Choice { value, label }
}

const MINUTES: Kind = Kind::Number { unit: "minutes" };
const BY_ITSELF: Choice = choice("", "As the tables show");

pub(super) const FIELDS: &[Field] = &[
    Field { setting: START_DATE, label: "First day of the plan", kind: Kind::Date, default: "" },
    Field {
        setting: "weeks",
        label: "Repeat weekdays for",
        kind: Kind::Number { unit: "weeks" },
        default: "",
    },
    Field { setting: "turnover_minutes", label: "Between two cases", kind: MINUTES, default: "15" },
    Field { setting: "start_delay_minutes", label: "Lists start late by", kind: MINUTES, default: "0" },
    Field {
        setting: "reserve_minutes",
        label: "Kept for emergencies in each session",
        kind: MINUTES,
        default: "0",
    },
    Field {
        setting: "max_cancel_chance",
        label: "A case's chance of cancellation, at most",
        kind: Kind::Percent,
        default: "10",
    },
    Field {
        setting: "max_late_chance",
        label: "A list's chance of running late, at most",
        kind: Kind::Percent,
        default: "25",
    },
    Field {
        setting: "overtime_cost",
        label: "Overtime costs",
        kind: Kind::Number { unit: "a minute" },
        default: "30",
    },
    Field {
        setting: "rates.per",
        label: "When not everyone fits",
        kind: Kind::Choice {
            choices: &[choice("hour", "Urgency and wait decide"), choice("case", "Book as many as possible")],
        },
        default: "hour",
    },
    Field {
        setting: "running_order",
        label: "First on a list",
        kind: Kind::Choice {
            choices: &[
                choice("cancel-cost", "The worst case to cancel"),
                choice("longest-first", "The longest case"),
                choice("shortest-first", "The shortest case"),
            ],
        },
        default: "cancel-cost",
    },
    Field {
        setting: "log_unit",
        label: "The case log's durations are in",
        kind: Kind::Choice {
            choices: &[
                BY_ITSELF,
                choice("minutes", "Minutes"),
                choice("hours", "Hours"),
                choice("seconds", "Seconds"),
            ],
        },
        default: "",
    },
    Field {
        setting: "date_order",
        label: "03/04/2027 means",
        kind: Kind::Choice { choices: &[BY_ITSELF, choice("dmy", "3 April"), choice("mdy", "March 4")] },
        default: "",
    },
    Field {
        setting: "decimal_mark",
        label: "1.250 means",
        kind: Kind::Choice {
            choices: &[BY_ITSELF, choice("point", "One and a quarter"), choice("comma", "Over a thousand")],
        },
        default: "",
    },
];

/// Any text as a TOML string or key, which are escaped as JSON's are.
pub(super) fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007F")
}

impl Field {
    /// Its line of `plan.toml`. A value that makes no sense is left to the reader to find fault with.
    pub fn line(&self, value: &str) -> String {
        let written = match (&self.kind, value.parse::<f64>()) {
            (Kind::Number { .. }, Ok(number)) if number.is_finite() => number.to_string(),
            (Kind::Percent, _) => quoted(&format!("{value}%")),
            _ => quoted(value),
        };
        format!("{} = {written}\n", self.setting)
    }
}
