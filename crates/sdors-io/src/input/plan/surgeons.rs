//! The rota: a row for each day that a surgeon can work, with their hours and minutes.

use super::days::Days;
use super::hours::{Clock, END, MINUTES, START};
use super::quantities::looks_like_hours;
use super::repeats::{self, Rank};
use super::rules::Rule;
use super::staff::{SPECIALTY, SURGEON, Staff};
use super::tables::TableKind;
use super::week::{HOSPITAL, Occasion, Week};
use crate::input::calendar::DAY_COLUMNS;
use crate::input::units::unit_in_heading;
use sdors_model::{Duty, HospitalId, Quota, Shift, Suite, SurgeonId, Teams, limits};
use sdors_table::{Column, Fault, Findings, Record, Table};
use std::collections::BTreeMap;
use std::ops::Range;

const AVAILABLE: Column<'static> = Column::text("available");

pub(super) const TABLE: TableKind = TableKind {
    name: "surgeons",
    columns: &[],
    in_order_columns: &[&[SURGEON.required()], DAY_COLUMNS, &[SPECIALTY, HOSPITAL]],
    rules: &[
        Rule { column: MINUTES, meaning: "it limits the expected minutes of a surgeon's cases on that day" },
        Rule { column: START.optional(), meaning: "a surgeon works in no session that starts earlier" },
        Rule { column: END, meaning: "a surgeon works in no session that ends later" },
        Rule { column: AVAILABLE, meaning: "where it says no, the surgeon does not work" },
        repeats::RULE,
    ],
};

const WHOLE_DAY: Range<u16> = 0..limits::ROOM_MINUTES;

/// What the table says.
#[derive(Default)]
pub(super) struct Rota {
    duties: Vec<Duty>,
    quotas: Vec<Quota>,
    shifts: Vec<Shift>,
}

/// A row on one of its days.
#[derive(Clone)]
struct Row<'t> {
    record: Record<'t>,
    rank: Rank,
    hospital: Option<HospitalId>,
    is_available: bool,
    hours: Option<Range<u16>>,
    minutes: Option<u32>,
}

/// A day outside the plan makes the surgeon known, and no more.
pub(super) fn read(table: &Table, week: Option<&Week>, staff: &mut Staff, findings: &mut Findings) -> Rota {
    let mut clock = Clock::of(table);
    let mut days: BTreeMap<(SurgeonId, usize), Vec<Row<'_>>> = BTreeMap::new();
    for record in table.records() {
        let surgeon = surgeon(record, staff, findings);
        let occasion = Occasion::read(record, Days::of_row(record), week, 0, findings);
        let is_available = findings.keep(record.flag(AVAILABLE)).flatten().unwrap_or(true);
        let hours = findings.keep(clock.shift(record)).flatten();
        let minutes = findings.keep(record.number(MINUTES)).flatten();
        let (Some(surgeon), Some(occasion), Some(week)) = (surgeon, occasion, week) else { continue };
        let Occasion { hospital, rank, .. } = occasion;
        let row = Row {
            record,
            rank,
            hospital,
            is_available,
            hours,
            minutes: minutes.map(|minutes| minutes as u32),
        };
        for day in occasion.days.unwrap_or_else(|| (0..week.days).collect()) {
            days.entry((surgeon, day)).or_default().push(row.clone());
        }
    }

    // In a table with none of the rules, a dated row stands beside a weekday's, as it always has.
    let overrides = week.is_some_and(|week| week.numbering.repeats.is_some())
        || TABLE.rules.iter().any(|rule| table.has(rule.column));
    let mut rota = Rota::default();
    for ((surgeon, day), mut rows) in days {
        let highest = rows.iter().map(|row| row.rank).max();
        rows.retain(|row| !overrides || Some(row.rank) == highest);
        findings.keep(rota.add_day(surgeon, day, &rows));
    }
    let idle = week.and_then(|week| rota.why_idle(week)).map(|cause| Fault::new(table.file(), cause));
    let like_hours = table.records().find_map(|record| {
        looks_like_hours(record, MINUTES, record.number(MINUTES).ok()?.filter(|&minutes| minutes > 0.0)?)
    });
    findings
        .warnings
        .extend([clock.warning, unit_in_heading(table, MINUTES), like_hours, idle].into_iter().flatten());
    rota
}

