//! The tables that have days: rooms, surgeons and beds. A cycle of weeks runs through all of them.

use super::beds::{self, Wards};
use super::days::check_count;
use super::repeats::{Repeats, beside_a_number, unreadable_weeks};
use super::settings::Settings;
use super::staff::Staff;
use super::surgeons::{self, Rota};
use super::week::{Week, WeekBuilder};
use super::{sessions, suites};
use sdors_table::{Fault, Findings, Table};

/// Each is nothing if the plan does not name it, or it cannot be opened.
pub(super) struct Timetable {
    /// Nothing too if there are no rooms.
    pub week: Option<Week>,
    pub rota: Option<Rota>,
    pub wards: Option<Wards>,
}

/// A table with what has been found wrong in it, which is reported in the table's turn.
struct Opened {
    table: Option<Table>,
    findings: Findings,
}

impl Opened {
    fn take(self, weeks: usize, findings: &mut Findings) -> Option<Table> {
        findings.errors.extend(self.findings.errors);
        findings.warnings.extend(self.findings.warnings);
        let table = self.table?;
        findings.keep(check_count(&table, weeks))?;
        findings.warnings.extend(beside_a_number(&table));
        Some(table)
    }
}

impl Timetable {
    pub fn read(settings: &Settings, staff: &mut Staff, findings: &mut Findings) -> Self {
        let opened = [suites::TABLE, sessions::TABLE, surgeons::TABLE, beds::TABLE].map(|kind| {
            let mut findings = Findings::default();
            Opened { table: settings.tables.open_whole(kind, &mut findings), findings }
        });
        let tables: Vec<&Table> = opened.iter().filter_map(|opened| opened.table.as_ref()).collect();
        let repeats = Repeats::of(settings.weeks, settings.cycle_weeks, &tables);
        if repeats.is_none() {
            findings.errors.extend(tables.iter().flat_map(|table| unreadable_weeks(table)));
        }
        let weeks = |more: usize| repeats.map_or(1, |repeats| repeats.weeks + more);
        let [of_suites, of_sessions, of_surgeons, of_beds] = opened;

        let errors_before = findings.errors.len();
        let rooms = Rooms {
            suites: of_suites.take(weeks(0), findings),
            sessions: of_sessions.take(weeks(0), findings),
        };
        let week = rooms.read(settings, repeats, errors_before, staff, findings);
        let rota = of_surgeons
            .take(weeks(0), findings)
            .map(|table| surgeons::read(&table, week.as_ref(), staff, findings));
        let wards = of_beds
            .take(weeks(beds::WEEKS_PAST_THE_PLAN), findings)
            .map(|table| beds::read(&table, week.as_ref(), findings));
        Self { week, rota, wards }
    }
}

struct Rooms {
    suites: Option<Table>,
    sessions: Option<Table>,
}

impl Rooms {
    fn read(
        &self,
        settings: &Settings,
        repeats: Option<Repeats>,
        errors_before: usize,
        staff: &mut Staff,
        findings: &mut Findings,
    ) -> Option<Week> {
        let tables: Vec<&Table> = self.suites.iter().chain(&self.sessions).collect();
        let named =
            [suites::TABLE, sessions::TABLE].into_iter().filter(|&kind| settings.tables.names(kind)).count();
        let first = tables.first().filter(|_| tables.len() == named)?;
        if tables.iter().all(|table| table.records().len() == 0) {
            findings.errors.push(Fault::new(first.file(), "has no rows under its header"));
            return None;
        }
        let mut week = WeekBuilder::new(&tables, settings, repeats, findings);
        if let Some(table) = &self.suites {
            suites::read(table, settings, &mut week, findings);
        }
        if let Some(table) = &self.sessions {
            sessions::read(table, settings, &mut week, staff, findings);
        }
        Some(week.finish(first, errors_before, findings))
    }
}
