//! The overview as JSON, and in the words and tables that the summary and the report share.

use super::{Group, Overview, PatientFigures, SessionFigures, Wait};
use crate::input::load::Input;
use crate::output::words::{amount, percent};
use serde::Serialize;
use serde_json::{Value, json};

const NOTHING: &str = "-";

/// A figure, and the words that follow it.
#[derive(Debug, Clone, Serialize)]
pub struct Headline {
    pub(in crate::output) figure: String,
    pub(in crate::output) words: String,
}

/// The first column names a group.
#[derive(Serialize)]
pub(in crate::output) struct GroupTable {
    pub headings: Vec<&'static str>,
    pub rows: Vec<Vec<String>>,
}

impl Overview {
    pub fn headlines(&self, input: &Input) -> Vec<Headline> {
        let (patients, sessions) = (&self.patients, &self.sessions);
        let headline = |figure: String, words: String| Headline { figure, words };
        let (time, rooms) =
            if input.has_sessions() { ("session", "sessions") } else { ("room", "room days") };
        let in_surgery =
            format!("of {time} time in surgery, with {} {rooms} used", of(sessions.used, sessions.available));
        let cancelled = percent(patients.cancellations / patients.booked.max(1) as f64);
        let mut headlines = vec![
            headline(of(patients.booked, patients.listed), "patients booked".into()),
            headline(percent(sessions.time_in_surgery()), in_surgery),
            headline(
                format!("{:.1}", patients.cancellations),
                format!("cancellations to expect, {cancelled} of the booked"),
            ),
            headline(format!("{:.1}", sessions.late_lists), "late lists to expect".into()),
        ];
        if self.has_deadlines() {
            let all = patients.deadlines_met + patients.deadlines_missed;
            headlines.push(headline(
                of(patients.deadlines_met, all),
                format!("deadlines met, {} missed", patients.deadlines_missed),
            ));
        }
        headlines.extend(
            patients.longest_wait.map(|wait| headline(days(wait), "is the longest wait left".into())),
        );
        headlines
    }

    /// `P07 (412 days), P31 (380 days)`; empty if all are booked.
    pub fn waits_in_words(&self, input: &Input) -> String {
        let named = |wait: &Wait| format!("{} ({})", input.instance[wait.patient].id, days(wait.days));
        self.longest_waits.iter().map(named).collect::<Vec<_>>().join(", ")
    }

    pub fn tables(&self) -> Vec<GroupTable> {
        let ways = [("Specialty", &self.by_specialty), ("Urgency, highest first", &self.by_urgency)];
        ways.into_iter()
            .filter(|(_, groups)| !groups.is_empty())
            .map(|(way, groups)| self.table(way, groups))
            .collect()
    }

    /// A column with nothing in it is left out.
    fn table(&self, way: &'static str, groups: &[Group]) -> GroupTable {
        let mut table = GroupTable { headings: Vec::new(), rows: vec![Vec::new(); groups.len()] };
        let mut column = |heading: &'static str, cell: &dyn Fn(&Group) -> Option<String>| {
            if groups.iter().any(|group| cell(group).is_some()) {
                table.headings.push(heading);
                for (row, group) in table.rows.iter_mut().zip(groups) {
                    row.push(cell(group).unwrap_or(NOTHING.into()));
                }
            }
        };
        let deadlines = |count: usize| self.has_deadlines().then(|| count.to_string());
        column(way, &|group| Some(group.name.clone()));
        column("Booked", &|group| Some(of(group.patients.booked, group.patients.listed)));
        column("Time used", &|group| Some(percent(group.sessions?.time_in_surgery())));
        column("Cancellations", &|group| Some(format!("{:.1}", group.patients.cancellations)));
        column("Late lists", &|group| Some(format!("{:.1}", group.sessions?.late_lists)));
        column("Deadlines met", &|group| deadlines(group.patients.deadlines_met));
        column("Missed", &|group| deadlines(group.patients.deadlines_missed));
        column("Longest wait left", &|group| group.patients.longest_wait.map(days));
        table
    }

    pub fn to_json(&self, input: &Input) -> Value {
        let groups = |groups: &[Group]| -> Vec<Value> {
            let named = |group: &Group| {
                let mut entry = figures_to_json(&group.patients, group.sessions);
                entry["name"] = group.name.as_str().into();
                entry
            };
            groups.iter().map(named).collect()
        };
        let wait =
            |wait: &Wait| json!({"patient": input.instance[wait.patient].id, "days_waited": wait.days});
        let mut whole = figures_to_json(&self.patients, Some(self.sessions));
        whole["longest_waits"] = self.longest_waits.iter().map(wait).collect();
        whole["by_specialty"] = groups(&self.by_specialty).into();
        whole["by_urgency"] = groups(&self.by_urgency).into();
        whole
    }
}

fn figures_to_json(patients: &PatientFigures, sessions: Option<SessionFigures>) -> Value {
    json!({
        "patients": patients.listed,
        "booked": patients.booked,
        "cancellations": patients.cancellations,
        "deadlines_met": patients.deadlines_met,
        "deadlines_missed": patients.deadlines_missed,
        "longest_wait_left": patients.longest_wait,
        "sessions": sessions.map(|sessions| sessions.available),
        "sessions_used": sessions.map(|sessions| sessions.used),
        "time_in_surgery": sessions.map(|sessions| sessions.time_in_surgery()),
        "late_lists": sessions.map(|sessions| sessions.late_lists),
    })
}

fn of(part: usize, whole: usize) -> String {
    format!("{} of {}", amount(part as f64), amount(whole as f64))
}

fn days(days: f64) -> String {
    format!("{} day{}", amount(days), if days.round() == 1.0 { "" } else { "s" })
}