/// Notes their specialty too.
fn surgeon(record: Record<'_>, staff: &mut Staff, findings: &mut Findings) -> Option<SurgeonId> {
    let surgeon = findings.keep(record.required_text(SURGEON)).map(|name| staff.surgeon(name, record));
    let specialty = record.given(SPECIALTY).map(|name| staff.specialty(name));
    if let (Some(surgeon), Some(specialty)) = (surgeon, specialty) {
        let first = *staff.specialty_of.entry(surgeon).or_insert(specialty);
        if first != specialty {
            let cause = format!(
                "a surgeon has one specialty, and an earlier row gives \"{}\"",
                staff.specialties.all[first.0]
            );
            findings.errors.push(record.fault(SPECIALTY, cause));
        }
    }
    surgeon
}

impl Row<'_> {
    fn hours(&self) -> Range<u16> {
        self.hours.clone().unwrap_or(WHOLE_DAY)
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.hours().start < other.hours().end && other.hours().start < self.hours().end
    }
}

impl Rota {
    fn add_day(&mut self, surgeon: SurgeonId, day: usize, rows: &[Row<'_>]) -> Result<(), Fault> {
        let mut working: Vec<&Row<'_>> = rows.iter().filter(|row| row.is_available).collect();
        self.duties.extend(working.iter().map(|row| Duty::new(surgeon, day, row.hospital)));
        if working.is_empty() {
            self.shifts.push(Shift::new(surgeon, day, None, 0..0));
        } else if working.iter().any(|row| row.hours.is_some()) {
            working.sort_by_key(|row| (row.hospital, row.hours().start));
            working
                .iter()
                .for_each(|row| self.add_shift(Shift::new(surgeon, day, row.hospital, row.hours())));
        }
        self.quotas.extend(minutes_of_day(&working)?.map(|minutes| Quota::new(surgeon, day, minutes)));
        Ok(())
    }

    /// Hours that follow each other without a break are one shift.
    fn add_shift(&mut self, shift: Shift) {
        let goes_on = |last: &&mut Shift| {
            (last.surgeon, last.day, last.hospital) == (shift.surgeon, shift.day, shift.hospital)
                && shift.hours.start <= last.hours.end
        };
        match self.shifts.last_mut().filter(goes_on) {
            Some(last) => last.hours.end = last.hours.end.max(shift.hours.end),
            None => self.shifts.push(shift),
        }
    }

    fn why_idle(&self, week: &Week) -> Option<&'static str> {
        let has_a_surgeon = |suite: &Suite| {
            suite.session.as_ref().is_some_and(|session| {
                session.surgeon.is_some() || session.shared_by.as_ref().is_some_and(|named| !named.is_empty())
            })
        };
        if week.suites.iter().all(has_a_surgeon) {
            let cause = "its days limit nothing, because every session has a surgeon of its own, who leads it unless a row \
                         says available = no";
            (self.quotas.is_empty() && self.shifts.is_empty()).then_some(cause)
        } else if self.duties.iter().all(|duty| duty.day >= week.days) {
            Some(
                "no row falls on a day of the plan, so nobody can lead a list that has no surgeon of its own",
            )
        } else {
            None
        }
    }

    pub fn give_to(self, teams: &mut Teams) {
        teams.rota = Some(self.duties);
        teams.quotas = self.quotas;
        teams.shifts = self.shifts;
    }
}

/// The minutes of rows with hours apart add up, and such a row with none counts for its hours. Rows that overlap, as
/// those for two hospitals do, must agree.
fn minutes_of_day(rows: &[&Row<'_>]) -> Result<Option<u32>, Fault> {
    if rows.iter().all(|row| row.minutes.is_none()) {
        return Ok(None);
    }
    let mut total = 0;
    for (at, row) in rows.iter().enumerate() {
        match rows[..at].iter().find(|earlier| earlier.overlaps(row)) {
            None => total += row.minutes.unwrap_or(row.hours().len() as u32),
            Some(earlier) if earlier.minutes == row.minutes => {}
            Some(earlier) => {
                let cause =
                    format!("row {} gives this surgeon other minutes at the same time", earlier.record.row());
                return Err(row.record.fault(MINUTES, cause));
            }
        }
    }
    Ok(Some(total))
}
